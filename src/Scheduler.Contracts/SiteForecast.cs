namespace Scheduler.Contracts;

/// <summary>How a site's forecast has fared against its use, and what a plan made of it.</summary>
/// <param name="Site">The tank.</param>
/// <param name="Basis">What the plan took as its demand: <c>as-given</c>, <c>corrected</c>, <c>own-use</c> or <c>own-weekly-use</c>.</param>
public sealed record SiteForecast(string Site, string Basis)
{
    /// <summary>How many stretches between readings, or periods with an actual, this rests on.</summary>
    public int Observations { get; init; }

    /// <summary>
    /// By how much more it now uses in a period than is forecast. Null with too few observations, or no forecast.
    /// </summary>
    public double? Bias { get; init; }

    /// <summary>The same in per cent of the forecast; null where that is 0.</summary>
    public double? BiasPercent { get; init; }

    /// <summary>The share of the bias that is expected to be left one period later.</summary>
    public double? Fade { get; init; }

    /// <summary>The standard deviation of the error that is left in one period's demand.</summary>
    public double? Error { get; init; }

    /// <summary>What the plan added to its stated demand over the horizon.</summary>
    public double Correction { get; init; }

    /// <summary>Whether the bias is a tenth of the forecast or more, and too steady to be chance.</summary>
    public bool Drifted { get; init; }
}

/// <summary>What a plan can take as a site's demand.</summary>
public static class ForecastBases
{
    /// <summary>Its forecast, because too little is known of it or the network's file says to trust it.</summary>
    public const string AsGiven = "as-given";

    /// <summary>Its forecast and a correction.</summary>
    public const string Corrected = "corrected";

    /// <summary>Its own past use, because it has no forecast.</summary>
    public const string OwnUse = "own-use";

    /// <summary>The same, by the day of the week.</summary>
    public const string OwnWeeklyUse = "own-weekly-use";
}
