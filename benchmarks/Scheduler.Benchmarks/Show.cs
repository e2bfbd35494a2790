namespace Scheduler.Benchmarks;

/// <summary>Figures as the tables write them.</summary>
internal static class Show
{
    private const string Missing = "none";

    public static string Money(double? amount) => amount is null ? Missing : $"{amount:N0}";

    public static string Percent(double? percent) => percent is null ? Missing : $"{percent:0.00}%";

    public static string Signed(double? percent) => percent is null ? Missing : $"{percent:+0.00;-0.00;0.00}%";

    public static string Seeds(IEnumerable<int> seeds) => string.Join(", ", seeds);

    /// <summary>Null if any is missing, so that a failed run cannot improve a mean.</summary>
    public static double? Mean(IEnumerable<double?> values) => OfAll(values, Enumerable.Average);

    /// <inheritdoc cref="Mean"/>
    public static double? Worst(IEnumerable<double?> values) => OfAll(values, Enumerable.Max);

    private static double? OfAll(IEnumerable<double?> values, Func<IEnumerable<double?>, double?> summary) =>
        values.ToList() is var all && all.Contains(null) ? null : summary(all);
}
