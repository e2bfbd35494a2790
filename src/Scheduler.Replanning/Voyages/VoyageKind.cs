using Optimizer;
using Optimizer.Voyages;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Voyages;

/// <summary>The voyage schedule as a kind of the cycle.</summary>
internal sealed class VoyageKind : IPlanningKind
{
    public INetworkState Begin(Scenario definition, int period)
    {
        var ledger = new VoyageLedger { Next = period };
        ledger.Book.FollowFile([], ((VoyageScenario)definition).Cargoes, period);
        return new VoyageState((VoyageScenario)definition, ledger);
    }

    public INetworkState Load(Scenario definition, string saved) =>
        new VoyageState((VoyageScenario)definition, StoredJson.Read<VoyageLedger>(saved));

    public IEnumerable<string> FaultsOf(Input input, Scenario definition)
    {
        var network = (VoyageScenario)definition;
        return input switch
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
            DecisionReport => [],
            _ =>
            [
                $"network: '{network.Name}' is a {VoyageScenario.KindName} network. It takes cargoes, pins, arrival-delayed and decision-cancelled.",
            ],
        };
    }

    public int RentalsOf(Plan plan) => 0;
}
