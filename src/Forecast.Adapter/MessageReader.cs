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
    private readonly MessagePeriods _periods = new(network, now);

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
                _periods.Period(fields),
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
                    _periods.Period(fields),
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
        new(this, id, issuedAt, fields, network.Definition.Calendar, _periods.OfIssue(issuedAt));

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
                _periods.Period(fields),
                _periods.NumberOrDate(until) is > 0 and int last ? last : null,
                fields
            );
            if (pin.Period > 0 && network.Timetable.HasEnded(Math.Min(pin.Last, _periods.Furthest), now))
            {
                (until.IsPresent ? until : fields.Peek(fields.HasAny(["period"]) ? "period" : "date")).Fault(
                    "This period has ended.",
                    $"Pin period {network.Timetable.Current(now)} or a later one."
                );
            }
        }

        return new PinChange(id, issuedAt, pin, null);
    }

    private Input Disruption(string id, DateTimeOffset issuedAt, JsonFields fields)
    {
        string? type = fields.Required("type").OneOf(Disruptions, "type of disruption");
        if (type is DisruptionTypes.ArrivalDelayed or DisruptionTypes.DecisionCancelled)
        {
            (string decision, int? tankers, NamedPart? part) = Decision(fields);
            DecisionReport report =
                type == DisruptionTypes.ArrivalDelayed
                    ? new ArrivalDelay(id, issuedAt, decision, tankers, _periods.Arrival(fields.Required("arrives")))
                    {
                        NotBefore = _moments.MomentWithin(fields.Peek("arrives"))?.At,
                        WholeDay = InstantText.IsDay(fields.Peek("arrives")) ? true : null,
                    }
                    : new Cancellation(id, issuedAt, decision, tankers);
            return part is null ? report : report with { Part = part, IssuedIn = _periods.OfIssue(issuedAt) };
        }

        return Array.Find(KindsDisruptions, format => format.Type == type)?.Read(Incoming(id, issuedAt, fields))
            ?? new Cancellation(id, issuedAt, "", null);
    }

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

    private sealed record Message(
        MessageReader Reader,
        string Id,
        DateTimeOffset IssuedAt,
        JsonFields Fields,
        CalendarDefinition Calendar,
        int IssuedIn
    ) : IIncomingMessage
    {
        public (int From, int To, MidPeriod? Starts) ReadPeriods()
        {
            (int from, int to) = Reader._periods.Span(Fields);
            return (from, to, Reader._moments.MomentWithin(Fields.Peek("from")));
        }

        public (string Decision, int? Tankers, NamedPart? Part) ReadDecision() => Reader.Decision(Fields);

        public int ReadPeriod(JsonFields fields) => Reader._periods.Period(fields);

        public int? ReadPeriodOrDate(JsonField field) =>
            Reader._periods.NumberOrDate(field) is > 0 and int period ? period : null;

        public int? ReadArrival(JsonField field) =>
            Reader._periods.Arrival(field) is > 0 and int period ? period : null;
    }
}
