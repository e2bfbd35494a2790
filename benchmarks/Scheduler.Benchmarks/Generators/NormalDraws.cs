namespace Scheduler.Benchmarks.Generators;

internal static class NormalDraws
{
    /// <summary>Standard normal, by the method of Box and Muller.</summary>
    public static double NextNormal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
