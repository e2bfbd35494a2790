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

    private readonly StockCurve?[]?[] _curves;

    public Hedge(Network network, bool hedged)
    {
        var chains = new Lazy<SupplyChains>(() => new SupplyChains(network));
        _curves =
        [
            .. network.Harbours.Select(
                (tank, index) =>
                    hedged && tank is { Role: HarbourRole.Customer, StdDev: not null }
                        ? CurvesOf(network, index, chains.Value)
                        : null
            ),
        ];
        Any = Enumerable.Range(0, _curves.Length).Any(Covers);
    }

    public bool Any { get; }

    public bool Covers(int harbour) => _curves[harbour]?.Any(curve => curve is not null) == true;

    /// <summary>It includes the terminal value of backlog. Null where the stock is certain.</summary>
    public StockCurve? Curve(int harbour, int period) => _curves[harbour]?[period];

    /// <summary>The highest safety stock of any period.</summary>
    public double MostSafetyStock(int harbour) =>
        _curves[harbour]?.Max(curve => Math.Max(0, curve?.Cheapest ?? 0)) ?? 0;

    private static StockCurve?[] CurvesOf(Network network, int harbour, SupplyChains chains)
    {
        Harbour tank = network.Harbours[harbour];
        Lane[] laden = chains.LanesTo[harbour];
        double[] remaining = Uncorrected(network, tank, laden, chains);

        // A tank that costs nothing to fill or to empty is still worth keeping within its limits: a unit outside costs
        // a unit's passage.
        double breach = Math.Max(tank.BacklogCost, BreachInHoldingCosts * tank.HoldingCost) is > 0 and double price
            ? price
            : laden
                .Select(lane => network.SailingCost(lane, 0) / network.Types[lane.Type].Capacity)
                .DefaultIfEmpty(0)
                .Min();
        return
        [
            .. Enumerable
                .Range(1, network.Periods)
                .Select(period =>
                    ForecastErrors.OfStock(tank.StdDev, period, remaining) is > TankerRules.Tolerance and double stdDev
                        ? new StockCurve(
                            stdDev,
                            tank.HoldingCost,
                            tank.BacklogCost + (period == network.Periods ? network.Terminal.OfBacklog(harbour) : 0),
                            tank.MinStock,
                            tank.MaxStock,
                            breach
                        )
                        : null
                ),
        ];
    }

    /// <summary>The share of an error's variance that is still in the stock, by the error's age in periods.</summary>
    /// <remarks>
    /// None is left once the cheapest route has had time to make up for it, and all until the quickest has. In between,
    /// the dearer it is to hurry against holding a unit, the more is left. Where some source has no limit, only such
    /// sources count: the others' oil is spoken for.
    /// </remarks>
    private static double[] Uncorrected(Network network, Harbour tank, Lane[] laden, SupplyChains chains)
    {
        Lane[] open = [.. laden.Where(lane => lane.Open.Contains(true))];
        Lane[] lanes = open.Where(lane => network.Harbours[lane.From] is { Role: HarbourRole.Supply, Supply: null })
            .ToArray()
            is [_, ..] endless
            ? endless
            : open;
        double Cheapest(int within) =>
            lanes
                .Where(lane => lane.Lead <= within)
                .Select(chains.Freight)
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
        return
        [
            .. Enumerable
                .Range(0, network.Periods)
                .Select(age =>
                    Cheapest(age - 1) is < double.PositiveInfinity and double hurried
                        ? hurried - Cheapest(int.MaxValue) is > 0 and double premium
                            ? premium / (premium + (HalfLeftAt * tank.HoldingCost))
                            : 0
                        : 1
                ),
        ];
    }
}
