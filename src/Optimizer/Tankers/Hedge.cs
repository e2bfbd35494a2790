using Optimizer.Hedging;

namespace Optimizer.Tankers;

/// <summary>The expected cost of each customer's stock, which a hedged plan minimises in place of holding and backlog.</summary>
internal sealed class Hedge
{
    // Against holding alone this price keeps a stock within its limits in 98% of periods.
    private const double BreachInHoldingCosts = 49;

    private readonly StockCurve?[]?[] _curves;

    public Hedge(Network network, bool hedged)
    {
        _curves = [.. network.Harbours.Select((tank, index) => hedged && tank is { Role: HarbourRole.Customer, StdDev: not null } ? CurvesOf(network, index) : null)];
        Any = Enumerable.Range(0, _curves.Length).Any(Covers);
    }

    public bool Any { get; }

    public bool Covers(int harbour) => _curves[harbour]?.Any(curve => curve is not null) == true;

    /// <summary>It includes the terminal value of backlog. Null where the stock is certain.</summary>
    public StockCurve? Curve(int harbour, int period) => _curves[harbour]?[period];

    /// <summary>The highest safety stock of any period.</summary>
    public double MostSafetyStock(int harbour) => _curves[harbour]?.Max(curve => Math.Max(0, curve?.Cheapest ?? 0)) ?? 0;

    private static StockCurve?[] CurvesOf(Network network, int harbour)
    {
        Harbour tank = network.Harbours[harbour];
        Lane[] laden = [.. network.LanesTo[harbour].Select(lane => network.Lanes[lane]).Where(lane => lane.Laden)];
        int leadTime = laden.Select(lane => lane.Lead).DefaultIfEmpty(network.Periods).Min();

        // A tank that costs nothing to fill or to empty is still worth keeping within its limits: a unit outside costs a unit's passage.
        double breach = Math.Max(tank.BacklogCost, BreachInHoldingCosts * tank.HoldingCost) is > 0 and double price
            ? price
            : laden.Select(lane => network.SailingCost(lane, 0) / network.Types[lane.Type].Capacity).DefaultIfEmpty(0).Min();
        return
        [
            .. Enumerable.Range(1, network.Periods).Select(period => ForecastErrors.OfStock(tank.StdDev, period, leadTime) is > TankerRules.Tolerance and double stdDev
                ? new StockCurve(
                    stdDev, tank.HoldingCost, tank.BacklogCost + (period == network.Periods ? network.Terminal.OfBacklog(harbour) : 0), tank.MinStock, tank.MaxStock, breach)
                : null),
        ];
    }
}
