using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Cycles;

/// <summary>
/// What a network does when it is woken. The store and the clock alone say what is due, so an extra or late wake-up is
/// harmless.
/// </summary>
internal sealed class Cycle(Store store, Planner planner, TimeProvider clock, ILogger<Cycle> logger)
{
    private const int MostMissedInOneCommit = 500;

    private static readonly TimeSpan LeastTimeForFirstPlan = TimeSpan.FromSeconds(2);

    private static readonly TimeSpan HaltReminderInterval = TimeSpan.FromMinutes(10);

    private readonly DateTimeOffset _startedAt = clock.GetUtcNow();
    private readonly ConcurrentDictionary<string, long> _haltLoggedAt = [];

    /// <summary>
    /// Does all that is due, and returns when there will next be something to do without a new input.
    /// </summary>
    public async Task<DateTimeOffset> WakeAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        await store.ClearWakeRequestAsync(network.Key, cancellation);

        // Only the first solve gives way to a disruption, or a stream of them would keep a period from ever being
        // planned.
        for (bool firstSolve = true; ; firstSolve = false)
        {
            NetworkHead head = await CatchUpAsync(network, cancellation);
            var status = new NetworkStatus(network, head, clock.GetUtcNow());
            LogHalt(status);
            if (status.BehindConsumers)
            {
                return clock.GetUtcNow() + HaltReminderInterval;
            }

            (PlanRequest? request, DateTimeOffset wakeAt) = await NextStepAsync(network, head, cancellation);
            if (request is null)
            {
                return wakeAt;
            }

            await planner.PlanAsync(network, request with { YieldsToDisruptions = firstSolve }, cancellation);
        }
    }

    /// <summary>
    /// Closes the periods that have ended with no plan, and applies disruptions. Returns how the network stands then.
    /// </summary>
    public async Task<NetworkHead> CatchUpAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        // Disruptions are applied once, or a stream of them would keep this from returning.
        for (bool disrupted = false; ; )
        {
            NetworkHead head = await store.Networks.HeadAsync(network.Key, cancellation);
            if (head.PublishedUntil is not null)
            {
                return head;
            }

            if (head.NextPeriod is int next && network.Timetable.HasEnded(next, clock.GetUtcNow()))
            {
                await MissAsync(network, cancellation);
            }
            else if (head is { NextPeriod: not null, PendingDisruptions: > 0 } && !disrupted)
            {
                disrupted = await ApplyDisruptionsAsync(network, cancellation);
            }
            else
            {
                return head;
            }
        }
    }

    private void LogHalt(NetworkStatus status)
    {
        string key = status.Network.Key;
        if (status is { AheadOfClock: false, BehindConsumers: false })
        {
            _haltLoggedAt.TryRemove(key, out _);
        }
        else if (
            !_haltLoggedAt.TryGetValue(key, out long then)
            || Stopwatch.GetElapsedTime(then) > HaltReminderInterval
        )
        {
            _haltLoggedAt[key] = Stopwatch.GetTimestamp();
            logger.Halted(status.Troubles().First());
        }
    }

    private async Task<(PlanRequest? Request, DateTimeOffset WakeAt)> NextStepAsync(
        ScheduledNetwork network,
        NetworkHead head,
        CancellationToken cancellation
    )
    {
        DateTimeOffset now = clock.GetUtcNow();
        Timetable timetable = network.Timetable;
        int period = head.NextPeriod ?? timetable.Current(now);
        DateTimeOffset end = network.Calendar.EndOf(period),
            due = Times.Earlier(timetable.DueAt(period), end);
        if (head.HeldPeriod is int held)
        {
            // A held plan lapses at its period's end, and a held revision also when the next period falls due.
            DateTimeOffset lapsesAt = Times.Earlier(network.Calendar.EndOf(held), held == period ? end : due);
            if (clock.GetUtcNow() < lapsesAt)
            {
                return (await SuccessorOfHeldAsync(network, head, cancellation), lapsesAt);
            }

            await store.Holds.DiscardAsync(network.Key, held, cancellation);
            logger.HoldLapsed(network.Key, held);
        }

        if (now < due)
        {
            return (null, due);
        }

        // A network with no history cannot miss a period. So if little of this one is left, it waits for the next and
        // avoids a hurried first plan.
        if (
            head.NextPeriod is null
            && end - now
                < Times.Shorter(LeastTimeForFirstPlan, (end - Times.Later(due, network.Calendar.StartOf(period))) / 2)
        )
        {
            return (null, end);
        }

        DateTimeOffset waitsUntil = timetable.WaitsUntil(period, _startedAt);
        return head.FreshForecastAt is null && now < waitsUntil
            ? (null, waitsUntil)
            : (new PlanRequest(head.Version, period, 0), now);
    }

    /// <summary>
    /// A held plan is made again after a disruption or once an order in it is late, and a rejected one after any change
    /// in its inputs.
    /// </summary>
    private async Task<PlanRequest?> SuccessorOfHeldAsync(
        ScheduledNetwork network,
        NetworkHead head,
        CancellationToken cancellation
    )
    {
        var again = new PlanRequest(head.Version, head.HeldPeriod!.Value, head.HeldRevision!.Value);
        if (await store.Holds.FindAsync(network.Key, cancellation) is not Hold hold)
        {
            return null;
        }

        PendingInput[] pending = [.. await store.Inputs.PendingIdsAsync(network.Key, cancellation)];
        HashSet<long> used = [.. hold.Commit.UsedInputs];
        bool disrupted =
            head.HeldVersion != head.Version
            || pending.Any(input => input.Kind == InputKinds.Disruption && !used.Contains(input.Number));
        if (hold.Rejected)
        {
            bool inputsChanged = !used.SetEquals(pending.Select(input => input.Number));
            return disrupted || inputsChanged ? again : null;
        }

        string? reason =
            disrupted ? "It replaces a held plan that a disruption or a command overtook."
            : network.Kind.DeadlineOf(hold.Commit) < clock.GetUtcNow()
                ? "It replaces a held plan whose first order could no longer be given in time."
            : null;
        return reason is null ? null : again with { HoldAnyway = reason };
    }

    // Pending forecasts stay pending. The next plan applies them to these periods too, and tests them against its hold
    // limits.
    private async Task MissAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        int first = record.NextPeriod!.Value;
        int[] missed =
        [
            .. Enumerable.Range(
                first,
                Math.Clamp(network.Timetable.Current(clock.GetUtcNow()) - first, 0, MostMissedInOneCommit)
            ),
        ];
        using Activity? span = CycleSpans.Start("miss periods", network, first);
        var working = new WorkingCopy(network, record, first);
        foreach (int period in missed)
        {
            working.Events.Add([new PeriodMissedEvent()], period, revision: 0);
            working.State.Miss();
        }

        if (missed.Length == 0)
        {
            return;
        }

        Commit commit = working.ToCommit(missed[^1] + 1) with { MissedPeriods = missed };
        if (await store.Networks.CommitAsync(commit, heldAt: null, cancellation))
        {
            logger.Missed(network.Key, first, missed[^1]);
        }
    }

    // A withdrawal cannot wait for the next plan, which may be a month away, so it is committed now under that plan's
    // period. Returns false if another commit came first.
    private async Task<bool> ApplyDisruptionsAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        int next = record.NextPeriod!.Value;
        using Activity? span = CycleSpans.Start("apply disruptions", network, next);
        var working = new WorkingCopy(network, record, next);
        await working.AbsorbAsync(store.Inputs, [InputKinds.Disruption], next, revision: 0, cancellation);
        Commit commit = working.ToCommit(next);
        if (commit.UsedInputs.Count == 0)
        {
            return true;
        }

        bool committed = await store.Networks.CommitAsync(commit, heldAt: null, cancellation);
        if (committed)
        {
            logger.Disrupted(network.Key, commit.UsedInputs.Count, commit.Events.Count);
            logger.Concerns(network.Key, working.Remarks.Concerns);
        }

        return committed;
    }
}
