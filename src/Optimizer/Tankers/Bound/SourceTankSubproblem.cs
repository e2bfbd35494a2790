using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// The part of <see cref="TankerRelaxation"/> for a tank that is loaded from in whole loads: its most profitable way to
/// take oil in at ν and to give out loads of each size ℓ at ν · ℓ + σ, by dynamic programming.
/// </summary>
/// <remarks>
/// A linear programme would let a tenth of a ship leave each day, and keep the tank empty. Here a load must gather first.
/// The state is the net outflow since period 1, in cells that divide every load. Each limit is rounded outwards to whole
/// cells, which only admits more plans. What is then left once the loads are chosen is a flow with whole capacities, so
/// some optimum lies on the cells and the minimum is exact.
/// <para>
/// Where the loads have no such divisor, the state rounds their sum down. A load then moves it by either neighbouring
/// number of cells and pays the mean ν for the difference, as in <see cref="SiteSubproblem"/>, and the stock counts as up
/// to a cell too high.
/// </para>
/// </remarks>
internal sealed class SourceTankSubproblem
{
    // The tag of pumping. That of a load is its place among the sizes.
    private const int Pumped = -2;

    // In cells: what lies this near a whole number is taken as it.
    private const double Noise = 1e-9;

    // Rounded loads weaken the bound, so a grid that divides them may have this many times the cells asked for.
    private const double ExactGridAllowance = 4;

    private readonly Network _network;
    private readonly PriceLayout _layout;
    private readonly OilStore _tank;
    private readonly double[] _loads;
    private readonly double[] _unserved;
    private readonly bool _roundsLoads;
    private readonly List<Pick> _picks = [];

    // By period, in cells: the range of states as it closes, and the most that can be pumped in and traded.
    private readonly int[] _low;
    private readonly int[] _high;
    private readonly int[] _inflow;
    private readonly int[] _traded;
    private double _value;

    /// <param name="sailings">The network.</param>
    /// <param name="layout">Its multipliers.</param>
    /// <param name="limits">The tank's floor and top.</param>
    /// <param name="tank">One that <see cref="Suits"/>.</param>
    /// <param name="cells">About how many cells lie across the tank.</param>
    public SourceTankSubproblem(
        Sailings sailings,
        PriceLayout layout,
        RelaxedLimits limits,
        OilStore tank,
        double cells
    )
    {
        (_network, _layout, _tank) = (sailings.Network, layout, tank);
        (_loads, _unserved) = (_network.LoadsFrom[tank.Index], sailings.UnservedStock[tank.Index]);
        (double[] floor, double[] top) = (limits.Floor[tank.Index], limits.Top[tank.Index]);
        double loadStep = CommonStep.Of(_loads),
            span = Math.Max(Math.Max(Span(_network, tank), _loads.Min()), top.Max() - floor.Min()),
            wanted = Math.Min(span / cells, _loads.Min() / 2);
        _roundsLoads = loadStep * ExactGridAllowance < wanted;
        Step = _roundsLoads ? wanted : loadStep / Math.Max(1, Math.Floor(loadStep / wanted));
        int Up(double quantity) => (int)Math.Ceiling((quantity / Step) - Noise);
        int[] ByPeriod(Func<int, int> figure) => [.. Enumerable.Range(0, _network.Periods).Select(figure)];
        _low = ByPeriod(period => -Up(top[period] - _unserved[period]) - (_roundsLoads ? 1 : 0));
        _high = ByPeriod(period => Up(_unserved[period] - floor[period]));
        _inflow = ByPeriod(period => Up(_network.MostPumpedInto(tank.Index, period)));
        _traded = ByPeriod(period => Up(Math.Min(tank.SpotLimit(period), 2 * span)));
    }

    /// <summary>The quantity in one cell.</summary>
    public double Step { get; }

    /// <summary>Whether whole loads matter at a source, and its programme is small.</summary>
    public static bool Suits(Network network, OilStore store, BoundTuning tuning)
    {
        double[] loads = network.LoadsFrom[store.Index];
        return store is { IsSource: true, HasStock: true }
            && !network.Partial
            && loads.Length > 0
            && Enumerable.Range(0, network.Periods).All(period => store.Floor(period) >= 0)
            && Span(network, store) <= tuning.MostLoadsInSourceTank * loads.Min();
    }

    /// <summary>Finds the least cost, for <see cref="AddTo"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] prices, StageChain chain)
    {
        double rounding = _roundsLoads ? MeanOilPrice(prices) : 0,
            offset = _roundsLoads ? -Step * (Math.Max(0, rounding) + (_tank.HoldingCost * _network.Periods)) : 0;
        chain.Start();
        for (int period = 0; period < _network.Periods; period++)
        {
            double oil = prices[_layout.Oil(_tank.Index) + period];
            int high = _high[period];
            chain.TakeUpTo(-_inflow[period], oil * Step, Pumped, Step, int.MinValue, int.MaxValue, period);
            chain.TakeUpTo(
                -_tank.SpotSign * _traded[period],
                _tank.SpotCost(period) * Step,
                StageChain.Nothing,
                0,
                int.MinValue,
                high
            );
            for (int size = 0; size < _loads.Length; size++)
            {
                double load = _loads[size],
                    earned = (oil * load) + prices[_layout.Load(_tank.Index, size) + period];
                int down = (int)(_roundsLoads ? Math.Floor(load / Step) : Math.Round(load / Step));
                for (int cells = down; cells <= down + (_roundsLoads ? 1 : 0); cells++)
                {
                    chain.TakeAny(cells, (rounding * (load - (cells * Step))) - earned, size, load, high, period);
                }
            }

            chain.Keep(_low[period], high);

            // The stock is unserved − state · step. A reserve's level is rounded down, so that it too lies on a cell.
            chain.ChargeBelow(high, _tank.HoldingCost * Step);
            offset += _tank.HoldingCost * (_unserved[period] - (high * Step));
            if (_network.Terminal.ReserveOf(_tank.Index, period) is { Price: > 0 } reserve)
            {
                chain.ChargeAbove(Math.Ceiling((_unserved[period] - reserve.Level) / Step), reserve.Price * Step);
            }
        }

        _picks.Clear();
        _value = chain.Trace(_picks) + offset;
    }

    /// <summary>
    /// Adds the last solve to the subgradient, and returns its value. As with a site, limits that it cannot keep count as 0.
    /// </summary>
    public double AddTo(double[] subgradient)
    {
        foreach (Pick pick in _picks)
        {
            subgradient[_layout.Oil(_tank.Index) + pick.Label] += pick.Tag == Pumped ? pick.Quantity : -pick.Quantity;
            if (pick.Tag != Pumped)
            {
                subgradient[_layout.Load(_tank.Index, pick.Tag) + pick.Label] -= pick.Times;
            }
        }

        return double.IsFinite(_value) ? _value : 0;
    }

    /// <summary>The most that a tank can have to give in one period.</summary>
    private static double Span(Network network, OilStore tank) =>
        Enumerable
            .Range(0, network.Periods)
            .Max(period =>
                tank.Top(period)
                + network.MostPumpedInto(tank.Index, period)
                + Math.Abs(network.OilGiven[tank.Index][period])
                + (tank.SpotSign > 0 ? tank.SpotLimit(period) : 0)
            );

    private double MeanOilPrice(double[] prices) =>
        new ArraySegment<double>(prices, _layout.Oil(_tank.Index), _network.Periods).Average();
}
