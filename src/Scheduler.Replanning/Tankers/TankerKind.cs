using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>The tanker network as a kind of the cycle.</summary>
internal sealed class TankerKind : PlanningKind<TankerScenario, TankerPlan>
{
    /// <summary>The most ids in a closure's <c>sailed</c>. docs/messages.md lists it.</summary>
    private const int MostSailed = 1_000;

    public override string Example => "coastal.json";

    public override string GradedExample => "refiner.json";

    public override bool NamesShips => true;

    public override PricesFormat Prices { get; } = new TankerPricesFormat();

    public override IReadOnlyList<DisruptionFormat> Disruptions { get; } =
    [
        new(DisruptionTypes.RouteClosed, message => ReadClosure(message, "route", closed: true)),
        new(DisruptionTypes.RouteReopened, message => ReadClosure(message, "route", closed: false)),
        new(DisruptionTypes.HarbourClosed, message => ReadClosure(message, "harbour", closed: true)),
        new(DisruptionTypes.HarbourReopened, message => ReadClosure(message, "harbour", closed: false)),
        new(DisruptionTypes.PipelineLimited, message => ReadLimit(message, "pipeline")),
        new(DisruptionTypes.SupplyLimited, message => ReadLimit(message, "source")),
        new(DisruptionTypes.ShipDiverted, ReadDiversion),
    ];

    public override string? Describe(Input input, PeriodCalendar calendar) =>
        input switch
        {
            Closure closure =>
                $"{(closure is RouteChange ? "Route" : "Harbour")} {closure.Place} is {(closure.Closed ? "closed" : "open")} {When(closure, calendar)}.",
            CapacityLimit limit => FormattableString.Invariant(
                $"{limit.Place} is limited to {limit.Capacity:#,0.##} a period {When(limit, calendar)}."
            ),
            Diversion diversion => $"is diverted to {diversion.Tank ?? diversion.Harbour}.",
            PriceChange prices => $"New prices for {NewsList.Some(prices.Quotes.Select(quote => quote.Item))}.",
            _ => null,
        };

    public override DateTimeOffset? DeadlineOf(SchedulerEvent decision) => (decision as DispatchEvent)?.LeaveBy;

    public override SchedulerEvent WithTermsOf(SchedulerEvent decision, SchedulerEvent sent) =>
        (decision, sent) is (DispatchEvent sailing, DispatchEvent ordered)
            ? sailing with
            {
                LeaveFrom = ordered.LeaveFrom,
                LeaveBy = ordered.LeaveBy,
            }
            : decision;

    public override bool IsNotice(SchedulerEvent item) => item is DiversionEvent or ShipSubstitutedEvent;

    public override DecisionWithdrawnEvent WithdrawalOf(
        SchedulerEvent decision,
        IEnumerable<SchedulerEvent> events,
        string reason
    )
    {
        (IEnumerable<string>? ships, IEnumerable<string>? cargoes) = decision switch
        {
            DispatchEvent sailing => (sailing.Ships, sailing.Cargoes),
            AnchoringEvent anchoring => (anchoring.Ships, anchoring.Cargoes),
            _ => ((decision as RentalEvent)?.Ships, null),
        };
        foreach (SchedulerEvent item in events)
        {
            (ships, cargoes) = item switch
            {
                ShipSubstitutedEvent swap when swap.Decision == decision.Id => (
                    ships?.Select(ship => ship == swap.Ship ? swap.Substitute : ship),
                    cargoes
                ),
                DecisionWithdrawnEvent part when part.Decision == decision.Id => (
                    ships?.Except(part.Ships ?? []),
                    cargoes?.Except(part.Cargoes ?? [])
                ),
                _ => (ships, cargoes),
            };
        }

        return base.WithdrawalOf(decision, events, reason) with
        {
            Ships = ships?.ToArray(),
            Cargoes = cargoes?.ToArray(),
        };
    }

    protected override IReadOnlyList<PastMessage> ForBacktest(
        TankerScenario network,
        IReadOnlyList<PastMessage> messages
    ) => PastNews.ForBacktest(network, messages);

    protected override TankerScenario WithPastMessages(
        TankerScenario network,
        IReadOnlyList<Input> news,
        bool foreseen
    ) => PastNews.Applied(network, news, foreseen);

    protected override TankerState Begin(TankerScenario network, int period) =>
        new(network, NetworkChange.Begin(network, period));

    protected override TankerState Load(TankerScenario network, string saved)
    {
        var ledger = new TankerLedger(TankerDocument.Format.Read(saved));
        if (ledger.Document.CargoesNamed is null)
        {
            ShipBook.Reconcile(ledger, "");
        }

        return new TankerState(network, ledger);
    }

    protected override IEnumerable<string> FaultsOf(Input input, TankerScenario network) =>
        input switch
        {
            DemandForecast or StockReading => TankInputs.FaultsOf(
                input,
                network.AllTanks().Select(tank => tank.Id),
                network.Harbours.Any(harbour => harbour.Tanks.Count > 0) ? "tank" : "harbour with a tank",
                network.TankerTypes.Min(type => type.Capacity),
                "the smallest tanker"
            ),
            RouteChange change => UnknownIds.Among(
                "route",
                [change.Route],
                "route",
                network.Routes.Select(route => route.Id)
            ),
            PipelineLimit limit => UnknownIds.Among(
                "pipeline",
                [limit.Pipeline],
                "pipeline",
                network.Pipelines.Select(pipe => pipe.Id)
            ),
            HarbourChange change => UnknownIds.Among(
                "harbour",
                [change.Harbour],
                "harbour",
                network.Harbours.Select(harbour => harbour.Id)
            ),
            Diversion diversion => UnknownIds.Among(
                "harbour",
                [diversion.Harbour],
                "harbour where tankers discharge",
                network.Harbours.Where(harbour => !harbour.Loads()).Select(harbour => harbour.Id)
            ),
            SupplyLimit limit => UnknownIds.Among(
                "source",
                [limit.Source],
                "contract, supply harbour or producing tank",
                network.SupplierIds()
            ),
            PriceChange change => TankerPricesFormat.FaultsOf(change, network),
            ArrivalDelay or Cancellation => [],
            _ =>
            [
                $"network: '{network.Name}' is a {network.Kind} network. "
                    + "It takes forecasts, stock readings, prices, disruptions and pins.",
            ],
        };

    protected override int RentalsOf(TankerPlan plan) =>
        plan.Rentals.Where(rental => rental.Period == 1).Sum(rental => rental.Rented);

    private static string When(Restriction restriction, PeriodCalendar calendar) =>
        restriction.Starts is MidPeriod starts
            ? $"from {calendar.Show(starts.At)} to {calendar.LastDay(restriction.To)}"
            : $"for {calendar.Days(restriction.From, restriction.To)}";

    private static Closure ReadClosure(IIncomingMessage message, string field, bool closed)
    {
        (int from, int to, MidPeriod? starts) = message.ReadPeriods();
        string place = message.Fields.Required(field).Id() ?? "";
        string[] sailed = [.. message.Fields.Optional("sailed").Items(MostSailed).Select(item => item.Id() ?? "")];
        return field == "route"
            ? new RouteChange(message.Id, message.IssuedAt, place, from, to, closed, sailed) { Starts = starts }
            : new HarbourChange(message.Id, message.IssuedAt, place, from, to, closed, sailed) { Starts = starts };
    }

    private static CapacityLimit ReadLimit(IIncomingMessage message, string field)
    {
        (int from, int to, MidPeriod? starts) = message.ReadPeriods();
        string place = message.Fields.Required(field).Id() ?? "";
        double capacity = message.Fields.Required("capacity").Number(NumberRange.Quantity) ?? 0;
        return field == "pipeline"
            ? new PipelineLimit(message.Id, message.IssuedAt, place, from, to, capacity) { Starts = starts }
            : new SupplyLimit(message.Id, message.IssuedAt, place, from, to, capacity) { Starts = starts };
    }

    private static Diversion ReadDiversion(IIncomingMessage message)
    {
        (string decision, int? tankers, NamedPart? part) = message.ReadDecision();
        return new Diversion(
            message.Id,
            message.IssuedAt,
            decision,
            tankers,
            message.Fields.Required("harbour").Id() ?? "",
            message.Fields.Optional("tank").Id(),
            message.ReadArrival(message.Fields.Optional("arrives"))
        )
        {
            Part = part,
            IssuedIn = message.IssuedIn,
        };
    }
}
