using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Web.Forms;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Tankers;

/// <summary>The disruptions of a tanker network as forms, and the ids that its what-ifs can name.</summary>
internal static class TankerForms
{
    public static IEnumerable<NewsForm> Of(Situation situation, TankerScenario network)
    {
        Field[] periods =
        [
            new Field("from", "From", FieldType.MomentOrNow),
            new Field("to", "Last day", FieldType.Day) { Hint = "It holds to the end of that day's period." },
        ];
        Field capacity = new("capacity", "The most in each period", FieldType.Number);
        Field Change(string closed, string reopened) =>
            Field.Choosing(
                "What",
                [
                    new Choice("It closes", new { type = closed }),
                    new Choice("It is open again", new { type = reopened }),
                ]
            );
        IEnumerable<Choice> discharging =
            from harbour in network.Harbours
            where !harbour.Loads()
            from tank in harbour.AllTanks()
            select tank.Id == harbour.Id
                ? new Choice(harbour.Id, new { harbour = harbour.Id })
                : new Choice($"{harbour.Id}: {tank.Id}", new { harbour = harbour.Id, tank = tank.Id });
        return
        [
            new(
                "route",
                "A route closes",
                "Sailings that would leave on it then are withdrawn.",
                [
                    Field.OneOf("route", "Route", network.Routes.Select(route => route.Id)),
                    Change(DisruptionTypes.RouteClosed, DisruptionTypes.RouteReopened),
                    .. periods,
                ]
            ),
            new(
                "harbour",
                "A harbour closes",
                "Nothing leaves it or discharges there.",
                [
                    Field.OneOf("harbour", "Harbour", network.Harbours.Select(harbour => harbour.Id)),
                    Change(DisruptionTypes.HarbourClosed, DisruptionTypes.HarbourReopened),
                    .. periods,
                ]
            ),
            new(
                "supply",
                "Supply is cut",
                "A contract, a supply harbour or a producing tank gives less.",
                [Field.OneOf("source", "Source", network.SupplierIds()), capacity, .. periods]
            )
            {
                Disruption = DisruptionTypes.SupplyLimited,
            },
            new(
                "pipeline",
                "A pipeline is limited",
                "It takes less than its capacity.",
                [Field.OneOf("pipeline", "Pipeline", network.Pipelines.Select(pipe => pipe.Id)), capacity, .. periods]
            )
            {
                Disruption = DisruptionTypes.PipelineLimited,
            },
            new(
                "diversion",
                "A ship is diverted",
                "A laden ship discharges elsewhere.",
                [
                    NewsForms.Orders(situation, order => order is { Via: not null, Quantity: > 0 }),
                    Field.Choosing("To", discharging),
                    new Field("arrives", "Arrives", FieldType.Day)
                    {
                        IsOptional = true,
                        Hint = "Leave it empty where a route there tells.",
                    },
                ]
            )
            {
                Disruption = DisruptionTypes.ShipDiverted,
            },
        ];
    }

    public static IEnumerable<string> IdsFor(string edit, TankerScenario network) =>
        edit switch
        {
            "close-canal" => network.Routes.Where(route => route.Canal).Select(route => route.Id),
            "close" => network.Routes.Select(route => route.Id),
            "close-harbour" => network.Harbours.Select(harbour => harbour.Id),
            "pipeline-out" => network.Pipelines.Select(pipe => pipe.Id),
            "add-tanker" or "freight" => network.TankerTypes.Select(type => type.Id),
            "price" => network.Contracts.Select(contract => contract.Id).Concat(network.SpotTankIds()),
            "supply" => network.SupplierIds(),
            _ => [],
        };
}
