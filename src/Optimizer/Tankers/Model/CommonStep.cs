namespace Optimizer.Tankers;

/// <summary>The greatest common divisor of decimal quantities.</summary>
internal static class CommonStep
{
    /// <summary>
    /// The largest step of which every value is a whole multiple, or 0 where that takes more than six decimals.
    /// </summary>
    public static double Of(IEnumerable<double> values)
    {
        double[] sizes = [.. values.Select(Math.Abs)];
        for (double scale = 1; scale <= 1e6; scale *= 10)
        {
            long divisor = 0;
            foreach (double size in sizes)
            {
                double scaled = size * scale,
                    whole = Math.Round(scaled);
                divisor = whole < 1e15 && Math.Abs(scaled - whole) <= 1e-7 ? Gcd(divisor, (long)whole) : -1;
                if (divisor < 0)
                {
                    break;
                }
            }

            if (divisor >= 0)
            {
                return divisor / scale;
            }
        }

        return 0;
    }

    private static long Gcd(long a, long b) => b == 0 ? a : Gcd(b, a % b);
}
