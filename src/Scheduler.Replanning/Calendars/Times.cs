using System.Globalization;

namespace Scheduler.Replanning.Calendars;

/// <summary>Compares times, and puts one into words.</summary>
internal static class Times
{
    public static DateTimeOffset Earlier(DateTimeOffset one, DateTimeOffset other) => one < other ? one : other;

    public static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset other) => one > other ? one : other;

    public static TimeSpan Shorter(TimeSpan one, TimeSpan other) => one < other ? one : other;

    public static TimeSpan Longer(TimeSpan one, TimeSpan other) => one > other ? one : other;

    /// <summary>To the second, in UTC.</summary>
    public static string Show(DateTimeOffset moment) => moment.ToString("u", CultureInfo.InvariantCulture);
}
