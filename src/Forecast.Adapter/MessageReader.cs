using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Pins;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter;

/// <summary>
/// Reads the fields of one message for one network. Faults go to the fields' list; what is returned is then of no use.
/// </summary>
internal sealed class MessageReader(ScheduledNetwork network, DateTimeOffset now)
{
    private const int LastPeriod = PeriodCalendar.LastPeriod;

    // Every kind's messages are read, so that one which is sent to the wrong network is refused for that reason.
    private static readonly DisruptionFormat[] KindsDisruptions =
    [
        .. PlanningKinds.All.SelectMany(kind => kind.Disruptions),
    ];
    private static readonly OrdersFormat[] KindsOrders =
    [
        .. PlanningKinds.All.Select(kind => kind.Orders).OfType<OrdersFormat>(),
    ];
    private static readonly string[] Disruptions =
    [
        DisruptionTypes.ArrivalDelayed,
        DisruptionTypes.DecisionCancelled,
        .. KindsDisruptions.Select(format => format.Type),
    ];

    private readonly MessageMoments _moments = new(network, now);

    private readonly long _lastPeriod = Math.Min(
        LastPeriod,
        (long)network.Timetable.Current(now) + MessageLimits.PeriodsAhead
    );

    private PricesFormat KindsPrices =>
        network.Kind.Prices ?? PlanningKinds.All.Select(kind => kind.Prices).OfType<PricesFormat>().First();

    public Input Read(string exchange, JsonFields fields)
    {
        fields.Required("network");
        JsonField idField = fields.Required("id");
        string id = idField.Id() ?? "";
        if (id.Any(char.IsControl))
        {
            idField.Fault("An id cannot have control characters.", "Use printable ones.");
        }

        if (Array.Find(KindsOrders, format => format.Exchange == exchange) is OrdersFormat orders)
        {
            return orders.Read(Incoming(id, _moments.IssuedAt(fields.Required("issuedAt")), fields));
        }

        return exchange switch
        {
            Exchanges.Forecasts => new DemandForecast(
                id,
                _moments.IssuedAt(fields.Required("issuedAt")),
                Demand(fields.Required("demand"))
            ),
            Exchanges.StockReadings => new StockReading(
                id,
                _moments.IssuedAt(fields.Optional("issuedAt")),
                fields.Required("site").Id() ?? "",
                Period(fields),
                fields.Required("stock").Number(NumberRange.Stock) ?? 0
            )
            {
                Taken = _moments.MomentOfReading(fields.Peek("date")),
                ReceivedAt = fields.HasAny(["date"]) ? now : null,
            },
            Exchanges.Prices => KindsPrices.Read(Incoming(id, _moments.IssuedAt(fields.Required("issuedAt")), fields)),
            Exchanges.Pins => Pin(id, _moments.IssuedAt(fields.Optional("issuedAt")), fields),
            _ => Disruption(id, _moments.IssuedAt(fields.Optional("issuedAt")), fields),
        };
    }

    private List<DemandPoint> Demand(JsonField list)
    {
        HashSet<(string, int)> seen = [];
        List<DemandPoint> points = list.Objects(
            MessageLimits.Figures,
            fields =>
            {
                var point = new DemandPoint(
                    fields.Required("site").Id() ?? "",
                    Period(fields),
                    fields.Required("quantity").Number(NumberRange.Quantity) ?? 0,
                    fields.Optional("stdDev").Number(NumberRange.Quantity)
                );
                if (point is { Site.Length: > 0, Period: > 0 } && !seen.Add((point.Site, point.Period)))
                {
                    fields
                        .Peek("site")
                        .Fault(
                            $"This site has a second figure for period {point.Period}.",
                            "Give one figure for the whole period."
                        );
                }

                return point;
            },
            allowExtras: true
        );
        if (list.IsPresent && points.Count == 0 && list.Faults.Faults.Count == 0)
        {
            list.Fault("The list is empty.", "Give at least one figure.");
        }

        return points;
    }

    private Message Incoming(string id, DateTimeOffset issuedAt, JsonFields fields) =>
        new(this, id, issuedAt, fields, network.Definition.Calendar, PeriodOfIssue(issuedAt));

    private PinChange Pin(string id, DateTimeOffset issuedAt, JsonFields fields)
    {
        if (fields.Optional("release") is { IsPresent: true } release)
        {
            return new PinChange(id, issuedAt, null, release.Id());
        }

        PinFormat format = network.Problem.Pins;
        Pin pin = format.ReadDecision(fields);
        if (format.HasPeriods)
        {
            JsonField until = fields.Optional("until");
            pin = PinFormat.WithPeriods(
                pin,
                Period(fields),
                NumberOrDate(until) is > 0 and int last ? last : null,
                fields
            );
            if (pin.Period > 0 && network.Timetable.HasEnded(Math.Min(pin.Last, (int)_lastPeriod), now))
            {
                (until.IsPresent ? until : fields.Peek(fields.HasAny(["period"]) ? "period" : "date")).Fault(
                    "This period has ended.",
                    $"Pin period {network.Timetable.Current(now)} or a later one."
                );
            }
        }

        return new PinChange(id, issuedAt, pin, null);
    }

    /// <summary>The period that an object names, by number or by date.</summary>
    private int Period(JsonFields fields)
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

        if ((byNumber ?? byDate) > _lastPeriod)
        {
            (byNumber is null ? date : number).Fault(
                $"This is more than {MessageLimits.PeriodsAhead} periods ahead.",
                $"Use periods up to {_lastPeriod}."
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
    private int NumberOrDate(JsonField field) =>
        (field.Element.ValueKind == JsonValueKind.String ? PeriodOfDate(field) : field.Whole(1, LastPeriod)) ?? 0;

    private Input Disruption(string id, DateTimeOffset issuedAt, JsonFields fields)
    {
        string? type = fields.Required("type").OneOf(Disruptions, "type of disruption");
        if (type is DisruptionTypes.ArrivalDelayed or DisruptionTypes.DecisionCancelled)
        {
            (string decision, int? tankers, NamedPart? part) = Decision(fields);
            DecisionReport report =
                type == DisruptionTypes.ArrivalDelayed
                    ? new ArrivalDelay(id, issuedAt, decision, tankers, Arrival(fields.Required("arrives")))
                    {
                        NotBefore = _moments.MomentWithin(fields.Peek("arrives"))?.At,
                        WholeDay = InstantText.IsDay(fields.Peek("arrives")) ? true : null,
                    }
                    : new Cancellation(id, issuedAt, decision, tankers);
            return part is null ? report : report with { Part = part, IssuedIn = PeriodOfIssue(issuedAt) };
        }

        return Array.Find(KindsDisruptions, format => format.Type == type)?.Read(Incoming(id, issuedAt, fields))
            ?? new Cancellation(id, issuedAt, "", null);
    }

    private int PeriodOfIssue(DateTimeOffset issuedAt) => network.Timetable.Current(issuedAt < now ? issuedAt : now);

    private (string Decision, int? Tankers, NamedPart? Part) Decision(JsonFields fields)
    {
        NamedPart? part =
            network.Kind.NamesShips
            && fields.HasAny(["ship", "cargo"])
            && new NamedPart(fields.Optional("ship").Id(), fields.Optional("cargo").Id()) is var named
                ? named
                : null;
        string decision = (part is null ? fields.Required("decision") : fields.Optional("decision")).Id() ?? "";
        int? tankers = fields.Optional("tankers").Whole(1, InputLimits.Fleet);
        if (part is not null && tankers > 1)
        {
            fields
                .Peek("tankers")
                .Fault("A ship or a cargo is one tanker.", "Leave this out, or name the decision alone.");
        }

        return (decision, tankers, part);
    }

    private (int From, int To, MidPeriod? Starts) Periods(JsonFields fields)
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

        return (from, to, _moments.MomentWithin(fields.Peek("from")));
    }

    private int Arrival(JsonField field)
    {
        int period = NumberOrDate(field);
        if (period > _lastPeriod)
        {
            field.Fault(
                $"This is more than {MessageLimits.PeriodsAhead} periods ahead.",
                "Cancel the decision if it will never arrive."
            );
        }

        return period;
    }

    private sealed record Message(
        MessageReader Reader,
        string Id,
        DateTimeOffset IssuedAt,
        JsonFields Fields,
        CalendarDefinition Calendar,
        int IssuedIn
    ) : IIncomingMessage
    {
        public (int From, int To, MidPeriod? Starts) ReadPeriods() => Reader.Periods(Fields);

        public (string Decision, int? Tankers, NamedPart? Part) ReadDecision() => Reader.Decision(Fields);

        public int ReadPeriod(JsonFields fields) => Reader.Period(fields);

        public int? ReadPeriodOrDate(JsonField field) =>
            Reader.NumberOrDate(field) is > 0 and int period ? period : null;

        public int? ReadArrival(JsonField field) => Reader.Arrival(field) is > 0 and int period ? period : null;
    }
}
