namespace Optimizer.Hedging;

/// <summary>What errors in a forecast do to a stock that is planned again in every period.</summary>
internal static class ForecastErrors
{
    /// <summary>The deviations of safety stock that avoid a shortage in 95% of periods.</summary>
    public const double SafetyFactor = 1.645;

    /// <summary>The standard deviation of a closing stock, with errors independent between periods.</summary>
    /// <remarks>What leaves <paramref name="leadTime"/> periods before makes up for every earlier error, so only the later ones count.</remarks>
    public static double OfStock(Series? stdDev, int period, int leadTime)
    {
        double variance = 0;
        for (int drawn = Math.Max(1, period - leadTime); drawn <= period && stdDev is not null; drawn++)
        {
            variance += stdDev[drawn] * stdDev[drawn];
        }

        return Math.Sqrt(variance);
    }
}
