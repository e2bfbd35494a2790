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
