using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// One customer tank's or inlet tank's part of <see cref="TankerRelaxation"/>: the cheapest way to run its tank with
/// whole tankers at given prices, by dynamic programming over the states of a <see cref="SiteGrid"/>.
/// </summary>
/// <remarks>
/// A pick's tag is a sailing, a wait after all sailings (see <see cref="WaitTags"/>), or <see cref="PumpTag"/> of a
/// pipeline and period. On an inexact grid a load of q that moves the state by n cells also pays r · (n · step − q),
/// with r ≥ 0 near the price of oil here. Along a real plan these terms sum to −r times what is left in the last cell,
/// so the bound holds. Without them the programme would round every load up and gain the difference for nothing.
/// </remarks>
internal sealed class SiteSubproblem
{
    // The loads that the subgradient counts on a sailing whose price is so low that the tank would take any number.
    // Any count leaves the value as it is; a positive one pushes that price up.
    private const int NominalLoads = 4;

    // Below every state of any grid, and within an int.
    private const double LowestState = -1e9;

    private readonly Sailings _sailings;
    private readonly Network _network;
    private readonly PriceLayout _layout;
    private readonly CargoPrices _cargo;
    private readonly FleetSubproblem[] _fleets;
    private readonly WaitTags _waits;
    private readonly int _site;
    private readonly OilStore _tank;
    private readonly bool _countsBerths;
    private readonly SiteGrid _grid;
    private readonly ArrivalOffers _offers;

    // By period: the most that can be pumped out, in cells.
    private readonly int[] _outflow;

    // The r of the remarks: the price of each unit by which a load is rounded.
    private double _roundingPrice;

    public SiteSubproblem(
        Sailings sailings,
        PriceLayout layout,
        CargoPrices cargo,
        FleetSubproblem[] fleets,
        int site,
        SiteGrid grid
    )
    {
        (_sailings, _network, _layout, _site, _grid) = (sailings, sailings.Network, layout, site, grid);
        (_tank, _cargo, _fleets, _waits) = (_network.Stores[site], cargo, fleets, new WaitTags(sailings));
        _countsBerths = SiteGrid.CountsBerths(_network, _tank.Harbour);
        _offers = new ArrivalOffers(sailings, cargo, fleets, site, grid);

        int Outflow(int period) =>
            sailings.PipesFrom[site].Sum(pipe => grid.Cells(_network.Pipes[pipe].Capacity(period)).Up);
        _outflow = [.. Enumerable.Range(0, _network.Periods).Select(Outflow)];
    }

    public int Site => _site;

    public SiteGrid Grid => _grid;

    /// <summary>Whether the last solve found a way to keep the tank's limits.</summary>
    public bool HasSolution { get; private set; }

    /// <summary>The choices of the last solve.</summary>
    public List<Pick> Picks { get; } = [];

    /// <summary>Turns pipe · periods + period into a tag, and back.</summary>
    public static int PumpTag(int flow) => -2 - flow;

    /// <summary>
    /// The least cost. A site that cannot keep its limits counts as 0: no plan then keeps every rule, so no bound is
    /// reported, and a finite value lets the other sites' prices still converge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Solve(double[] prices, StageChain chain)
    {
        Picks.Clear();
        _roundingPrice = _grid.PricesRounding ? _offers.TypicalUnitPrice(prices, _network.Periods) : 0;

        // The terms that do not depend on the path. None is positive.
        double offset = 0;
        chain.Start();
        for (int period = 0; period < _network.Periods; period++)
        {
            _offers.Collect(prices, period);
            if (_grid.UncutIntake > 0)
            {
                offset += CorrectForCutTop(period, _network.StockCurves.Covers(_site) ? 0 : _tank.HoldingCost);
            }

            AddWaitingCargoes(chain, prices, period);
            AddSpot(chain, period);

            if (_countsBerths)
            {
                AddBerths(chain, period);
            }
            else
            {
                offset += AddUnlimitedBerths(chain, period);
            }

            offset += AddPumping(chain, prices, period);
            chain.Keep(_grid.Low[period], _grid.High[period]);
            ChargeStock(chain, period, _tank.HoldingCost);
        }

        offset += SettleWaitingCargoes(prices);
        double cost = chain.Trace(Picks);
        HasSolution = double.IsFinite(cost);
        return HasSolution ? cost + offset : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChargeStock(StageChain chain, int period, double holdingCost)
    {
        double unserved = _sailings.FirmStock[_site][period],
            step = _grid.Step;
        if (_network.StockCurves.Curve(_site, period) is not { } expected)
        {
            double empty = -unserved / step;
            chain.ChargeAbove(empty, holdingCost * step);
            chain.ChargeBelow(_grid.Exact ? empty : empty - 1, _network.BacklogPrice(_site, period) * step);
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

    // A grid whose top is cut off holds an optimum only if no load earns more than it costs to hold to the end. The
    // oil's price is raised until that is so, and the rise is refunded on the most that could be delivered. Returns the
    // refund.
    private double CorrectForCutTop(int period, double holdingCost)
    {
        ReadOnlySpan<ArrivalOffer> offers = _offers.Current;
        double rise = 0;
        int best = -1;
        for (int index = 0; index < offers.Length; index++)
        {
            double unitPrice = _network.Partial ? offers[index].Oil : offers[index].Full / offers[index].Capacity;
            double gain = -unitPrice - (holdingCost * (_network.Periods - period));
            if (gain > rise)
            {
                (rise, best) = (gain, index);
            }
        }

        if (best < 0)
        {
            return 0;
        }

        _offers.RaiseOilPrice(rise);
        Picks.Add(new Pick(0, offers[best].Sailing, NominalLoads, NominalLoads * offers[best].Capacity));
        double atBerths = (double)_network.BerthsAtMost(_tank.Harbour, period) * (_offers.LargestLoad + 1) * _grid.Step;
        return -rise * Math.Min(_grid.UncutIntake, atBerths);
    }

    // A cargo at anchor may discharge in each period of its wait. Its multiplier, and not the programme, makes it do so
    // once.
    private void AddWaitingCargoes(StageChain chain, double[] prices, int period)
    {
        foreach (int index in _sailings.WaitingCargoesAt[_site])
        {
            WaitingCargo waiting = _network.WaitingCargoes[index];
            if (period - waiting.Arrival is >= 0 and int wait && wait <= waiting.MostWait)
            {
                (double price, double load) = (PriceOfWait(prices, index, wait), waiting.Leg.Quantity);
                (int down, int up) = _grid.Cells(load);
                chain.Offer(0, 0);
                for (int cells = down; cells <= up; cells++)
                {
                    chain.Offer(
                        cells,
                        price + (_roundingPrice * ((cells * _grid.Step) - load)),
                        _waits.Of(index, wait)
                    );
                }

                chain.TakeOne(int.MinValue, _grid.High[period] + _outflow[period]);
            }
        }
    }

    /// <summary>
    /// Returns the waiting cargoes' multipliers, less the gain of each wait that ends after the horizon and so moves no
    /// state.
    /// </summary>
    private double SettleWaitingCargoes(double[] prices)
    {
        double value = 0;
        foreach (int index in _sailings.WaitingCargoesAt[_site])
        {
            WaitingCargo waiting = _network.WaitingCargoes[index];
            value += prices[_layout.WaitingCargo(index)];
            if (
                waiting.Arrival + waiting.MostWait == _network.Periods
                && PriceOfWait(prices, index, waiting.MostWait) is < 0 and double price
            )
            {
                value += price;
                Picks.Add(new Pick(0, _waits.Of(index, waiting.MostWait), 1, 0));
            }
        }

        return value;
    }

    private double PriceOfWait(double[] prices, int index, int wait)
    {
        WaitingCargo waiting = _network.WaitingCargoes[index];
        int discharge = waiting.Arrival + wait;
        return _network.WaitingObjective(waiting, wait)
            + (waiting.FleetTankers * _fleets[waiting.Type].PriceAtAnchor(waiting.Harbour, waiting.Arrival, discharge))
            + (waiting.Leg.Tankers * _cargo.Berth(prices, waiting.Harbour, discharge))
            - prices[_layout.WaitingCargo(index)];
    }

    // As with a partial load, a move of n cells on an inexact grid is charged for the cheapest purchase within a cell
    // of it.
    private void AddSpot(StageChain chain, int period)
    {
        if (_tank.SpotLimit(period) == 0 || chain.IsEmpty)
        {
            return;
        }

        int ceiling = _grid.High[period] + _outflow[period];
        chain.Costs(out int lowest);
        int cells = Math.Min(_grid.Cells(_tank.SpotLimit(period)).Up, ceiling - lowest);
        double perCell = _tank.SpotCost(period) * _grid.Step,
            net = _grid.Exact ? 0 : perCell - (_roundingPrice * _grid.Step);
        chain.Offer(0, Math.Min(0, net));
        if (cells > 0)
        {
            chain.Offer(new Choice(1, perCell - Math.Abs(net), StageChain.Nothing, 0, cells - 1, perCell));
        }

        chain.TakeOne(int.MinValue, ceiling);
    }

    // One stage per berth. Given the tankers, the cheapest oil is loaded first, so at most one is neither full nor
    // empty.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBerths(StageChain chain, int period)
    {
        for (int left = _offers.Count > 0 ? _network.BerthsAtMost(_tank.Harbour, period) - 1 : -1; left >= 0; left--)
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
                (int)Math.Max(LowestState, _grid.Low[period] - ((double)left * _offers.LargestLoad)),
                _grid.High[period] + _outflow[period]
            );
        }
    }

    // With no berth limit, one stage for each offer takes any number of full loads, and a last one takes a partial
    // load.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double AddUnlimitedBerths(StageChain chain, int period)
    {
        int ceiling = _grid.High[period] + _outflow[period];
        double offset = 0;
        foreach (ref readonly ArrivalOffer offer in _offers.Current)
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
                    offset +=
                        cost * (ceiling + 2.0 - (period > 0 ? _grid.Low[period - 1] : 0)) * _grid.Step / offer.Capacity;
                }
            }
        }

        if (_network.Partial && _offers.Count > 0)
        {
            chain.Offer(0, 0);
            OfferAnyLoad(chain);
            chain.TakeOne(_grid.Low[period], ceiling);
        }

        return offset;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FullLoadCost(in ArrivalOffer offer, int cells) =>
        offer.Full + (_roundingPrice * ((cells * _grid.Step) - offer.Capacity));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferFullLoads(StageChain chain)
    {
        foreach (ref readonly ArrivalOffer offer in _offers.Current)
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
        foreach (ref readonly ArrivalOffer offer in _offers.Current)
        {
            // A move of n cells stands for any load within one cell of n · step, and is charged for the cheapest of
            // them.
            double net = offer.Oil - _roundingPrice,
                saved = Math.Abs(net) * slack;
            double perCell = offer.Capacity / Math.Max(1, offer.Up);
            chain.Offer(new Choice(0, offer.Tanker - saved, offer.Sailing, 0, offer.Up, offer.Oil * step, perCell));
        }
    }

    private double AddPumping(StageChain chain, double[] prices, int period)
    {
        double offset = 0;
        int ceiling = _grid.High[period] + _outflow[period];
        foreach (int index in _sailings.PipesFrom[_site])
        {
            Pipe pipe = _network.Pipes[index];
            double price =
                pipe.Toll
                + (_network.Limits.OfPumping(index, period) is { } shared ? prices[_layout.Of(shared)] : 0)
                - (pipe.Lead < _network.Periods - period ? prices[_layout.Oil(pipe.To) + period + pipe.Lead] : 0);
            int cells = _grid.Cells(pipe.Capacity(period)).Up;
            ceiling -= cells;
            int tag = PumpTag((index * _network.Periods) + period);
            chain.TakeUpTo(-cells, price * _grid.Step, tag, _grid.Step, _grid.Low[period], ceiling);

            // What is really pumped lies within one cell of the move.
            offset -= _grid.Exact || cells == 0 ? 0 : Math.Abs(price + _roundingPrice) * _grid.Step;
        }

        return offset;
    }
}
