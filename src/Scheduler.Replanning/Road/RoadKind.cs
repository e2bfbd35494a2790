using Optimizer;
using Optimizer.Road;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Road;

/// <summary>Road delivery as a kind of the cycle.</summary>
internal sealed class RoadKind : IPlanningKind
{
    public INetworkState Begin(Scenario definition, int period) =>
        new RoadState((RoadScenario)definition, RoadLedger.Begin((RoadScenario)definition, period));

    public INetworkState Load(Scenario definition, string saved) =>
        new RoadState((RoadScenario)definition, StoredJson.Read<RoadLedger>(saved));

    public IEnumerable<string> FaultsOf(Input input, Scenario definition)
    {
        var network = (RoadScenario)definition;
        return input switch
        {
            StockReading reading when reading.Site == network.Depot.Id => network.Depot.Stock is null
                ?
                [
                    $"site: the depot '{reading.Site}' is unlimited, so it takes no readings. Give it a stock in the network's file.",
                ]
                : [],
            DemandForecast or StockReading => TankInputs.FaultsOf(
                input,
                network.Customers.Select(customer => customer.Id),
                "customer",
                network.Vehicles.Capacity,
                "a vehicle"
            ),
            DecisionReport { Tankers: > 1 } =>
            [
                "tankers: a tour is one vehicle, and is delayed or cancelled whole. Leave this field out.",
            ],
            DecisionReport => [],
            _ =>
            [
                $"network: '{network.Name}' is a {RoadScenario.KindName} network. It takes forecasts, stock readings, pins, arrival-delayed and decision-cancelled.",
            ],
        };
    }

    public int RentalsOf(Plan plan) => 0;
}
