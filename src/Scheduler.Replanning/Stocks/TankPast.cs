using Optimizer.Insight;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Stocks;

/// <summary>Joins a tank's course in a ledger to its course in the horizon that follows.</summary>
internal static class TankPast
{
    /// <param name="steps">Its periods in the ledger, up to and with the horizon's first.</param>
    /// <param name="assumed">The stock that was assumed for the first of them, where a reading has replaced that.</param>
    /// <param name="ahead">Its course in the horizon.</param>
    /// <param name="plannedUntil">The last period that a plan covers.</param>
    /// <param name="lowestIn">Its least stock within one of those periods.</param>
    public static TankOutlook Join(
        List<TankPeriod> steps,
        double? assumed,
        TankCourse ahead,
        int plannedUntil,
        Func<TankPeriod, double> lowestIn
    )
    {
        List<TankPeriod> closed = steps[..^1];
        double[] After(Func<TankPeriod, double> past, double[] future) => [.. closed.Select(past), .. future];

        // The ledger keeps no limits, so the horizon's first stand for those before it.
        var course = new TankCourse(
            ahead.Id,
            After(_ => ahead.Floors[0], ahead.Floors),
            After(_ => ahead.Tops[0], ahead.Tops),
            steps[0].Opening,
            After(step => step.Balance, ahead.Closing),
            After(step => step.Balance, ahead.Unserved),
            [.. steps.Select(step => step.Demand), .. ahead.Demand.Skip(1)]
        )
        {
            Lowest = ahead.Lowest is double[] lowest ? After(lowestIn, lowest) : null,
            LowestUnserved = ahead.LowestUnserved is double[] unserved ? After(lowestIn, unserved) : null,
            Targets = ahead.Targets is double[] targets ? After(_ => targets[0], targets) : null,
        };
        return new TankOutlook(course, steps[0].Period, plannedUntil)
        {
            Openings = [.. steps.Select(step => step.Opening)],
            Readings = [.. ReadingsIn(steps, assumed)],
        };
    }

    private static IEnumerable<TankReading> ReadingsIn(List<TankPeriod> steps, double? carried)
    {
        double forecast = 0;
        foreach (TankPeriod step in steps)
        {
            if (step.Measured)
            {
                (double stock, double used) = (step.Allowance?.Level.Stock ?? step.Opening, step.Allowance?.Used ?? 0);
                yield return new TankReading(
                    step.Period,
                    step.Allowance?.Level.Taken.Elapsed ?? 0,
                    stock,
                    stock - (step.Opening - carried),
                    forecast + used
                );
                forecast = -used;
            }

            (carried, forecast) = (step.Closing, forecast + step.Demand);
        }
    }
}
