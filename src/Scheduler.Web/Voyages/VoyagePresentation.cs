using Microsoft.AspNetCore.Components;
using Optimizer.Files;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Forms;
using Scheduler.Web.Kinds;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;

namespace Scheduler.Web.Voyages;

/// <summary>How a voyage schedule's plans and events are shown.</summary>
internal sealed class VoyagePresentation : Presentation<VoyageScenario, VoyagePlan>
{
    public override string Carrier => "Ship";

    public override string UnderWay => "At sea";

    public override string UnitOfTime => "day";

    public override string? Describe(SchedulerEvent item) =>
        item is VoyageEvent voyage
            ? $"send {voyage.Ship} from {voyage.From} by {voyage.SetsOutAt:yyyy-MM-dd HH:mm} to "
                + string.Join(", ", voyage.Calls.Select(Describe))
            : null;

    protected override VoyageOrderMaker OrdersIn(VoyageScenario network, TimeScale time) => new(network, time);

    protected override IEnumerable<string> FleetOf(VoyageScenario horizon) => horizon.Ships.Select(ship => ship.Id);

    protected override RenderFragment CardsOf(VoyageScenario network, VoyageScenario horizon) =>
        Rendering.Of<CargoCards>(network, new FleetAhead(horizon.Ships, horizon.Cargoes));

    protected override IEnumerable<NewsForm> FormsOf(Situation situation, VoyageScenario network)
    {
        IEnumerable<string> ships = FleetOf(network);
        return
        [
            new(
                "ship",
                "A ship is held up",
                "It takes no new voyage until then.",
                [Field.OneOf("decision", "Ship", ships), new Field("arrives", "Free again", FieldType.Moment)]
            )
            {
                Disruption = DisruptionTypes.ArrivalDelayed,
            },
            new(
                "position",
                "A ship's position",
                "It is free and empty at a port.",
                [
                    Field.OneOf("ship", "Ship", ships),
                    Field.OneOf("port", "Port", network.Ports.Select(port => port.Id)),
                    new Field("availableAt", "From", FieldType.MomentOrNow),
                ]
            )
            {
                Disruption = DisruptionTypes.ShipPosition,
            },
        ];
    }

    protected override IReadOnlyList<Table> TablesOf(PlanView view, VoyageScenario network, VoyagePlan plan)
    {
        Dictionary<string, Cargo> cargoes = network.Cargoes.ToDictionary(cargo => cargo.Id);
        object?[] Row(string ship, PortCall call, int order)
        {
            Cargo cargo = cargoes[call.Cargo];
            string action = cargo.Action.ToString().ToLowerInvariant();
            return
            [
                ship,
                order + 1,
                call.Cargo,
                action,
                cargo.Port,
                cargo.Product,
                call.Quantity,
                call.Start,
                view.Calendar?.WallClockAfter(call.Start),
            ];
        }

        IEnumerable<object?[]> rows = plan.Routes.SelectMany(route =>
            route.Calls.Select((call, order) => Row(route.Ship, call, order))
        );
        return
        [
            new Table(
                "calls",
                ["ship", "call", "cargo", "action", "port", "product", "quantity", "start", "startsAt"],
                [.. rows]
            ),
        ];
    }

    private static string Describe(VoyageCall call) =>
        $"{call.Port} ({call.Action} {call.Cargo}, {call.Quantity:#,0.##} t)";
}
