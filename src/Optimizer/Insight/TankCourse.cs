namespace Optimizer.Insight;

/// <summary>A tank under a plan. Index 0 of each list is period 1.</summary>
/// <param name="Id">The site.</param>
/// <param name="Floor">The least stock.</param>
/// <param name="Top">The most stock.</param>
/// <param name="Opening">The stock as period 1 opens.</param>
/// <param name="Closing">The stock as each period closes.</param>
/// <param name="Unserved">The same if nothing more is sent.</param>
/// <param name="Demand">What is drawn.</param>
internal sealed record TankCourse(
    string Id,
    double Floor,
    double Top,
    double Opening,
    double[] Closing,
    double[] Unserved,
    double[] Demand
)
{
    private const double Tolerance = 1e-4;
    private const double LowShare = 0.1;

    /// <summary>Below this, demand waits or a floor is broken.</summary>
    public double Empty => Math.Max(0, Floor);

    /// <summary>A tenth of the tank above empty, or the most that a period draws if that is less.</summary>
    public double LowMark => Empty + Math.Min(LowShare * (Top - Empty), Demand.Max());

    public int? FirstLow => FirstBelow(Closing, LowMark);

    /// <summary>The period in which it would fall short if nothing more were sent.</summary>
    public int? LastsUntil => FirstBelow(Unserved, Empty);

    public double ShortIn(int period) => Empty - Closing[period - 1] is > Tolerance and double missing ? missing : 0;

    private static int? FirstBelow(double[] stocks, double mark) =>
        Array.FindIndex(stocks, stock => stock < mark - Tolerance) is >= 0 and int index ? index + 1 : null;
}
