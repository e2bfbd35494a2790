using Optimizer.Tankers;
using Optimizer.Tankers.Files;

namespace Scheduler.Replanning.Tankers;

/// <summary>Questions that the ledger asks of a network's definition.</summary>
internal static class TankerLookups
{
    public static Harbour HarbourOf(this TankerScenario network, string id) =>
        network.Harbours.First(harbour => harbour.Id == id);

    /// <summary>
    /// Whether it matters which ship of a type is returned: the file names them, or they have terms of hire.
    /// </summary>
    public static bool TellsShipsApart(this TankerType type) => type is not { Ships: [], MinHire: 1, Committed: [] };

    /// <summary>The route by which a sailing now arrives.</summary>
    public static string LastRoute(this Sailing sailing) => sailing.Diverted?.Route ?? sailing.Route;

    /// <summary>Whether the network still has the route, with the same ends, for that type of tanker.</summary>
    public static bool Carries(this TankerScenario network, Sailing sailing) =>
        network.Routes.Any(route =>
            route.Id == sailing.LastRoute()
            && route.To == sailing.To
            && (
                sailing.Diverted is not null
                || (
                    route.From == sailing.From
                    && (
                        sailing.Departs is null ? route.TankerTypes()
                        : sailing.Chartered == true ? route.Charter.Keys
                        : route.Cost.Keys
                    ).Contains(sailing.TankerType)
                )
            )
        ) && network.TankerTypes.Any(type => type.Id == sailing.TankerType);

    public static bool Carries(this TankerScenario network, Batch batch) =>
        network.Pipelines.Any(pipe => pipe.Id == batch.Pipeline && pipe.From == batch.From && pipe.To == batch.To);
}
