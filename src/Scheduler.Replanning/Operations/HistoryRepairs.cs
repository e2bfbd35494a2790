using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// Brings a store back in step with the clock and with its consumers. No sequence number or id is ever used twice. Each
/// is safe beside a running daemon, and throws <see cref="RefusalException"/> to refuse.
/// </summary>
internal sealed class HistoryRepairs(Store store, TimeProvider clock)
{
    /// <summary>
    /// Sets a store that is ahead of the clock back to where it last agreed with it. Returns the events that say so.
    /// </summary>
    public async Task<IReadOnlyList<SchedulerEvent>> RewindAsync(
        ScheduledNetwork network,
        CancellationToken cancellation
    )
    {
        DateTimeOffset now = clock.GetUtcNow();
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        var status = new NetworkStatus(network, await store.Networks.HeadAsync(network.Key, cancellation), now);
        if (status.BehindConsumers)
        {
            throw new RefusalException(terms =>
                $"The store lacks published events. Run \"{terms.Action($"recover {network.Key}")}\" first."
            );
        }

        if (!status.AheadOfClock)
        {
            throw new RefusalException(
                $"The store of {network.Key} is not ahead of the clock, which says {Times.Show(now)}."
            );
        }

        (NetworkRecord checkpoint, List<SchedulerEvent> since) = await LastTrueCheckpointAsync(
            network,
            record,
            now,
            cancellation
        );
        int period = checkpoint.NextPeriod ?? network.Timetable.Current(now);
        const string Reason = "The clock was ahead of the true time.";
        NetworkRecord restored = checkpoint with { Epoch = record.Epoch + 1, NextSequence = record.NextSequence };
        var working = new WorkingCopy(network, restored, period);
        since.FindAll(EventRoles.IsNotice).ForEach(working.State.Recover);
        Announce(network.Kind, working, since, period, Reason);
        var reopened = new ReopenedInputs(store, network, checkpoint);
        var history = new NewHistory(
            network.Key,
            record.Version,
            restored with
            {
                State = checkpoint.State is null ? null : working.State.Save(),
                NextSequence = record.NextSequence + working.Events.Events.Count,
            },
            period
        )
        {
            Announced = working.Events.Events,
            SpentInputs = await reopened.SpentCancellationsAsync(since, cancellation),
            RedatedInputs = await reopened.RedatedAsync(now, cancellation),
        };
        return await ReplaceAsync(network, history, cancellation);
    }

    /// <summary>
    /// Enters the events that consumers have had and that a restored store lacks. Nothing is published. Returns those
    /// that were entered.
    /// </summary>
    public async Task<IReadOnlyList<SchedulerEvent>> RecoverAsync(
        ScheduledNetwork network,
        IEnumerable<RecordedEvent> published,
        CancellationToken cancellation
    )
    {
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        NetworkHead head = await store.Networks.HeadAsync(network.Key, cancellation);
        var lost = new LostEvents(
            network,
            published,
            await store.Outbox.FromSequenceAsync(network.Key, 1, cancellation),
            record.NextSequence,
            head.PublishedUntil
        );

        // If the store has since used some of the lost sequence numbers for other events, it goes back to before them.
        NetworkRecord start =
            lost.First == record.NextSequence
                ? record
                : await store.History.CheckpointAsync(
                    network.Key,
                    saved => saved.NextSequence <= lost.First,
                    cancellation
                ) ?? throw NoCheckpoint(network, $"from before event {lost.First}");
        List<RecordedEvent> entered = lost.From(start.NextSequence);
        List<SchedulerEvent> contents = entered.ConvertAll(item => item.Content);
        int period = start.NextPeriod ?? contents[0].Period;
        network.Refresh();
        var working = new WorkingCopy(network, start with { Lineage = record.Lineage }, period);
        working.AdoptFile();
        int next = LostEvents.Enter(working.State, period, contents);
        working.Remarks.Add(
            $"The store was restored, and has entered events {lost.First} to {contents[^1].Sequence} from a consumer's copy."
        );
        Commit commit = working.ToCommit(next);
        PlanCommittedEvent? plan = contents
            .OfType<PlanCommittedEvent>()
            .LastOrDefault(closing => closing.PlannedIn is null);
        NetworkRecord recovered = start with
        {
            Definition = commit.Definition,
            State = commit.State,
            Notes = DocumentFormats.Notes.Write(commit.Notes),
            NextPeriod = next,
            NextSequence = contents[^1].Sequence + 1,
            Epoch = record.Epoch,
            PlanPeriod = plan?.Period ?? start.PlanPeriod,
            PlanRevision = plan?.Revision ?? start.PlanRevision,
        };
        await ReplaceAsync(
            network,
            new NewHistory(network.Key, record.Version, recovered, period)
            {
                DropsEventsFrom = start.NextSequence,
                Violations = plan?.Violations.Count ?? 0,
                Recovered = entered.ConvertAll(AsStored),
                SpentInputs = await new ReopenedInputs(store, network, start).SpentCancellationsAsync(
                    contents,
                    cancellation
                ),
            },
            cancellation
        );
        return contents.FindAll(item => item.Sequence >= lost.First);
    }

    /// <summary>Begins a network again from its file. Returns the events that say so.</summary>
    /// <param name="network">The network.</param>
    /// <param name="period">The period whose opening the file describes: the running one or the next.</param>
    /// <param name="lastSequence">The last event that consumers have had, where the store may not know it.</param>
    /// <param name="cancellation">Undoes it.</param>
    public async Task<IReadOnlyList<SchedulerEvent>> ResetAsync(
        ScheduledNetwork network,
        int period,
        long? lastSequence,
        CancellationToken cancellation
    )
    {
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        NetworkHead head = await store.Networks.HeadAsync(network.Key, cancellation);
        int running = network.Timetable.Current(clock.GetUtcNow());
        long lastSent = record.NextSequence - 1 - head.Backlog;
        long least = head.PublishedUntil ?? lastSent;
        if (period != running && period != running + 1)
        {
            throw new RefusalException(terms =>
                $"{terms.Input("period")} {period}: Give the running period, {running}, or the next."
            );
        }

        if (lastSequence < least)
        {
            throw new RefusalException(terms =>
                $"{terms.Input("after")} {lastSequence}: Events up to {least} are known to have been published."
            );
        }

        if (network.FileFault is string fault)
        {
            throw new RefusalException(fault);
        }

        // If consumers are ahead of the store, the unsent events bear sequence numbers that consumers have seen
        // already, so they are dropped.
        long? ahead = lastSequence ?? head.PublishedUntil;
        long dropsFrom = ahead is null ? long.MaxValue : lastSent + 1;
        var empty = new NetworkRecord { Epoch = record.Epoch + 1, NextSequence = ahead + 1 ?? record.NextSequence };
        var working = new WorkingCopy(network, empty, period);
        List<OutgoingEvent> undone = (await store.Outbox.SinceAsync(network.Key, period, cancellation)).FindAll(item =>
            item.Sequence < dropsFrom
        );
        Announce(
            network.Kind,
            working,
            RecordedEvent.ContentsOf(undone),
            period,
            "An operator began the network again from its file."
        );
        Commit commit = working.ToCommit(period);
        NetworkRecord begun = empty with
        {
            Definition = commit.Definition,
            State = commit.State,
            NextPeriod = period,
            NextSequence = empty.NextSequence + commit.Events.Count,
        };
        return await ReplaceAsync(
            network,
            new NewHistory(network.Key, record.Version, begun, period)
            {
                DropsEventsFrom = dropsFrom,
                Announced = commit.Events,
                ForgetsInputs = true,
            },
            cancellation
        );
    }

    private static OutgoingEvent AsStored(RecordedEvent item) =>
        new()
        {
            Sequence = item.Content.Sequence,
            Id = item.Content.Id,
            Type = item.Content.Type,
            Period = item.Content.Period,
            Body = item.Body,
        };

    private static RefusalException NoCheckpoint(ScheduledNetwork network, string when) =>
        new(terms =>
            $"The store has no checkpoint of {network.Key} {when}. Write the true state into its file, and run \"{terms.Action($"reset {network.Key}")}\"."
        );

    /// <summary>Withdraws each of some events' decisions that still stands, and then says what has happened.</summary>
    private static void Announce(
        PlanningKind kind,
        WorkingCopy working,
        List<SchedulerEvent> undone,
        int period,
        string reason
    )
    {
        HashSet<string> gone = EventRoles.WithdrawnBy(undone);
        List<SchedulerEvent> news = undone.FindAll(EventRoles.IsNotice);
        IEnumerable<SchedulerEvent> notices = undone
            .Where(item => EventRoles.IsDecision(item) && !gone.Contains(item.Id))
            .Select(item => kind.WithdrawalOf(item, news, reason));
        working.Events.Add([.. notices, new HistoryRewoundEvent { Reason = reason }], period, revision: 0);
    }

    /// <summary>The newest checkpoint from before the clock ran ahead, and every event since.</summary>
    /// <exception cref="RefusalException">There is none, or it would undo a plan of a period that has come.</exception>
    private async Task<(NetworkRecord Checkpoint, List<SchedulerEvent> Since)> LastTrueCheckpointAsync(
        ScheduledNetwork network,
        NetworkRecord record,
        DateTimeOffset now,
        CancellationToken cancellation
    )
    {
        bool HasCome(int period) => period < 1 || network.Timetable.CouldBeCommitted(period, now);
        NetworkRecord? checkpoint = await store.History.CheckpointAsync(
            network.Key,
            saved => HasCome(saved.NextPeriod - 1 ?? 0),
            cancellation
        );
        if (checkpoint is not null)
        {
            List<SchedulerEvent> since = RecordedEvent.ContentsOf(
                await store.Outbox.FromSequenceAsync(network.Key, checkpoint.NextSequence, cancellation)
            );
            bool nonePruned = since.Count == record.NextSequence - checkpoint.NextSequence;
            if (nonePruned && !since.Exists(item => item is PlanCommittedEvent && HasCome(item.Period)))
            {
                return (checkpoint, since);
            }
        }

        throw NoCheckpoint(network, "from before it ran ahead");
    }

    private async Task<IReadOnlyList<SchedulerEvent>> ReplaceAsync(
        ScheduledNetwork network,
        NewHistory history,
        CancellationToken cancellation
    )
    {
        if (!await store.History.ReplaceAsync(history with { Shadow = network.Settings.Shadow }, cancellation))
        {
            throw new RefusalException($"{network.Key} has just changed, and nothing was done. Try again.");
        }

        await store.RequestWakeAsync(network.Key, cancellation);
        return RecordedEvent.ContentsOf(history.Announced);
    }
}
