using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// The events of one network that a consumer has received, and that the store lacks or has replaced with others.
/// </summary>
internal sealed class LostEvents
{
    private readonly ScheduledNetwork _network;
    private readonly SortedDictionary<long, RecordedEvent> _published = [];

    /// <param name="network">The network.</param>
    /// <param name="received">A consumer's events, of any networks, in any order and with repeats.</param>
    /// <param name="stored">The store's events.</param>
    /// <param name="nextSequence">The number that the store would use next.</param>
    /// <param name="publishedUntil">The last number that is known to have been published, if any is.</param>
    /// <exception cref="RefusalException">There are no such events, or they end too soon.</exception>
    public LostEvents(
        ScheduledNetwork network,
        IEnumerable<RecordedEvent> received,
        List<OutgoingEvent> stored,
        long nextSequence,
        long? publishedUntil
    )
    {
        _network = network;
        foreach (
            RecordedEvent item in received.Where(item =>
                item.Content.Network == network.Name && !network.Settings.Shadow
            )
        )
        {
            if (
                !_published.TryAdd(item.Content.Sequence, item)
                && _published[item.Content.Sequence].Content.Id != item.Content.Id
            )
            {
                throw new RefusalException(
                    $"Two different events have the sequence number {item.Content.Sequence}. Keep the one that was acted on."
                );
            }
        }

        long last =
            _published.Count > 0
                ? _published.Keys.Last()
                : throw new RefusalException($"None of these is an event that {network.Key} has published.");
        First = stored
            .Find(own => _published.TryGetValue(own.Sequence, out RecordedEvent? other) && other.Content.Id != own.Id)
            ?.Sequence
            ?? nextSequence;
        if (last < publishedUntil)
        {
            throw new RefusalException(
                $"The events of {network.Name} end at sequence {last}, but {publishedUntil} were published. Give a copy that has them all."
            );
        }

        if (last < First)
        {
            throw new RefusalException(
                $"The store has all these events of {network.Name}: theirs end at sequence {last}, and its own at {nextSequence - 1}."
            );
        }

        foreach (OutgoingEvent own in stored.Where(own => own.Sequence < First))
        {
            _published.TryAdd(own.Sequence, new RecordedEvent(own.Body, TraceId: null));
        }
    }

    /// <summary>The first sequence number at which the store and the consumer differ.</summary>
    public long First { get; }

    /// <summary>
    /// Takes a state through the events that followed it, and returns the period that then opens next.
    /// </summary>
    /// <exception cref="RefusalException">One does not fit the network, or does not follow the one before
    /// it.</exception>
    public static int Enter(INetworkState state, int next, List<SchedulerEvent> events)
    {
        bool periodIsOpen = false;
        foreach (SchedulerEvent item in events)
        {
            while (
                !EventRoles.IsNotice(item)
                && !periodIsOpen
                && item.Revision > 0
                && item.Period < next
                && next - item.Period <= WakeUps.MostPeriods
            )
            {
                // A revision goes back to a closed period. What it withdrew follows as events, so nothing is withdrawn
                // here.
                state.Reopen(begun: true, item.Revision);
                next--;
            }

            if (item is HistoryRewoundEvent || (!EventRoles.IsNotice(item) && item.Period != next))
            {
                throw new RefusalException(terms =>
                    $"Event {item.Sequence}, a {item.Type} of period {item.Period}, does not follow from the store, whose next period is {next}. "
                    + $"Write the true state into the network's file, and run \"{terms.Action("reset")}\"."
                );
            }

            switch (item)
            {
                case PlanCommittedEvent plan:
                    state.MarkReported(plan);
                    state.Advance();
                    (next, periodIsOpen) = (next + 1, false);
                    break;
                case PeriodMissedEvent:
                    state.Miss();
                    next++;
                    break;
                default:
                    EnterOne(state, item);
                    periodIsOpen |= EventRoles.IsDecision(item);
                    break;
            }
        }

        // Decisions that went out count, although the event that would have closed their period never did.
        if (periodIsOpen)
        {
            state.Advance();
        }

        return periodIsOpen ? next + 1 : next;
    }

    /// <summary>All that was published from a sequence number on.</summary>
    /// <exception cref="RefusalException">One is missing.</exception>
    public List<RecordedEvent> From(long first)
    {
        List<RecordedEvent> events = [];
        for ((long sequence, long last) = (first, _published.Keys.Last()); sequence <= last; sequence++)
        {
            events.Add(
                _published.GetValueOrDefault(sequence)
                    ?? throw new RefusalException(
                        $"Event {sequence} of {_network.Name} is missing. Give every event from {First} on, of all types."
                    )
            );
        }

        return events;
    }

    private static void EnterOne(INetworkState state, SchedulerEvent item)
    {
        try
        {
            state.Recover(item);
        }
        catch (RefusalException misfit)
        {
            throw new RefusalException($"Event {item.Sequence} does not fit the network's file. {misfit.Message}");
        }
    }
}
