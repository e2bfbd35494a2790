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
    public double? Read(JsonField field)
    {
        if (
            field.Element.ValueKind != JsonValueKind.String
            || double.TryParse(field.Element.GetString(), NumberStyles.Float, CultureInfo.InvariantCulture, out _)
        )
        {
            return field.Number(VoyageLimits.Hours);
        }

        if (!calendarIsSound)
        {
            return null;
        }

        DateTimeZone zone = calendar is null or { TimeZone: "UTC" }
            ? DateTimeZone.Utc
            : DateTimeZoneProviders.Tzdb[calendar.TimeZone];
        if (InstantText.Parse(field.Element.GetString()!, zone, LocalTime.Midnight) is not (_, Instant instant))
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

        double hours = (instant - start).TotalHours;
        if (Math.Abs(hours) > VoyageLimits.Hours.Most)
        {
            field.Fault("This is more than a thousand years from the calendar's start.", "Check the year.");
            return null;
        }

        return hours;
    }
}
