namespace Scheduler.Replanning.Forecasts;

/// <summary>
/// One account of a forecast's errors, as a Kalman filter: error = bias + noise, and next bias = fade · bias + shock.
/// Variances are multiples of that of a period's noise and shock together, which <see cref="Scale"/> estimates.
/// </summary>
internal struct BiasModel
{
    private readonly double _logPrior;

    // Σ log(predicted variance) and Σ surprise² / predicted variance, with older errors forgotten in part.
    private double _logVariances;
    private double _surprises;

    /// <param name="fade">The share of the bias that is left one period later.</param>
    /// <param name="shock">The shock's share of the variance.</param>
    /// <param name="prior">The belief in this account before any error is seen.</param>
    public BiasModel(double fade, double shock, double prior)
    {
        (Fade, Shock, _logPrior) = (fade, shock, Math.Log(prior));
        Doubt = fade < 1 ? shock / (1 - (fade * fade)) : LearningTuning.DoubtOfLastingBias;
    }

    public double Fade { get; }

    /// <summary>The variance that a period adds to the bias.</summary>
    public double Shock { get; }

    /// <summary>The variance of a period's noise.</summary>
    public readonly double Noise => 1 - Shock;

    public double Bias { get; set; }

    /// <summary>The variance of <see cref="Bias"/>.</summary>
    public double Doubt { get; private set; }

    /// <summary>The unit of its variances, from so many errors.</summary>
    public readonly double Scale(double errors, double leastVariance) => (_surprises / errors) + leastVariance;

    /// <summary>log(prior × likelihood), with the unknown scale integrated out.</summary>
    public readonly double Evidence(double errors, double leastVariance) =>
        _logPrior - ((_logVariances + (errors * Math.Log(Scale(errors, leastVariance)))) / 2);

    public void Advance(double periods)
    {
        double left = periods == 1 ? Fade : Math.Pow(Fade, periods);
        Bias *= left;
        Doubt = (left * left * Doubt) + (Shock * (Fade < 1 ? (1 - (left * left)) / (1 - (Fade * Fade)) : periods));
    }

    /// <summary>The variance of a span's error.</summary>
    /// <param name="size">How many periods' bias it has.</param>
    /// <param name="noise">How many periods' noise.</param>
    public readonly double VarianceOf(double size, double noise) => (size * size * Doubt) + (Noise * noise);

    /// <param name="error">By how much more a span used than was forecast.</param>
    /// <param name="size">How many periods' bias it has.</param>
    /// <param name="noise">How many periods' noise.</param>
    /// <param name="memory">The weight left to the errors before it.</param>
    public void Observe(double error, double size, double noise, double memory)
    {
        double surprise = error - (size * Bias),
            variance = VarianceOf(size, noise),
            gain = size * Doubt / variance;
        _logVariances = (memory * _logVariances) + Math.Log(variance);
        _surprises = (memory * _surprises) + (surprise * surprise / variance);
        Bias += gain * surprise;
        Doubt *= 1 - (gain * size);
    }
}
