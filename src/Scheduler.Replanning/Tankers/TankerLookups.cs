using Optimizer.Tankers;

namespace Scheduler.Replanning.Tankers;

/// <summary>Questions that the ledger asks of a network's definition.</summary>
internal static class TankerLookups
{
    public static IEnumerable<Harbour> Tanks(this TankerScenario network) =>
        network.Harbours.Where(harbour => harbour.Role != HarbourRole.Supply);

    /// <summary>Whether the network still has the route, with the same ends, for that type of tanker.</summary>
    public static bool Carries(this TankerScenario network, Sailing sailing) =>
        network.Routes.Any(route =>
            route.Id == sailing.Route
            && route.From == sailing.From
            && route.To == sailing.To
            && route.Cost.ContainsKey(sailing.TankerType)
        );

    public static bool Carries(this TankerScenario network, Batch batch) =>
        network.Pipelines.Any(pipe => pipe.Id == batch.Pipeline && pipe.From == batch.From && pipe.To == batch.To);
}
