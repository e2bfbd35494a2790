namespace Optimizer.Lagrangian;

/// <summary>
/// Lagrange multipliers, keyed by id and absolute period so that they outlive a shifted horizon and a reordered file.
/// </summary>
/// <param name="Series">One series for each relaxed constraint.</param>
public sealed record Multipliers(IReadOnlyList<MultiplierSeries> Series)
{
    /// <summary>No multipliers: a cold start.</summary>
    public static Multipliers None { get; } = new([]);
}

/// <summary>The price of one relaxed constraint over consecutive periods.</summary>
/// <param name="Constraint">What is priced, such as a tanker at a harbour.</param>
/// <param name="Place">The id of the harbour or route; null where the price holds everywhere.</param>
/// <param name="TankerType">The id of the tanker type; null where the price holds for all.</param>
/// <param name="FirstPeriod">The absolute period of the first value.</param>
/// <param name="Values">A price for each period.</param>
public sealed record MultiplierSeries(
    string Constraint,
    string? Place,
    string? TankerType,
    int FirstPeriod,
    IReadOnlyList<double> Values
)
{
    /// <summary>The price in an absolute period. A period outside the series takes its nearest neighbour's.</summary>
    public double At(int period) => Values[(int)Math.Clamp((long)period - FirstPeriod, 0, Values.Count - 1)];
}
