using System.Collections.Concurrent;
using Scheduler.Contracts;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// What stands in each network and what lies ahead of it. It reads the store alone, so every replica shows the same.
/// </summary>
internal sealed class OutlookBoard(Store store, PlanArchive archive, TimeProvider clock)
{
    // Working out a large network takes tenths of a second, and open pages ask for the same one again and again.
    private readonly ConcurrentDictionary<string, (object Key, Standing Standing)> _latest = [];

    /// <summary>A text that changes with anything that the store has of a network.</summary>
    public async Task<string> StampAsync(ScheduledNetwork network, CancellationToken cancellation) =>
        $"{await store.Networks.ActivityAsync(network.Key, cancellation)}";

    /// <summary>A network with the messages that wait, as its next cycle would find it.</summary>
    public async Task<Standing> StandingAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        DateTimeOffset now = clock.GetUtcNow();
        NetworkActivity activity = await store.Networks.ActivityAsync(network.Key, cancellation);
        object key = (
            activity.Version,
            activity.Pending,
            activity.LastPending,
            network.Definition,
            network.Timetable.Current(now)
        );
        if (_latest.TryGetValue(network.Key, out var latest) && latest.Key.Equals(key))
        {
            return latest.Standing;
        }

        Standing standing = await store.Networks.ReadAtOneVersionAsync(
            network.Key,
            record => WorkOutAsync(network, record, now, cancellation),
            cancellation
        );
        _latest[network.Key] = (key, standing);
        return standing;
    }

    /// <summary>The network as it would be if its held plan were approved now; null if none waits.</summary>
    public async Task<HeldOutlook?> HeldAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        if (await store.Holds.FindAsync(network.Key, cancellation) is not { Rejected: false } hold)
        {
            return null;
        }

        HeldView held = await archive.ViewOfAsync(network, hold, cancellation);
        Commit commit = hold.Commit;
        INetworkState state = network.Kind.Load(network.Stored(commit.Definition).Scenario, commit.State);
        List<SchedulerEvent> events = RecordedEvent.ContentsOf(commit.Events);
        List<PendingInput> pending = await store.Inputs.PendingIdsAsync(network.Key, cancellation);
        ILookup<bool, string> isUsed = pending.ToLookup(
            input => commit.UsedInputs.Contains(input.Number),
            input => input.Id
        );
        return new HeldOutlook(
            held,
            await WithEventsAsync(
                network,
                Outlook.Of(network, state, commit.NextPeriod, held.View, clock.GetUtcNow()),
                events,
                cancellation
            ),
            events,
            await archive.WithdrawalsAsync(network, events, cancellation),
            await NewsList.ReadAsync(store, network, isUsed[true].TakeLast(WorkingCopy.MostListed), cancellation),
            await NewsList.ReadAsync(store, network, isUsed[false].TakeLast(WorkingCopy.MostListed), cancellation)
        );
    }

    /// <summary>The published decisions that stand and are not finished, in the order of their events.</summary>
    public async Task<List<StandingOrder>> OrdersAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        Outlook outlook = (await StandingAsync(network, cancellation)).Outlook;
        DateTimeOffset now = clock.GetUtcNow();
        return
        [
            .. outlook
                .Orders.Where(order => order.Published && !order.IsOver(now, network.Timetable.Current(now)))
                .OrderBy(order => order.Decision.Sequence),
        ];
    }

    private async Task<Standing> WorkOutAsync(
        ScheduledNetwork network,
        NetworkRecord record,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        CycleReport? cycle = record.PlanPeriod is int planned
            ? await archive.NewestAsync(network, planned, record.PlanRevision, cancellation)
            : null;
        (WorkingCopy working, int next) = await NextHorizon.CatchUpAsync(store, network, record, now, cancellation);
        SiteForecast[] forecasts = [.. working.Learn().Select(lesson => lesson.Report)];
        Outlook outlook = Outlook.Of(network, working.State, next, cycle?.View, now) with { Forecasts = forecasts };
        List<SchedulerEvent> unpublished = RecordedEvent.ContentsOf(working.Events.Events);
        return new Standing(
            await WithEventsAsync(network, outlook, [], cancellation),
            cycle,
            await NewsList.ReadAsync(store, network, working.InputIds.TakeLast(WorkingCopy.MostListed), cancellation),
            [.. cycle?.Withdrawals ?? [], .. await archive.WithdrawalsAsync(network, unpublished, cancellation)]
        );
    }

    // Completes each unfinished order with the fields that only its published event has. If that event has been pruned,
    // the order keeps what the ledger knows.
    private async Task<Outlook> WithEventsAsync(
        ScheduledNetwork network,
        Outlook outlook,
        List<SchedulerEvent> unsent,
        CancellationToken cancellation
    )
    {
        int running = network.Timetable.Current(clock.GetUtcNow());
        Dictionary<string, SchedulerEvent> sent = await archive.EventsAsync(
            network,
            outlook
                .Orders.Where(order => order.Published && order.Finishes >= running)
                .Select(order => order.Decision.Id),
            cancellation
        );
        unsent.ForEach(item => sent[item.Id] = item);
        SchedulerEvent Completed(SchedulerEvent decision)
        {
            SchedulerEvent first = sent.GetValueOrDefault(decision.Id, decision);
            return network.Kind.WithTermsOf(decision, first) with
            {
                Network = network.Name,
                Period = first.Period,
                PeriodStart = network.Calendar.StartOf(Math.Max(1, first.Period)),
                Revision = first.Revision,
                PlanId = first.PlanId,
                Sequence = first.Sequence,
                Epoch = first.Epoch,
            };
        }

        return outlook with
        {
            Orders =
            [
                .. outlook.Orders.Select(order =>
                    order.Finishes < running ? order : order with { Decision = Completed(order.Decision) }
                ),
            ],
        };
    }
}

/// <summary>How a network stands.</summary>
/// <param name="Outlook">Its orders, draft and tanks.</param>
/// <param name="Cycle">Its newest plan; null if there is none.</param>
/// <param name="News">The messages that have come since that was made.</param>
/// <param name="Withdrawals">What that plan, or news since the one before it, has withdrawn.</param>
internal sealed record Standing(
    Outlook Outlook,
    CycleReport? Cycle,
    NewsList News,
    IReadOnlyList<Withdrawal> Withdrawals
);

/// <summary>What approving a held plan would do.</summary>
/// <param name="Held">The plan.</param>
/// <param name="Outlook">The network afterwards.</param>
/// <param name="Events">What would be published.</param>
/// <param name="Withdrawals">The withdrawals among that.</param>
/// <param name="NewInputs">The messages that it is the first to use, which a rejection may set aside.</param>
/// <param name="Unseen">Those that have come since it was made.</param>
internal sealed record HeldOutlook(
    HeldView Held,
    Outlook Outlook,
    IReadOnlyList<SchedulerEvent> Events,
    IReadOnlyList<Withdrawal> Withdrawals,
    NewsList NewInputs,
    NewsList Unseen
);
