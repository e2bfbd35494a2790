using Scheduler.Contracts;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Forecasts;

/// <summary>What has been learnt of one site.</summary>
/// <param name="Report">What a plan says of it.</param>
internal sealed record SiteLesson(SiteForecast Report)
{
    /// <summary>What is added to its stated demand, by absolute period.</summary>
    public Dictionary<int, LearntDemand> Changes { get; init; } = [];

    /// <summary>Null while its record is too short.</summary>
    public LearntErrors? Errors { get; init; }
}

/// <summary>How wrong a site's demand may still be over a horizon.</summary>
/// <param name="StdDev">The standard deviation of each period's.</param>
/// <param name="Growth">That of 1, 2, 3… periods together, as a multiple of one period's.</param>
internal sealed record LearntErrors(double[] StdDev, double[] Growth);
