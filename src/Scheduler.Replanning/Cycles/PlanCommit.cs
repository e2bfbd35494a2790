using Optimizer;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Cycles;

/// <summary>Turns a checked plan into its period's events, and the commit that carries them.</summary>
internal static class PlanCommit
{
    /// <param name="order">The period and revision.</param>
    /// <param name="draft">The state from which the plan was made. It is moved past that period.</param>
    /// <param name="horizon">The problem.</param>
    /// <param name="solved">The plan.</param>
    /// <param name="now">When its decisions count as ordered.</param>
    public static (Commit Commit, PlanCommittedEvent Summary) Of(
        PlanOrder order,
        Draft draft,
        Horizon horizon,
        CheckedPlan solved,
        DateTimeOffset now
    )
    {
        string IdOf(SchedulerEvent decision) => draft.Events.IdOf(decision, order.Period, order.Revision);
        IReadOnlyList<SchedulerEvent> decisions = draft.State.Decide(horizon, solved.Plan, IdOf);
        foreach (string concern in horizon.Concerns.Concat(horizon.Breaches.Select(breach => breach.Cause)))
        {
            draft.Remarks.RaiseBesidePlan(concern);
        }

        PlanCommittedEvent summary = SummaryOf(order, draft, horizon, solved) with { Decisions = decisions.Count };
        draft.Events.Add([.. decisions, summary], order.Period, order.Revision);
        draft.State.MarkOrdered(decisions.Select(IdOf).ToHashSet(), now);
        draft.State.MarkReported(summary);
        draft.State.Advance();
        Commit commit = draft.ToCommit(order.Period + 1) with
        {
            Notes = Notes.None,
            Concerns = draft.Concerns(),
            Cycle = solved.Cycle with { Period = order.Period, Revision = order.Revision },
            Gap = summary.ObjectiveGap,
            Violations = summary.Violations.Count,
        };
        return (commit, summary);
    }

    private static PlanCommittedEvent SummaryOf(PlanOrder order, Draft draft, Horizon horizon, CheckedPlan solved)
    {
        // A plan with a violation has no bound.
        Plan plan =
            horizon.Breaches.Count == 0 ? solved.Plan : solved.Plan with { LowerBound = null, ObjectiveBound = null };
        string[] degraded = solved.Failure is null ? [] : [$"The plan is degraded. {solved.Failure}"];
        return new PlanCommittedEvent
        {
            PeriodCost = solved.Report.PeriodCosts[0] + horizon.SunkCost,
            Cost = solved.Report.Cost,
            LowerBound = plan.LowerBound,
            Gap = plan.Gap,
            Objective = plan.Objective,
            ObjectiveBound = plan.ObjectiveBound,
            ObjectiveGap = plan.ObjectiveGap,
            WarmStarted = plan.WarmStarted,
            Degraded = solved.Failure is not null,
            Violations =
            [
                .. horizon.Breaches,
                .. plan.Violations.Select(broken => new PlanViolation(
                    broken.Rule,
                    broken.Place,
                    order.Period + broken.Period - 1,
                    broken.Amount,
                    broken.Cause
                )),
            ],
            Warnings =
            [
                .. degraded
                    .Concat(plan.Warnings)
                    .Concat(horizon.Warnings)
                    .Concat(draft.Remarks)
                    .Distinct()
                    .Take(Draft.MostListed),
            ],

            // Sorted, because the order of arrival must not reach an event's id.
            InputIds =
            [
                .. horizon
                    .ForecastIds.Union(draft.InputIds.Order(StringComparer.Ordinal))
                    .Take(Draft.MostListed)
                    .Order(StringComparer.Ordinal),
            ],
            Lost = horizon.Lost,
            ReadingsWanted = horizon.ReadingsWanted,
        };
    }
}
