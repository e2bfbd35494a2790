using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// One tanker type's part of <see cref="TankerRelaxation"/>: the cost-to-go F of an empty tanker, and the number on
/// hire.
/// </summary>
/// <remarks>
/// Empty tankers share no limit, so one backward pass of shortest paths finds F, ways past other customers included:
/// <code>
/// F[i,t] = min of   pierage + η[t] + F[i,t+1]                              moor
///                   objective + Σ η over the passage + F[to,arrival]       sail empty
///                   −π[i,t]                                                at a source, hand the tanker over
/// F[i,periods] = 0
/// </code>
/// </remarks>
internal sealed class FleetSubproblem
{
    // The actions that are not an index into _emptyLanes.
    private const int Moor = -1;
    private const int HandOver = -2;

    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly int _type;
    private readonly int _periods;
    private readonly int _harbours;
    private readonly EmptyLane[] _emptyLanes;
    private readonly double[] _emptyCosts;
    private readonly double[] _hireCosts;
    private readonly MinHirePrices? _minimum;

    // By period: the price of keeping a tanker in the fleet through it, which is η less the price of the minimum hire.
    private readonly double[] _keepingPrice;
    private readonly double[] _mooring;
    private readonly double[] _lastMooring;
    private readonly (int Node, int Tankers)[] _given;
    private readonly bool _rentalsReachOutlets;

    // At [period * harbours + harbour]: F, the action that attains it, and the empty tankers that are there.
    private readonly double[] _costToGo;
    private readonly int[] _action;
    private readonly double[] _empty;

    // By period t: Σ η over the periods before t.
    private readonly double[] _hireBefore;

    // By period: tankers that begin a passage or a mooring, less those that end one. Its running sum is the fleet's
    // size.
    private readonly double[] _countChange;

    // By period: tankers of the opening fleet that arrive later.
    private readonly int[] _underWay;

    public FleetSubproblem(Sailings sailings, PriceLayout layout, int type)
    {
        Network network = sailings.Network;
        (_sailings, _layout, _type) = (sailings, layout, type);
        (_periods, _harbours) = (network.Periods, network.Harbours.Length);
        Lane[][] alike = LanesOutsideSites(network, type);
        _emptyCosts =
        [
            .. from lanes in alike
            from period in Enumerable.Range(0, _periods)
            select lanes.Min(lane => sailings.Objective[(lane.Index * _periods) + period]),
        ];
        EmptyLane AsEmpty(Lane lane, int index)
        {
            int firstPeriod = NeedsNoSite(network, lane) ? 0 : Math.Max(0, _periods - lane.Lead);
            return new EmptyLane(index * _periods, lane.From, lane.To, Math.Min(lane.Lead, _periods), firstPeriod);
        }

        _emptyLanes = [.. alike.Select(lanes => lanes[0]).Select(AsEmpty)];
        _hireCosts = [.. Enumerable.Range(0, _periods).Select(period => network.HireCost(type, period))];
        _minimum = layout.MinHire(type) == PriceLayout.None ? null : new MinHirePrices(sailings, layout, type);
        _keepingPrice = new double[_periods];
        _rentalsReachOutlets = _emptyLanes.Any(lane => lane.FirstPeriod == 0 && network.IsSupply(lane.From));
        _mooring = [.. network.Pierage.Select(byType => byType[type])];
        _lastMooring =
        [
            .. Enumerable.Range(0, _harbours).Select(harbour => network.MooringObjective(harbour, type, _periods - 1)),
        ];
        _costToGo = new double[(_periods + 1) * _harbours];
        _action = new int[_periods * _harbours];
        _empty = new double[_costToGo.Length];
        _hireBefore = new double[_periods + 1];
        _countChange = new double[_periods + 1];
        (_given, _underWay) = OpeningFleet(network, type);
    }

    /// <summary>
    /// Whether the relaxation lets any number of empty tankers sail a lane outside any site's subproblem.
    /// </summary>
    public static bool NeedsNoSite(Network network, Lane lane) =>
        !lane.Laden || (network.Partial && !SiteGrid.CountsBerths(network, lane.To));

    /// <summary>
    /// P, the price of a laden sailing without its oil. After <see cref="Evaluate"/>, −F at a source is π.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Price(int sailing, int from, int to, int departure, int arrival) =>
        _sailings.Objective[sailing]
        + _hireBefore[arrival]
        - _hireBefore[departure]
        + _costToGo[(arrival * _harbours) + to]
        - _costToGo[(departure * _harbours) + from];

    /// <summary>
    /// The price of a tanker of the fleet that waits from its arrival, and is empty once it has discharged.
    /// </summary>
    public double PriceAtAnchor(int harbour, int arrival, int discharge) =>
        _hireBefore[discharge] - _hireBefore[arrival] + _costToGo[(discharge * _harbours) + harbour];

    /// <summary>Computes F, and returns this type's share of the dual value.</summary>
    /// <remarks>
    /// It also moves π. A price above the cost of bringing a rented tanker there would make the value unbounded, and is
    /// lowered to that cost. A price below −F would only lower the value, and is raised to −F.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] prices, double[] mostHired)
    {
        ReadOnlySpan<double> hire = prices.AsSpan(_layout.Hire(_type), _periods);
        TankerType tanker = _sailings.Network.Types[_type];
        hire.CopyTo(_keepingPrice);
        double value = _minimum?.Evaluate(prices, _keepingPrice) ?? 0;
        for (int period = 0; period < _periods; period++)
        {
            _hireBefore[period + 1] = _hireBefore[period] + _keepingPrice[period];
            value += _keepingPrice[period] * (_underWay[period] - tanker.Owned);
            value += hire[period] > _hireCosts[period] ? (_hireCosts[period] - hire[period]) * mostHired[period] : 0;
        }

        if (_rentalsReachOutlets || _minimum is not null)
        {
            CapAtRentalCost(prices, _keepingPrice, tanker.RentalCost);
        }

        for (int period = _periods - 1; period >= 0; period--)
        {
            FindCostsToGo(prices, period, _keepingPrice[period]);
        }

        Array.Clear(_empty);
        Array.Clear(_countChange);
        foreach ((int node, int tankers) in _given)
        {
            value += tankers * _costToGo[node];
            _empty[node] += tankers;
        }

        return value;
    }

    /// <summary>Counts laden tankers that another subproblem chose. They arrive as empty ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddLaden(Lane lane, int departure, double tankers, double[] subgradient)
    {
        subgradient[_layout.Tanker(lane.From, _type) + departure] += tankers;
        Move(departure, departure + Math.Min(lane.Lead, _periods - departure), lane.To, tankers);
    }

    /// <summary>Counts tankers of the fleet that wait, and are then empty.</summary>
    public void AddWaiting(int harbour, int arrival, int discharge, double tankers) =>
        Move(arrival, discharge, harbour, tankers);

    /// <summary>
    /// Sends every empty tanker along its shortest path, and completes the subgradient of this type's prices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CompleteSubgradient(double[] prices, double[] mostHired, double[] subgradient)
    {
        TankerType tanker = _sailings.Network.Types[_type];
        double count = 0;
        for (int period = 0; period < _periods; period++)
        {
            foreach (int source in _sailings.LoadPorts)
            {
                // Where leaving ties with being handed over, the source keeps as many as it needs. Of all subgradients,
                // that gives the one nearest to zero.
                int node = (period * _harbours) + source,
                    price = _layout.Tanker(source, _type) + period;
                double handedOver =
                    _action[node] == HandOver ? _empty[node] : Math.Min(_empty[node], subgradient[price]);
                subgradient[price] -= handedOver;
                _empty[node] -= handedOver;
            }

            for (int harbour = 0, node = period * _harbours; harbour < _harbours; harbour++, node++)
            {
                if (_empty[node] > 0 && _action[node] == Moor)
                {
                    Move(period, period + 1, harbour, _empty[node]);
                }
                else if (_empty[node] > 0)
                {
                    ref readonly EmptyLane lane = ref _emptyLanes[_action[node]];
                    Move(period, Math.Min(_periods, period + lane.Lead), lane.To, _empty[node]);
                }
            }

            count += _countChange[period];
            double hired = count + _underWay[period] - tanker.Owned,
                hire = prices[_layout.Hire(_type) + period];
            double wanted =
                hire > _hireCosts[period] ? mostHired[period]
                : hire < _hireCosts[period] ? 0
                : Math.Clamp(hired, 0, mostHired[period]);
            subgradient[_layout.Hire(_type) + period] = hired - wanted;
            _minimum?.AddToSubgradient(prices, period, hired, subgradient);
        }
    }

    /// <summary>The lanes that may have sailings in no site's subproblem, grouped by route and wait.</summary>
    /// <remarks>An empty tanker is the same whatever its source and tank, so one lane stands for a group.</remarks>
    private static Lane[][] LanesOutsideSites(Network network, int type)
    {
        bool MaySailOutsideSites(Lane lane) =>
            !lane.Laden
            || network.Partial
            || network.IsSupply(lane.From)
            || SourceSubproblem.BuysWithoutLimit(network, network.Stores[lane.Source]);
        return
        [
            .. network
                .Lanes.Where(lane => lane.Type == type && !lane.Chartered && MaySailOutsideSites(lane))
                .GroupBy(lane => (lane.Route, lane.Wait))
                .Select(lanes => lanes.ToArray()),
        ];
    }

    /// <summary>The nodes at which the opening fleet becomes free, and by period how much of it is at sea.</summary>
    private static ((int Node, int Tankers)[] Given, int[] UnderWay) OpeningFleet(Network network, int type)
    {
        int harbours = network.Harbours.Length;
        int GivenAt(int node) => network.TankersGiven[node % harbours][type][node / harbours];
        int[] nodes = [.. Enumerable.Range(0, network.Periods * harbours).Where(node => GivenAt(node) > 0)];
        int UnderWay(int period) =>
            network.ArrivingLater[type] + nodes.Where(node => node / harbours > period).Sum(GivenAt);

        // Those that may wait join the fleet where their site's subproblem lets them discharge.
        ILookup<int, int> atAnchor = network
            .WaitingCargoes.Where(waiting => waiting.Type == type)
            .ToLookup(waiting => (waiting.Arrival * harbours) + waiting.Harbour, waiting => waiting.FleetTankers);
        return (
            [.. nodes.Select(node => (node, GivenAt(node) - atAnchor[node].Sum()))],
            [.. Enumerable.Range(0, network.Periods).Select(UnderWay)]
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int departure, int arrival, int to, double tankers)
    {
        _countChange[departure] += tankers;
        _countChange[arrival] -= tankers;
        _empty[(arrival * _harbours) + to] += tankers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCostsToGo(double[] prices, int period, double hire)
    {
        int row = period * _harbours;
        double[] mooring = period == _periods - 1 ? _lastMooring : _mooring,
            objective = _emptyCosts,
            costToGo = _costToGo;
        for (int harbour = 0; harbour < mooring.Length; harbour++)
        {
            costToGo[row + harbour] = mooring[harbour] + hire + costToGo[row + _harbours + harbour];
            _action[row + harbour] = Moor;
        }

        for (int index = 0; index < _emptyLanes.Length; index++)
        {
            ref readonly EmptyLane lane = ref _emptyLanes[index];
            if (period >= lane.FirstPeriod)
            {
                int arrival = Math.Min(_periods, period + lane.Lead);
                double cost =
                    objective[lane.Sailing + period]
                    + _hireBefore[arrival]
                    - _hireBefore[period]
                    + costToGo[(arrival * _harbours) + lane.To];
                if (cost < costToGo[row + lane.From])
                {
                    costToGo[row + lane.From] = cost;
                    _action[row + lane.From] = index;
                }
            }
        }

        // A supply harbour's price is never negative, so handing over there is no worse than returning the tanker.
        foreach (int source in _sailings.LoadPorts)
        {
            ref double price = ref prices[_layout.Tanker(source, _type) + period];
            if (-price <= costToGo[row + source])
            {
                costToGo[row + source] = -price;
                _action[row + source] = HandOver;
            }

            price = -costToGo[row + source];
        }
    }

    // A forward pass finds the least cost of getting a rented tanker to each harbour and period. It uses _empty as
    // scratch space.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CapAtRentalCost(double[] prices, ReadOnlySpan<double> hire, double rentalCost)
    {
        double[] reach = _empty;
        Array.Fill(reach, double.PositiveInfinity);
        for (int period = 0, row = 0; period < _periods; period++, row += _harbours)
        {
            foreach (int source in _sailings.LoadPorts)
            {
                reach[row + source] = Math.Min(
                    reach[row + source],
                    _sailings.Network.IsSupply(source)
                        ? _minimum?.RentalPrice(period) ?? rentalCost
                        : double.PositiveInfinity
                );
                ref double price = ref prices[_layout.Tanker(source, _type) + period];
                price = Math.Min(price, reach[row + source]);
            }

            for (int harbour = 0; harbour < _harbours; harbour++)
            {
                ref double next = ref reach[row + _harbours + harbour];
                next = double.MinNative(next, reach[row + harbour] + _mooring[harbour] + hire[period]);
            }

            foreach (ref readonly EmptyLane lane in _emptyLanes.AsSpan())
            {
                int arrival = period + lane.Lead;
                if (period >= lane.FirstPeriod && arrival < _periods)
                {
                    ref double next = ref reach[(arrival * _harbours) + lane.To];
                    double sailed = reach[row + lane.From] + _emptyCosts[lane.Sailing + period];
                    next = double.MinNative(next, sailed + _hireBefore[arrival] - _hireBefore[period]);
                }
            }
        }
    }

    /// <summary>
    /// A lane whose sailings from <paramref name="FirstPeriod"/> on are in no site's subproblem. A laden lane is one
    /// where it ends after the horizon. Its cost in period t lies at <paramref name="Sailing"/> + t.
    /// </summary>
    private readonly record struct EmptyLane(int Sailing, int From, int To, int Lead, int FirstPeriod);
}
