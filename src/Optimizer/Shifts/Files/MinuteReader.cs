using System.Text.Json;
using NodaTime;
using Optimizer.Files;

namespace Optimizer.Shifts.Files;

/// <summary>Reads a time as whole minutes since period 1 opened: a number of them, an instant or a day.</summary>
internal sealed class MinuteReader(CalendarDefinition? definition)
{
    /// <summary>
    /// The most minutes from the opening either way: nineteen centuries. The sum of two still fits in 32 bits.
    /// </summary>
    private const int Furthest = 1_000_000_000;

    private readonly PeriodCalendar? _calendar =
        definition is not null && CalendarReader.IsSound(definition) ? new PeriodCalendar(definition) : null;

    /// <summary>When something begins. A day stands for its midnight.</summary>
    public int? Start(JsonField field) => Read(field, ends: false);

    /// <summary>When something ends. A day is included, and so stands for the midnight after it.</summary>
    public int? End(JsonField field) => Read(field, ends: true);

    /// <summary>The last minute at which something may happen. A day stands for the minute before its end.</summary>
    public int? Last(JsonField field) => End(field) - (InstantText.IsDay(field) ? 1 : 0);

    /// <summary>Reads <c>from</c> and <c>to</c>, of which the second must be the later.</summary>
    public TimeWindow Window(JsonFields fields)
    {
        (int? from, int? to) = (Start(fields.Required("from")), End(fields.Required("to")));
        RequireOrder(from, to, fields.Peek("to"), "from");
        return new TimeWindow(from ?? 0, to ?? 0);
    }

    public static void RequireOrder(int? first, int? last, JsonField lastField, string firstName)
    {
        if (last < first)
        {
            lastField.Fault($"This is before \"{firstName}\".", "Check both times.");
        }
    }

    private int? Read(JsonField field, bool ends)
    {
        if (field.Element.ValueKind != JsonValueKind.String)
        {
            return field.Whole(-Furthest, Furthest);
        }

        if (InstantText.MeansNoEnd(field.Element.GetString()!.Trim()))
        {
            return Furthest;
        }

        if (_calendar is null)
        {
            if (definition is null)
            {
                field.Fault(
                    "An instant needs a calendar, which says when period 1 opens.",
                    "Add a \"calendar\", or give the minutes since then, without quotes."
                );
            }

            return null;
        }

        if (
            InstantText.Parse(field.Element.GetString()!.Trim(), _calendar.Zone, LocalTime.Midnight)
            is not var (local, instant)
        )
        {
            field.Fault(
                "This is not a day or an instant.",
                "Write it as 2026-01-05 or 2026-01-05T06:30, or give the minutes since period 1 opened, without quotes."
            );
            return null;
        }

        instant =
            ends && InstantText.IsDay(field)
                ? _calendar.Zone.AtStartOfDay(local.Date.PlusDays(1)).ToInstant()
                : instant;
        double minutes = (instant - Instant.FromDateTimeOffset(_calendar.StartOf(1))).TotalMinutes;
        return (int)Math.Clamp(ends ? Math.Floor(minutes) : Math.Ceiling(minutes), -Furthest, Furthest);
    }
}
