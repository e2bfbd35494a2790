using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Files;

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
        bool IsShorter(OilStore tank) =>
            Enumerable
                .Range(0, sailings.Network.Periods)
                .Any(period =>
                    Math.Min(floors[tank.Index][period], tank.Floor(period)) - plan.Stock[tank.Index][period]
                    > TankerRules.Tolerance
                );
        return sailings.Network.Stores.Any(store => store.Role == HarbourRole.Customer && IsShorter(store));
    }

    /// <summary>
    /// Measures each customer's stock from its floor, so that shortage becomes backlog, and makes that backlog dear.
    /// </summary>
    /// <param name="sailings">The network.</param>
    /// <param name="shortagePrice">See <see cref="LagrangianTuning.ShortagePrice"/>.</param>
    public static TankerScenario Of(Sailings sailings, double shortagePrice)
    {
        Network network = sailings.Network;
        Tank Rationed(Tank tank)
        {
            int store = network.StoreIndex[tank.Id];
            Series Over(Func<int, double> value) => Series.Of(Enumerable.Range(1, network.Periods).Select(value));

            // A floor that rises then draws on the stock as demand does.
            double Rise(int period) => period > 1 ? tank.MinStock[period] - tank.MinStock[period - 1] : 0;
            return tank with
            {
                Stock = tank.Stock - tank.MinStock[1],
                Demand = Over(period => (tank.Demand?[period] ?? 0) + Rise(period)),
                MinStock = Series.Constant(
                    Math.Min(
                        0,
                        Over(period => sailings.FirmStock[store][period - 1] - tank.MinStock[period]).Values.Min()
                    )
                ),
                MaxStock = Over(period => tank.MaxStock[period] - tank.MinStock[period]),
                BacklogCost =
                    shortagePrice
                    * (sailings.OilScale + sailings.OilLevel + tank.HoldingCost + (tank.Spot?.Cost.Values.Max() ?? 0)),
                EndingStock = null,
            };
        }

        return network.Scenario with
        {
            Harbours =
            [
                .. network.Harbours.Select(harbour =>
                    harbour.Role == HarbourRole.Customer ? harbour.WithTanks(Rationed) : harbour
                ),
            ],
        };
    }
}
