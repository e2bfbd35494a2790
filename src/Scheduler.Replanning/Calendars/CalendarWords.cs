using System.Globalization;
using NodaTime;
using Optimizer.Files;

namespace Scheduler.Replanning.Calendars;

/// <summary>Moments and periods for a planner, on the wall clock of a network's calendar.</summary>
internal static class CalendarWords
{
    public static DateTime WallClock(this PeriodCalendar calendar, DateTimeOffset moment) =>
        Instant.FromDateTimeOffset(moment).InZone(calendar.Zone).ToDateTimeUnspecified();

    public static bool HasWholeDays(this PeriodCalendar calendar) =>
        calendar.MeanSeconds >= NodaConstants.SecondsPerDay;

    /// <summary>The format of a time of day that tells the calendar's periods apart.</summary>
    public static string TimeFormat(this PeriodCalendar calendar) =>
        calendar.MeanSeconds < 10 * NodaConstants.SecondsPerMinute ? "HH:mm:ss" : "HH:mm";

    /// <summary>Such as "5 Jan 2027", with the time where that is not midnight.</summary>
    public static string Show(this PeriodCalendar calendar, DateTimeOffset moment) =>
        calendar.WallClock(moment) is var wall && wall.TimeOfDay == TimeSpan.Zero
            ? wall.ToString("d MMM yyyy", CultureInfo.InvariantCulture)
            : wall.ToString($"d MMM yyyy {calendar.TimeFormat()}", CultureInfo.InvariantCulture);

    /// <summary>When a period begins: its day, and the time if periods are shorter than one.</summary>
    public static string Day(this PeriodCalendar calendar, int period) =>
        !calendar.HasDate(period) ? FormattableString.Invariant($"period {period}")
        : calendar.HasWholeDays() ? calendar.StartOf(period).ToString("d MMM yyyy", CultureInfo.InvariantCulture)
        : calendar.Show(calendar.StartOf(period));

    /// <summary>The last day of a period, or its end if periods are shorter than one.</summary>
    public static string LastDay(this PeriodCalendar calendar, int period) =>
        !calendar.HasDate(period + 1) ? FormattableString.Invariant($"period {period}")
        : calendar.HasWholeDays()
            ? calendar.EndOf(period).AddDays(-1).ToString("d MMM yyyy", CultureInfo.InvariantCulture)
        : calendar.Day(period + 1);

    /// <summary>Some periods, both ends included.</summary>
    public static string Days(this PeriodCalendar calendar, int from, int to) =>
        calendar.Day(from) == calendar.LastDay(to)
            ? calendar.Day(from)
            : $"{calendar.Day(from)} to {calendar.LastDay(to)}";
}
