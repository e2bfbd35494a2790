using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// One tanker type's part of the relaxation: what an empty tanker's cheapest future costs, from every harbour and
/// period.
/// </summary>
/// <remarks>
/// An empty tanker moors or sails until it is sold to a source at that source's price, is returned, or meets the
/// horizon's end.
/// No limit binds on the way, so one backward pass prices every future, those by way of other customers included.
/// </remarks>
internal sealed class FleetSubproblem
{
    private const int Moor = -1;
    private const int Sell = -2;

    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly int _type;
    private readonly int _periods;
    private readonly int _harbours;
    private readonly EmptyLane[] _emptyLanes;
    private readonly double[] _mooring;
    private readonly double[] _lastMooring;
    private readonly (int Node, int Tankers)[] _given;
    private readonly bool _rentalsReachOutlets;

    // All three at [period * harbours + harbour].
    private readonly double[] _future;
    private readonly int[] _exit;
    private readonly double[] _empty;

    private readonly double[] _hireBefore;
    private readonly double[] _countChange;
    private readonly int[] _underWay;

    public FleetSubproblem(Sailings sailings, PriceLayout layout, int type)
    {
        Network network = sailings.Network;
        (_sailings, _layout, _type, _periods, _harbours) = (
            sailings,
            layout,
            type,
            network.Periods,
            network.Harbours.Length
        );
        _emptyLanes =
        [
            .. network
                .Lanes.Index()
                .Where(lane =>
                    lane.Item.Type == type && (!lane.Item.Laden || network.Partial || network.IsSupply(lane.Item.From))
                )
                .Select(lane => new EmptyLane(
                    lane.Index * _periods,
                    lane.Item.From,
                    lane.Item.To,
                    Math.Min(lane.Item.Lead, _periods),
                    NeedsNoSite(network, lane.Item) ? 0 : Math.Max(0, _periods - lane.Item.Lead)
                )),
        ];
        _rentalsReachOutlets = _emptyLanes.Any(passage => passage.FirstPeriod == 0 && network.IsSupply(passage.From));
        _mooring = [.. network.Pierage.Select(byType => byType[type])];
        _lastMooring =
        [
            .. Enumerable.Range(0, _harbours).Select(harbour => network.MooringObjective(harbour, type, _periods - 1)),
        ];
        _future = new double[(_periods + 1) * _harbours];
        _exit = new int[_periods * _harbours];
        _empty = new double[_future.Length];
        _hireBefore = new double[_periods + 1];
        _countChange = new double[_periods + 1];
        _given =
        [
            .. Enumerable
                .Range(0, _exit.Length)
                .Select(node => (node, network.TankersGiven[node % _harbours][type][node / _harbours]))
                .Where(given => given.Item2 > 0),
        ];
        _underWay =
        [
            .. Enumerable
                .Range(0, _periods)
                .Select(period =>
                    network.ArrivingLater[type]
                    + _given.Where(given => given.Node / _harbours > period).Sum(given => given.Tankers)
                ),
        ];
    }

    /// <summary>
    /// Whether the relaxation lets any number of empty tankers sail a lane without asking the harbour at its end.
    /// </summary>
    public static bool NeedsNoSite(Network network, Lane lane) =>
        !lane.Laden || (network.Partial && !SiteGrid.CountsBerths(network.Harbours[lane.To]));

    /// <summary>
    /// The price of a laden sailing without its oil: the passage, its hire, the tanker taken, and the tanker's future.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Price(int sailing, int from, int to, int departure, int arrival) =>
        _sailings.Objective[sailing]
        + _hireBefore[arrival]
        - _hireBefore[departure]
        + _future[(arrival * _harbours) + to]
        - _future[(departure * _harbours) + from];

    /// <summary>Prices all futures and returns this type's share of the dual value.</summary>
    /// <remarks>
    /// It moves tanker prices where the value would otherwise be unbounded, or needlessly low: down to what a rented
    /// one costs, up to what an empty one is worth.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] prices, double[] mostHired)
    {
        ReadOnlySpan<double> hire = prices.AsSpan(_layout.Hire(_type), _periods);
        TankerType tanker = _sailings.Network.Types[_type];
        double value = 0;
        for (int period = 0; period < _periods; period++)
        {
            _hireBefore[period + 1] = _hireBefore[period] + hire[period];
            value += hire[period] * (_underWay[period] - tanker.Owned);
            value += hire[period] > tanker.HireCost ? (tanker.HireCost - hire[period]) * mostHired[period] : 0;
        }

        if (_rentalsReachOutlets)
        {
            CapAtRentalCost(prices, hire, tanker.RentalCost);
        }

        for (int period = _periods - 1; period >= 0; period--)
        {
            PriceFutures(prices, period, hire[period]);
        }

        Array.Clear(_empty);
        Array.Clear(_countChange);
        foreach ((int node, int tankers) in _given)
        {
            value += tankers * _future[node];
            _empty[node] += tankers;
        }

        return value;
    }

    /// <summary>Notes laden tankers that a subproblem chose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sail(Lane lane, int departure, double tankers, double[] subgradient)
    {
        subgradient[_layout.Tanker(lane.From, _type) + departure] += tankers;
        Move(departure, departure + Math.Min(lane.Lead, _periods - departure), lane.To, tankers);
    }

    /// <summary>
    /// Sends every empty tanker on its cheapest future, and completes the subgradient of this type's prices.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(double[] prices, double[] mostHired, double[] subgradient)
    {
        TankerType tanker = _sailings.Network.Types[_type];
        double count = 0;
        for (int period = 0; period < _periods; period++)
        {
            foreach (int source in _sailings.Sources)
            {
                // Where leaving is as good as being sold, the source keeps what it needs: the subgradient nearest to
                // zero.
                int node = (period * _harbours) + source,
                    price = _layout.Tanker(source, _type) + period;
                double sold = _exit[node] == Sell ? _empty[node] : Math.Min(_empty[node], subgradient[price]);
                subgradient[price] -= sold;
                _empty[node] -= sold;
            }

            for (int harbour = 0, node = period * _harbours; harbour < _harbours; harbour++, node++)
            {
                if (_empty[node] > 0 && _exit[node] == Moor)
                {
                    Move(period, period + 1, harbour, _empty[node]);
                }
                else if (_empty[node] > 0)
                {
                    Move(
                        period,
                        Math.Min(_periods, period + _emptyLanes[_exit[node]].Lead),
                        _emptyLanes[_exit[node]].To,
                        _empty[node]
                    );
                }
            }

            count += _countChange[period];
            double hired = count + _underWay[period] - tanker.Owned,
                hire = prices[_layout.Hire(_type) + period];
            double wanted =
                hire > tanker.HireCost ? mostHired[period]
                : hire < tanker.HireCost ? 0
                : Math.Clamp(hired, 0, mostHired[period]);
            subgradient[_layout.Hire(_type) + period] = hired - wanted;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(int departure, int arrival, int to, double tankers)
    {
        _countChange[departure] += tankers;
        _countChange[arrival] -= tankers;
        _empty[(arrival * _harbours) + to] += tankers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceFutures(double[] prices, int period, double hire)
    {
        int row = period * _harbours;
        double[] mooring = period == _periods - 1 ? _lastMooring : _mooring,
            objective = _sailings.Objective,
            future = _future;
        for (int harbour = 0; harbour < mooring.Length; harbour++)
        {
            future[row + harbour] = mooring[harbour] + hire + future[row + _harbours + harbour];
            _exit[row + harbour] = Moor;
        }

        for (int index = 0; index < _emptyLanes.Length; index++)
        {
            ref readonly EmptyLane passage = ref _emptyLanes[index];
            if (period >= passage.FirstPeriod)
            {
                int arrival = Math.Min(_periods, period + passage.Lead);
                double cost =
                    objective[passage.Sailing + period]
                    + _hireBefore[arrival]
                    - _hireBefore[period]
                    + future[(arrival * _harbours) + passage.To];
                if (cost < future[row + passage.From])
                {
                    future[row + passage.From] = cost;
                    _exit[row + passage.From] = index;
                }
            }
        }

        // A supply harbour's price is never negative, so selling there covers returning the tanker.
        foreach (int source in _sailings.Sources)
        {
            ref double price = ref prices[_layout.Tanker(source, _type) + period];
            if (-price <= future[row + source])
            {
                future[row + source] = -price;
                _exit[row + source] = Sell;
            }

            price = -future[row + source];
        }
    }

    // A forward pass in the memory of _empty: the cheapest way to get a rented tanker to each harbour and period.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CapAtRentalCost(double[] prices, ReadOnlySpan<double> hire, double rentalCost)
    {
        double[] reach = _empty;
        Array.Fill(reach, double.PositiveInfinity);
        for (int period = 0, row = 0; period < _periods; period++, row += _harbours)
        {
            foreach (int source in _sailings.Sources)
            {
                reach[row + source] = Math.Min(
                    reach[row + source],
                    _sailings.Network.IsSupply(source) ? rentalCost : double.PositiveInfinity
                );
                ref double price = ref prices[_layout.Tanker(source, _type) + period];
                price = Math.Min(price, reach[row + source]);
            }

            for (int harbour = 0; harbour < _harbours; harbour++)
            {
                ref double next = ref reach[row + _harbours + harbour];
                next = double.MinNative(next, reach[row + harbour] + _mooring[harbour] + hire[period]);
            }

            foreach (ref readonly EmptyLane passage in _emptyLanes.AsSpan())
            {
                int arrival = period + passage.Lead;
                if (period >= passage.FirstPeriod && arrival < _periods)
                {
                    ref double next = ref reach[(arrival * _harbours) + passage.To];
                    next = double.MinNative(
                        next,
                        reach[row + passage.From]
                            + _sailings.Objective[passage.Sailing + period]
                            + _hireBefore[arrival]
                            - _hireBefore[period]
                    );
                }
            }
        }
    }

    /// <summary>
    /// A lane that no site's programme decides on, from <paramref name="FirstPeriod"/> on. A laden lane becomes one
    /// once it ends after the horizon.
    /// </summary>
    private readonly record struct EmptyLane(int Sailing, int From, int To, int Lead, int FirstPeriod);
}
