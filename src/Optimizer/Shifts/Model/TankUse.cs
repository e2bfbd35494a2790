namespace Optimizer.Shifts;

/// <summary>Spreads a tank's demand by period over the steps of the horizon.</summary>
internal sealed class TankUse(ShiftScenario scenario, ShiftClock clock)
{
    /// <summary>
    /// By step, how many steps the wall clock shows since the first midnight. Modulo a pattern's length, that is the
    /// index of the step's weight.
    /// </summary>
    private readonly Lazy<int[]> _patternPositions = new(() =>
        [
            .. Enumerable
                .Range(0, clock.Steps)
                .Select(step => clock.SinceFirstMidnight(clock.StartOfStep(step)) / scenario.StepMinutes),
        ]
    );

    /// <summary>
    /// What a tank lacks of its safety level as the horizon opens, plus its demand over some periods.
    /// </summary>
    public static double TotalNeed(ShiftCustomer tank, int periods) =>
        Math.Max(0, tank.MinStock - tank.Stock) + Enumerable.Range(1, periods).Sum(period => tank.Demand?[period] ?? 0);

    /// <summary>What is used in each step.</summary>
    public double[] Of(ShiftCustomer tank) => Spread(tank, period => tank.Demand?[period + 1] ?? 0);

    /// <summary>Each step's share of its period's demand.</summary>
    public double[] SharesOf(ShiftCustomer tank) => Spread(tank, _ => 1);

    /// <summary>The level as each step closes, given some drops. What is used below empty is owed.</summary>
    public double[] Levels(ShiftCustomer tank, IEnumerable<(int Arrival, double Quantity)> drops)
    {
        double[] levels = Array.ConvertAll(Of(tank), used => -used);
        foreach ((int arrival, double quantity) in drops.Where(drop => drop.Arrival < clock.End))
        {
            levels[clock.StepAt(arrival)] += quantity;
        }

        double level = tank.Stock;
        for (int step = 0; step < levels.Length; step++)
        {
            levels[step] = level += levels[step];
        }

        return levels;
    }

    private double[] Spread(ShiftCustomer tank, Func<int, double> demandIn)
    {
        double[] use = new double[clock.Steps];
        for (int period = 0; period < clock.Periods; period++)
        {
            (int first, int end) = clock.StepsOf(period);
            double total = Weigh(use, first, end, tank.UsePattern);

            // Where all of a period's weights are 0, its demand is spread evenly.
            total = total > 0 ? total : Weigh(use, first, end, null);
            for (int step = first; step < end; step++)
            {
                use[step] *= demandIn(period) / total;
            }
        }

        return use;
    }

    /// <summary>Writes each step's weight × its minutes, and returns their sum.</summary>
    private double Weigh(double[] weights, int first, int end, IReadOnlyList<double>? pattern)
    {
        double total = 0;
        for (int step = first; step < end; step++)
        {
            double rate = pattern?[_patternPositions.Value[step] % pattern.Count] ?? 1;
            total += weights[step] = rate * (clock.StartOfStep(step + 1) - clock.StartOfStep(step));
        }

        return total;
    }
}
