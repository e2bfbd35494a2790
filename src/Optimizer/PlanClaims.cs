using Optimizer.Files;
using static System.FormattableString;

namespace Optimizer;

/// <summary>Compares the cost, bound, status and violations that a plan states with what its checker found.</summary>
internal static class PlanClaims
{
    private const double MoneyTolerance = 0.01;
    private const double RelativeTolerance = 1e-6;
    private const double OptimalWithin = 1e-4;

    /// <summary>Every false statement, and every broken rule that may not give way.</summary>
    /// <param name="plan">The plan, with its claims.</param>
    /// <param name="cost">Its true cost.</param>
    /// <param name="forbidden">Broken rules that may never give way.</param>
    /// <param name="gaveWay">Broken rules that may give way if they are declared.</param>
    /// <param name="tolerance">Amounts that differ by no more than this are equal.</param>
    public static List<string> Discrepancies(
        Plan plan,
        double cost,
        IEnumerable<Violation> forbidden,
        IReadOnlyList<Violation> gaveWay,
        double tolerance
    ) =>
        [
            .. forbidden.Select(breach => $"{Name(breach, plan)}: {breach.Cause}"),
            .. OfViolations(plan, gaveWay, tolerance),
            .. OfCost(plan, cost),
            .. OfStatus(plan, cost, gaveWay.Count > 0),
        ];

    private static string Name(Violation violation, Plan plan) =>
        Invariant(
            $"{violation.Rule} at {violation.Place} in period {PeriodCalendar.Of(plan.Calendar)?.Name(violation.Period) ?? Invariant($"{violation.Period}")}"
        );

    private static IEnumerable<string> OfViolations(Plan plan, IReadOnlyList<Violation> found, double tolerance)
    {
        var unmatched = found.ToDictionary(violation => (violation.Rule, violation.Place, violation.Period));
        foreach (Violation claim in plan.Violations)
        {
            if (!unmatched.Remove((claim.Rule, claim.Place, claim.Period), out Violation? actual))
            {
                yield return $"{Name(claim, plan)} is declared, but no such limit gives way.";
            }
            else if (
                !(Math.Abs(claim.Amount - actual.Amount) <= Math.Max(tolerance, RelativeTolerance * actual.Amount))
            )
            {
                yield return Invariant(
                    $"{Name(claim, plan)} is declared as {claim.Amount:0.####}, but is {actual.Amount:0.####}."
                );
            }
        }

        foreach (
            Violation violation in found.Where(violation =>
                unmatched.ContainsKey((violation.Rule, violation.Place, violation.Period))
            )
        )
        {
            yield return $"{Name(violation, plan)} is not declared: {violation.Cause}";
        }
    }

    // Each comparison is written so that NaN fails it.
    private static IEnumerable<string> OfCost(Plan plan, double cost)
    {
        double slack = RelativeTolerance * Math.Abs(cost);
        if (plan.Cost is double stated && !(Math.Abs(stated - cost) <= Math.Max(slack, MoneyTolerance)))
        {
            yield return Invariant($"The plan reports a cost of {stated:0.####}, but costs {cost:0.####}.");
        }

        if (plan.LowerBound is double bound && !(bound <= cost + slack + MoneyTolerance))
        {
            yield return Invariant($"The lower bound {bound:0.####} is above the cost {cost:0.####}.");
        }

        if (
            plan is { Objective: double objective, ObjectiveBound: double least }
            && !(least <= objective + (RelativeTolerance * Math.Abs(objective)) + MoneyTolerance)
        )
        {
            yield return Invariant($"The objective's bound {least:0.####} is above the objective {objective:0.####}.");
        }
    }

    private static IEnumerable<string> OfStatus(Plan plan, double cost, bool anyGaveWay)
    {
        if (
            plan.Status == PlanStatus.Optimal
            && !(cost - plan.LowerBound <= (OptimalWithin * Math.Abs(cost)) + MoneyTolerance)
        )
        {
            yield return "The plan is called optimal, but has no lower bound within 0.01% of its cost.";
        }

        if (plan.Status != PlanStatus.Violated && plan.Violations.Count > 0)
        {
            yield return "The plan declares violations, but its status is not \"violated\".";
        }

        if (plan.Status == PlanStatus.Violated && !anyGaveWay)
        {
            yield return "The plan's status is \"violated\", but no limit gives way.";
        }

        if (plan.Status == PlanStatus.Violated && plan.LowerBound is not null)
        {
            yield return "A violated plan has no lower bound, but this one reports one.";
        }
    }
}
