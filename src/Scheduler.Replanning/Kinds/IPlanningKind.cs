using Optimizer;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Kinds;

/// <summary>
/// How a kind of problem rolls from period to period. Scenarios and plans passed in are of that kind.
/// </summary>
internal interface IPlanningKind
{
    /// <summary>The state of a network that has no history: its file describes the opening of this period.</summary>
    INetworkState Begin(Scenario definition, int period);

    /// <summary>A state from <see cref="INetworkState.Save"/>, with the definition that it had adopted.</summary>
    INetworkState Load(Scenario definition, string saved);

    /// <summary>Why an input cannot be meant for the network, such as an id that it does not have.</summary>
    IEnumerable<string> FaultsOf(Input input, Scenario definition);

    /// <summary>How many vehicles a plan takes on hire in its first period.</summary>
    int RentalsOf(Plan plan);
}
