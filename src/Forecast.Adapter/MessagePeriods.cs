using System.Text.Json;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter;

/// <summary>Reads the periods that a message names, by number or by date. A field with a fault gives 0.</summary>
internal sealed class MessagePeriods(ScheduledNetwork network, DateTimeOffset now)
{
    private const int LastPeriod = PeriodCalendar.LastPeriod;

    /// <summary>The last period that a message may name.</summary>
    public int Furthest { get; } =
        (int)Math.Min(LastPeriod, (long)network.Timetable.Current(now) + MessageLimits.PeriodsAhead);

    /// <summary>The period that an object names, by number or by date.</summary>
    public int Period(JsonFields fields)
    {
        JsonField number = fields.Optional("period"),
            date = fields.Optional("date");
        if (!date.IsPresent)
        {
            fields.RequiredBecause("period", "A period or a date is needed.");
        }

        int? byNumber = number.Whole(1, LastPeriod),
            byDate = PeriodOfDate(date);
        if (byNumber is not null && byDate is not null && byNumber != byDate)
        {
            date.Fault($"This lies in period {byDate}, but the period given is {byNumber}.", "Give one of them.");
        }

        if ((byNumber ?? byDate) > Furthest)
        {
            (byNumber is null ? date : number).Fault(
                $"This is more than {MessageLimits.PeriodsAhead} periods ahead.",
                $"Use periods up to {Furthest}."
            );
        }

        return byNumber ?? byDate ?? 0;
    }

    private int? PeriodOfDate(JsonField date)
    {
        if (date.Text() is not string text)
        {
            return null;
        }

        int? period = network.Calendar.PeriodOf(text);
        if (period is null or 0)
        {
            date.Fault(
                period is null ? "This is not a day or an instant within one period." : "This is before period 1.",
                $"Use ISO 8601, from {network.Calendar.StartOf(1):yyyy-MM-ddTHH:mm:sszzz} on."
            );
        }

        return period is 0 ? null : period;
    }

    /// <summary>A field that holds a period's number, or a date in its place.</summary>
    public int NumberOrDate(JsonField field) =>
        (field.Element.ValueKind == JsonValueKind.String ? PeriodOfDate(field) : field.Whole(1, LastPeriod)) ?? 0;

    /// <summary>A message that claims to be from the future counts as issued now.</summary>
    public int OfIssue(DateTimeOffset issuedAt) => network.Timetable.Current(issuedAt < now ? issuedAt : now);

    /// <summary>The periods <c>from</c> and <c>to</c>, both included.</summary>
    public (int From, int To) Span(JsonFields fields)
    {
        int from = NumberOrDate(fields.Required("from")),
            to = NumberOrDate(fields.Required("to"));
        if (to > 0 && to < from)
        {
            fields
                .Peek("to")
                .Fault(
                    $"This is before the first period, {from}.",
                    "Both ends are included, so use the same period for one."
                );
        }

        return (from, to);
    }

    public int Arrival(JsonField field)
    {
        int period = NumberOrDate(field);
        if (period > Furthest)
        {
            field.Fault(
                $"This is more than {MessageLimits.PeriodsAhead} periods ahead.",
                "Cancel the decision if it will never arrive."
            );
        }

        return period;
    }
}
