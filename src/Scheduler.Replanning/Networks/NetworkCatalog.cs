using Optimizer.Files;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Networks;

/// <summary>The networks of one daemon.</summary>
internal sealed class NetworkCatalog(IReadOnlyList<ScheduledNetwork> networks)
{
    private readonly Dictionary<string, ScheduledNetwork> _byKey = networks.ToDictionary(network => network.Key);
    private readonly ILookup<string, ScheduledNetwork> _byName = networks.ToLookup(network => network.Name);

    public IReadOnlyList<ScheduledNetwork> All => networks;

    public bool OnlyShadows => networks.All(network => network.Settings.Shadow);

    /// <summary>
    /// Reads each network's file. Where a file has gone bad since the store took it, the stored definition stands in.
    /// </summary>
    /// <exception cref="BadInputException">
    /// A file that the store has never seen has faults, or two have the same name.
    /// </exception>
    public static NetworkCatalog Load(IEnumerable<NetworkSettings> settings, IReadOnlyList<Registration> registered)
    {
        List<InputFault> faults = [];
        List<ScheduledNetwork> networks = [];
        foreach (NetworkSettings entry in settings)
        {
            try
            {
                var network = new ScheduledNetwork(entry, DefinitionOf(entry, registered));
                network.Refresh();
                if (networks.Find(other => other.Key == network.Key) is ScheduledNetwork twin)
                {
                    faults.Add(
                        new InputFault(
                            entry.File,
                            "name",
                            network.Name,
                            $"{twin.Settings.File} has the same name.",
                            "Give each network its own."
                        )
                    );
                }

                faults.AddRange(FaultsOfSettings(network));
                networks.Add(network);
            }
            catch (BadInputException error)
            {
                faults.AddRange(error.Faults);
            }
        }

        return faults.Count == 0 ? new NetworkCatalog(networks) : throw new BadInputException(faults);
    }

    public ScheduledNetwork? WithKey(string key) => _byKey.GetValueOrDefault(key);

    /// <summary>Those that a message for this name concerns: the live network, its shadow, or both.</summary>
    public IEnumerable<ScheduledNetwork> Named(string name) => _byName[name];

    /// <summary>The network that a person means by a name: the live one, or else its shadow.</summary>
    /// <exception cref="BadInputException">There is none.</exception>
    public ScheduledNetwork Find(string name) =>
        WithKey(name)
        ?? Named(name).FirstOrDefault()
        ?? throw new BadInputException(UnknownIds.Among("NETWORK", [name], "network", _byKey.Keys).Single());

    private static IEnumerable<InputFault> FaultsOfSettings(ScheduledNetwork network)
    {
        NetworkSettings entry = network.Settings;
        if (network.Problem.FaultOfMethod(entry.Method, network.Definition.Scenario) is string misfit)
        {
            yield return new InputFault(entry.File, "its setting Method", entry.Method, misfit, "");
        }

        if (
            network.Problem.Inventory is null
            && (Policies.KeepsSafetyStock(entry.Policy) || entry.ChurnCost.Amount > 0 || entry.FirmPeriods > 0)
        )
        {
            yield return new InputFault(
                entry.File,
                "its settings Policy, ChurnCost and FirmPeriods",
                null,
                $"A {network.Definition.Scenario.Kind} network has no stock to hedge and no cost of churn.",
                $"Use {Policies.Warm} or {Policies.Cold}, with no ChurnCost or FirmPeriods."
            );
        }
    }

    // A network with a history starts from its stored definition, so that an edit made while the daemon was down is
    // judged like any other.
    private static NetworkDefinition DefinitionOf(NetworkSettings entry, IReadOnlyList<Registration> registered)
    {
        NetworkDefinition read;
        try
        {
            read = NetworkDefinition.Read(entry);
        }
        catch (BadInputException)
            when (registered.LastOrDefault(known => known.File == entry.File) is Registration known)
        {
            return NetworkDefinition.FromStore(known.Definition);
        }

        string key = ScheduledNetwork.KeyOf(read.Scenario.Name, entry.Shadow);
        NetworkDefinition? adopted =
            registered.FirstOrDefault(known => known.Key == key) is Registration begun && begun.Definition != read.Text
                ? NetworkDefinition.FromStore(begun.Definition)
                : null;
        return adopted is null || adopted.Text == read.Text ? read : adopted;
    }
}
