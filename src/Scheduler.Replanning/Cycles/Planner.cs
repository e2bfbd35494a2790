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
/// <param name="Revision">Above 0, the period is one that the newest plan committed.</param>
internal sealed record PlanOrder(long Version, int Period, int Revision)
{
    /// <summary>A reason to hold the plan, whatever it is like.</summary>
    public string? HoldAnyway { get; init; }

    /// <summary>Whether a disruption that comes in during the solve throws the plan away.</summary>
    public bool YieldsToDisruptions { get; init; }

    /// <summary>How long after the plan's commit its first order is to be dated, at the earliest.</summary>
    public TimeSpan Notice { get; init; }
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
    /// <summary>The time that each solve has, where the clock stands still; null for what is left of its period.</summary>
    public TimeSpan? TimeAllowed { get; init; }

    public async Task<PlanResult> PlanAsync(ScheduledNetwork network, PlanOrder order, CancellationToken cancellation)
    {
        while (true)
        {
            (PlanResult result, TimeSpan? noticeNeeded) = await AttemptAsync(network, order, cancellation);
            if (noticeNeeded is not TimeSpan notice)
            {
                return result;
            }

            order = order with { Notice = notice };
        }
    }

    /// <returns>How it went, and where the plan was dropped for ordering something too soon, the notice to
    /// give.</returns>
    private async Task<(PlanResult Result, TimeSpan? NoticeNeeded)> AttemptAsync(
        ScheduledNetwork network,
        PlanOrder order,
        CancellationToken cancellation
    )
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
            return (PlanResult.Overtaken, null);
        }

        network.Refresh();
        var draft = new Draft(network, record, order.Period);
        List<string> reasons = await GatherAsync(network, order, draft, cancellation);
        Plan? lastPlan = record.Plan is null ? null : PlanFile.Parse(record.Plan, "the last plan");
        (DateTimeOffset began, SolveTimes times) = (
            clock.GetUtcNow(),
            new SolveTimes(network.Settings, TimeLeft(network, order))
        );
        Horizon horizon = draft.HorizonAfter(
            lastPlan,
            order.Period - (record.PlanPeriod ?? order.Period),
            began + times.FirstOrder(order.Notice)
        );
        CheckedPlan solved = await new CheckedSolve(
            horizon.Under(network.Settings.Policy),
            network.Settings.OptionsFor(order.Period, horizon.DraftedPeriods) with
            {
                TimeLimit = times.Limit,
            }
        )
        {
            Deadline = times.FallbackEnds,
        }.RunAsync(solver, times.GiveUpAfter, cancellation);
        CheckedSolve.Describe(span?.SetTag("scheduler.degraded", solved.Failure is not null), solved.Plan);
        (Commit commit, PlanCommittedEvent summary) = PlanCommit.Of(
            network,
            order,
            draft,
            horizon,
            solved,
            clock.GetUtcNow()
        );
        reasons.AddRange(
            HoldRules.OfPlan(
                network.Settings.HoldWhen,
                network.Kind,
                solved.Plan,
                summary.Violations,
                lastPlan?.Cost,
                horizon.WarmStart
            )
        );
        TimeSpan? noticeNeeded = NoticeNeeded(
            network,
            order,
            network.Kind.DeadlineOf(commit),
            began,
            held: reasons.Count > 0
        );
        PlanResult result = noticeNeeded is null
            ? await SaveAsync(network, order, commit, reasons, cancellation)
            : PlanResult.Overtaken;
        span?.SetTag("scheduler.result", result.ToString().ToLowerInvariant());
        telemetry.SolveSeconds.Record(solved.Seconds, new KeyValuePair<string, object?>("network", network.Key));
        telemetry.OverheadSeconds.Record(Math.Max(0, Stopwatch.GetElapsedTime(started).TotalSeconds - solved.Seconds));
        if (noticeNeeded is null)
        {
            Report(network, order, solved, result, reasons);
            logger.Concerns(network.Key, result == PlanResult.Overtaken ? [] : draft.Remarks.Concerns);
        }

        return (result, noticeNeeded);
    }

    // No order is dated before its commit. A plan that is to be held must also leave a person time to approve it.
    private TimeSpan? NoticeNeeded(
        ScheduledNetwork network,
        PlanOrder order,
        DateTimeOffset? deadline,
        DateTimeOffset began,
        bool held
    )
    {
        (DateTimeOffset now, TimeSpan left) = (clock.GetUtcNow(), TimeLeft(network, order));
        TimeSpan toApprove = held ? Times.Shorter(network.Settings.HoldNotice, left / 2) : TimeSpan.Zero;
        bool tooSoon = deadline < now || (deadline < now + toApprove && order.Notice < toApprove);
        return tooSoon && left > TimeSpan.Zero ? toApprove + (2 * (now - began)) : null;
    }

    private TimeSpan TimeLeft(ScheduledNetwork network, PlanOrder order) =>
        TimeAllowed ?? Times.Longer(TimeSpan.Zero, network.Calendar.EndOf(order.Period) - clock.GetUtcNow());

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
            for (int period = draft.NextPeriod - 1; period >= order.Period; period--)
            {
                bool begun = period == order.Period && clock.GetUtcNow() >= network.Calendar.StartOf(period);
                draft.Events.Add(draft.State.Reopen(begun, order.Revision), order.Period, order.Revision);
            }
        }

        if (draft.AdoptFile() is string refusal)
        {
            logger.FileRefused(network.Key, Printable.Line(refusal));
        }

        IReadOnlyDictionary<string, double> demandBefore = draft.State.DemandAhead();
        int known = draft.InputIds.Count;
        await draft.AbsorbAsync(store.Inputs, InputKinds.Forecast, order.Period, order.Revision, cancellation);
        await draft.AbsorbAsync(store.Inputs, InputKinds.Orders, order.Period, order.Revision, cancellation);
        if (draft.InputIds.Count == known && order.Revision == 0 && network.Settings.WaitForInputs > TimeSpan.Zero)
        {
            draft.Remarks.Add("No new forecast came while the period waited for one.");
        }

        await draft.AbsorbAsync(store.Inputs, InputKinds.StockReading, order.Period, order.Revision, cancellation);
        await draft.AbsorbAsync(store.Inputs, InputKinds.Prices, order.Period, order.Revision, cancellation);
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
