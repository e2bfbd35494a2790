namespace Optimizer.Insight;

/// <summary>A tank under a plan. Index 0 of each list is period 1.</summary>
/// <param name="Id">The site.</param>
/// <param name="Floors">The least stock in each period.</param>
/// <param name="Tops">The most stock in each period.</param>
/// <param name="Opening">The stock as period 1 opens.</param>
/// <param name="Closing">The stock as each period closes.</param>
/// <param name="Unserved">The same if nothing more is sent.</param>
/// <param name="Demand">What is drawn.</param>
internal sealed record TankCourse(
    string Id,
    double[] Floors,
    double[] Tops,
    double Opening,
    double[] Closing,
    double[] Unserved,
    double[] Demand
)
{
    private const double Tolerance = 1e-4;
    private const double LowShare = 0.1;

    /// <summary>The stock that it should keep in each period; null where it has no target.</summary>
    public double[]? Targets { get; init; }

    /// <summary>The least stock within each period, where limits hold between closings too; otherwise null.</summary>
    public double[]? Lowest { get; init; }

    /// <summary>The same if nothing more is sent.</summary>
    public double[]? LowestUnserved { get; init; }

    /// <summary>The lowest floor.</summary>
    public double Floor => Floors.Min();

    /// <summary>The highest top.</summary>
    public double Top => Tops.Max();

    public double LowestOfAll => (Lowest ?? Closing).Min();

    public int? FirstLow => FirstBelow(Lowest ?? Closing, LowMarkIn);

    /// <summary>The period in which it would fall short if nothing more were sent.</summary>
    public int? LastsUntil => FirstBelow(LowestUnserved ?? Unserved, EmptyIn);

    /// <summary>Below this, demand waits or a floor is broken.</summary>
    public double EmptyIn(int period) => Math.Max(0, Floors[period - 1]);

    /// <summary>
    /// The stock below which it counts as low: a tenth of the tank above empty, or the most that a period draws if that
    /// is less.
    /// </summary>
    public double LowMarkIn(int period) =>
        EmptyIn(period) + Math.Min(LowShare * (Tops[period - 1] - EmptyIn(period)), Demand.Max());

    public double LowestIn(int period) => (Lowest ?? Closing)[period - 1];

    public bool BreaksFloorIn(int period) => LowestIn(period) < Floors[period - 1] - Tolerance;

    public double ShortIn(int period) =>
        EmptyIn(period) - LowestIn(period) is > Tolerance and double missing ? missing : 0;

    /// <summary>The part of a period's demand that is still owed when the stock is lowest.</summary>
    public double UnmetIn(int period) =>
        -LowestIn(period) is > Tolerance and double owed ? Math.Min(owed, Demand[period - 1]) : 0;

    private static int? FirstBelow(double[] stocks, Func<int, double> mark) =>
        Enumerable.Range(1, stocks.Length).FirstOrDefault(period => stocks[period - 1] < mark(period) - Tolerance)
            is > 0
                and int first
            ? first
            : null;
}
