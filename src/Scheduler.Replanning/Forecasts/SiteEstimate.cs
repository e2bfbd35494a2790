namespace Scheduler.Replanning.Forecasts;

/// <summary>What a site's past says of its coming demand.</summary>
internal sealed record SiteEstimate
{
    /// <summary>What to add to the forecast, by period from the last span's end.</summary>
    public required Dictionary<int, double> Corrections { get; init; }

    /// <summary>By how much more a coming period will use than its forecast.</summary>
    public required double Bias { get; init; }

    /// <summary>The same as a share of that forecast; null where that is 0.</summary>
    public required double? BiasShare { get; init; }

    /// <summary>The share of the bias that is left one period later.</summary>
    public required double Fade { get; init; }

    /// <summary>The standard deviation of an ordinary period's error.</summary>
    public required double Error { get; init; }

    public required LearntErrors Errors { get; init; }

    /// <summary>Whether the bias is too steady to be chance.</summary>
    public required bool IsSignificant { get; init; }

    public bool HasDrifted => IsSignificant && Math.Abs(BiasShare ?? 1) >= LearningTuning.DriftShare;

    /// <summary>About the most that a period draws. It sets the digits to which figures are rounded.</summary>
    public required double Magnitude { get; init; }
}
