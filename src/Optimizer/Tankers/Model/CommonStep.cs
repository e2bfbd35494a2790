namespace Optimizer.Tankers;

/// <summary>The greatest common divisor of decimal quantities.</summary>
internal static class CommonStep
{
    private const double LargestScale = 1e6;
    private const double LargestWhole = 1e15;
    private const double WholeTolerance = 1e-7;

    /// <summary>
    /// The largest step of which every value is a whole multiple, or 0 where that takes more than six decimals.
    /// </summary>
    public static double Of(IEnumerable<double> values)
    {
        double[] sizes = [.. values.Select(Math.Abs)];
        for (double scale = 1; scale <= LargestScale; scale *= 10)
        {
            if (sizes.All(size => IsWhole(size * scale)))
            {
                return sizes.Aggregate(0L, (divisor, size) => Gcd(divisor, (long)Math.Round(size * scale))) / scale;
            }
        }

        return 0;
    }

    private static bool IsWhole(double size) =>
        Math.Round(size) < LargestWhole && Math.Abs(size - Math.Round(size)) <= WholeTolerance;

    private static long Gcd(long a, long b) => b == 0 ? a : Gcd(b, a % b);
}
