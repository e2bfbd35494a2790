using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// What a person can do to a network. Each is safe beside a running daemon, and throws <see cref="RefusalException"/>
/// to refuse.
/// </summary>
internal sealed class Interventions(Store store, Cycle cycle, Planner planner, TimeProvider clock)
{
    private const int MostAttempts = 3;

    /// <summary>
    /// Revises the newest plan, from the running period if it covers several. Where that has ended, or its successor
    /// was rejected, it plans the due period instead.
    /// </summary>
    /// <exception cref="OvertakenException">Other commits or disruptions overtook every attempt.</exception>
    public async Task<Replanned> ReplanAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        (PlanRequest request, PlanResult result) = await PlanAsync(network, cancellation);
        await store.RequestWakeAsync(network.Key, cancellation);
        if (result == PlanResult.Overtaken)
        {
            throw new OvertakenException(
                $"Period {request.Period} kept changing during the solve, and nothing was committed. Try again."
            );
        }

        if (result == PlanResult.Held)
        {
            return new Replanned(Held: true, [])
            {
                HoldId = (await store.Holds.FindAsync(network.Key, cancellation))?.Id,
            };
        }

        List<SchedulerEvent> events = RecordedEvent.ContentsOf(
            await store.Outbox.SinceAsync(network.Key, request.Period, cancellation)
        );
        return new Replanned(Held: false, [.. events.Where(item => item.Revision == request.Revision)]);
    }

    /// <summary>Commits the held plan, and returns its events.</summary>
    /// <param name="network">The network.</param>
    /// <param name="holdId">
    /// The id of the plan that the person saw. With null, a plan that has replaced an unanswered one is refused.
    /// </param>
    /// <param name="cancellation">Undoes it.</param>
    public async Task<IReadOnlyList<SchedulerEvent>> ApproveAsync(
        ScheduledNetwork network,
        string? holdId,
        CancellationToken cancellation
    )
    {
        Hold hold = await HoldOfAsync(network, holdId, cancellation);
        if (hold.Rejected)
        {
            throw new RefusalException(terms =>
                $"The plan for period {hold.Period} was rejected. "
                + $"Run \"{terms.Action($"replan {network.Key}")}\" for a new one."
            );
        }

        if (network.Timetable.HasEnded(hold.Period, clock.GetUtcNow()))
        {
            throw new RefusalException($"Period {hold.Period} has ended, so its plan can no longer be carried out.");
        }

        if (network.Kind.DeadlineOf(hold.Commit) is DateTimeOffset deadline && deadline < clock.GetUtcNow())
        {
            await store.RequestWakeAsync(network.Key, cancellation);
            throw new RefusalException(terms =>
                $"The held plan has an order for {Times.Show(deadline)}, which has passed. The daemon makes it again: "
                + $"see \"{terms.Action($"status {network.Key}")}\"."
            );
        }

        if (holdId is null && hold.IsReplacement)
        {
            throw new RefusalException(terms =>
                $"The held plan has changed since one was first held. Look at it with \"{terms.Action($"status {network.Key}")}\", "
                + "and approve it by the id shown there."
            );
        }

        if (
            await store.Inputs.HasDisruptionAfterAsync(hold.Commit, cancellation)
            || !await store.Networks.CommitAsync(OrderedNow(network, hold.Commit), hold.HeldAt, cancellation)
        )
        {
            throw new RefusalException(terms =>
                "A disruption or another command has overtaken the held plan. "
                + $"See \"{terms.Action($"status {network.Key}")}\" for the one that replaces it."
            );
        }

        await store.RequestWakeAsync(network.Key, cancellation);
        return RecordedEvent.ContentsOf(hold.Commit.Events);
    }

    /// <summary>
    /// Rejects the held plan, and sets aside those of its new messages that have the given ids. Returns which plan it
    /// was.
    /// </summary>
    public async Task<(int Period, int Revision)> RejectAsync(
        ScheduledNetwork network,
        string? holdId,
        IReadOnlyList<string> drop,
        CancellationToken cancellation
    )
    {
        Hold hold = await HoldOfAsync(network, holdId, cancellation);
        List<PendingInput> inputs = await store.Inputs.FirstUsedByAsync(hold.Commit, cancellation);
        string[] ids = [.. inputs.Select(input => input.Id)];
        if (drop.Except(ids).Any())
        {
            throw new RefusalException(terms =>
                UnknownIds.Among(terms.Input("drop"), drop, "new message of the held plan", ids).First()
            );
        }

        long[] dropped = [.. inputs.Where(input => drop.Contains(input.Id)).Select(input => input.Number)];
        if (!await store.Holds.RejectAsync(hold, dropped, cancellation))
        {
            throw new RefusalException(terms =>
                $"The held plan has just been approved or replaced. See \"{terms.Action($"status {network.Key}")}\"."
            );
        }

        // The period already has a plan, so a rejected revision needs no successor.
        if (hold.Revision > 0)
        {
            await store.Holds.DiscardAsync(network.Key, hold.Period, cancellation);
        }

        await store.RequestWakeAsync(network.Key, cancellation);
        return (hold.Period, hold.Revision);
    }

    /// <summary>
    /// Queues the stored events from a period on. Returns how many, and the oldest period that the store still has.
    /// </summary>
    public async Task<(int Queued, int? OldestPeriod)> RepublishAsync(
        ScheduledNetwork network,
        int from,
        CancellationToken cancellation
    )
    {
        if (network.Settings.Shadow)
        {
            throw new RefusalException($"{network.Name} runs as a shadow, which cannot publish.");
        }

        int queued = await store.Outbox.RequeueAsync(network.Key, from, cancellation);
        if (queued == 0)
        {
            throw new RefusalException(terms =>
                $"{terms.Input("from")} {from}: {network.Key} has no stored event in or after that period."
            );
        }

        return (queued, await store.Outbox.OldestPeriodAsync(network.Key, cancellation));
    }

    private async Task<(PlanRequest Request, PlanResult Result)> PlanAsync(
        ScheduledNetwork network,
        CancellationToken cancellation
    )
    {
        for (int attempt = 1; ; attempt++)
        {
            PlanRequest request = RequestFor(network, await cycle.CatchUpAsync(network, cancellation));
            PlanResult result = await planner.PlanAsync(
                network,
                request with
                {
                    YieldsToDisruptions = attempt == 1,
                },
                cancellation
            );
            if (result != PlanResult.Overtaken || attempt == MostAttempts)
            {
                return (request, result);
            }
        }
    }

    private PlanRequest RequestFor(ScheduledNetwork network, NetworkHead head)
    {
        DateTimeOffset now = clock.GetUtcNow();
        var status = new NetworkStatus(network, head, now);
        if (status.AheadOfClock || status.BehindConsumers)
        {
            throw new RefusalException(status.Troubles().First());
        }

        int next = head.NextPeriod ?? network.Timetable.Current(now);
        if (head is { HeldPeriod: int held, RejectedAt: null } && !network.Timetable.HasEnded(held, now))
        {
            throw new RefusalException(
                $"A plan for period {held} of {network.Key} is held. Approve or reject it first."
            );
        }

        if (
            head is { PlanPeriod: int planned, MissedLast: 0 }
            && planned < next
            && !network.Timetable.HasEnded(next - 1, now)
            && head.HeldPeriod != next
        )
        {
            return new PlanRequest(
                head.Version,
                Math.Max(planned, network.Timetable.Current(now)),
                head.PlanRevision!.Value + 1
            );
        }

        DateTimeOffset due = network.Timetable.DueAt(next);
        return due <= now
            ? new PlanRequest(head.Version, next, 0)
            : throw new RefusalException(
                $"{network.Key} has no running period with a plan to revise. Period {next} falls due at {due:u}."
            );
    }

    // A held plan's decisions are ordered when it is approved, and not when it was made.
    private Commit OrderedNow(ScheduledNetwork network, Commit held)
    {
        INetworkState state = network.Kind.Load(network.Stored(held.Definition).Scenario, held.State);
        state.MarkOrdered(held.Events.Select(item => item.Id).ToHashSet(), clock.GetUtcNow());
        return held with { State = state.Save() };
    }

    private async Task<Hold> HoldOfAsync(ScheduledNetwork network, string? holdId, CancellationToken cancellation)
    {
        Hold hold = await store.Holds.FindAsync(network.Key, cancellation)
            ?? throw new RefusalException($"{network.Key} has no held plan.");
        return holdId is null || holdId.Equals(hold.Id, StringComparison.OrdinalIgnoreCase)
            ? hold
            : throw new RefusalException(terms =>
                $"The held plan of {network.Key} is not {holdId}. See \"{terms.Action($"status {network.Key}")}\" for the one that is held now."
            );
    }
}

/// <summary>A replan committed nothing, through no fault of its request. It may be tried again.</summary>
internal sealed class OvertakenException(string reason) : IOException(reason);

/// <summary>A new plan, which either waits for approval or has been committed with these events.</summary>
internal sealed record Replanned(bool Held, IReadOnlyList<SchedulerEvent> Events)
{
    /// <summary>The id of the hold, if it still stands.</summary>
    public string? HoldId { get; init; }

    public bool HasViolations => Events.OfType<PlanCommittedEvent>().Any(plan => plan.Violations.Count > 0);
}
