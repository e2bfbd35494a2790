using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Turns a scenario whose customers cannot all be served into one that has plans, and whose cheap plans have the least
/// shortage.
/// </summary>
/// <remarks>
/// That scenario's multipliers share scarce tankers and oil among the customers. A local search that only penalises
/// shortage has no such prices to go by.
/// </remarks>
internal static class Rationing
{
    /// <summary>
    /// Whether a plan leaves some customer shorter than it would be with the whole network to itself.
    /// </summary>
    public static bool CouldHelp(Sailings sailings, Pricing plan)
    {
        double[][] floors = new RelaxedLimits(sailings, null).Floor;
        bool IsShorter(int site, Harbour tank) =>
            plan.Stock[site]
                .Zip(floors[site])
                .Any(at => Math.Min(at.Second, tank.MinStock) - at.First > TankerRules.Tolerance);
        return sailings
            .Network.Harbours.Index()
            .Any(at => at.Item.Role == HarbourRole.Customer && IsShorter(at.Index, at.Item));
    }

    /// <summary>
    /// Measures each customer's stock from its floor, so that shortage becomes backlog, and makes that backlog dear.
    /// </summary>
    /// <param name="sailings">The network.</param>
    /// <param name="shortagePrice">See <see cref="LagrangianTuning.ShortagePrice"/>.</param>
    public static TankerScenario Of(Sailings sailings, double shortagePrice)
    {
        Harbour Rationed(Harbour tank, int index) =>
            tank with
            {
                Stock = tank.Stock - tank.MinStock,
                MinStock = Math.Min(0, sailings.UnservedStock[index].Min() - tank.MinStock),
                MaxStock = tank.MaxStock - tank.MinStock,
                BacklogCost = shortagePrice * (sailings.UnitCost + tank.HoldingCost),
                EndingStock = null,
            };
        IEnumerable<Harbour> harbours = sailings.Network.Harbours.Select(
            (harbour, index) => harbour.Role == HarbourRole.Customer ? Rationed(harbour, index) : harbour
        );
        return sailings.Network.Scenario with { Harbours = [.. harbours] };
    }
}
