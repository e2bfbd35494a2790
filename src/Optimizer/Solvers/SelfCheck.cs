using static System.FormattableString;

namespace Optimizer.Solvers;

/// <summary>The assertions of a search that runs with <see cref="SolveOptions.SelfChecking"/>.</summary>
/// <remarks>Each comparison is written so that NaN fails it.</remarks>
internal static class SelfCheck
{
    private const double RelativeTolerance = 1e-6;

    /// <summary>Requires a value that was updated move by move to equal the same value computed from scratch.</summary>
    /// <param name="what">The value, for the message.</param>
    /// <param name="incremental">As the search holds or predicted it.</param>
    /// <param name="recomputed">As computed from the decisions alone.</param>
    /// <param name="scale">
    /// The size of the terms whose rounding both carry, where they are larger than the value.
    /// </param>
    public static void Equal(string what, double incremental, double recomputed, double scale = 1)
    {
        bool close = double.IsFinite(recomputed) && Math.Abs(incremental - recomputed) <= Slack(recomputed, scale);
        if (incremental != recomputed && !close)
        {
            throw new SelfCheckException(
                Invariant($"The search holds {what} as {incremental}, but it is {recomputed}.")
            );
        }
    }

    /// <summary>Requires a lower bound, before any clamp or rounding, not to pass the value of a plan.</summary>
    public static void Bounds(string what, double bound, double value, double scale = 1)
    {
        if (!(bound <= value + Slack(value, scale)))
        {
            throw new SelfCheckException(Invariant($"The bound on {what} is {bound}, but a plan reaches {value}."));
        }
    }

    private static double Slack(double value, double scale) => RelativeTolerance * Math.Max(Math.Abs(value), scale);
}

/// <summary>A search's own bookkeeping or bound is wrong.</summary>
internal sealed class SelfCheckException(string message) : Exception(message);
