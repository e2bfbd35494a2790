using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Contracts;

namespace Scheduler.Replanning.Operations;

/// <summary>How a plan differs from the one before it, why, and at what cost.</summary>
/// <param name="Difference">The decisions. Those that were published and still stand are no part of it.</param>
/// <param name="CostBefore">What the earlier plan spends from this one's first period to its own last.</param>
/// <param name="CostAfter">What this one spends in the same time, with the orders that stand.</param>
/// <param name="Until">The last period of that time; null for a kind whose plans have no last period.</param>
internal sealed record PlanChange(PlanDifference Difference, double CostBefore, double CostAfter, int? Until)
{
    /// <summary>The messages that this plan was the first to use.</summary>
    public NewsList Causes { get; init; } = NewsList.None;

    /// <param name="before">The earlier plan.</param>
    /// <param name="closedBefore">The events that closed its periods, in order.</param>
    /// <param name="after">The later plan.</param>
    /// <param name="summary">The event that closes its first period.</param>
    /// <param name="ordersStand">Whether an earlier revision's orders of that period stand beside it.</param>
    public static PlanChange Between(
        PlanView before,
        IReadOnlyList<PlanCommittedEvent> closedBefore,
        PlanView after,
        PlanCommittedEvent summary,
        bool ordersStand
    )
    {
        int shift = after.FirstPeriod - before.FirstPeriod;
        var difference = PlanDifference.Since(before.Plan, shift, after.Scenario, after.Plan, ordersStand);
        double[] spentBefore = PeriodCosts(before, closedBefore[0]),
            spentAfter = PeriodCosts(after, summary);
        if (ProblemKinds.Of(after.Scenario).Inventory is null)
        {
            double spentSince = closedBefore
                .Where(closed => closed.Period < after.FirstPeriod)
                .Sum(closed => closed.PeriodCost);
            return new PlanChange(difference, spentBefore.Sum() - spentSince, spentAfter.Sum(), Until: null);
        }

        int shared = Math.Clamp(spentBefore.Length - shift, 0, spentAfter.Length);
        return new PlanChange(
            difference,
            spentBefore.Skip(shift).Take(shared).Sum(),
            spentAfter.Take(shared).Sum(),
            after.Absolute(shared)
        );
    }

    // Only the event has what earlier revisions spent in the first period.
    private static double[] PeriodCosts(PlanView view, PlanCommittedEvent summary) =>
        [summary.PeriodCost, .. view.Report.PeriodCosts.Skip(1)];
}
