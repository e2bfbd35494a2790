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

    public async Task<PlanResult> PlanAsync(
        ScheduledNetwork network,
        PlanRequest request,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            (PlanResult result, TimeSpan? noticeNeeded) = await AttemptAsync(network, request, cancellation);
            if (noticeNeeded is not TimeSpan notice)
            {
                return result;
            }

            request = request with { Notice = notice };
        }
    }

    /// <summary>Makes one plan, and commits or holds it unless one of its orders would come too soon.</summary>
    /// <returns>The result and, if the plan was dropped for such an order, the notice that is needed.</returns>
    private async Task<(PlanResult Result, TimeSpan? NoticeNeeded)> AttemptAsync(
        ScheduledNetwork network,
        PlanRequest request,
        CancellationToken cancellation
    )
    {
        using Activity? span = CycleSpans
            .Start("cycle", network, request.Period)
            ?.SetTag("scheduler.revision", request.Revision);

        // The wait for a solver comes first, so that the inputs are as fresh as they can be.
        using ISolver? solver = await solvers.ReserveAsync(TimeLeft(network, request) / 2, cancellation);
        long started = Stopwatch.GetTimestamp();
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        if (record.Version != request.Version)
        {
            return (PlanResult.Overtaken, null);
        }

        network.Refresh();
        var working = new WorkingCopy(network, record, request.Period);
        List<string> reasonsToHold = await GatherAsync(network, request, working, cancellation);

        Plan? lastPlan = record.ReadPlan();
        DateTimeOffset began = clock.GetUtcNow();
        var times = new SolveTimes(network.Settings, TimeLeft(network, request));
        Horizon horizon = working.HorizonAfter(
            lastPlan,
            record.PeriodsSincePlan(request.Period),
            began + times.FirstOrder(request.Notice)
        );
        CheckedPlan solved = await SolveAsync(network.Settings, request.Period, horizon, solver, times, cancellation);
        CheckedSolve.Describe(span?.SetTag("scheduler.degraded", solved.Failure is not null), solved.Plan);

        (Commit commit, PlanCommittedEvent summary) = PlanCommit.Of(
            network,
            request,
            working,
            horizon,
            solved,
            clock.GetUtcNow()
        );
        reasonsToHold.AddRange(
            HoldRules.OfPlan(
                network.Settings.HoldWhen,
                network.Kind,
                solved.Plan,
                summary.Violations,
                lastPlan?.Cost,
                horizon.WarmStart
            )
        );
        DateTimeOffset? deadline = network.Kind.DeadlineOf(commit);
        TimeSpan? noticeNeeded = NoticeNeeded(network, request, deadline, began, held: reasonsToHold.Count > 0);
        PlanResult result = PlanResult.Overtaken;
        if (noticeNeeded is null)
        {
            result = await SaveAsync(network, request, commit, reasonsToHold, cancellation);
        }

        span?.SetTag("scheduler.result", result.ToString().ToLowerInvariant());
        telemetry.SolveSeconds.Record(solved.Seconds, new KeyValuePair<string, object?>("network", network.Key));
        telemetry.OverheadSeconds.Record(Math.Max(0, Stopwatch.GetElapsedTime(started).TotalSeconds - solved.Seconds));
        if (noticeNeeded is null)
        {
            Report(network, request, solved, result, reasonsToHold);
            logger.Concerns(network.Key, result == PlanResult.Overtaken ? [] : working.Remarks.Concerns);
        }

        return (result, noticeNeeded);
    }

    private static Task<CheckedPlan> SolveAsync(
        NetworkSettings settings,
        int period,
        Horizon horizon,
        ISolver? solver,
        SolveTimes times,
        CancellationToken cancellation
    )
    {
        SolveOptions options = settings.OptionsFor(period, horizon.DraftedPeriods) with { TimeLimit = times.Limit };
        var solve = new CheckedSolve(horizon.Under(settings.Policy), options) { Deadline = times.FallbackEnds };
        return solve.RunAsync(solver, times.GiveUpAfter, cancellation);
    }

    // Null if the plan's first order, due at the deadline, can still be given: after the commit and, for a held plan,
    // after the time to approve it. Otherwise the notice for another attempt, which is that time plus twice what this
    // attempt took.
    private TimeSpan? NoticeNeeded(
        ScheduledNetwork network,
        PlanRequest request,
        DateTimeOffset? deadline,
        DateTimeOffset began,
        bool held
    )
    {
        (DateTimeOffset now, TimeSpan left) = (clock.GetUtcNow(), TimeLeft(network, request));
        TimeSpan toApprove = held ? Times.Shorter(network.Settings.HoldNotice, left / 2) : TimeSpan.Zero;
        bool tooSoon = deadline < now || (deadline < now + toApprove && request.Notice < toApprove);
        return tooSoon && left > TimeSpan.Zero ? toApprove + (2 * (now - began)) : null;
    }

    private TimeSpan TimeLeft(ScheduledNetwork network, PlanRequest request) =>
        TimeAllowed ?? Times.Longer(TimeSpan.Zero, network.Calendar.EndOf(request.Period) - clock.GetUtcNow());

    /// <summary>
    /// Brings the working copy up to the period's opening, and returns the reasons so far to hold its plan.
    /// </summary>
    private async Task<List<string>> GatherAsync(
        ScheduledNetwork network,
        PlanRequest request,
        WorkingCopy working,
        CancellationToken cancellation
    )
    {
        using Activity? span = Telemetry.Source.StartActivity("gather inputs");
        if (request.Revision > 0)
        {
            for (int period = working.NextPeriod - 1; period >= request.Period; period--)
            {
                bool begun = period == request.Period && clock.GetUtcNow() >= network.Calendar.StartOf(period);
                working.Events.Add(working.State.Reopen(begun, request.Revision), request.Period, request.Revision);
            }
        }

        if (working.AdoptFile() is string refusal)
        {
            logger.FileRefused(network.Key, Printable.Line(refusal));
        }

        IReadOnlyDictionary<string, double> demandBefore = working.State.DemandAhead();
        int known = working.InputIds.Count;
        await working.AbsorbAsync(store.Inputs, InputKinds.Demand, request.Period, request.Revision, cancellation);
        if (working.InputIds.Count == known && request.Revision == 0 && network.Settings.WaitForInputs > TimeSpan.Zero)
        {
            working.Remarks.Add("No new forecast came while the period waited for one.");
        }

        await working.AbsorbAsync(
            store.Inputs,
            InputKinds.All.Except(InputKinds.Demand),
            request.Period,
            request.Revision,
            cancellation
        );
        span?.SetTag("scheduler.inputs", working.InputIds.Count);
        return
        [
            .. HoldRules
                .OfForecasts(network.Settings.HoldWhen, demandBefore, working.State.DemandAhead())
                .Append(request.HoldAnyway)
                .OfType<string>(),
        ];
    }

    private async Task<PlanResult> SaveAsync(
        ScheduledNetwork network,
        PlanRequest request,
        Commit commit,
        List<string> reasons,
        CancellationToken cancellation
    )
    {
        using Activity? span = Telemetry
            .Source.StartActivity("commit")
            ?.SetTag("scheduler.events", commit.Events.Count);
        if (request.YieldsToDisruptions && await store.Inputs.HasDisruptionAfterAsync(commit, cancellation))
        {
            return PlanResult.Overtaken;
        }

        if (network.Timetable.HasEnded(request.Period, clock.GetUtcNow()))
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
        PlanRequest request,
        CheckedPlan solved,
        PlanResult result,
        List<string> reasons
    )
    {
        if (solved.Failure is not null)
        {
            logger.Degraded(network.Key, request.Period, solved.Failure);
        }

        Plan plan = solved.Plan;
        switch (result)
        {
            case PlanResult.Committed:
                logger.Committed(
                    network.Key,
                    request.Period,
                    request.Revision,
                    plan.Cost,
                    plan.ObjectiveGap,
                    plan.WarmStarted ? "warm" : "cold",
                    plan.Violations.Count,
                    solved.Seconds
                );
                break;
            case PlanResult.Held:
                logger.Held(network.Key, request.Period, string.Join(" ", reasons));
                break;
            default:
                logger.Overtaken(network.Key, request.Period);
                break;
        }
    }
}
