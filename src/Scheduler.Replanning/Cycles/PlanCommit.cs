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
    /// <param name="request">The period and revision.</param>
    /// <param name="working">The state from which the plan was made. It is moved past those periods.</param>
    /// <param name="horizon">The problem.</param>
    /// <param name="solved">The plan.</param>
    /// <param name="now">When its decisions count as ordered.</param>
    public static (Commit Commit, PlanCommittedEvent Summary) Of(
        ScheduledNetwork network,
        PlanRequest request,
        WorkingCopy working,
        Horizon horizon,
        CheckedPlan solved,
        DateTimeOffset now
    )
    {
        int last = network.Timetable.WakeUps.LastOf(
            request.Period,
            network.Problem.Inventory?.PeriodsOf(horizon.Scenario)
        );
        foreach (string concern in horizon.Concerns.Concat(horizon.Breaches.Select(breach => breach.Cause)))
        {
            working.Remarks.RaiseBesidePlan(concern);
        }

        PlanCommittedEvent? summary = null;
        for (int period = request.Period; period <= last; period++)
        {
            string IdOf(SchedulerEvent decision) => working.Events.IdOf(decision, period, request.Revision);
            int known = working.Remarks.Count;
            IReadOnlyList<SchedulerEvent> decisions = working.State.Decide(
                horizon,
                solved.Plan,
                new Commitment(period - request.Period + 1, horizon.OrdersFrom, IdOf, working.Remarks)
            );

            PlanCommittedEvent closing;
            if (summary is null)
            {
                summary = SummaryOf(request, working, horizon, solved, network.Calendar) with
                {
                    Decisions = decisions.Count,
                    CommittedUntil = last > period ? last : null,
                };
                closing = summary;
            }
            else
            {
                // The first period has reported the solve. A later one repeats only its own violations.
                closing = summary with
                {
                    Decisions = decisions.Count,
                    PlannedIn = request.Period,
                    PeriodCost = working.State.CostOfNextPeriod() ?? solved.Report.PeriodCosts[period - request.Period],
                    Violations = [.. summary.Violations.Where(broken => broken.Period == period)],
                    Warnings = [.. working.Remarks.Skip(known)],
                    InputIds = [],
                    Lost = [],
                    ReadingsWanted = [],
                    Forecasts = null,
                };
            }

            working.Events.Add([.. decisions, closing], period, request.Revision);
            working.State.MarkOrdered(decisions.Select(IdOf).ToHashSet(), now);
            working.State.MarkReported(closing);
            working.State.Advance();
        }

        Commit commit = working.ToCommit(last + 1) with
        {
            Notes = Notes.None,
            Concerns = working.Concerns(),
            Cycle = solved.Cycle with { Period = request.Period, Revision = request.Revision },
            Gap = summary!.ObjectiveGap,
            Violations = summary.Violations.Count,
        };
        return (commit, summary);
    }

    private static PlanCommittedEvent SummaryOf(
        PlanRequest request,
        WorkingCopy working,
        Horizon horizon,
        CheckedPlan solved,
        PeriodCalendar calendar
    )
    {
        // A plan with a violation has no bound. The solver did not see the breaches, so its bounds are dropped here.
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
                            request.Period + broken.Period - 1,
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
                    .Concat(working.Remarks)
                    .Distinct()
                    .Take(WorkingCopy.MostListed),
            ],

            // Sorted, because the order of arrival must not reach an event's id.
            InputIds =
            [
                .. horizon
                    .ForecastIds.Union(working.InputIds.Order(StringComparer.Ordinal))
                    .Take(WorkingCopy.MostListed)
                    .Order(StringComparer.Ordinal),
            ],
            Lost = horizon.Lost,
            ReadingsWanted = horizon.ReadingsWanted,
            Forecasts = horizon.Forecasts.Count > 0 ? horizon.Forecasts : null,
        };
    }
}
