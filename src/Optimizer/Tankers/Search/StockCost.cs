using System.Runtime.CompilerServices;
using Optimizer.Hedging;

namespace Optimizer.Tankers.Search;

/// <summary>The convex cost of one tank's stock as one period closes, penalties included.</summary>
/// <param name="Holding">For each unit above zero.</param>
/// <param name="Backlog">For each unit below zero.</param>
/// <param name="Floor">The least stock.</param>
/// <param name="Top">The most stock.</param>
/// <param name="Ending">
/// The stock that is asked for; NaN where any will do. Every comparison with NaN is false, which spares the hot loops a
/// test.
/// </param>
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
    // Half the checker's tolerance, so that rounding noise is no violation and no violation is missed.
    public const double Tolerance = TankerRules.Tolerance / 2;

    public bool HasEnding => !double.IsNaN(Ending);

    /// <summary>Only a source has one, so only the oil's flow prices it, and <see cref="At"/> leaves it out.</summary>
    public Reserve Reserve { get; init; }

    public static StockCost Of(Sailings sailings, int store, int period)
    {
        OilStore tank = sailings.Network.Stores[store];
        double? ending = period == sailings.Network.Periods - 1 ? tank.EndingStock : null;
        return new StockCost(
            tank.HoldingCost,
            sailings.Network.BacklogPrice(store, period),
            tank.Floor(period),
            tank.Top(period),
            ending ?? double.NaN,
            sailings.Network.StockCurves.Curve(store, period)
        )
        {
            Reserve = sailings.Network.Terminal.ReserveOf(store, period),
        };
    }

    /// <summary>The cost of a stock. <paramref name="violation"/> is the total by which it passes limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double stock, ViolationPenalties penalties, out double violation)
    {
        double cost =
            Expected is not null ? Expected.At(stock)
            : stock > 0 ? Holding * stock
            : -Backlog * stock;
        violation = 0;
        if (stock < Floor - Tolerance)
        {
            violation = Floor - stock;
            cost += penalties.Floor * violation;
        }
        else if (stock > Top + Tolerance)
        {
            violation = stock - Top;
            cost += penalties.Top * violation;
        }

        if (Math.Abs(stock - Ending) > Tolerance)
        {
            violation += Math.Abs(stock - Ending);
            cost += penalties.Ending * Math.Abs(stock - Ending);
        }

        return cost;
    }

    /// <summary>The cost of one more unit, at a stock that lies on no kink.</summary>
    public double Slope(double stock, ViolationPenalties penalties)
    {
        double slope = Expected?.Slope(stock) ?? (stock > 0 ? Holding : -Backlog);
        slope -= stock < Reserve.Level ? Reserve.Price : 0;
        slope -= stock < Floor ? penalties.Floor : 0;
        slope += stock > Top ? penalties.Top : 0;
        return HasEnding ? slope + (Math.Sign(stock - Ending) * penalties.Ending) : slope;
    }
}
