using Optimizer.Road;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Road;

/// <summary>Road delivery as a kind of the cycle.</summary>
internal sealed class RoadKind : PlanningKind<RoadScenario, RoadPlan>
{
    public override string Example => "heating-oil.json";

    protected override RoadState Begin(RoadScenario network, int period) =>
        new(network, RoadLedger.Begin(network, period));

    protected override RoadState Load(RoadScenario network, string saved) =>
        new(network, new RoadLedger(RoadDocument.Format.Read(saved)));

    protected override IEnumerable<string> FaultsOf(Input input, RoadScenario network) =>
        input switch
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
            ArrivalDelay or Cancellation => [],
            _ =>
            [
                $"network: '{network.Name}' is a {RoadScenario.KindName} network. It takes forecasts, stock readings, pins, arrival-delayed and decision-cancelled.",
            ],
        };
}
