using Optimizer.Shifts.Checking;

namespace Optimizer.Shifts;

/// <summary>
/// Prices a plan of shifts and tries every rule on it. It shares no code with the solver, so that it cannot share a
/// mistake.
/// </summary>
public static class ShiftChecker
{
    /// <summary>Checks any plan, however wrong, against a valid scenario.</summary>
    public static CheckReport Check(ShiftScenario scenario, ShiftPlan plan)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(plan);
        var times = new AuditedTimes(scenario);
        var driving = new DrivingAudit(scenario, times);
        List<Shift> driven = driving.Follow(plan.Shifts);
        var service = new ServiceAudit(scenario, times, [.. driven.SelectMany(shift => shift.Stops)]);
        double cost = driving.Breakdown.Values.Sum();
        double? perUnit = service.Delivered > 0 ? cost / service.Delivered : null;
        Violation[] forbidden = [.. driving.Forbidden, .. service.Forbidden];
        return new CheckReport
        {
            Cost = cost,
            CostPerUnit = perUnit,
            CostBreakdown = driving.Breakdown,
            PeriodCosts = driving.PeriodCosts,
            Broken = [.. forbidden, .. service.GaveWay],
            Discrepancies =
            [
                .. PlanClaims.Discrepancies(plan, cost, forbidden, service.GaveWay, ShiftRules.Tolerance),
                .. OfCostPerUnit(plan, perUnit, service.GaveWay.Count > 0),
            ],
        };
    }

    // Each comparison is written so that NaN fails it.
    private static IEnumerable<string> OfCostPerUnit(ShiftPlan plan, double? actual, bool anyGaveWay)
    {
        double slack = 1e-6 * (actual ?? 0);
        if (plan.CostPerUnit is double stated && !(Math.Abs(stated - (actual ?? double.NaN)) <= slack))
        {
            yield return FormattableString.Invariant(
                $"The plan reports a cost per unit of {stated:G6}, but has {actual ?? 0:G6}."
            );
        }

        if (plan.CostPerUnitBound is double bound && actual is not null && !anyGaveWay && !(bound <= actual + slack))
        {
            yield return FormattableString.Invariant($"The bound {bound:G6} is above the cost per unit, {actual:G6}.");
        }
    }
}
