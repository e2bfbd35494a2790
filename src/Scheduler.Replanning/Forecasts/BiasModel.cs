namespace Scheduler.Replanning.Forecasts;

/// <summary>
/// One model of a forecast's errors, as a Kalman filter: error = bias + noise, and next bias = fade · bias + shock.
/// Variances are multiples of that of a period's noise and shock together, which <see cref="Scale"/> estimates.
/// </summary>
internal struct BiasModel
{
    private readonly double _logPrior;

    // Σ log(predicted variance) and Σ innovation² / predicted variance, each term discounted by the memory.
    private double _logVariances;
    private double _squaredInnovations;

    /// <param name="fade">The share of the bias that is left one period later.</param>
    /// <param name="shock">The shock's share of the variance.</param>
    /// <param name="prior">The model's probability before any error is seen.</param>
    public BiasModel(double fade, double shock, double prior)
    {
        (Fade, Shock, _logPrior) = (fade, shock, Math.Log(prior));
        BiasVariance = fade < 1 ? shock / (1 - (fade * fade)) : LearningTuning.LastingBiasVariance;
    }

    public double Fade { get; }

    /// <summary>The variance that a period adds to the bias.</summary>
    public double Shock { get; }

    /// <summary>The variance of a period's noise.</summary>
    public readonly double Noise => 1 - Shock;

    public double Bias { get; set; }

    /// <summary>The variance of <see cref="Bias"/>.</summary>
    public double BiasVariance { get; private set; }

    /// <summary>The estimated unit of its variances, given the discounted number of errors.</summary>
    public readonly double Scale(double errors, double leastVariance) => (_squaredInnovations / errors) + leastVariance;

    /// <summary>log(prior × likelihood), with the unknown scale integrated out.</summary>
    public readonly double LogPosterior(double errors, double leastVariance) =>
        _logPrior - ((_logVariances + (errors * Math.Log(Scale(errors, leastVariance)))) / 2);

    public void Advance(double periods)
    {
        double left = periods == 1 ? Fade : Math.Pow(Fade, periods);
        Bias *= left;
        BiasVariance =
            (left * left * BiasVariance) + (Shock * (Fade < 1 ? (1 - (left * left)) / (1 - (Fade * Fade)) : periods));
    }

    /// <summary>The variance of a span's error.</summary>
    /// <param name="size">How many periods' bias it has.</param>
    /// <param name="noise">How many periods' noise.</param>
    public readonly double VarianceOf(double size, double noise) => (size * size * BiasVariance) + (Noise * noise);

    /// <param name="error">By how much more a span used than was forecast.</param>
    /// <param name="size">How many periods' bias it has.</param>
    /// <param name="noise">How many periods' noise.</param>
    /// <param name="memory">The weight left to the errors before it.</param>
    public void Observe(double error, double size, double noise, double memory)
    {
        double innovation = error - (size * Bias),
            variance = VarianceOf(size, noise),
            gain = size * BiasVariance / variance;
        _logVariances = (memory * _logVariances) + Math.Log(variance);
        _squaredInnovations = (memory * _squaredInnovations) + (innovation * innovation / variance);
        Bias += gain * innovation;
        BiasVariance *= 1 - (gain * size);
    }
}
