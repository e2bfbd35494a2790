using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Turns a scenario whose customers cannot all be served into one that has plans, and whose cheap plans have the least
/// shortage.
/// </summary>
/// <remarks>
/// Its multipliers say who should get scarce tankers and oil, which no local search under a penalty can work out.
/// </remarks>
internal static class Rationing
{
    private const double ShortageInUnitCosts = 100;

    /// <summary>
    /// Whether a plan leaves some customer shorter than it would be with the whole network to itself.
    /// </summary>
    public static bool CouldHelp(Sailings sailings, Pricing plan)
    {
        double[][] floors = new RelaxedLimits(sailings, null).Floor;
        return sailings.Sites.Any(site =>
            sailings.Network.Harbours[site].Role == HarbourRole.Customer
            && plan.Stock[site]
                .Zip(floors[site], (stock, floor) => Math.Min(floor, sailings.Network.Harbours[site].MinStock) - stock)
                .Max() > TankerRules.Tolerance
        );
    }

    /// <summary>
    /// Measures each customer's stock from its floor, so that shortage becomes backlog, and makes that backlog dear.
    /// </summary>
    public static TankerScenario Of(Sailings sailings) =>
        sailings.Network.Scenario with
        {
            Harbours =
            [
                .. sailings.Network.Harbours.Select(
                    (harbour, index) =>
                        harbour.Role != HarbourRole.Customer
                            ? harbour
                            : harbour with
                            {
                                Stock = harbour.Stock - harbour.MinStock,
                                MinStock = Math.Min(0, sailings.UnservedStock[index].Min() - harbour.MinStock),
                                MaxStock = harbour.MaxStock - harbour.MinStock,
                                BacklogCost = ShortageInUnitCosts * (sailings.UnitCost + harbour.HoldingCost),
                                EndingStock = null,
                            }
                ),
            ],
        };
}
