using Optimizer.Files;
using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Shifts;

/// <summary>Delivery in shifts as a kind of the cycle.</summary>
internal sealed class ShiftKind : PlanningKind<ShiftScenario, ShiftPlan>
{
    public override string Example => "bulk-gas.json";

    public override DateOnly? ExampleStart(DateOnly today, bool graded) => MondayOf(today);

    public override IReadOnlyList<DisruptionFormat> Disruptions => ShiftMessages.Disruptions;

    public override OrdersFormat Orders { get; } = new(Exchanges.Orders, ShiftMessages.ReadOrders);

    public override string? Describe(Input input, PeriodCalendar calendar)
    {
        string Show(int minute) => calendar.Show(calendar.StartOf(1).AddMinutes(minute));
        static string Listed(string what, IEnumerable<string> ids) =>
            ids.Any() ? $"{what}: {NewsList.Some(ids)}. " : "";
        return input switch
        {
            CallInChange change => (
                Listed("New or revised orders", change.Orders.Select(order => order.Id))
                + Listed("Withdrawn orders", change.Withdrawn)
            ).TrimEnd(),
            CrewChange { Absence: var time } change =>
                $"{time.Driver ?? $"Trailer {time.Trailer}"} is {(change.IsBack ? "available" : "away")} from {Show(time.From)}{(time.To is int to ? $" to {Show(to)}" : " on")}.",
            _ => null,
        };
    }

    public override DateTimeOffset? DeadlineOf(SchedulerEvent decision) => (decision as ShiftEvent)?.StartsAt;

    protected override ShiftState Begin(ShiftScenario network, int period) =>
        new(network, ShiftLedger.Begin(network, period));

    protected override ShiftState Load(ShiftScenario network, string saved) =>
        new(network, new ShiftLedger(ShiftDocument.Format.Read(saved), new CalendarMinutes(network)));

    protected override IEnumerable<string> FaultsOf(Input input, ShiftScenario network) =>
        input switch
        {
            DemandForecast or StockReading => CallersIn(input, network) is [_, ..] callers
                ? callers.Select(id => $"site: '{id}' is a call-in customer, who has no tank. Send its orders.")
                : TankInputs.FaultsOf(
                    input,
                    network.Tanks.Select(tank => tank.Id),
                    "customer",
                    network.Trailers.Min(trailer => trailer.Capacity),
                    "a trailer"
                ),
            CallInChange change => FaultsOfOrders(change, network),
            CrewChange { Absence.Driver: string driver } => UnknownIds.Among(
                "driver",
                [driver],
                "driver",
                network.Drivers.Select(known => known.Id)
            ),
            CrewChange { Absence.Trailer: string trailer } => UnknownIds.Among(
                "trailer",
                [trailer],
                "trailer",
                network.Trailers.Select(known => known.Id)
            ),
            DecisionReport { Tankers: > 1 } =>
            [
                "tankers: a shift is one driver and one trailer. Leave this field out.",
            ],
            ArrivalDelay or Cancellation => [],
            _ =>
            [
                $"network: '{network.Name}' is a {ShiftScenario.KindName} network. It takes forecasts, stock readings, orders, pins, "
                    + $"arrival-delayed, decision-cancelled, {string.Join(", ", Disruptions.Select(format => format.Type))}.",
            ],
        };

    // Each policy publishes different shifts. To treat all alike, an absence withdraws none, and an order may be given
    // only once.
    protected override IReadOnlyList<PastMessage> ForBacktest(
        ShiftScenario network,
        IReadOnlyList<PastMessage> messages
    )
    {
        HashSet<string> known = [.. network.Orders.Select(order => order.Id)];
        var minutes = new CalendarMinutes(network with { Calendar = Backtests.History.CalendarOf(network) });
        PastMessage Alike(PastMessage message) =>
            message.Input switch
            {
                CallInChange change
                    when change.Withdrawn.Count > 0 || !change.Orders.All(order => known.Add(order.Id)) =>
                    throw NotInABacktest(message, "Give each order once, as it finally stood."),
                CrewChange change => message with
                {
                    Input = change with { SparesShifts = true },
                    KnownFrom = message.KnownFrom ?? Math.Max(1, minutes.PeriodAt(change.Absence.From)),
                },
                _ => message,
            };
        return [.. base.ForBacktest(network, messages).Select(Alike)];
    }

    protected override ShiftScenario WithPastMessages(
        ShiftScenario network,
        IReadOnlyList<Input> news,
        bool foreseen
    ) =>
        network with
        {
            Orders = [.. network.Orders, .. news.OfType<CallInChange>().SelectMany(change => change.Orders)],

            // A shift that was published before an absence was known stands, so absences cannot be held against it.
            Absences = news.OfType<CrewChange>()
                .Where(change => foreseen || change.IsBack)
                .Aggregate(network.Absences.ToList(), ShiftLedger.With),
        };

    private static string[] CallersIn(Input input, ShiftScenario network) =>
        [
            .. network
                .Customers.Where(customer => customer.CallIn)
                .Select(customer => customer.Id)
                .Intersect(
                    input is StockReading reading
                        ? [reading.Site]
                        : ((DemandForecast)input).Demand.Select(point => point.Site)
                ),
        ];

    private static IEnumerable<string> FaultsOfOrders(CallInChange change, ShiftScenario network)
    {
        double most = ShiftMessages.MostLoadsInAnOrder * network.Trailers.Max(trailer => trailer.Capacity);
        return
        [
            .. UnknownIds.Among(
                "customer",
                change.Orders.Select(order => order.Customer),
                "customer",
                network.Customers.Select(customer => customer.Id)
            ),
            .. network
                .Tanks.Select(tank => tank.Id)
                .Intersect(change.Orders.Select(order => order.Customer))
                .Select(id => $"customer: the tank of '{id}' is kept filled, so it places no orders. Pin a delivery."),
            .. change
                .Orders.Where(order => order.Quantity > most)
                .Select(order =>
                    $"quantity: order {order.Id} is more than {ShiftMessages.MostLoadsInAnOrder} loads of the largest trailer. Check the unit."
                ),
        ];
    }
}
