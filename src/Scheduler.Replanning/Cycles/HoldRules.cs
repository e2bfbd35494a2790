using Optimizer;
using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using static System.FormattableString;

namespace Scheduler.Replanning.Cycles;

/// <summary>The reasons, in words, for which a plan or its forecasts pass a <see cref="HoldLimits"/> limit.</summary>
internal static class HoldRules
{
    public static IEnumerable<string> OfForecasts(
        HoldLimits limits,
        IReadOnlyDictionary<string, double> before,
        IReadOnlyDictionary<string, double> after
    ) =>
        after
            .Where(site => Jumps(before[site.Key], site.Value, limits.ForecastJumpPercent))
            .OrderBy(site => site.Key, StringComparer.Ordinal)
            .Select(site =>
                Invariant(
                    $"New forecasts change the demand of {site.Key} over the horizon from {before[site.Key]:#,0.##} to {site.Value:#,0.##}; ForecastJumpPercent is {limits.ForecastJumpPercent}."
                )
            );

    /// <param name="limits">The limits.</param>
    /// <param name="kind">The kind of the plans.</param>
    /// <param name="plan">The new plan.</param>
    /// <param name="violations">All that it reports.</param>
    /// <param name="lastCost">The cost of the last committed plan.</param>
    /// <param name="foreseen">That plan, shifted to this horizon.</param>
    public static IEnumerable<string> OfPlan(
        HoldLimits limits,
        PlanningKind kind,
        Plan plan,
        IReadOnlyList<PlanViolation> violations,
        double? lastCost,
        Plan? foreseen
    )
    {
        if (lastCost is double last && Jumps(last, plan.Cost ?? 0, limits.CostJumpPercent))
        {
            yield return Invariant(
                $"The cost goes from {last:N0} to {plan.Cost:N0}; CostJumpPercent is {limits.CostJumpPercent}."
            );
        }

        int expected = foreseen is null ? 0 : kind.RentalsOf(foreseen);
        if (kind.RentalsOf(plan) - expected > limits.RentalsJump)
        {
            yield return Invariant(
                $"It rents {kind.RentalsOf(plan)} now, where {expected} were foreseen; RentalsJump is {limits.RentalsJump}."
            );
        }

        if (limits.Violation && violations is [PlanViolation first, ..])
        {
            yield return Invariant(
                $"It has {violations.Count} violation(s), such as {first.Rule} at {first.Place} by {first.Amount:#,0.##}."
            );
        }
    }

    private static bool Jumps(double before, double after, double? percent) =>
        Math.Abs(after - before) * 100 > percent * Math.Abs(before);
}
