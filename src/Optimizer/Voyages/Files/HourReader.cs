using System.Globalization;
using System.Text.Json;
using NodaTime;
using Optimizer.Files;

namespace Optimizer.Voyages.Files;

/// <summary>Reads a time as hours since the calendar's start, whether it is written so or as an instant.</summary>
/// <param name="calendar">The scenario's calendar, if it has one.</param>
/// <param name="calendarIsSound">
/// False where the calendar has faults of its own, which are then not repeated for every instant.
/// </param>
internal sealed class HourReader(CalendarDefinition? calendar, bool calendarIsSound = true)
{
    /// <summary>The last second of a day, in the calendar's zone.</summary>
    public double? ReadEndOfDay(JsonField field)
    {
        // Programs write a plain day with 00:00:00 after it.
        string? day =
            field.Element.ValueKind == JsonValueKind.String
                ? field.Element.GetString()!.Replace("T00:00:00", "", StringComparison.Ordinal)
                : null;
        if (day is null || !InstantText.IsDay(day))
        {
            field.Fault("This is not a day.", "Write it as 2026-01-05, or give an instant as \"latest\".");
            return null;
        }

        return ReadInstant(field, day, new LocalTime(23, 59, 59), isEnd: true);
    }

    /// <param name="field">The field.</param>
    /// <param name="isEnd">
    /// Whether it shuts a window, so that a date beyond the limit, such as 9999-12-31, means never.
    /// </param>
    public double? Read(JsonField field, bool isEnd = false)
    {
        if (
            field.Element.ValueKind != JsonValueKind.String
            || double.TryParse(field.Element.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        )
        {
            return field.Number(VoyageLimits.Hours);
        }

        return ReadInstant(field, field.Element.GetString()!, LocalTime.Midnight, isEnd);
    }

    private double? ReadInstant(JsonField field, string text, LocalTime timeOfDay, bool isEnd)
    {
        if (InstantText.MeansNoEnd(text))
        {
            return WithinLimit(field, double.PositiveInfinity, isEnd);
        }

        if (!calendarIsSound)
        {
            return null;
        }

        DateTimeZone zone = calendar is null or { TimeZone: "UTC" }
            ? DateTimeZone.Utc
            : DateTimeZoneProviders.Tzdb[calendar.TimeZone];
        if (InstantText.Parse(text, zone, timeOfDay) is not (_, Instant instant))
        {
            field.Fault(
                "This is neither a number of hours nor an instant.",
                "Write hours since the calendar's start, or an instant such as 2026-01-05T06:00:00Z."
            );
            return null;
        }

        if (calendar is null || InstantText.Parse(calendar.Start, zone, LocalTime.Midnight) is not (_, Instant start))
        {
            field.Fault("An instant needs a calendar to count from.", "Add \"calendar\", or write the time in hours.");
            return null;
        }

        return WithinLimit(field, (instant - start).TotalHours, isEnd);
    }

    private static double? WithinLimit(JsonField field, double hours, bool isEnd)
    {
        hours = isEnd ? Math.Min(hours, VoyageLimits.Hours.Most) : hours;
        if (Math.Abs(hours) > VoyageLimits.Hours.Most)
        {
            field.Fault(
                FormattableString.Invariant(
                    $"This is more than a thousand years from the calendar's start. The limit is {VoyageLimits.Hours.Most:N0} hours."
                ),
                "Check the year."
            );
            return null;
        }

        return hours;
    }
}
