namespace Optimizer.Road.Bound;

/// <summary>The subproblem of <see cref="RoadDual"/>: the cheapest deliveries to one customer, of any size.</summary>
/// <remarks>
/// <para>With d[t] ≥ 0 the delivery, X[t] = Σ(s ≤ t) d[s], and MinDelivered ≤ X ≤ MaxDelivered, it minimises</para>
/// <code>
/// Σ(t) (visit · [d[t] > 0] + (UnitCost[t] + price[t]) · d[t] + BelowTargetCost[t] · max(0, TargetDelivered[t] − X[t]))
/// </code>
/// <para>
/// That is concave between the levels at which some period's minimum, maximum or target is met. So some best plan has
/// every X[t] on those levels, and the dynamic programme over them is exact.
/// </para>
/// </remarks>
internal sealed class LotSizing
{
    private readonly RoadModel _model;

    // By customer, in rising order from 0.
    private readonly double[][] _levels;

    // By level: the least cost of being there after the periods done so far.
    private readonly double[] _cost;

    // At [period][level]: the level before that period on the cheapest way there.
    private readonly int[][] _previous;

    public LotSizing(RoadModel model)
    {
        _model = model;
        _levels = [.. Enumerable.Range(0, model.Customers).Select(LevelsOf)];
        _cost = new double[_levels.Max(levels => levels.Length)];
        _previous = [.. Enumerable.Range(0, model.Periods).Select(_ => new int[_cost.Length])];
    }

    /// <summary>Returns the least cost.</summary>
    /// <param name="customer">The customer.</param>
    /// <param name="visit">The charge for a period with a delivery.</param>
    /// <param name="prices">For each step, by period, on top of the holding cost.</param>
    /// <param name="delivered">The best deliveries are added to this, by period.</param>
    public double Solve(int customer, double visit, ReadOnlySpan<double> prices, Span<double> delivered)
    {
        double[] levels = _levels[customer];
        Array.Fill(_cost, double.PositiveInfinity, 0, levels.Length);
        _cost[0] = 0;

        // Levels below this have fallen short in some period.
        int lowest = 0;
        for (int period = 0, cell = customer * _model.Periods; period < _model.Periods; period++, cell++)
        {
            double price = _model.UnitCost[cell] + prices[period];
            bool closed = _model.Closed[cell] || _model.Fleet[period] == 0;

            // The least of cost − price · level over the levels passed, and where it is.
            (double bestBelow, int from) = (double.PositiveInfinity, 0);
            for (int level = lowest; level < levels.Length && levels[level] <= _model.MaxDelivered[cell]; level++)
            {
                double staying = _cost[level];
                double rising = closed ? double.PositiveInfinity : bestBelow + visit + (price * levels[level]);
                double belowTarget = Math.Max(0, _model.TargetDelivered[cell] - levels[level]);
                _previous[period][level] = rising < staying ? from : level;
                _cost[level] = Math.Min(staying, rising) + (_model.BelowTargetCost[cell] * belowTarget);
                double net = staying - (price * levels[level]);
                if (net < bestBelow)
                {
                    (bestBelow, from) = (net, level);
                }

                lowest = levels[level] < _model.MinDelivered[cell] ? level + 1 : lowest;
            }
        }

        int best = lowest;
        for (int level = lowest; level < levels.Length; level++)
        {
            best = _cost[level] < _cost[best] ? level : best;
        }

        for (int period = _model.Periods - 1, level = best; period >= 0; period--)
        {
            int before = _previous[period][level];
            delivered[period] += levels[level] - levels[before];
            level = before;
        }

        return _cost[best];
    }

    private double[] LevelsOf(int customer)
    {
        Range cells = (customer * _model.Periods)..((customer + 1) * _model.Periods);
        double[] levels =
        [
            0,
            .. _model.MinDelivered[cells],
            .. _model.MaxDelivered[cells],
            .. _model.TargetDelivered[cells],
        ];
        return [.. levels.Distinct().Order()];
    }
}
