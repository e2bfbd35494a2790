using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Cycles;

/// <summary>
/// Turns a checked plan into the events of the periods up to the next wake-up, and the commit that carries them.
/// </summary>
internal static class PlanCommit
{
    /// <param name="network">The network.</param>
    /// <param name="order">The period and revision.</param>
    /// <param name="draft">The state from which the plan was made. It is moved past those periods.</param>
    /// <param name="horizon">The problem.</param>
    /// <param name="solved">The plan.</param>
    /// <param name="now">When its decisions count as ordered.</param>
    public static (Commit Commit, PlanCommittedEvent Summary) Of(
        ScheduledNetwork network,
        PlanOrder order,
        Draft draft,
        Horizon horizon,
        CheckedPlan solved,
        DateTimeOffset now
    )
    {
        int last = network.Timetable.WakeUps.LastOf(
            order.Period,
            network.Problem.Inventory?.PeriodsOf(horizon.Scenario)
        );
        foreach (string concern in horizon.Concerns.Concat(horizon.Breaches.Select(breach => breach.Cause)))
        {
            draft.Remarks.RaiseBesidePlan(concern);
        }

        PlanCommittedEvent? summary = null;
        for (int period = order.Period; period <= last; period++)
        {
            string IdOf(SchedulerEvent decision) => draft.Events.IdOf(decision, period, order.Revision);
            int known = draft.Remarks.Count;
            IReadOnlyList<SchedulerEvent> decisions = draft.State.Decide(
                horizon,
                solved.Plan,
                new Commitment(period - order.Period + 1, horizon.OrdersFrom, IdOf, draft.Remarks)
            );

            // What the solve had to report is said once, with its first period. Each later one repeats only its own
            // violations.
            PlanCommittedEvent closing = summary is null
                ? summary = SummaryOf(order, draft, horizon, solved, network.Calendar) with
                {
                    Decisions = decisions.Count,
                    CommittedUntil = last > period ? last : null,
                }
                : summary with
                {
                    Decisions = decisions.Count,
                    PlannedIn = order.Period,
                    PeriodCost = draft.State.CostOfNextPeriod() ?? solved.Report.PeriodCosts[period - order.Period],
                    Violations = [.. summary.Violations.Where(broken => broken.Period == period)],
                    Warnings = [.. draft.Remarks.Skip(known)],
                    InputIds = [],
                    Lost = [],
                    ReadingsWanted = [],
                    Forecasts = null,
                };
            draft.Events.Add([.. decisions, closing], period, order.Revision);
            draft.State.MarkOrdered(decisions.Select(IdOf).ToHashSet(), now);
            draft.State.MarkReported(closing);
            draft.State.Advance();
        }

        Commit commit = draft.ToCommit(last + 1) with
        {
            Notes = Notes.None,
            Concerns = draft.Concerns(),
            Cycle = solved.Cycle with { Period = order.Period, Revision = order.Revision },
            Gap = summary!.ObjectiveGap,
            Violations = summary.Violations.Count,
        };
        return (commit, summary);
    }

    private static PlanCommittedEvent SummaryOf(
        PlanOrder order,
        Draft draft,
        Horizon horizon,
        CheckedPlan solved,
        PeriodCalendar calendar
    )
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
                .. horizon
                    .Breaches.Concat(
                        plan.Violations.Select(broken => new PlanViolation(
                            broken.Rule,
                            broken.Place,
                            order.Period + broken.Period - 1,
                            broken.Amount,
                            broken.Cause
                        ))
                    )
                    .Select(broken => broken with { PeriodStart = calendar.StartOf(Math.Max(1, broken.Period)) }),
            ],
            Warnings =
            [
                .. degraded
                    .Concat(plan.Warnings.Where(warning => warning != solved.Failure))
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
            Forecasts = horizon.Forecasts.Count > 0 ? horizon.Forecasts : null,
        };
    }
}
