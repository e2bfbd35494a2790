using Optimizer.Hedging;

namespace Optimizer.Tankers;

/// <summary>
/// The cost of each tank's stock where that is more than holding and backlog: its expectation in a hedged plan, and the
/// price of falling below a target.
/// </summary>
internal sealed class StockCurves
{
    // In periods of holding cost. By the newsvendor ratio 49 / (49 + 1), it keeps a stock within its limits in 98% of
    // periods.
    private const double BreachInHoldingCosts = 49;

    // Where hurrying a unit costs this many periods of holding it, half of an error's variance is left.
    private const double HalfLeftAt = 0.3;

    // At [store][period]. Null for a store, and for a period, that is certain and has no target.
    private readonly StockCurve?[]?[] _curves;

    /// <param name="network">The network.</param>
    /// <param name="steering">The options of the solve; null for the cost alone.</param>
    public StockCurves(Network network, SolveOptions? steering)
    {
        var chains = new Lazy<SupplyChains>(() => new SupplyChains(network));
        _curves = new StockCurve?[]?[network.Stores.Length];
        foreach (OilStore tank in steering is null ? [] : network.Stores)
        {
            bool hedged = steering!.Hedged && tank is { Role: HarbourRole.Customer, Tank.StdDev: not null };
            if (hedged || tank.Tank?.TargetStock is { Cost: > 0 })
            {
                _curves[tank.Index] = CurvesOf(network, tank, hedged ? chains.Value : null);
            }
        }

        Any = Enumerable.Range(0, _curves.Length).Any(Covers);
    }

    public bool Any { get; }

    public bool Covers(int store) => _curves[store]?.Any(curve => curve is not null) == true;

    /// <summary>It includes the terminal value of backlog. Null where holding and backlog are all.</summary>
    public StockCurve? Curve(int store, int period) => _curves[store]?[period];

    /// <summary>The highest safety stock of any period.</summary>
    public double MostSafetyStock(int store) => _curves[store]?.Max(curve => Math.Max(0, curve?.Cheapest ?? 0)) ?? 0;

    /// <summary>The price of each unit by which an error takes a stock outside its tank's limits.</summary>
    public static double BreachPriceOf(OilStore tank) =>
        Math.Max(tank.BacklogCost, BreachInHoldingCosts * tank.HoldingCost);

    // The chains are null for a tank that has a target and no hedge.
    private static StockCurve?[] CurvesOf(Network network, OilStore tank, SupplyChains? chains)
    {
        Lane[] laden = chains?.LanesTo[tank.Index] ?? [];
        double[] remaining = chains is null ? [] : Uncorrected(network, tank, laden, chains);
        double breach = BreachPrice(network, tank, laden);
        TargetStock? target = tank.Tank!.TargetStock;
        double[]? cover = target?.Cover(tank.Tank.Demand, network.Periods, network.Scenario.Calendar);
        var curves = new StockCurve?[network.Periods];
        for (int period = 0; period < network.Periods; period++)
        {
            double stdDev = ForecastErrors.OfStock(tank.Tank.StdDev, period + 1, remaining);
            double backlog = network.BacklogPrice(tank.Index, period);

            // A producing tank's reserve takes the target's place as the horizon ends.
            bool targeted = cover?[period] > 0 && network.Terminal.ReserveOf(tank.Index, period).Price == 0;
            if (stdDev > TankerRules.Tolerance || targeted)
            {
                curves[period] = new StockCurve(
                    stdDev > TankerRules.Tolerance ? stdDev : 0,
                    tank.HoldingCost,
                    backlog,
                    tank.Floor(period),
                    tank.Top(period),
                    breach,
                    targeted ? (tank.StockFor(cover![period], period), TargetPrice(network, tank, period)) : default
                );
            }
        }

        return curves;
    }

    // A target is worth keeping where its price is above the holding cost. What it lacks at the horizon's end must be
    // brought later, so that is charged too, or every draft would end by draining the tank.
    private static double TargetPrice(Network network, OilStore tank, int period)
    {
        double price = tank.Tank!.TargetStock!.Cost;
        return period == network.Periods - 1 && price > tank.HoldingCost
            ? price + network.Terminal.OfBacklog(tank.Index)
            : price;
    }

    // Where holding and backlog are both free, it is the cheapest freight for a unit, so that the limits still matter.
    private static double BreachPrice(Network network, OilStore tank, Lane[] laden)
    {
        double price = BreachPriceOf(tank);
        double Freight(Lane lane) => network.SailingCost(lane, 0) / lane.Load;
        return price > 0 ? price : laden.Select(Freight).DefaultIfEmpty(0).Min();
    }

    /// <summary>The multiple of an error's variance that is still in the stock, by the error's age in periods.</summary>
    /// <remarks>
    /// None is left once the cheapest route has had time to make up for it, and all until the quickest has. In between,
    /// the dearer it is to hurry against holding a unit, the more is left. Where some source has no limit, only such
    /// sources count, because a limited one may have no oil to spare.
    /// </remarks>
    private static double[] Uncorrected(Network network, OilStore tank, Lane[] laden, SupplyChains chains)
    {
        Lane[] open = [.. laden.Where(lane => lane.Open.Contains(true))];
        Lane[] unlimited =
        [
            .. open.Where(lane =>
                network.Stores[lane.Source] is { IsBottomless: true, Contract: null or { Limit: null } }
            ),
        ];
        Lane[] lanes = unlimited.Length > 0 ? unlimited : open;
        double ShareLeft(int age)
        {
            Lane[] inTime = [.. lanes.Where(lane => lane.Lead < age)];
            if (inTime.Length == 0)
            {
                return 1;
            }

            double premium = inTime.Min(chains.UnitCost) - lanes.Min(chains.UnitCost);
            return premium > 0 ? premium / (premium + (HalfLeftAt * tank.HoldingCost)) : 0;
        }

        return
        [
            .. Enumerable
                .Range(0, network.Periods)
                .Select(age => ShareLeft(age) * ForecastErrors.VarianceAdded(tank.Tank!.ErrorGrowth, age)),
        ];
    }
}
