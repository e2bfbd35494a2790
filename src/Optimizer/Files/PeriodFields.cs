using System.Globalization;
using System.Text.Json;
using NodaTime;
using NodaTime.Text;

namespace Optimizer.Files;

/// <summary>
/// Reads the fields in which a date may stand for a period, or an ISO 8601 duration for a number of periods.
/// </summary>
internal static class PeriodFields
{
    /// <summary>
    /// Reads a period's number, or a day or an instant within it. A date before the calendar's start is period 0.
    /// </summary>
    public static int? PeriodOrDate(this JsonField field, CalendarDefinition? calendar, int least)
    {
        if (
            field.Element.ValueKind != JsonValueKind.String
            || double.TryParse(field.Element.GetString(), CultureInfo.InvariantCulture, out _)
        )
        {
            return field.Whole(least, int.MaxValue);
        }

        if (calendar is null)
        {
            field.Fault(
                "A date needs a calendar, which says when periods begin.",
                "Add a \"calendar\", or give a period's number."
            );
            return null;
        }

        if (!CalendarReader.IsSound(calendar))
        {
            return null;
        }

        var periods = new PeriodCalendar(calendar);
        int? period = periods.PeriodOf(field.Element.GetString()!);
        if (period is null || period < least)
        {
            field.Fault(
                period is null
                    ? "This is neither a period's number, nor a day or an instant within one period."
                    : "This is before period 1.",
                $"Write a date in ISO 8601, from {periods.DateOf(1)} on."
            );
            return null;
        }

        return period;
    }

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
            length.Years * 12 * PeriodCalendar.DaysPerMonth * NodaConstants.SecondsPerDay,
            length.Months * PeriodCalendar.DaysPerMonth * NodaConstants.SecondsPerDay,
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
