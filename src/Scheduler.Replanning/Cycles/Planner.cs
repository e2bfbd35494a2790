using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Cycles;

/// <summary>One period or revision to plan.</summary>
/// <param name="Version">The version of the network for which that was decided.</param>
/// <param name="Period">The period.</param>
/// <param name="Revision">Above 0, the period is the newest committed one.</param>
internal sealed record PlanOrder(long Version, int Period, int Revision)
{
    /// <summary>A reason to hold the plan, whatever it is like.</summary>
    public string? HoldAnyway { get; init; }

    /// <summary>Whether a disruption that comes in during the solve throws the plan away.</summary>
    public bool YieldsToDisruptions { get; init; }
}

internal enum PlanResult
{
    Committed,
    Held,

    /// <summary>Nothing was saved: another commit, a disruption or the period's end came first.</summary>
    Overtaken,
}

/// <summary>Plans one period: gathers its inputs, solves, checks, and commits or holds.</summary>
internal sealed class Planner(
    Store store,
    ISolverPool solvers,
    TimeProvider clock,
    Telemetry telemetry,
    ILogger<Planner> logger
)
{
    // Time for a solver's process to start and to write out its plan.
    private static readonly TimeSpan LeastGrace = TimeSpan.FromSeconds(3);

    public async Task<PlanResult> PlanAsync(ScheduledNetwork network, PlanOrder order, CancellationToken cancellation)
    {
        using Activity? span = CycleSpans
            .Start("cycle", network, order.Period)
            ?.SetTag("scheduler.revision", order.Revision);

        // Reserved first, so that the inputs are as fresh as they can be.
        using ISolver? solver = await solvers.ReserveAsync(TimeLeft(network, order) / 2, cancellation);
        long started = Stopwatch.GetTimestamp();
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        if (record.Version != order.Version)
        {
            return PlanResult.Overtaken;
        }

        network.Refresh();
        var draft = new Draft(network, record, order.Period);
        List<string> reasons = await GatherAsync(network, order, draft, cancellation);
        Plan? lastPlan = record.Plan is null ? null : PlanFile.Parse(record.Plan, "the last plan");
        Horizon horizon = draft.HorizonAfter(lastPlan, order.Period - (record.PlanPeriod ?? order.Period));
        CheckedPlan solved = await SolveAsync(network, order, horizon, solver, cancellation);
        CheckedSolve.Describe(span?.SetTag("scheduler.degraded", solved.Failure is not null), solved.Plan);
        reasons.AddRange(
            HoldRules.OfPlan(network.Settings.HoldWhen, network.Kind, solved.Plan, lastPlan?.Cost, horizon.WarmStart)
        );

        PlanResult result = await SaveAsync(
            network,
            order,
            Decide(order, draft, horizon, solved),
            reasons,
            cancellation
        );
        span?.SetTag("scheduler.result", result.ToString().ToLowerInvariant());
        telemetry.SolveSeconds.Record(solved.Seconds, new KeyValuePair<string, object?>("network", network.Key));
        telemetry.OverheadSeconds.Record(Math.Max(0, Stopwatch.GetElapsedTime(started).TotalSeconds - solved.Seconds));
        Report(network, order, solved, result, reasons);
        return result;
    }

    private static Commit Decide(PlanOrder order, Draft draft, Horizon horizon, CheckedPlan solved)
    {
        Plan plan = solved.Plan;
        IReadOnlyList<SchedulerEvent> decisions = draft.State.Decide(plan, decision =>
            draft.Events.IdOf(decision, order.Period, order.Revision)
        );
        string[] degraded = solved.Failure is null ? [] : [$"The plan is degraded. {solved.Failure}"];
        var summary = new PlanCommittedEvent
        {
            Decisions = decisions.Count,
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
                    .Concat(draft.Warnings)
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
        };
        draft.Events.Add([.. decisions, summary], order.Period, order.Revision);
        draft.State.Advance();
        return draft.ToCommit(order.Period + 1) with
        {
            Notes = Notes.None,
            Cycle = solved.Cycle with { Period = order.Period, Revision = order.Revision },
            Gap = plan.ObjectiveGap,
            Violations = plan.Violations.Count,
        };
    }

    private TimeSpan TimeLeft(ScheduledNetwork network, PlanOrder order) =>
        Times.Longer(TimeSpan.Zero, network.Calendar.EndOf(order.Period) - clock.GetUtcNow());

    /// <summary>Brings the draft to the period's opening, and returns the reasons so far to hold its plan.</summary>
    private async Task<List<string>> GatherAsync(
        ScheduledNetwork network,
        PlanOrder order,
        Draft draft,
        CancellationToken cancellation
    )
    {
        using Activity? span = Telemetry.Source.StartActivity("gather inputs");
        if (order.Revision > 0)
        {
            bool begun = clock.GetUtcNow() >= network.Calendar.StartOf(order.Period);
            draft.Events.Add(draft.State.Reopen(begun, order.Revision), order.Period, order.Revision);
        }

        if (draft.AdoptFile() is string refusal)
        {
            logger.FileRefused(network.Key, refusal);
        }

        IReadOnlyDictionary<string, double> demandBefore = draft.State.DemandAhead();
        int known = draft.InputIds.Count;
        await draft.AbsorbAsync(store.Inputs, InputKinds.Forecast, order.Period, order.Revision, cancellation);
        await draft.AbsorbAsync(store.Inputs, InputKinds.Orders, order.Period, order.Revision, cancellation);
        if (draft.InputIds.Count == known && order.Revision == 0 && network.Settings.WaitForInputs > TimeSpan.Zero)
        {
            draft.Warnings.Add("No new forecast came while the period waited for one.");
        }

        await draft.AbsorbAsync(store.Inputs, InputKinds.StockReading, order.Period, order.Revision, cancellation);
        await draft.AbsorbAsync(store.Inputs, InputKinds.Disruption, order.Period, order.Revision, cancellation);
        await draft.AbsorbAsync(store.Inputs, InputKinds.Pin, order.Period, order.Revision, cancellation);
        span?.SetTag("scheduler.inputs", draft.InputIds.Count);
        return
        [
            .. HoldRules
                .OfForecasts(network.Settings.HoldWhen, demandBefore, draft.State.DemandAhead())
                .Append(order.HoldAnyway)
                .OfType<string>(),
        ];
    }

    private Task<CheckedPlan> SolveAsync(
        ScheduledNetwork network,
        PlanOrder order,
        Horizon horizon,
        ISolver? solver,
        CancellationToken cancellation
    )
    {
        NetworkSettings settings = network.Settings;
        TimeSpan left = TimeLeft(network, order);
        TimeSpan limit = Times.Shorter(settings.TimeLimit, left / 2);

        // A fifth of what is left is kept for the fallback and the commit.
        TimeSpan giveUpAfter = Times.Shorter(limit + Times.Longer(LeastGrace, limit / 10), left * 0.8);
        return new CheckedSolve(
            horizon.Under(settings.Policy),
            settings.OptionsFor(order.Period) with
            {
                TimeLimit = limit,
            }
        ).RunAsync(solver, giveUpAfter, cancellation);
    }

    private async Task<PlanResult> SaveAsync(
        ScheduledNetwork network,
        PlanOrder order,
        Commit commit,
        List<string> reasons,
        CancellationToken cancellation
    )
    {
        using Activity? span = Telemetry
            .Source.StartActivity("commit")
            ?.SetTag("scheduler.events", commit.Events.Count);
        if (order.YieldsToDisruptions && await store.Inputs.HasDisruptionAfterAsync(commit, cancellation))
        {
            return PlanResult.Overtaken;
        }

        if (network.Timetable.HasEnded(order.Period, clock.GetUtcNow()))
        {
            return PlanResult.Overtaken;
        }

        if (reasons.Count > 0)
        {
            bool held = await store.Holds.PutAsync(commit, reasons, cancellation);
            return held ? PlanResult.Held : PlanResult.Overtaken;
        }

        bool committed = await store.Networks.CommitAsync(commit, heldAt: null, cancellation);
        return committed ? PlanResult.Committed : PlanResult.Overtaken;
    }

    private void Report(
        ScheduledNetwork network,
        PlanOrder order,
        CheckedPlan solved,
        PlanResult result,
        List<string> reasons
    )
    {
        if (solved.Failure is not null)
        {
            logger.Degraded(network.Key, order.Period, solved.Failure);
        }

        Plan plan = solved.Plan;
        switch (result)
        {
            case PlanResult.Committed:
                logger.Committed(
                    network.Key,
                    order.Period,
                    order.Revision,
                    plan.Cost,
                    plan.ObjectiveGap,
                    plan.WarmStarted ? "warm" : "cold",
                    plan.Violations.Count,
                    solved.Seconds
                );
                break;
            case PlanResult.Held:
                logger.Held(network.Key, order.Period, string.Join(" ", reasons));
                break;
            default:
                logger.Overtaken(network.Key, order.Period);
                break;
        }
    }
}
