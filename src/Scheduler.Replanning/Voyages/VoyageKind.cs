using Optimizer.Files;
using Optimizer.Voyages;
using Optimizer.Voyages.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Voyages;

/// <summary>The voyage schedule as a kind of the cycle.</summary>
internal sealed class VoyageKind : PlanningKind<VoyageScenario, VoyagePlan>
{
    public override string Example => "crude-voyages.json";

    // A ship cannot be sent in the past, so a week that is nearly over would leave the first cargo unserved.
    public override DateOnly? ExampleStart(DateOnly today, bool graded) => today;

    public override IReadOnlyList<DisruptionFormat> Disruptions { get; } =
    [new(DisruptionTypes.ShipPosition, ReadPosition)];

    public override OrdersFormat Orders { get; } = new(Exchanges.Cargoes, ReadCargoes);

    public override string? Describe(Input input, PeriodCalendar calendar) =>
        input switch
        {
            CargoChange { Withdrawn: [] } change =>
                $"New or revised: {NewsList.Some(change.Cargoes.Select(cargo => cargo.Id))}.",
            CargoChange { Cargoes: [] } change => $"Withdrawn: {NewsList.Some(change.Withdrawn)}.",
            CargoChange change =>
                $"New or revised: {NewsList.Some(change.Cargoes.Select(cargo => cargo.Id))}. Withdrawn: {NewsList.Some(change.Withdrawn)}.",
            ShipPosition position =>
                $"is free at {position.Port} from {calendar.Show(calendar.StartOf(1).AddHours(position.AvailableAt))}.",
            _ => null,
        };

    public override DateTimeOffset? DeadlineOf(SchedulerEvent decision) => (decision as VoyageEvent)?.SetsOutAt;

    protected override VoyageState Begin(VoyageScenario network, int period)
    {
        var ledger = new VoyageLedger(new VoyageDocument { Next = period });
        ledger.Book.FollowFile([], network.Cargoes, period);
        return new VoyageState(network, ledger);
    }

    protected override VoyageState Load(VoyageScenario network, string saved) =>
        new(network, new VoyageLedger(VoyageDocument.Format.Read(saved)));

    protected override IEnumerable<string> FaultsOf(Input input, VoyageScenario network) =>
        input switch
        {
            CargoChange change => UnknownIds
                .Among(
                    "port",
                    change.Cargoes.Select(cargo => cargo.Port),
                    "port",
                    network.Ports.Select(port => port.Id)
                )
                .Concat(
                    UnknownIds.Among(
                        "product",
                        change.Cargoes.Select(cargo => cargo.Product),
                        "product",
                        network.Products.Select(product => product.Id)
                    )
                ),
            DecisionReport { Tankers: > 1 } =>
            [
                "tankers: a voyage is one ship, and is delayed or cancelled whole. Leave this field out.",
            ],
            ArrivalDelay or Cancellation or ShipPosition => [],
            _ =>
            [
                $"network: '{network.Name}' is a {VoyageScenario.KindName} network. It takes cargoes, pins, ship-position, arrival-delayed and decision-cancelled.",
            ],
        };

    private static CargoChange ReadCargoes(IIncomingMessage message)
    {
        (List<Cargo> cargoes, List<string> withdrawn) = CargoReader.ReadChanges(
            message.Fields.Required("cargoes"),
            new HourReader(message.Calendar),
            port => port.Id() ?? "",
            product => product.Id() ?? ""
        );
        return new CargoChange(message.Id, message.IssuedAt, cargoes, withdrawn);
    }

    private static ShipPosition ReadPosition(IIncomingMessage message) =>
        new(
            message.Id,
            message.IssuedAt,
            message.Fields.Required("ship").Id() ?? "",
            message.Fields.Required("port").Id() ?? "",
            new HourReader(message.Calendar).Read(message.Fields.Required("availableAt")) ?? 0
        );
}
