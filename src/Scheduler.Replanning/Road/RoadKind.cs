using Optimizer;
using Optimizer.Road;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Road;

/// <summary>Road delivery as a kind of the cycle.</summary>
internal sealed class RoadKind : IPlanningKind
{
    // Such a figure is in the wrong unit, and its backlog would take the whole fleet for good.
    private const int MostLoads = 100_000;

    public INetworkState Begin(Scenario definition, int period) => new RoadState((RoadScenario)definition, RoadLedger.Begin((RoadScenario)definition, period));

    public INetworkState Load(Scenario definition, string saved) => new RoadState((RoadScenario)definition, StoredJson.Read<RoadLedger>(saved));

    public IEnumerable<string> FaultsOf(Input input, Scenario definition)
    {
        var network = (RoadScenario)definition;
        IEnumerable<string> customers = network.Customers.Select(customer => customer.Id);
        double most = MostLoads * network.Vehicles.Capacity;
        return input switch
        {
            DemandForecast forecast => UnknownIds.Among("site", forecast.Demand.Select(point => point.Site), "customer", customers)
                .Concat(forecast.Demand.SelectMany(point => BeyondAnyFleet("quantity", point.Quantity, point.Site, most))),
            StockReading reading when reading.Site == network.Depot.Id =>
                network.Depot.Stock is null ? [$"site: the depot '{reading.Site}' is unlimited, so it takes no readings. Give it a stock in the network's file."] : [],
            StockReading reading => UnknownIds.Among("site", [reading.Site], "customer", customers).Concat(BeyondAnyFleet("stock", reading.Stock, reading.Site, most)),
            DecisionReport { Tankers: > 1 } => ["tankers: a tour is one vehicle, and is delayed or cancelled whole. Leave this field out."],
            DecisionReport => [],
            _ => [$"network: '{network.Name}' is a {RoadScenario.KindName} network. It takes forecasts, stock readings, pins, arrival-delayed and decision-cancelled."],
        };
    }

    public int RentalsOf(Plan plan) => 0;

    private static string[] BeyondAnyFleet(string field, double amount, string site, double most) =>
        Math.Abs(amount) > most ? [FormattableString.Invariant($"{field}: {amount} at {site} is more than {MostLoads} vehicle loads. Check the unit.")] : [];
}
