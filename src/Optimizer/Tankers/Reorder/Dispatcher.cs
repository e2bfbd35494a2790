using Optimizer.Solvers;

namespace Optimizer.Tankers.Reorder;

/// <summary>Carries out the reorder rule's orders period by period, as far as the hard limits allow.</summary>
internal sealed class Dispatcher(Network network, SupplyChains chains, OilAccount tanks)
{
    // Keeps a count of tankers within an int where a supply is vast.
    private const double AmpleTankers = 1e6;

    // In loads: room that falls short of a whole number by no more than this still holds it.
    private const double LoadTolerance = 1e-9;

    private readonly int _periods = network.Periods;
    private readonly int[][][] _arriving =
    [
        .. network.TankersGiven.Select(byType => byType.Select(byPeriod => byPeriod.ToArray()).ToArray()),
    ];
    private readonly int[][] _moored = [.. network.Harbours.Select(_ => new int[network.Types.Length])];
    private readonly int[][] _berthed = [.. network.Harbours.Select(_ => new int[network.Periods])];
    private readonly int[] _onHire = [.. network.OpeningHire];
    private readonly int[][] _hiredAtClose = [.. network.Types.Select(_ => new int[network.Periods])];

    private readonly int[][] _rented = [.. network.Types.Select(_ => new int[network.Periods])];

    // At [harbour][period], like _berthed for the orders: the tankers now at sea that are to discharge.
    private readonly int[][] _fromSea = [.. network.BerthsTaken.Select(taken => taken.ToArray())];
    private int[] _returnable = [];

    private Decisions Decisions => tanks.Decisions;

    public void Open(int period)
    {
        int NotReturnable(int type) =>
            network.Committed(type, period)
            + Enumerable.Range(0, period).TakeLast(network.Types[type].MinHire - 1).Sum(past => _rented[type][past]);
        _returnable = [.. _onHire.Select((onHire, type) => onHire - NotReturnable(type))];
        foreach (int index in Enumerable.Range(0, network.WaitingCargoes.Count))
        {
            WaitIfNoRoom(index, period);
        }

        foreach ((int harbour, int type) in HarboursAndTypes())
        {
            _moored[harbour][type] += _arriving[harbour][type][period];
        }
    }

    /// <summary>Sends the fewest tankers that carry a quantity, renting what is not there.</summary>
    public void Send(Lane lane, int period, double quantity)
    {
        int arrival = period + lane.Lead,
            type = lane.Type;
        double most = Math.Min(tanks.Room(lane.Tank, arrival), tanks.Loadable(lane, period));
        double needed = network.Partial
            ? Math.Ceiling((Math.Min(quantity, most) - TankerRules.Tolerance) / lane.Load)
            : Math.Min(
                Math.Ceiling((quantity - TankerRules.Tolerance) / lane.Load),
                Math.Floor((most / lane.Load) + LoadTolerance)
            );
        double rentable = network.IsSupply(lane.From)
            ? Math.Max(0, (network.Types[type].MaxRented ?? double.PositiveInfinity) - _onHire[type])
            : 0;
        double berths = Math.Min(FreeBerths(lane.To, arrival), tanks.LeftOf(lane, period, Measure.Tankers));
        int tankers = (int)
            Math.Min(Math.Min(needed, lane.Chartered ? AmpleTankers : _moored[lane.From][type] + rentable), berths);
        if (tankers <= 0)
        {
            return;
        }

        if (!lane.Chartered)
        {
            Obtain(lane.From, type, period, Math.Max(0, tankers - _moored[lane.From][type]));
        }

        Sail(lane, period, tankers);
        tanks.Lift(
            lane,
            period,
            tankers,
            Math.Min(tankers * lane.Load, network.Partial ? most : double.PositiveInfinity)
        );
        _berthed[lane.To][arrival] += tankers;
    }

    /// <summary>Sends empty tankers back, and returns idle hired ones. A later order may cancel a return.</summary>
    public void Close(int period)
    {
        foreach ((int harbour, int type) in HarboursAndTypes().Where(at => _moored[at.Harbour][at.Type] > 0))
        {
            if (network.IsSupply(harbour))
            {
                double idle = Math.Min(_moored[harbour][type], _returnable[type]);
                Hire(harbour, type, period, -(int)Math.Min(idle, network.MostReturned(harbour, type, period)));
            }
            else if (network.IsLoadPort(harbour))
            {
                int spare = _moored[harbour][type] - TankersWantedAt(harbour, type, period);
                SailIfOpen(chains.LegHome(harbour, type), period, spare);
            }
            else
            {
                SendBack(harbour, type, period);
            }
        }

        for (int type = 0; type < _onHire.Length; type++)
        {
            _hiredAtClose[type][period] = _onHire[type];
        }
    }

    /// <summary>Sends discharged tankers to the ports that serve the harbour, as far as those can use them.</summary>
    private void SendBack(int harbour, int type, int period)
    {
        IEnumerable<Lane> inbound = network
            .StoresAt[harbour]
            .SelectMany(tank => chains.LanesTo[tank])
            .Where(lane => lane.Type == type && !lane.Chartered);
        foreach (int source in inbound.Select(lane => lane.From).Distinct())
        {
            if (chains.LegTowards(source, harbour, type) is Lane leg)
            {
                int due = _moored[source][type] + _arriving[source][type].Skip(period + 1).Take(leg.Lead).Sum();
                bool takesAll =
                    network.Harbours[source].Supply is null
                    && network.StoresAt[source].Any(store => network.Stores[store].IsBottomless);
                int wanted = takesAll
                    ? _moored[harbour][type]
                    : (TankersWantedAt(source, type, period) * leg.Lead) - due;
                SailIfOpen(leg, period, Math.Min(_moored[harbour][type], wanted));
            }
        }

        SailIfOpen(chains.LegHome(harbour, type), period, _moored[harbour][type]);
    }

    private double FreeBerths(int harbour, int period) =>
        (network.Berths(harbour, period) ?? double.PositiveInfinity)
        - _fromSea[harbour][period]
        - _berthed[harbour][period];

    /// <summary>
    /// Keeps tankers that are due at anchor for a period, if they have no berth or their tank has no room, and no order
    /// needs their next berth.
    /// </summary>
    private void WaitIfNoRoom(int index, int period)
    {
        WaitingCargo waiting = network.WaitingCargoes[index];
        (int harbour, int next) = (waiting.Harbour, period + 1);
        if (waiting.Arrival + Decisions.Waits[index] != period || Decisions.Waits[index] == waiting.MostWait)
        {
            return;
        }

        bool noRoom =
            FreeBerths(harbour, period) < 0
            || tanks.Stock[waiting.Tank][period] > network.Stores[waiting.Tank].Top(period) + TankerRules.Tolerance;
        if (
            !noRoom
            || (next < _periods && _berthed[harbour][next] > 0 && FreeBerths(harbour, next) < waiting.Leg.Tankers)
        )
        {
            return;
        }

        Decisions.Waits[index]++;
        tanks.HoldBack(waiting, period);
        _fromSea[harbour][period] -= waiting.Leg.Tankers;
        _arriving[harbour][waiting.Type][period] -= waiting.FleetTankers;
        if (next < _periods)
        {
            _fromSea[harbour][next] += waiting.Leg.Tankers;
            _arriving[harbour][waiting.Type][next] += waiting.FleetTankers;
        }
    }

    private IEnumerable<(int Harbour, int Type)> HarboursAndTypes() =>
        Enumerable
            .Range(0, network.Harbours.Length)
            .SelectMany(harbour => Enumerable.Range(0, network.Types.Length).Select(type => (harbour, type)));

    /// <summary>The tankers that a source with limited oil can use in a period.</summary>
    private int TankersWantedAt(int source, int type, int period)
    {
        bool IsUsual(Lane lane) =>
            lane.Laden && chains.LanesTo[lane.Tank] is [Lane usual, ..] && (usual.From, usual.Type) == (source, type);
        if (!network.LanesFrom[source].Any(lane => IsUsual(network.Lanes[lane])))
        {
            return 0;
        }

        double Offered(OilStore store) =>
            store.HasStock
                ? chains.Throughput[store.Index] + (store.Tank!.Production?[period + 1] ?? 0)
                : store.SupplyLimit(period);
        double oil = Math.Min(
            network.StoresAt[source].Sum(store => Offered(network.Stores[store])),
            network.Harbours[source].Supply?[period + 1] ?? double.PositiveInfinity
        );
        return (int)Math.Min(AmpleTankers, Math.Ceiling(oil / network.Types[type].Capacity));
    }

    /// <summary>
    /// Finds tankers at a supply harbour: those that would have been returned so lately that keeping them is cheaper,
    /// and then new ones.
    /// </summary>
    private void Obtain(int harbour, int type, int period, int tankers)
    {
        TankerType tanker = network.Types[type];
        double idleCost = tanker.HireCost + network.Pierage[harbour][type];
        int row = network.FleetCell(harbour, type, 0);
        for (
            int since = period - 1;
            since >= 0 && tankers > 0 && (period - since) * idleCost < tanker.RentalCost;
            since--
        )
        {
            int room = (tanker.MaxRented ?? int.MaxValue) - _hiredAtClose[type][since..period].Max(),
                kept = Math.Clamp(room, 0, Math.Min(tankers, Decisions.Returned[row + since]));
            for (int idle = since; idle < period; idle++)
            {
                _hiredAtClose[type][idle] += kept;
            }

            Decisions.Returned[row + since] -= kept;
            _onHire[type] += kept;
            _moored[harbour][type] += kept;
            tankers -= kept;
        }

        Hire(harbour, type, period, tankers);
    }

    private void Hire(int harbour, int type, int period, int tankers)
    {
        int cell = network.FleetCell(harbour, type, period);
        Decisions.Rented[cell] += Math.Max(0, tankers);
        _rented[type][period] += Math.Max(0, tankers);
        Decisions.Returned[cell] += Math.Max(0, -tankers);
        _returnable[type] -= Math.Max(0, -tankers);
        _onHire[type] += tankers;
        _moored[harbour][type] += tankers;
    }

    private void SailIfOpen(Lane? lane, int period, int tankers)
    {
        if (lane is not null && lane.Open[period] && tankers > 0)
        {
            Sail(lane, period, tankers);
        }
    }

    private void Sail(Lane lane, int period, int tankers)
    {
        Decisions.Tankers[(lane.Index * _periods) + period] += tankers;
        if (lane.Chartered)
        {
            return;
        }

        _moored[lane.From][lane.Type] -= tankers;
        if (lane.Lead < _periods - period)
        {
            _arriving[lane.To][lane.Type][period + lane.Lead] += tankers;
        }
    }
}
