using static Scheduler.Replanning.Forecasts.LearningTuning;

namespace Scheduler.Replanning.Forecasts;

/// <summary>
/// Follows a forecast's bias under many models at once, and believes each as far as it has foreseen the use so far.
/// One of them says that the forecast is right, so a correction is made only as far as it has helped.
/// </summary>
/// <remarks>Half of the others add their bias to the forecast as given, and half to that forecast levelled.</remarks>
internal sealed class BiasFilter
{
    private static readonly int PerReading = Fades.Length * Shocks.Length;

    // Those of the levelled forecast first, and the one with no bias last.
    private readonly BiasModel[] _models =
    [
        .. from prior in (double[])[LevelledPrior, 1 - LevelledPrior - UnbiasedPrior]
        from fade in Fades
        from shock in Shocks
        select new BiasModel(fade, shock, prior / PerReading),
        new BiasModel(0, 0, UnbiasedPrior),
    ];

    private readonly double[] _beliefs;
    private readonly double _leastVariance;
    private readonly double _memory;

    // The errors seen, with older ones forgotten in part.
    private double _errors;
    private int _seen;
    private int _lastOutlier;

    /// <param name="moment">When it begins.</param>
    /// <param name="leastError">The least standard deviation of an error; positive.</param>
    /// <param name="memory">The weight left to a span when the next one comes.</param>
    public BiasFilter(double moment, double leastError, double memory)
    {
        (Moment, _leastVariance, _memory) = (moment, leastError * leastError, memory);
        _beliefs = new double[_models.Length];
        _beliefs[^1] = 1;
    }

    /// <summary>The moment for which its biases hold, in absolute periods.</summary>
    public double Moment { get; private set; }

    /// <summary>The share of the bias that is left one period later.</summary>
    public double Fade => _models.Zip(_beliefs, (model, belief) => belief * model.Fade).Sum();

    public void AdvanceTo(double moment)
    {
        foreach (ref BiasModel model in _models.AsSpan(0, moment > Moment ? _models.Length : 0))
        {
            model.Advance(moment - Moment);
        }

        Moment = Math.Max(Moment, moment);
    }

    /// <summary>Follows a revision of the forecast, which uses up a bias as far as it goes that way.</summary>
    /// <param name="given">The step that it makes in the forecast as given.</param>
    /// <param name="levelled">The step in the levelled one.</param>
    public void Revise(double given, double levelled)
    {
        for (int index = 0; index < _models.Length; index++)
        {
            double bias = _models[index].Bias;
            _models[index].Bias -= Math.Clamp(
                index < PerReading ? levelled : given,
                Math.Min(0, bias),
                Math.Max(0, bias)
            );
        }
    }

    /// <summary>The use that it expects beside a forecast, and the standard deviation of that.</summary>
    /// <param name="forecast">The forecast.</param>
    /// <param name="noise">How many periods' noise to count.</param>
    public (double Use, double Deviation) Expect(Foreseen forecast, double noise)
    {
        (double mean, double square) = (0, 0);
        for (int index = 0; index < _models.Length; index++)
        {
            ref BiasModel model = ref _models[index];
            (double quantity, double size) = ReadingOf(forecast, index);
            double above = quantity + (size * model.Bias) - forecast.Given;
            mean += _beliefs[index] * above;
            square += _beliefs[index] * ((above * above) + (ScaleOf(index) * model.VarianceOf(size, noise)));
        }

        return (forecast.Given + mean, Math.Sqrt(Math.Max(0, square - (mean * mean))));
    }

    /// <param name="used">What a span used.</param>
    /// <param name="forecast">Its forecast.</param>
    /// <param name="noise">How many periods' noise it has.</param>
    /// <returns>As much of that use as it believes.</returns>
    public double Observe(double used, Foreseen forecast, double noise)
    {
        (double expected, double deviation) = Expect(forecast, noise);
        double reach = _seen < LeastSpans ? double.PositiveInfinity : OutlierDeviations * deviation;
        int outlier = Math.Abs(used - expected) > reach ? Math.Sign(used - expected) : 0;
        double believed = outlier == 0 || outlier == _lastOutlier ? used : expected + (outlier * reach);
        (_lastOutlier, _errors, _seen) = (outlier, (_memory * _errors) + 1, _seen + 1);
        for (int index = 0; index < _models.Length; index++)
        {
            (double quantity, double size) = ReadingOf(forecast, index);
            _models[index].Observe(believed - quantity, size, noise, _memory);
            _beliefs[index] = _models[index].Evidence(_errors, _leastVariance);
        }

        (double best, double total) = (_beliefs.Max(), 0);
        foreach (ref double belief in _beliefs.AsSpan())
        {
            total += belief = Math.Exp(belief - best);
        }

        foreach (ref double belief in _beliefs.AsSpan())
        {
            belief /= total;
        }

        return believed;
    }

    /// <summary>Gives the use that it now expects beside a forecast, 0, 1, 2… periods after <see cref="Moment"/>.</summary>
    public Func<Foreseen, int, double> Outlook(int periods)
    {
        double[] biases = new double[2 * periods];
        double levelled = 0;
        for (int first = 0; first < 2 * PerReading; first += Shocks.Length)
        {
            double bias = 0;
            for (int index = first; index < first + Shocks.Length; index++)
            {
                bias += _beliefs[index] * _models[index].Bias;
                levelled += first < PerReading ? _beliefs[index] : 0;
            }

            foreach (ref double sum in biases.AsSpan(first < PerReading ? 0 : periods, periods))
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
    public double[] VariancesAhead(Foreseen[] forecast)
    {
        double[] variances = new double[forecast.Length],
            expected = [.. forecast.Select(Outlook(forecast.Length))];
        foreach ((int index, BiasModel model) in _models.Index())
        {
            // The variances of the bias and of the sum so far, their covariance, and how far this model's sum differs.
            (double ofBias, double ofSum, double shared, double apart) = (model.Doubt, 0, 0, 0);
            (double bias, double scale) = (model.Bias, ScaleOf(index));
            for (int lead = 0; lead < forecast.Length; lead++, bias *= model.Fade)
            {
                (double quantity, double size) = ReadingOf(forecast[lead], index);
                ofSum += ofBias + (2 * shared);
                apart += quantity + (size * bias) - expected[lead];
                variances[lead] +=
                    _beliefs[index]
                    * ((scale * (lead + 1) * model.Noise) + (BiasTails * ((scale * ofSum) + (apart * apart))));
                shared = model.Fade * (shared + ofBias);
                ofBias = (model.Fade * model.Fade * ofBias) + model.Shock;
            }
        }

        return variances;
    }

    private static (double Quantity, double Size) ReadingOf(Foreseen forecast, int model) =>
        model < PerReading ? (forecast.Levelled, forecast.LevelledSize) : (forecast.Given, forecast.GivenSize);

    private double ScaleOf(int model) => _models[model].Scale(Math.Max(1, _errors), _leastVariance);
}
