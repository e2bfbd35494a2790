using static Scheduler.Replanning.Forecasts.LearningTuning;

namespace Scheduler.Replanning.Forecasts;

/// <summary>
/// The ordinary level and range of one site's forecast, and how bias and noise scale with a period's forecast.
/// </summary>
/// <remarks>
/// A bias is a quantity for each ordinary period. It shrinks with a forecast that falls below the ordinary, so a stoppage
/// stays one. It does not grow with one that rises, so a small site's large error is not multiplied.
/// </remarks>
internal sealed class ForecastShape
{
    // The least and the most size of a period's noise, as a multiple of an ordinary period's.
    private const double LeastNoise = 0.25;
    private const double MostNoise = 2;

    // The range of the forecast's ordinary ups and downs.
    private readonly double _low;
    private readonly double _high;

    /// <param name="past">The forecast of each period whose use is known; not empty.</param>
    public ForecastShape(double[] past)
    {
        Ordinary = past.Sum() is > 0 and double total ? past.Sum(quantity => quantity * quantity) / total : 0;
        _low = Math.Clamp(past.Min(), (1 - MostLevelled) * Ordinary, Ordinary);
        _high = Math.Clamp(past.Max(), Ordinary, (1 + MostLevelled) * Ordinary);
    }

    /// <summary>The forecast's mean, weighted by itself so that idle periods do not count.</summary>
    public double Ordinary { get; }

    public ForecastVariants VariantsOf(double forecast) =>
        Ordinary == 0
            ? new ForecastVariants(forecast, 1, forecast, 1)
            : new ForecastVariants(
                forecast,
                Math.Min(1, forecast / Ordinary),
                forecast < _low ? Ordinary * forecast / _low : Ordinary + Math.Max(0, forecast - _high),
                Math.Min(1, forecast / _low)
            );

    /// <summary>The standard deviation of a period's noise, as a multiple of an ordinary period's.</summary>
    public double NoiseOf(double forecast) => Ordinary > 0 ? Math.Clamp(forecast / Ordinary, LeastNoise, MostNoise) : 1;
}

/// <summary>A forecast of some periods in the two variants to which a model can add its bias.</summary>
/// <param name="Given">As it is given.</param>
/// <param name="GivenSize">How many ordinary periods' bias goes with that.</param>
/// <param name="Levelled">
/// With its ordinary ups and downs flattened, since they may be noise. Larger moves are kept.
/// </param>
/// <param name="LevelledSize">How many ordinary periods' bias goes with that.</param>
internal readonly record struct ForecastVariants(double Given, double GivenSize, double Levelled, double LevelledSize)
{
    /// <summary>This and a share of another.</summary>
    public ForecastVariants Plus(double share, ForecastVariants other) =>
        new(
            Given + (share * other.Given),
            GivenSize + (share * other.GivenSize),
            Levelled + (share * other.Levelled),
            LevelledSize + (share * other.LevelledSize)
        );
}
