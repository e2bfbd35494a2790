namespace Optimizer;

/// <summary>How a solver's bound gets into a plan.</summary>
internal static class Bounds
{
    public const string ColdStart =
        "The earlier plan's multipliers do not fit this network and these periods, so the solve started cold.";

    public static PlanStatus StatusOf(bool violated, double cost, double? bound) =>
        violated ? PlanStatus.Violated
        : Plan.GapBetween(cost, bound) <= 0.01 ? PlanStatus.Optimal
        : PlanStatus.Feasible;

    /// <summary>
    /// No cost is negative, so 0 is always a bound. One that passes the plan by more than rounding is false, and is
    /// never trimmed to look true.
    /// </summary>
    public static double? Believed(double? bound, double value, List<string> warnings)
    {
        if (bound > value + (1e-6 * value) + 1e-3)
        {
            warnings.Add(
                FormattableString.Invariant(
                    $"The bound {bound} lay above the plan's {value} and was dropped. Please report this scenario as a fault."
                )
            );
            return null;
        }

        return bound is double proven && !double.IsNaN(proven) ? Math.Clamp(proven, 0, value) : null;
    }
}
