using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Voyages;

/// <summary>Voyage schedules for the rig, and what it shows of them.</summary>
internal static class VoyageRig
{
    public static string ExamplePath => Path.Combine(AppContext.BaseDirectory, "crude-voyages.json");

    public static VoyageScenario Example => (VoyageScenario)ScenarioFile.Read(ExamplePath).Scenario;

    /// <summary>Periods are days. Either way takes 30 hours, and loading or discharging 100 t takes 10.</summary>
    public static VoyageScenario Ferry(params Cargo[] cargoes) =>
        new()
        {
            Name = "ferry",
            Calendar = new CalendarDefinition("2026-01-05", "P1D"),
            Rules = new RouteRules(2, 2, 2),
            Products = [new Product("oil", 0.8)],
            Ports = [new Port("well", 5, 10, 1), new Port("town", 7, 10, 1)],
            Legs = [new Leg("well", "town", 300)],
            Ships =
            [
                new Ship
                {
                    Id = "one",
                    MaxWeight = 100,
                    MaxVolume = 200,
                    MaxProducts = 1,
                    StartPort = "well",
                    ReturnPort = "well",
                    AvailableAt = 0,
                    LadenSpeed = 10,
                    BallastSpeed = 10,
                    LadenCostPerHour = 3,
                    BallastCostPerHour = 2,
                    WaitingCostPerHour = 0,
                },
            ],
            Cargoes = cargoes,
        };

    /// <summary>A pickup "pNAME" with a window, and a delivery "dNAME" that is open for long after it.</summary>
    public static Cargo[] Lot(string name, double earliest, double latest, double tonnes = 100) =>
        [
            new Cargo
            {
                Id = $"p{name}",
                Action = CargoAction.Pickup,
                Port = "well",
                Product = "oil",
                Quantity = tonnes,
                Earliest = earliest,
                Latest = latest,
            },
            new Cargo
            {
                Id = $"d{name}",
                Action = CargoAction.Delivery,
                Port = "town",
                Product = "oil",
                Quantity = tonnes,
                Earliest = earliest + 40,
                Latest = latest + 45,
            },
        ];

    public static object Message(string id, int issuedOn, IEnumerable<object> cargoes) =>
        new
        {
            id,
            network = "ferry",
            issuedAt = $"2026-01-{issuedOn:00}T00:00:00Z",
            cargoes = cargoes.Select(entry =>
                entry is not Cargo cargo
                    ? entry
                    : new
                    {
                        id = cargo.Id,
                        action = cargo.Action == CargoAction.Pickup ? "pickup" : "delivery",
                        port = cargo.Port,
                        product = cargo.Product,
                        quantity = cargo.Quantity,
                        earliest = cargo.Earliest,
                        latest = cargo.Latest,
                    }
            ),
        };

    public static Task CargoesAsync(this Rig rig, string id, int issuedOn, params IEnumerable<object> cargoes) =>
        rig.TakeAsync(Exchanges.Cargoes, JsonSerializer.SerializeToUtf8Bytes(Message(id, issuedOn, cargoes)));

    public static VoyageEvent[] Voyages(this Rig rig) => [.. rig.Events.All.OfType<VoyageEvent>()];

    public static DecisionWithdrawnEvent[] Withdrawals(this Rig rig) =>
        [.. rig.Events.All.OfType<DecisionWithdrawnEvent>()];

    public static VoyageScenario Horizon(this Rig rig) =>
        (VoyageScenario)ScenarioFile.Parse(rig.Requests[^1].Scenario, "horizon").Scenario;

    /// <summary>What the checker makes of the voyages that stand, as one plan.</summary>
    public static CheckReport CheckPublished(this Rig rig, VoyageScenario world) =>
        VoyageChecker.Check(
            world,
            new VoyagePlan
            {
                Routes =
                [
                    .. rig.Voyages()
                        .ExceptBy(rig.Withdrawals().Select(notice => notice.Decision), voyage => voyage.Id)
                        .GroupBy(voyage => voyage.Ship)
                        .Select(ship => new ShipRoute(
                            ship.Key,
                            [
                                .. ship.SelectMany(voyage => voyage.Calls)
                                    .Select(call => new PortCall(call.Cargo, call.Quantity, call.Start)),
                            ]
                        )),
                ],
            }
        );
}
