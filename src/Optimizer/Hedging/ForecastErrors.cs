namespace Optimizer.Hedging;

/// <summary>
/// The uncertainty of a stock that is planned again in every period, from the errors in its forecast.
/// </summary>
internal static class ForecastErrors
{
    /// <summary>The safety stock, in standard deviations, that avoids a shortage in 95% of periods.</summary>
    public const double SafetyFactor = 1.645;

    /// <summary>The standard deviation of a closing stock, with errors independent between periods.</summary>
    /// <remarks>
    /// An order placed <paramref name="leadTime"/> periods before corrects every earlier error, so only the later ones
    /// count.
    /// </remarks>
    public static double OfStock(Series? stdDev, int period, int leadTime) =>
        OfStock(stdDev, period, [.. Enumerable.Repeat(1.0, Math.Min(period, leadTime + 1))]);

    /// <summary>
    /// The same, given the share of each period's variance that is not yet corrected, from that period backwards.
    /// </summary>
    public static double OfStock(Series? stdDev, int period, double[] remaining)
    {
        double variance = 0;
        for (int age = 0; age < Math.Min(period, remaining.Length) && stdDev is not null; age++)
        {
            variance += remaining[age] * stdDev[period - age] * stdDev[period - age];
        }

        return Math.Sqrt(variance);
    }

    /// <summary>
    /// The variance that one more period adds to the error of so many before it, as a multiple of its own. It is 1
    /// where errors are independent, and more where a forecast stays wrong in one direction.
    /// </summary>
    public static double VarianceAdded(Series? errorGrowth, int before) =>
        errorGrowth is null
            ? 1
            : Math.Max(0, Math.Pow(errorGrowth[before + 1], 2) - (before == 0 ? 0 : Math.Pow(errorGrowth[before], 2)));
}
