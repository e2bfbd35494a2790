using Optimizer;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Kinds;

/// <summary>All that the cycle knows of a kind of problem. Scenarios and plans passed in are of that kind.</summary>
internal interface IPlanningKind
{
    /// <summary>The state of a network that has no history: its file describes the opening of this period.</summary>
    INetworkState Begin(Scenario definition, int period);

    /// <summary>A state from <see cref="INetworkState.Save"/>, with the definition that it had adopted.</summary>
    INetworkState Load(Scenario definition, string saved);

    /// <summary>Why an input cannot be meant for the network, such as an id that it does not have.</summary>
    IEnumerable<string> FaultsOf(Input input, Scenario definition);

    Plan Solve(Scenario scenario, SolveOptions options, Plan? warmStart, ISolveObserver<Plan>? observer, CancellationToken cancellation);

    /// <summary>A valid plan at once, with no search and no native code.</summary>
    Plan Fallback(Scenario scenario, SolveOptions options, Plan? warmStart);

    CheckReport Check(Scenario scenario, Plan plan);

    /// <summary>How many vehicles a plan takes on hire in its first period.</summary>
    int RentalsOf(Plan plan);

    bool HaveSameDecisions(Plan one, Plan other);
}
