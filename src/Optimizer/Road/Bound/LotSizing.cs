namespace Optimizer.Road.Bound;

/// <summary>
/// The cheapest deliveries to one customer, given a charge for each visit and a price for each step by period.
/// </summary>
/// <remarks>
/// The cost is concave between the levels at which some period's floor, top or soft level is met, so a best plan's
/// cumulative deliveries lie on those levels, and the dynamic programme over them is exact.
/// </remarks>
internal sealed class LotSizing
{
    private readonly RoadModel _model;
    private readonly double[][] _levels;
    private readonly double[] _cost;
    private readonly int[][] _previous;

    public LotSizing(RoadModel model)
    {
        _model = model;
        _levels =
        [
            .. Enumerable
                .Range(0, model.Customers)
                .Select(customer =>
                {
                    Range cells = (customer * model.Periods)..((customer + 1) * model.Periods);
                    return (
                        (double[])
                            [0, .. model.MinDelivered[cells], .. model.MaxDelivered[cells], .. model.Target[cells]]
                    )
                        .Distinct()
                        .Order()
                        .ToArray();
                }),
        ];
        _cost = new double[_levels.Max(levels => levels.Length)];
        _previous = [.. Enumerable.Range(0, model.Periods).Select(_ => new int[_cost.Length])];
    }

    /// <param name="customer">The customer.</param>
    /// <param name="visit">The charge for a period with a delivery.</param>
    /// <param name="prices">By period, on top of the holding cost.</param>
    /// <param name="delivered">The best deliveries are added to this, by period.</param>
    public double Solve(int customer, double visit, ReadOnlySpan<double> prices, Span<double> delivered)
    {
        double[] levels = _levels[customer];
        Array.Fill(_cost, double.PositiveInfinity, 0, levels.Length);
        (_cost[0], int lowest) = (0, 0);
        for (int period = 0, cell = customer * _model.Periods; period < _model.Periods; period++, cell++)
        {
            double price = _model.UnitCost[cell] + prices[period],
                bestBelow = double.PositiveInfinity;
            for (
                int level = lowest, from = 0;
                level < levels.Length && levels[level] <= _model.MaxDelivered[cell];
                level++
            )
            {
                double staying = _cost[level],
                    rising = _model.Closed[cell] || _model.Fleet[period] == 0
                        ? double.PositiveInfinity
                        : bestBelow + visit + (price * levels[level]);
                _previous[period][level] = rising < staying ? from : level;
                _cost[level] =
                    Math.Min(staying, rising)
                    + (_model.BelowTargetCost[cell] * Math.Max(0, _model.Target[cell] - levels[level]));
                (bestBelow, from) =
                    staying - (price * levels[level]) < bestBelow
                        ? (staying - (price * levels[level]), level)
                        : (bestBelow, from);
                lowest = levels[level] < _model.MinDelivered[cell] ? level + 1 : lowest;
            }
        }

        int best = lowest;
        for (int level = lowest; level < levels.Length; level++)
        {
            best = _cost[level] < _cost[best] ? level : best;
        }

        for (int period = _model.Periods - 1, level = best; period >= 0; level = _previous[period--][level])
        {
            delivered[period] += levels[level] - levels[_previous[period][level]];
        }

        return _cost[best];
    }
}
