namespace Scheduler.Replanning.Forecasts;

/// <summary>The numbers by which a site's forecast is learnt. docs/forecasts.md has the method.</summary>
internal static class LearningTuning
{
    /// <summary>With fewer spans of use than this, nothing is corrected and the errors are those of <c>hedged</c>.</summary>
    public const int LeastSpans = 4;

    /// <summary>The prior probability that a forecast has no bias. It keeps noise from being corrected.</summary>
    public const double UnbiasedPrior = 0.3;

    /// <summary>The prior probability that a forecast's ordinary ups and downs are noise.</summary>
    public const double LevelledPrior = 0.2;

    /// <summary>A forecast's move by more than this share of its ordinary level is always followed.</summary>
    public const double MostLevelled = 0.3;

    /// <summary>The variance of a bias that does not fade, before any reading, as a multiple of a period's error.</summary>
    public const double LastingBiasVariance = 10;

    /// <summary>The weight left to a span when the next one comes, in the recent past: about seven spans count.</summary>
    public const double ShortMemory = 0.85;

    /// <summary>The same over the whole record, in which the oldest span keeps a third of its weight.</summary>
    public const double LongMemory = 0.98;

    /// <summary>
    /// The factor on the variance that comes of a bias. Its size is estimated from few errors, so it has the longer tails of
    /// Student's t.
    /// </summary>
    public const double BiasTails = 1.3;

    /// <summary>A lone error counts for at most so many deviations. It may be a mistyped reading.</summary>
    public const double OutlierDeviations = 4;

    /// <summary>An error is never taken to be smaller than this share of the demand.</summary>
    public const double LeastError = 0.005;

    /// <summary>
    /// The weight of the modelled variance against the measured one, as a number of independent errors.
    /// </summary>
    public const double ModelWeight = 30;

    /// <summary>
    /// The weight of the setting <c>ForecastError</c> against the learnt error, as a number of spans.
    /// </summary>
    public const double SettingWeight = 12;

    /// <summary>
    /// A revision reduces the bias only if it is this many times the size of the forecast's usual revisions.
    /// </summary>
    public const double UnusualRevision = 3;

    /// <summary>A forecast has drifted if its bias is significant, and at least this share of it.</summary>
    public const double DriftShare = 0.1;

    /// <summary>A bias is significant at this many standard deviations of its estimate.</summary>
    public const double DriftDeviations = 2;

    /// <summary>The shares of a bias that may be left one period later.</summary>
    public static readonly double[] Fades = [0.6, 0.85, 0.95, 1];

    /// <summary>The shares of a period's new variance that may go into the bias. The rest is noise.</summary>
    public static readonly double[] Shocks = [0.003, 0.02, 0.08, 0.25, 0.6, 0.95];
}
