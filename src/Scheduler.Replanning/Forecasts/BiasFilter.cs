using static Scheduler.Replanning.Forecasts.LearningTuning;

namespace Scheduler.Replanning.Forecasts;

/// <summary>
/// Estimates a forecast's bias with a bank of Kalman filters, each weighted by its posterior probability (Bayesian
/// model averaging). One model has no bias, so a correction is made only as far as it has predicted the use better.
/// </summary>
/// <remarks>
/// Half of the other models add their bias to the forecast as given, and half to the levelled forecast: see
/// <see cref="ForecastVariants"/>.
/// </remarks>
internal sealed class BiasFilter
{
    private static readonly int ModelsPerVariant = Fades.Length * Shocks.Length;

    // The levelled variant's models come first, then the given variant's, and last the one with no bias. Within a
    // variant they go by fade and then by shock.
    private readonly BiasModel[] _models =
    [
        .. from prior in (double[])[LevelledPrior, 1 - LevelledPrior - UnbiasedPrior]
        from fade in Fades
        from shock in Shocks
        select new BiasModel(fade, shock, prior / ModelsPerVariant),
        new BiasModel(0, 0, UnbiasedPrior),
    ];

    private readonly double[] _posteriors;
    private readonly double _leastVariance;
    private readonly double _memory;

    // The number of errors seen, each discounted by the memory.
    private double _effectiveCount;
    private int _seen;

    // The sign of the last error if it was an outlier, and otherwise 0.
    private int _lastOutlier;

    /// <param name="moment">When it begins.</param>
    /// <param name="leastError">The least standard deviation of an error; positive.</param>
    /// <param name="memory">The forgetting factor: the weight left to a span when the next one comes.</param>
    public BiasFilter(double moment, double leastError, double memory)
    {
        (Moment, _leastVariance, _memory) = (moment, leastError * leastError, memory);
        _posteriors = new double[_models.Length];
        _posteriors[^1] = 1;
    }

    /// <summary>The moment for which its biases hold, in absolute periods.</summary>
    public double Moment { get; private set; }

    /// <summary>The share of the bias that is left one period later.</summary>
    public double Fade => _models.Zip(_posteriors, (model, posterior) => posterior * model.Fade).Sum();

    public void AdvanceTo(double moment)
    {
        if (moment <= Moment)
        {
            return;
        }

        foreach (ref BiasModel model in _models.AsSpan())
        {
            model.Advance(moment - Moment);
        }

        Moment = moment;
    }

    /// <summary>
    /// Allows for a revision of the forecast. A step in the direction of a bias reduces that bias, at most to zero.
    /// </summary>
    /// <param name="given">The step that it makes in the forecast as given.</param>
    /// <param name="levelled">The step in the levelled one.</param>
    public void Revise(double given, double levelled)
    {
        for (int index = 0; index < _models.Length; index++)
        {
            double bias = _models[index].Bias;
            _models[index].Bias -= Math.Clamp(
                index < ModelsPerVariant ? levelled : given,
                Math.Min(0, bias),
                Math.Max(0, bias)
            );
        }
    }

    /// <summary>The mean and the standard deviation of the use under a forecast, over all models.</summary>
    /// <param name="forecast">The forecast.</param>
    /// <param name="noise">How many periods' noise to count.</param>
    public (double Use, double Deviation) Expect(ForecastVariants forecast, double noise)
    {
        (double mean, double square) = (0, 0);
        for (int index = 0; index < _models.Length; index++)
        {
            ref BiasModel model = ref _models[index];
            (double quantity, double size) = VariantOf(forecast, index);
            double above = quantity + (size * model.Bias) - forecast.Given;
            mean += _posteriors[index] * above;
            square += _posteriors[index] * ((above * above) + (ScaleOf(index) * model.VarianceOf(size, noise)));
        }

        return (forecast.Given + mean, Math.Sqrt(Math.Max(0, square - (mean * mean))));
    }

    /// <summary>Updates every model and its posterior with one span of use.</summary>
    /// <param name="used">What a span used.</param>
    /// <param name="forecast">Its forecast.</param>
    /// <param name="noise">How many periods' noise it has.</param>
    /// <returns>The use that was taken in. An outlier is clipped, unless it follows one on the same side.</returns>
    public double Observe(double used, ForecastVariants forecast, double noise)
    {
        (double expected, double deviation) = Expect(forecast, noise);
        double reach = _seen < LeastSpans ? double.PositiveInfinity : OutlierDeviations * deviation;
        int outlier = Math.Abs(used - expected) > reach ? Math.Sign(used - expected) : 0;
        double clipped = outlier == 0 || outlier == _lastOutlier ? used : expected + (outlier * reach);
        (_lastOutlier, _effectiveCount, _seen) = (outlier, (_memory * _effectiveCount) + 1, _seen + 1);
        for (int index = 0; index < _models.Length; index++)
        {
            (double quantity, double size) = VariantOf(forecast, index);
            _models[index].Observe(clipped - quantity, size, noise, _memory);
            _posteriors[index] = _models[index].LogPosterior(_effectiveCount, _leastVariance);
        }

        // From logarithms to probabilities. The largest is taken off first, so that not all of them underflow.
        (double best, double total) = (_posteriors.Max(), 0);
        foreach (ref double posterior in _posteriors.AsSpan())
        {
            posterior = Math.Exp(posterior - best);
            total += posterior;
        }

        foreach (ref double posterior in _posteriors.AsSpan())
        {
            posterior /= total;
        }

        return clipped;
    }

    /// <summary>
    /// A function from a forecast and its lead, of 0, 1, 2… periods after <see cref="Moment"/>, to the expected use.
    /// Later observations do not change it.
    /// </summary>
    public Func<ForecastVariants, int, double> Predictor(int periods)
    {
        // The weighted bias at each lead: the levelled variant's at [lead], the given one's at [periods + lead].
        double[] biases = new double[2 * periods];
        double levelled = 0;
        for (int first = 0; first < 2 * ModelsPerVariant; first += Shocks.Length)
        {
            double bias = 0;
            for (int index = first; index < first + Shocks.Length; index++)
            {
                bias += _posteriors[index] * _models[index].Bias;
                levelled += first < ModelsPerVariant ? _posteriors[index] : 0;
            }

            foreach (ref double sum in biases.AsSpan(first < ModelsPerVariant ? 0 : periods, periods))
            {
                (sum, bias) = (sum + bias, bias * _models[first].Fade);
            }
        }

        return (forecast, lead) =>
            double.Lerp(forecast.Given, forecast.Levelled, levelled)
            + (forecast.LevelledSize * biases[lead])
            + (forecast.GivenSize * biases[periods + lead]);
    }

    /// <summary>The variance of the corrected error of 1, 2, 3… periods together, from the one at <see cref="Moment"/>.</summary>
    /// <param name="forecast">The forecast of each of those periods.</param>
    public double[] VariancesAhead(ForecastVariants[] forecast)
    {
        double[] variances = new double[forecast.Length],
            expected = [.. forecast.Select(Predictor(forecast.Length))];
        foreach ((int index, BiasModel model) in _models.Index())
        {
            // The variance of the bias, that of its sum so far, and the covariance of the two. The last is how far this
            // model's total use differs from that of all models together.
            (double ofBias, double ofSum, double covariance, double offset) = (model.BiasVariance, 0, 0, 0);
            (double bias, double scale) = (model.Bias, ScaleOf(index));
            for (int lead = 0; lead < forecast.Length; lead++, bias *= model.Fade)
            {
                (double quantity, double size) = VariantOf(forecast[lead], index);
                ofSum += ofBias + (2 * covariance);
                offset += quantity + (size * bias) - expected[lead];
                variances[lead] +=
                    _posteriors[index]
                    * ((scale * (lead + 1) * model.Noise) + (BiasTails * ((scale * ofSum) + (offset * offset))));
                covariance = model.Fade * (covariance + ofBias);
                ofBias = (model.Fade * model.Fade * ofBias) + model.Shock;
            }
        }

        return variances;
    }

    private static (double Quantity, double Size) VariantOf(ForecastVariants forecast, int model) =>
        model < ModelsPerVariant ? (forecast.Levelled, forecast.LevelledSize) : (forecast.Given, forecast.GivenSize);

    private double ScaleOf(int model) => _models[model].Scale(Math.Max(1, _effectiveCount), _leastVariance);
}
