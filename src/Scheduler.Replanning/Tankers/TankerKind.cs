using Optimizer;
using Optimizer.Tankers;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>The tanker network as a kind of the cycle.</summary>
internal sealed class TankerKind : IPlanningKind
{
    public INetworkState Begin(Scenario definition, int period) =>
        new TankerState((TankerScenario)definition, NetworkChange.Begin((TankerScenario)definition, period));

    public INetworkState Load(Scenario definition, string saved) =>
        new TankerState((TankerScenario)definition, StoredJson.Read<Ledger>(saved));

    public IEnumerable<string> FaultsOf(Input input, Scenario definition)
    {
        var network = (TankerScenario)definition;
        return input switch
        {
            DemandForecast or StockReading => TankInputs.FaultsOf(
                input,
                network.Tanks().Select(harbour => harbour.Id),
                "harbour with a tank",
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
            CargoChange =>
            [
                $"network: '{network.Name}' is a {TankerScenario.KindName} network. It takes forecasts, stock readings, disruptions and pins.",
            ],
            _ => [],
        };
    }

    public int RentalsOf(Plan plan) =>
        ((TankerPlan)plan).Rentals.Where(rental => rental.Period == 1).Sum(rental => rental.Rented);
}
