using Optimizer;
using Optimizer.Tankers;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>The tanker network as a kind of the cycle.</summary>
internal sealed class TankerKind : IPlanningKind
{
    // One such message would otherwise put every horizon that holds it beyond what the solver accepts.
    private const int MostLoads = 100_000;

    public INetworkState Begin(Scenario definition, int period) =>
        new TankerState((TankerScenario)definition, NetworkChange.Begin((TankerScenario)definition, period));

    public INetworkState Load(Scenario definition, string saved) => new TankerState((TankerScenario)definition, StoredJson.Read<Ledger>(saved));

    public IEnumerable<string> FaultsOf(Input input, Scenario definition)
    {
        var network = (TankerScenario)definition;
        IEnumerable<string> tanks = network.Tanks().Select(harbour => harbour.Id);
        double most = MostLoads * network.TankerTypes.Min(type => type.Capacity);
        return input switch
        {
            DemandForecast forecast => UnknownIds.Among("site", forecast.Demand.Select(point => point.Site), "harbour with a tank", tanks)
                .Concat(forecast.Demand.SelectMany(point => BeyondAnyFleet("quantity", point.Quantity, point.Site, most))),
            StockReading reading => UnknownIds.Among("site", [reading.Site], "harbour with a tank", tanks)
                .Concat(BeyondAnyFleet("stock", reading.Stock, reading.Site, most)),
            RouteChange change => UnknownIds.Among("route", [change.Route], "route", network.Routes.Select(route => route.Id)),
            PipelineLimit limit => UnknownIds.Among("pipeline", [limit.Pipeline], "pipeline", network.Pipelines.Select(pipe => pipe.Id)),
            CargoChange => [$"network: '{network.Name}' is a {TankerScenario.KindName} network. It takes forecasts, stock readings, disruptions and pins."],
            _ => [],
        };
    }

    public int RentalsOf(Plan plan) => ((TankerPlan)plan).Rentals.Where(rental => rental.Period == 1).Sum(rental => rental.Rented);

    private static string[] BeyondAnyFleet(string field, double amount, string site, double most) =>
        Math.Abs(amount) > most
            ? [FormattableString.Invariant($"{field}: {amount} at {site} is more than {MostLoads} loads of the smallest tanker. Check the unit.")]
            : [];
}
