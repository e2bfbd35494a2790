using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Networks;

/// <summary>How a network stands at one moment, as probes, metrics and <c>status</c> all report it.</summary>
internal sealed class NetworkStatus(ScheduledNetwork network, NetworkHead head, DateTimeOffset now)
{
    private static readonly TimeSpan StuckAfter = TimeSpan.FromSeconds(30);

    public ScheduledNetwork Network => network;

    public NetworkHead Head => head;

    public int NextPeriod => head.NextPeriod ?? network.Timetable.Current(now);

    public DateTimeOffset DueAt => network.Timetable.DueAt(NextPeriod);

    public TimeSpan? CommitAge => AgeOf(head.CommittedAt);

    public TimeSpan? ForecastAge => AgeOf(head.FreshForecastAt ?? head.ForecastAt);

    public TimeSpan OutboxAge => AgeOf(head.QueuedAt) ?? TimeSpan.Zero;

    public bool OutboxStuck => OutboxAge >= StuckAfter;

    public string? Refusal => network.FileFault ?? head.Refusal;

    /// <summary>What has lately been lost, late or passed over.</summary>
    public IReadOnlyList<string> Concerns => head.Concerns?.Split('\n', StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>
    /// Whether the store has closed a period that has yet to come. A plan that was committed in the past does not
    /// count: it was made under a longer lead, or for more periods.
    /// </summary>
    public bool AheadOfClock =>
        head.NextPeriod is int next and > 1
        && !network.Timetable.CouldBeCommitted(next - 1, now)
        && !(head is { PlanPeriod: not null, MissedLast: 0 } && head.CommittedAt <= now.ToUnixTimeMilliseconds());

    /// <summary>
    /// Whether consumers have had events that the store lacks, as after a restore. Nothing is planned then.
    /// </summary>
    public bool BehindConsumers => head.PublishedUntil is not null;

    public bool AwaitsApproval => head is { HeldPeriod: not null, RejectedAt: null };

    /// <summary>A held period waits for a person, and is not overdue until it ends.</summary>
    public bool Overdue =>
        head.HeldPeriod == NextPeriod ? network.Timetable.HasEnded(NextPeriod, now) : now >= OverdueAt;

    // A network with no history can miss nothing, so its time runs from when it was first seen.
    private DateTimeOffset OverdueAt
    {
        get
        {
            Timetable timetable = network.Timetable;
            var registered = DateTimeOffset.FromUnixTimeMilliseconds(head.RegisteredAt);
            return head.NextPeriod is int next
                ? timetable.OverdueAt(next)
                : Times.Later(registered, timetable.DueAt(timetable.Current(registered))) + timetable.Allowance;
        }
    }

    /// <summary>What keeps the network from being ready, in words.</summary>
    public IEnumerable<string> Troubles()
    {
        if (AheadOfClock)
        {
            yield return $"{network.Key}: the store is ahead of the clock, and plans nothing before {Times.Show(DueAt)}. "
                + $"It has closed period {NextPeriod - 1}, and the clock is in period {network.Timetable.Current(now)}. "
                + $"Put the clock right, or if it is right run \"scheduler rewind {network.Key}\".";
        }

        if (BehindConsumers)
        {
            yield return $"{network.Key}: events up to sequence {head.PublishedUntil} have been published, and the store lacks some, "
                + $"so it plans and sends nothing. Run \"scheduler recover {network.Key} EVENTS\".";
        }

        if (Overdue)
        {
            yield return $"{network.Key}: period {NextPeriod} is overdue.";
        }

        if (OutboxStuck)
        {
            yield return $"{network.Key}: the outbox is stuck, with {head.Backlog} event(s) waiting for {(long)OutboxAge.TotalSeconds} s.";
        }
    }

    private TimeSpan? AgeOf(long? moment) =>
        moment is long then ? Times.Longer(TimeSpan.Zero, now - DateTimeOffset.FromUnixTimeMilliseconds(then)) : null;
}
