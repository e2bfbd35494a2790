using System.Text.Json;
using NodaTime;
using NodaTime.Text;

namespace Optimizer.Files;

/// <summary>Turns ISO 8601 durations into numbers of periods.</summary>
internal static class Durations
{
    private const double DaysPerMonth = 30.436875;

    /// <summary>Reads a number of periods, or a duration, which is rounded up to whole periods.</summary>
    public static int? Periods(this JsonField field, CalendarDefinition? calendar, int least, int most)
    {
        if (
            field.Element.ValueKind != JsonValueKind.String
            || !field.Element.GetString()!.TrimStart().StartsWith("P", StringComparison.OrdinalIgnoreCase)
        )
        {
            return field.Whole(least, most);
        }

        if (SecondsOf(field.Element.GetString()!.Trim().ToUpperInvariant()) is not double seconds)
        {
            field.Fault(
                "This is not an ISO 8601 duration.",
                "Write P11D for eleven days or PT36H for 36 hours, or a number of periods."
            );
            return null;
        }

        if (calendar is null)
        {
            field.Fault(
                "A duration needs a calendar, which says how long a period is.",
                "Add a \"calendar\", or give a number of periods."
            );
            return null;
        }

        // A step that is no duration is a fault of the calendar.
        double periods = SecondsOf(calendar.Step) is > 0 and double step
            ? Math.Ceiling((seconds / step) - 1e-9)
            : least;
        if (periods < least || periods > most)
        {
            field.Fault(
                FormattableString.Invariant($"This is {Math.Abs(periods):#,0} periods."),
                new NumberRange(least, most).Fix(periods)
            );
            return null;
        }

        return (int)periods;
    }

    /// <summary>
    /// The length of a duration, with a month at its mean. Null if it is none, or has a negative part.
    /// </summary>
    public static double? SecondsOf(string text)
    {
        if (!PeriodPattern.NormalizingIso.Parse(text).TryGetValue(Period.Zero, out Period length))
        {
            return null;
        }

        double[] parts =
        [
            length.Years * 12 * DaysPerMonth * NodaConstants.SecondsPerDay,
            length.Months * DaysPerMonth * NodaConstants.SecondsPerDay,
            (double)length.Weeks * NodaConstants.SecondsPerWeek,
            (double)length.Days * NodaConstants.SecondsPerDay,
            (double)length.Hours * NodaConstants.SecondsPerHour,
            (double)length.Minutes * NodaConstants.SecondsPerMinute,
            length.Seconds,
            (double)length.Milliseconds / NodaConstants.MillisecondsPerSecond,
            (double)length.Ticks / NodaConstants.TicksPerSecond,
            (double)length.Nanoseconds / NodaConstants.NanosecondsPerSecond,
        ];
        return parts.All(part => part >= 0) ? parts.Sum() : null;
    }
}
