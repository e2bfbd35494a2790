using System.Runtime.CompilerServices;
using Optimizer.Hedging;

namespace Optimizer.Tankers.Search;

/// <summary>
/// What the search pays for each unit by which a limit gives way. The steps between them give the order in which limits
/// yield.
/// </summary>
internal sealed class ViolationPenalties
{
    private const double Step = 30;

    public ViolationPenalties(Sailings sailings)
    {
        Network network = sailings.Network;
        double keeping = network.Harbours.Max(harbour => Math.Max(harbour.HoldingCost, harbour.BacklogCost));
        Ending = Step * ((10 * sailings.UnitCost) + (network.Periods * keeping));
        Floor = Step * Ending;
        PinnedUnit = network.Periods * Floor;
        PinnedTanker = PinnedUnit * sailings.Capacity.DefaultIfEmpty(1).Max();
        Top = Step * (network.Targets.AnyPinned ? PinnedUnit : Floor);
        Hire = Top * sailings.Capacity.DefaultIfEmpty(1).Max();
    }

    public double Ending { get; }

    public double Floor { get; }

    /// <summary>
    /// For each unit pumped against a pin: as much as the shortage that it could save in every period.
    /// </summary>
    public double PinnedUnit { get; }

    public double PinnedTanker { get; }

    public double Top { get; }

    /// <summary>For each tanker and period.</summary>
    public double Hire { get; }
}

/// <summary>The convex cost of one tank's stock as one period closes, penalties included.</summary>
/// <param name="Holding">For each unit above zero.</param>
/// <param name="Backlog">For each unit below zero.</param>
/// <param name="Floor">The least stock.</param>
/// <param name="Top">The most stock.</param>
/// <param name="Ending">The stock that is asked for; NaN where any will do.</param>
/// <param name="Expected">Where the stock is uncertain, what takes the place of holding and backlog.</param>
internal readonly record struct StockCost(
    double Holding,
    double Backlog,
    double Floor,
    double Top,
    double Ending,
    StockCurve? Expected
)
{
    // Half the checker's tolerance, so that rounding noise is no breach and no breach is missed.
    public const double Slack = TankerRules.Tolerance / 2;

    public static StockCost Of(Sailings sailings, int harbour, int period)
    {
        Harbour tank = sailings.Network.Harbours[harbour];
        double? ending = period == sailings.Network.Periods - 1 ? tank.EndingStock : null;
        return new StockCost(
            tank.HoldingCost,
            sailings.BacklogPrice(harbour, period),
            tank.MinStock,
            tank.MaxStock,
            ending ?? double.NaN,
            sailings.Network.Hedge.Curve(harbour, period)
        );
    }

    /// <summary>The cost of a stock. <paramref name="breach"/> is the total by which it passes limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double stock, ViolationPenalties penalties, out double breach)
    {
        double cost =
            Expected is not null ? Expected.At(stock)
            : stock > 0 ? Holding * stock
            : -Backlog * stock;
        breach = 0;
        if (stock < Floor - Slack)
        {
            cost += penalties.Floor * (breach = Floor - stock);
        }
        else if (stock > Top + Slack)
        {
            cost += penalties.Top * (breach = stock - Top);
        }

        if (Math.Abs(stock - Ending) > Slack)
        {
            breach += Math.Abs(stock - Ending);
            cost += penalties.Ending * Math.Abs(stock - Ending);
        }

        return cost;
    }

    /// <summary>The cost of one more unit, at a stock that lies on no kink.</summary>
    public double Slope(double stock, ViolationPenalties penalties) =>
        (Expected?.Slope(stock) ?? (stock > 0 ? Holding : -Backlog))
        + (
            stock < Floor ? -penalties.Floor
            : stock > Top ? penalties.Top
            : 0
        )
        + (
            stock < Ending ? -penalties.Ending
            : stock > Ending ? penalties.Ending
            : 0
        );
}
