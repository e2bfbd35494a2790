using NodaTime;
using NodaTime.Text;

namespace Optimizer.Files;

/// <summary>Reads a scenario's calendar and checks its syntax and zone.</summary>
internal static class CalendarReader
{
    private const string Utc = "UTC";

    public static CalendarDefinition Read(JsonFields fields)
    {
        JsonField start = fields.Required("start"),
            step = fields.Required("step"),
            zone = fields.Optional("timeZone");
        string? startText = start.Text(),
            stepText = step.Text(),
            zoneText = zone.Text();
        if (startText is not null && !IsDateOrInstant(startText))
        {
            start.Fault(
                "This is not a date or an instant.",
                "Write it as 2026-01-05, 2026-01-05T06:00:00 or 2026-01-05T06:00:00Z."
            );
        }

        if (stepText is not null && PeriodFields.SecondsOf(stepText) is not > 0)
        {
            step.Fault(
                "This is not a positive ISO 8601 duration.",
                "Use P1M for a month, P1W for a week, P1D for a day or PT5S for five seconds."
            );
        }

        // Loading the zone database takes longer than reading most scenarios.
        if (zoneText is not (null or Utc) && DateTimeZoneProviders.Tzdb.GetZoneOrNull(zoneText) is null)
        {
            string? nearest = Spelling.Nearest(zoneText, DateTimeZoneProviders.Tzdb.Ids);
            zone.Fault(
                "There is no such time zone.",
                nearest is null ? "Use an IANA name, such as Europe/Oslo or UTC." : $"Did you mean \"{nearest}\"?"
            );
        }

        return new CalendarDefinition(startText ?? "", stepText ?? "", zoneText ?? Utc);
    }

    /// <summary>Whether <see cref="Read"/> found no fault in it.</summary>
    public static bool IsSound(CalendarDefinition calendar) =>
        InstantText.Parse(calendar.Start, DateTimeZone.Utc, LocalTime.Midnight) is not null
        && PeriodFields.SecondsOf(calendar.Step) > 0
        && DateTimeZoneProviders.Tzdb.GetZoneOrNull(calendar.TimeZone) is not null;

    private static bool IsDateOrInstant(string text) =>
        InstantText.Parse(text, DateTimeZone.Utc, LocalTime.Midnight) is not null
        || InstantText.IsDay(text)
        || LocalDateTimePattern.ExtendedIso.Parse(text).Success
        || OffsetDateTimePattern.ExtendedIso.Parse(text).Success;
}
