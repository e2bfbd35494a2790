using System.Text.Json;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Networks;
using static System.FormattableString;

namespace Forecast.Adapter;

/// <summary>Reads the instants of a message, and doubts or refuses those that are ahead of the clock.</summary>
internal sealed class MessageMoments(ScheduledNetwork network, DateTimeOffset now)
{
    // Clocks differ by less, and a wrong time zone is off by at least this.
    private static readonly TimeSpan DoubtfullyAhead = TimeSpan.FromHours(1);

    public DateTimeOffset IssuedAt(JsonField field)
    {
        if (field.Text() is not string text)
        {
            return now;
        }

        DateTimeOffset? issued = network.Calendar.InstantOf(text);
        if (issued is null)
        {
            field.Fault("This is not an instant.", "Write it as 2026-01-05T06:00:00Z.");
        }
        else if (issued - now > network.Settings.MaxIssuedAhead)
        {
            field.Fault(
                Invariant(
                    $"This is more than {network.Settings.MaxIssuedAhead.TotalDays:0.###} days after the clock's {Times.Show(now)}, and would overrule every message until then."
                ),
                "Check the year. The setting MaxIssuedAheadDays is the limit."
            );
        }
        else if (issued - now >= DoubtfullyAhead)
        {
            field.Faults.Warn(
                $"Its issuedAt, {Times.Show(issued.Value)}, is ahead of the clock, so it overrules whatever is issued until then. Retract it if that is wrong."
            );
        }

        return issued ?? now;
    }

    public MidPeriod? MomentOfReading(JsonField date)
    {
        MidPeriod? taken = MomentWithin(date);
        if (taken?.At - now >= DoubtfullyAhead)
        {
            date.Faults.Warn(
                $"Its date, {Times.Show(taken!.At)}, is ahead of the clock, so it overrules its period's readings until then. Retract it if that is wrong."
            );
        }

        return taken;
    }

    /// <summary>Where a field holds a day or an instant after its period's opening, that moment.</summary>
    public MidPeriod? MomentWithin(JsonField field) =>
        field.Element.ValueKind == JsonValueKind.String
        && field.Faults.Faults.Count == 0
        && network.Calendar.InstantOf(field.Element.GetString()!) is DateTimeOffset moment
        && network.Calendar.PeriodAt(moment) < PeriodCalendar.LastPeriod
            ? network.Calendar.Within(moment)
            : null;
}
