using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// One customer's or inlet's subproblem: the cheapest way to run its tank with whole tankers, at given prices.
/// </summary>
/// <remarks>
/// A pick's tag is a sailing, or <see cref="PumpTag"/> of a pipeline and period. On an inexact grid a load of q that
/// moves the state by n cells also pays μ · (n · step − q), with μ ≥ 0 near the price of oil here. Along a real plan
/// these terms sum to −μ times what is left in the last cell, so the bound holds, and rounding up no longer makes free
/// oil.
/// </remarks>
internal sealed class SiteSubproblem
{
    private readonly Sailings _sailings;
    private readonly Network _network;
    private readonly PriceLayout _layout;
    private readonly FleetSubproblem[] _fleets;
    private readonly int _harbour;
    private readonly SiteGrid _grid;
    private readonly Inbound[] _inbound;
    private readonly Offer[] _offers;
    private readonly int _largestLoad;
    private readonly int[] _outflow;
    private int _offerCount;
    private double _roundingPrice;

    public SiteSubproblem(Sailings sailings, PriceLayout layout, FleetSubproblem[] fleets, int harbour, SiteGrid grid)
    {
        (_sailings, _network, _layout, _fleets, _harbour, _grid) = (
            sailings,
            sailings.Network,
            layout,
            fleets,
            harbour,
            grid
        );
        _inbound =
        [
            .. sailings
                .LadenTo[harbour]
                .Select(index => (Index: index, Lane: _network.Lanes[index]))
                .OrderBy(lane =>
                    (
                        _network.Partial ? lane.Lane.From : 0,
                        sailings.Capacity[lane.Lane.Type],
                        lane.Lane.Type,
                        lane.Lane.From
                    )
                )
                .Select(lane => new Inbound(
                    lane.Index * _network.Periods,
                    lane.Lane.Type,
                    lane.Lane.From,
                    lane.Lane.Lead,
                    layout.Oil(lane.Lane.From),
                    sailings.Capacity[lane.Lane.Type],
                    grid.Cells(sailings.Capacity[lane.Lane.Type]).Down,
                    grid.Cells(sailings.Capacity[lane.Lane.Type]).Up
                )),
        ];
        _offers = new Offer[_inbound.Length];
        _largestLoad = _inbound.Select(lane => lane.Up).DefaultIfEmpty(0).Max();
        _outflow =
        [
            .. Enumerable
                .Range(0, _network.Periods)
                .Select(period =>
                    sailings.PipesFrom[harbour].Sum(pipe => grid.Cells(_network.Pipes[pipe].Capacity(period)).Up)
                ),
        ];
    }

    public SiteGrid Grid => _grid;

    /// <summary>The choices of the last solve.</summary>
    public List<Pick> Picks { get; } = [];

    /// <summary>Turns pipe · periods + period into a tag, and back.</summary>
    public static int PumpTag(int flow) => -2 - flow;

    /// <summary>
    /// The least cost. A site that cannot keep its limits counts as 0, which is as true as any bound on no plan.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(double[] prices, StageChain chain)
    {
        Harbour tank = _network.Harbours[_harbour];
        Picks.Clear();
        _roundingPrice = _grid.PricesRounding ? TypicalOilPrice(prices) : 0;
        double outside = 0;
        chain.Start();
        for (int period = 0; period < _network.Periods; period++)
        {
            CollectOffers(prices, period);
            outside +=
                _grid.Surplus > 0 ? SetAsideSurplus(period, _network.Hedge.Covers(_harbour) ? 0 : tank.HoldingCost) : 0;
            if (SiteGrid.CountsBerths(tank))
            {
                AddBerths(chain, period);
            }
            else
            {
                outside += AddOpenHarbour(chain, period);
            }

            outside += AddPumping(chain, prices, period);
            chain.Keep(_grid.Low[period], _grid.High[period]);
            ChargeStock(chain, period, tank.HoldingCost);
        }

        double cost = chain.Trace(Picks);
        return double.IsFinite(cost) ? cost + outside : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChargeStock(StageChain chain, int period, double holdingCost)
    {
        double unserved = _sailings.UnservedStock[_harbour][period],
            step = _grid.Step;
        if (_network.Hedge.Curve(_harbour, period) is not { } expected)
        {
            double empty = -unserved / step;
            chain.ChargeAbove(empty, holdingCost * step);
            chain.ChargeBelow(_grid.Exact ? empty : empty - 1, _sailings.BacklogPrice(_harbour, period) * step);
        }
        else if (_grid.Exact)
        {
            expected.AddTo(chain.Costs(out int lowest), unserved + (lowest * step), step);
        }
        else
        {
            expected.AddLeastTo(chain.Costs(out int lowest), unserved + (lowest * step), step);
        }
    }

    private double TypicalOilPrice(double[] prices)
    {
        double sum = 0;
        int count = 0;
        for (int period = 0; period < _network.Periods; period++)
        {
            CollectOffers(prices, period);
            double least = double.PositiveInfinity;
            foreach (ref readonly Offer offer in _offers.AsSpan(0, _offerCount))
            {
                least = Math.Min(least, offer.Full / offer.Capacity);
            }

            (sum, count) = _offerCount > 0 ? (sum + least, count + 1) : (sum, count);
        }

        return count > 0 ? Math.Max(0, sum / count) : 0;
    }

    /// <summary>
    /// Keeps the cheapest sailing of each type that arrives in a period; with partial loads, of each type and source.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectOffers(double[] prices, int period)
    {
        _offerCount = 0;
        int type = -1,
            from = -1;
        foreach (ref readonly Inbound lane in _inbound.AsSpan())
        {
            int departure = period - lane.Lead;
            double tanker =
                departure < 0
                    ? double.PositiveInfinity
                    : _fleets[lane.Type].Price(lane.Sailing + departure, lane.From, _harbour, departure, period);
            if (double.IsFinite(tanker))
            {
                var offer = new Offer(
                    lane.Sailing + departure,
                    tanker,
                    prices[lane.Oil + departure],
                    lane.Capacity,
                    lane.Down,
                    lane.Up
                );
                bool rival = lane.Type == type && (lane.From == from || !_network.Partial);
                if (!rival || offer.Full < _offers[_offerCount - 1].Full)
                {
                    _offers[rival ? _offerCount - 1 : _offerCount++] = offer;
                }

                (type, from) = (lane.Type, lane.From);
            }
        }
    }

    // The cut-off grid is enough only if no load pays for its own holding. Raising the oil's price makes that so, and
    // the rise is refunded on the most that could ever be delivered.
    private double SetAsideSurplus(int period, double holdingCost)
    {
        double rise = 0;
        int best = -1;
        for (int index = 0; index < _offerCount; index++)
        {
            double gain =
                -(_network.Partial ? _offers[index].Oil : _offers[index].Full / _offers[index].Capacity)
                - (holdingCost * (_network.Periods - period));
            (rise, best) = gain > rise ? (gain, index) : (rise, best);
        }

        if (best < 0)
        {
            return 0;
        }

        for (int index = 0; index < _offerCount; index++)
        {
            _offers[index] = _offers[index] with { Oil = _offers[index].Oil + rise };
        }

        Picks.Add(new Pick(0, _offers[best].Sailing, 4, 4 * _offers[best].Capacity));
        return -rise
            * Math.Min(_grid.Surplus, (double)_network.BerthsLeft(_harbour, period) * (_largestLoad + 1) * _grid.Step);
    }

    // One stage per berth. Given the tankers, the cheapest oil is loaded first, so at most one is neither full nor
    // empty.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBerths(StageChain chain, int period)
    {
        for (int left = _offerCount > 0 ? _network.BerthsLeft(_harbour, period) - 1 : -1; left >= 0; left--)
        {
            chain.Offer(0, 0);
            if (_network.Partial && left == 0)
            {
                OfferAnyLoad(chain);
            }
            else
            {
                OfferFullLoads(chain);
            }

            chain.TakeOne(
                (int)Math.Max(-1e9, _grid.Low[period] - ((double)left * _largestLoad)),
                _grid.High[period] + _outflow[period]
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddOpenHarbour(StageChain chain, int period)
    {
        int ceiling = _grid.High[period] + _outflow[period];
        double outside = 0;
        foreach (ref readonly Offer offer in _offers.AsSpan(0, _offerCount))
        {
            for (int cells = offer.Down; cells <= offer.Up; cells++)
            {
                double cost = FullLoadCost(offer, cells);
                if (cells > 0)
                {
                    chain.TakeAny(cells, cost, offer.Sailing, offer.Capacity, ceiling);
                }
                else if (cost < 0)
                {
                    // A tanker smaller than a cell need not move the state at all; only the tank limits how many come.
                    outside +=
                        cost * (ceiling + 2.0 - (period > 0 ? _grid.Low[period - 1] : 0)) * _grid.Step / offer.Capacity;
                }
            }
        }

        if (_network.Partial && _offerCount > 0)
        {
            chain.Offer(0, 0);
            OfferAnyLoad(chain);
            chain.TakeOne(_grid.Low[period], ceiling);
        }

        return outside;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FullLoadCost(in Offer offer, int cells) =>
        offer.Full + (_roundingPrice * ((cells * _grid.Step) - offer.Capacity));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferFullLoads(StageChain chain)
    {
        foreach (ref readonly Offer offer in _offers.AsSpan(0, _offerCount))
        {
            for (int cells = offer.Down; cells <= offer.Up; cells++)
            {
                chain.Offer(cells, FullLoadCost(offer, cells), offer.Sailing, offer.Capacity);
            }

            if (_network.Partial && offer.Tanker < 0)
            {
                chain.Offer(0, offer.Tanker, offer.Sailing);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferAnyLoad(StageChain chain)
    {
        double step = _grid.Step,
            slack = _grid.Exact ? 0 : step;
        foreach (ref readonly Offer offer in _offers.AsSpan(0, _offerCount))
        {
            // A move of n cells stands for any load within one cell of n · step, and is charged for the cheapest of
            // them.
            double net = offer.Oil - _roundingPrice,
                saved = Math.Abs(net) * slack;
            chain.Offer(
                new Choice(
                    0,
                    offer.Tanker - saved,
                    offer.Sailing,
                    0,
                    offer.Up,
                    offer.Oil * step,
                    offer.Capacity / Math.Max(1, offer.Up)
                )
            );
        }
    }

    private double AddPumping(StageChain chain, double[] prices, int period)
    {
        double outside = 0;
        int ceiling = _grid.High[period] + _outflow[period];
        foreach (int index in _sailings.PipesFrom[_harbour])
        {
            Pipe pipe = _network.Pipes[index];
            double price =
                pipe.Toll
                - (pipe.Lead < _network.Periods - period ? prices[_layout.Oil(pipe.To) + period + pipe.Lead] : 0);
            int cells = _grid.Cells(pipe.Capacity(period)).Up;
            ceiling -= cells;
            chain.TakeUpTo(
                -cells,
                price * _grid.Step,
                PumpTag((index * _network.Periods) + period),
                _grid.Step,
                _grid.Low[period],
                ceiling
            );

            // What is really pumped lies within one cell of the move.
            outside -= _grid.Exact || cells == 0 ? 0 : Math.Abs(price + _roundingPrice) * _grid.Step;
        }

        return outside;
    }

    private readonly record struct Inbound(
        int Sailing,
        int Type,
        int From,
        int Lead,
        int Oil,
        double Capacity,
        int Down,
        int Up
    );

    /// <summary>A sailing with the price of its tanker and of each unit aboard.</summary>
    private readonly record struct Offer(int Sailing, double Tanker, double Oil, double Capacity, int Down, int Up)
    {
        public double Full => Tanker + (Oil * Capacity);
    }
}
