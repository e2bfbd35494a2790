namespace Optimizer;

internal static class Tune
{
    public static readonly long[] N = new long[32];

    public static long Now => (long)System.Diagnostics.Stopwatch.GetTimestamp();

    public static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : fallback;
}
