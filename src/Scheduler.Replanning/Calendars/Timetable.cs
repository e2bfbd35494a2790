using NodaTime;
using NodaTime.TimeZones;
using Optimizer.Files;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Calendars;

/// <summary>
/// The first firing of a cron expression at or after a wall-clock time, or null if it never fires again.
/// </summary>
internal delegate DateTime? CronFiring(DateTime notBefore);

/// <summary>When a network's periods fall due, and when they are late.</summary>
internal sealed class Timetable(PeriodCalendar calendar, NetworkSettings settings, WakeUps wakeUps)
{
    // The slack for a slow commit, and for the difference between the clocks of two replicas.
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(1);

    /// <summary>How long a due period may take before it is overdue.</summary>
    public TimeSpan Allowance => settings.WaitForInputs + settings.TimeLimit + Grace;

    public WakeUps WakeUps => wakeUps;

    /// <summary>The period that is running; the first one until the calendar starts.</summary>
    public int Current(DateTimeOffset now) => Math.Max(1, calendar.PeriodAt(now));

    public bool HasEnded(int period, DateTimeOffset now) => now >= calendar.EndOf(period);

    /// <summary>
    /// Whether a period could have been committed by now, on a clock that is a little ahead of this one.
    /// </summary>
    public bool CouldBeCommitted(int period, DateTimeOffset now) =>
        now + Grace >= calendar.StartOf(wakeUps.FirstOf(period)) - settings.Lead;

    public DateTimeOffset DueAt(int period)
    {
        DateTimeOffset earliest = calendar.StartOf(period) - settings.Lead;
        if (settings.Cron is null)
        {
            return earliest;
        }

        var from = Instant.FromDateTimeOffset(earliest);
        if (settings.Cron(from.InZone(calendar.Zone).ToDateTimeUnspecified()) is not DateTime firing)
        {
            return calendar.EndOf(period);
        }

        // A time that the spring change skips fires as the gap ends. One that autumn repeats fires at its first pass
        // still to come.
        var local = LocalDateTime.FromDateTime(firing);
        ZonedDateTime first = calendar.Zone.ResolveLocal(
            local,
            Resolvers.CreateMappingResolver(Resolvers.ReturnEarlier, Resolvers.ReturnStartOfIntervalAfter)
        );
        return (first.ToInstant() >= from ? first : calendar.Zone.MapLocal(local).Last()).ToDateTimeOffset();
    }

    /// <summary>
    /// When a period stops waiting for a forecast. A daemon that started late waits from its own start.
    /// </summary>
    public DateTimeOffset WaitsUntil(int period, DateTimeOffset startedAt)
    {
        DateTimeOffset from = Times.Later(DueAt(period), startedAt);
        return from + Times.Shorter(settings.WaitForInputs, (calendar.EndOf(period) - from) / 2);
    }

    public DateTimeOffset OverdueAt(int period) => Times.Earlier(DueAt(period) + Allowance, calendar.EndOf(period));
}
