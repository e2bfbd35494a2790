using Optimizer.Shifts.Bound;
using Optimizer.Shifts.Insight;
using Optimizer.Shifts.Search;
using Optimizer.Solvers;

namespace Optimizer.Shifts;

/// <summary>Turns a schedule into the plan that a solve reports.</summary>
internal static class ShiftPlanBuilder
{
    /// <summary>A gap in per cent beyond which the bound says nothing of the plan, and none is shown.</summary>
    private const double WidestGap = 25;

    public static ShiftPlan Build(ShiftJob job, Schedule best, ShiftDual? dual)
    {
        List<Shift> shifts = new FinalQuantities(best).Shifts();
        Itinerary[] driven = [.. Itinerary.OfAll(job.Scenario, shifts)];
        double cost = driven.Sum(itinerary => itinerary.Cost);
        double delivered = DeliveredBy(shifts);
        List<Violation> violations = new Shortfalls(job.Model, shifts).All();
        (double? costBound, double? rateBound) =
            violations.Count > 0
                ? (null, null)
                : (cost > 0 ? dual?.CostBound : 0, delivered > 0 ? dual?.RateBound : null);
        if (job.Options.SelfChecking)
        {
            SelfCheck.Equal("the plan's cost", best.Totals.Cost, cost);
            SelfCheck.Bounds("the cost", costBound ?? 0, cost);
            SelfCheck.Bounds("the cost per unit", rateBound * delivered ?? 0, cost);
        }

        List<string> warnings =
            job.WarmStart is null || dual is not { WarmStarted: false } || cost == 0 ? [] : [Bounds.ColdStart];
        double? lowerBound = Bounds.Reportable(costBound, cost, warnings);
        lowerBound = !job.PerUnit || cost == 0 ? BoundIfClose(cost, lowerBound) : null;
        double? rate = delivered > 0 ? cost / delivered : null;
        rateBound = Bounds.Reportable(rateBound * delivered, cost, warnings) / delivered;
        double withChurn = cost + best.Totals.Churn;
        (double? objective, double? objectiveBound) = (null, null);
        if (job.PerUnit)
        {
            (objective, objectiveBound) = (delivered > 0 ? withChurn / delivered : null, BoundIfClose(rate, rateBound));
        }
        else if (withChurn > cost)
        {
            (objective, objectiveBound) = (withChurn, lowerBound);
        }

        // The reorder method, which passes no dual, has no search that a limit could cut short.
        bool needsSearch =
            dual is not null
            && !job.Options.OnlyTakesOver
            && (cost > 0 || best.TotalViolation > 0)
            && job.Model.Servable.Length > 0;
        return new ShiftPlan
        {
            Shifts = shifts,
            Cost = cost,
            CostBreakdown = new Dictionary<string, double>
            {
                ["distance"] = driven.Sum(itinerary => itinerary.DistanceCost),
                ["time"] = driven.Sum(itinerary => itinerary.TimeCost),
                ["layover"] = driven.Sum(itinerary => itinerary.LayoverCost),
            },
            CostPerUnit = rate,
            CostPerUnitBound = rateBound,
            Objective = objective,
            ObjectiveBound = objectiveBound,
            LowerBound = lowerBound,
            Status = Bounds.StatusOf(violations.Count > 0, cost, lowerBound),
            Violations = violations,
            Warnings = warnings,
            Multipliers = dual?.Multipliers ?? Lagrangian.Multipliers.None,
            Iterations = dual?.Iterations ?? 0,
            WarmStarted = dual?.WarmStarted ?? false,
            Degraded = needsSearch && job.Budget.Work == 0,
            Work = job.Budget.Work,
            Seconds = job.Budget.Seconds,
            Method = job.Options.Method,
        };
    }

    /// <summary>The sum of the drops. Loads, which are negative, do not count.</summary>
    public static double DeliveredBy(IEnumerable<Shift> shifts) =>
        shifts.SelectMany(shift => shift.Stops).Sum(stop => Math.Max(0, stop.Quantity));

    /// <summary>The bound if its gap to a value is at most <see cref="WidestGap"/>; otherwise null.</summary>
    public static double? BoundIfClose(double? value, double? bound) =>
        Plan.GapBetween(value, bound) <= WidestGap ? bound : null;
}
