using Optimizer.Solvers;

namespace Optimizer.Tankers.Reorder;

/// <summary>Carries out the reorder rule's orders period by period, as far as the hard limits allow.</summary>
internal sealed class Dispatcher(Network network, SupplyChains chains)
{
    // Keeps a count of tankers within an int where a supply is vast.
    private const double AmpleTankers = 1e6;

    private readonly int _periods = network.Periods;
    private readonly int[][][] _arriving =
    [
        .. network.TankersGiven.Select(byType => byType.Select(byPeriod => byPeriod.ToArray()).ToArray()),
    ];
    private readonly int[][] _moored = [.. network.Harbours.Select(_ => new int[network.Types.Length])];
    private readonly int[][] _berthed = [.. network.Harbours.Select(_ => new int[network.Periods])];
    private readonly int[] _onHire = [.. network.OpeningHire];
    private readonly int[][] _hiredAtClose = [.. network.Types.Select(_ => new int[network.Periods])];
    private readonly double[] _loaded = new double[network.Harbours.Length];
    private int[] _returnable = [];

    public Decisions Decisions { get; } = new(network);

    /// <summary>The closing stocks that the decisions so far lead to, at [harbour][period].</summary>
    public double[][] Stock { get; } = new Pricing(network, new Decisions(network)).Stock;

    public void Open(int period)
    {
        _returnable = [.. _onHire];
        Array.Clear(_loaded);
        foreach ((int harbour, int type) in HarboursAndTypes())
        {
            _moored[harbour][type] += _arriving[harbour][type][period];
        }
    }

    /// <summary>
    /// Pumps what gives each outlet a load and its throughput for the pipeline's lead time and one period more, and
    /// what would overflow an inlet.
    /// </summary>
    public void Pump(int period)
    {
        foreach ((int index, Pipe pipe) in network.Pipes.Index().Where(pipe => pipe.Item.Lead < _periods - period))
        {
            int arrival = period + pipe.Lead;
            IEnumerable<Lane> onward = network.LanesFrom[pipe.To].Select(lane => network.Lanes[lane]);
            double load = onward.Select(lane => network.Types[lane.Type].Capacity).DefaultIfEmpty(0).Max();
            double level =
                network.Harbours[pipe.To].MinStock
                + (chains.Throughput[pipe.To] > 0 ? (chains.Throughput[pipe.To] * (pipe.Lead + 1)) + load : 0);
            double wanted = Math.Max(level - Stock[pipe.To][arrival], -Room(pipe.From, period));
            double possible = Math.Min(
                pipe.Capacity(period),
                Math.Min(Spare(pipe.From, period), Room(pipe.To, arrival))
            );
            double quantity = Math.Max(0, Math.Min(wanted, possible));
            Decisions.Pumped[(index * _periods) + period] = quantity;
            Add(pipe.From, period, -quantity);
            Add(pipe.To, arrival, quantity);
        }
    }

    /// <summary>Sends the fewest tankers that carry a quantity, renting what is not there.</summary>
    public void Send(Lane lane, int period, double quantity)
    {
        int arrival = period + lane.Lead,
            type = lane.Type;
        double capacity = network.Types[type].Capacity;
        double loadable = network.IsSupply(lane.From)
            ? network.SupplyLimit(lane.From, period) - _loaded[lane.From]
            : Spare(lane.From, period);
        double most = Math.Min(Room(lane.To, arrival), loadable);
        double needed = network.Partial
            ? Math.Ceiling((Math.Min(quantity, most) - TankerRules.Tolerance) / capacity)
            : Math.Min(
                Math.Ceiling((quantity - TankerRules.Tolerance) / capacity),
                Math.Floor((most / capacity) + 1e-9)
            );
        double rentable = network.IsSupply(lane.From)
            ? Math.Max(0, (network.Types[type].MaxRented ?? double.PositiveInfinity) - _onHire[type])
            : 0;
        int berths = network.BerthsLeft(lane.To, arrival) - _berthed[lane.To][arrival];
        int tankers = (int)Math.Min(Math.Min(needed, _moored[lane.From][type] + rentable), berths);
        if (tankers <= 0)
        {
            return;
        }

        Obtain(lane.From, type, period, Math.Max(0, tankers - _moored[lane.From][type]));
        double load = Math.Min(tankers * capacity, network.Partial ? most : double.PositiveInfinity);
        Sail(lane, period, tankers);
        Decisions.Quantity[(lane.Index * _periods) + period] += load;
        _berthed[lane.To][arrival] += tankers;
        _loaded[lane.From] += load;
        Add(lane.From, period, -load);
        Add(lane.To, arrival, load);
    }

    /// <summary>Sends empty tankers back, and returns idle hired ones. A later order may take that back.</summary>
    public void Close(int period)
    {
        foreach ((int harbour, int type) in HarboursAndTypes().Where(at => _moored[at.Harbour][at.Type] > 0))
        {
            if (network.IsSupply(harbour))
            {
                Hire(harbour, type, period, -Math.Min(_moored[harbour][type], _returnable[type]));
                continue;
            }

            if (network.IsSource(harbour))
            {
                int spare = _moored[harbour][type] - Wanted(harbour, type, period);
                SailIfOpen(chains.LegHome(harbour, type), period, spare);
                continue;
            }

            IEnumerable<Lane> inbound = chains.LanesTo[harbour].Where(lane => lane.Type == type);
            foreach (int source in inbound.Select(lane => lane.From).Distinct())
            {
                if (chains.LegTowards(source, harbour, type) is Lane leg)
                {
                    int due = _moored[source][type] + _arriving[source][type].Skip(period + 1).Take(leg.Lead).Sum();
                    bool takesAll = network.IsSupply(source) && network.Harbours[source].Supply is null;
                    int wanted = takesAll ? _moored[harbour][type] : (Wanted(source, type, period) * leg.Lead) - due;
                    SailIfOpen(leg, period, Math.Min(_moored[harbour][type], wanted));
                }
            }

            SailIfOpen(chains.LegHome(harbour, type), period, _moored[harbour][type]);
        }

        for (int type = 0; type < _onHire.Length; type++)
        {
            _hiredAtClose[type][period] = _onHire[type];
        }
    }

    /// <summary>
    /// The self-check: the tanks' stocks that were kept up order by order are those that the decisions give.
    /// </summary>
    public void CheckStocks()
    {
        double[][] recomputed = new Pricing(network, Decisions).Stock;
        foreach (int tank in Enumerable.Range(0, Stock.Length).Where(harbour => !network.IsSupply(harbour)))
        {
            for (int period = 0; period < _periods; period++)
            {
                SelfCheck.Equal("a stock", Stock[tank][period], recomputed[tank][period]);
            }
        }
    }

    private IEnumerable<(int Harbour, int Type)> HarboursAndTypes() =>
        Enumerable
            .Range(0, network.Harbours.Length)
            .SelectMany(harbour => Enumerable.Range(0, network.Types.Length).Select(type => (harbour, type)));

    /// <summary>The tankers that a source with limited oil can use in a period.</summary>
    private int Wanted(int source, int type, int period)
    {
        bool IsUsual(Lane lane) =>
            lane.Laden && chains.LanesTo[lane.To] is [Lane usual, ..] && (usual.From, usual.Type) == (source, type);
        if (!network.LanesFrom[source].Any(lane => IsUsual(network.Lanes[lane])))
        {
            return 0;
        }

        double oil = network.IsSupply(source) ? network.SupplyLimit(source, period) : chains.Throughput[source];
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
        int row = ((harbour * network.Types.Length) + type) * _periods;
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

    private double Room(int tank, int from) => network.Harbours[tank].MaxStock - Stock[tank].Skip(from).Max();

    private double Spare(int tank, int from) => Stock[tank].Skip(from).Min() - network.Harbours[tank].MinStock;

    private void Add(int harbour, int from, double quantity)
    {
        for (int period = from; period < _periods; period++)
        {
            Stock[harbour][period] += quantity;
        }
    }

    private void Hire(int harbour, int type, int period, int tankers)
    {
        int cell = (((harbour * network.Types.Length) + type) * _periods) + period;
        Decisions.Rented[cell] += Math.Max(0, tankers);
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
        _moored[lane.From][lane.Type] -= tankers;
        if (lane.Lead < _periods - period)
        {
            _arriving[lane.To][lane.Type][period + lane.Lead] += tankers;
        }
    }
}
