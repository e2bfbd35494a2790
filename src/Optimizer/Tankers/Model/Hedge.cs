using Optimizer.Hedging;

namespace Optimizer.Tankers;

/// <summary>
/// The expected cost of each customer's stock, which a hedged plan minimises in place of holding and backlog.
/// </summary>
internal sealed class Hedge
{
    // Against holding alone this price keeps a stock within its limits in 98% of periods.
    private const double BreachInHoldingCosts = 49;

    // Where hurrying a unit costs this many periods of holding it, half of an error's variance is left.
    private const double HalfLeftAt = 0.3;

    // At [store][period]. Null for a store that is not hedged, and for a period whose stock is certain.
    private readonly StockCurve?[]?[] _curves;

    public Hedge(Network network, bool hedged)
    {
        var chains = new Lazy<SupplyChains>(() => new SupplyChains(network));
        _curves = new StockCurve?[]?[network.Stores.Length];
        foreach ((int index, OilStore tank) in network.Stores.Index())
        {
            if (hedged && tank is { Role: HarbourRole.Customer, Tank.StdDev: not null })
            {
                _curves[index] = CurvesOf(network, index, chains.Value);
            }
        }

        Any = Enumerable.Range(0, _curves.Length).Any(Covers);
    }

    public bool Any { get; }

    public bool Covers(int store) => _curves[store]?.Any(curve => curve is not null) == true;

    /// <summary>It includes the terminal value of backlog. Null where the stock is certain.</summary>
    public StockCurve? Curve(int store, int period) => _curves[store]?[period];

    /// <summary>The highest safety stock of any period.</summary>
    public double MostSafetyStock(int store) => _curves[store]?.Max(curve => Math.Max(0, curve?.Cheapest ?? 0)) ?? 0;

    private static StockCurve?[] CurvesOf(Network network, int store, SupplyChains chains)
    {
        OilStore tank = network.Stores[store];
        Lane[] laden = chains.LanesTo[store];
        double[] remaining = Uncorrected(network, tank, laden, chains);
        double breach = BreachPrice(network, tank, laden);
        var curves = new StockCurve?[network.Periods];
        for (int period = 1; period <= network.Periods; period++)
        {
            double stdDev = ForecastErrors.OfStock(tank.Tank!.StdDev, period, remaining);
            double backlog = tank.BacklogCost + (period == network.Periods ? network.Terminal.OfBacklog(store) : 0);
            if (stdDev > TankerRules.Tolerance)
            {
                curves[period - 1] = new StockCurve(
                    stdDev,
                    tank.HoldingCost,
                    backlog,
                    tank.Floor(period - 1),
                    tank.Top(period - 1),
                    breach
                );
            }
        }

        return curves;
    }

    // The price of a unit outside the tank's limits. Where holding and backlog are both free, it is the cheapest
    // freight for a unit, so that the limits still matter.
    private static double BreachPrice(Network network, OilStore tank, Lane[] laden)
    {
        double price = Math.Max(tank.BacklogCost, BreachInHoldingCosts * tank.HoldingCost);
        double Freight(Lane lane) => network.SailingCost(lane, 0) / lane.Load;
        return price > 0 ? price : laden.Select(Freight).DefaultIfEmpty(0).Min();
    }

    /// <summary>The share of an error's variance that is still in the stock, by the error's age in periods.</summary>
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

        return [.. Enumerable.Range(0, network.Periods).Select(ShareLeft)];
    }
}
