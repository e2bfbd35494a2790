namespace Optimizer;

/// <summary>Turns a solver's bound into the bound and the status that its plan reports.</summary>
internal static class Bounds
{
    /// <summary>The warning of a solve that could not use its warm start's multipliers.</summary>
    public const string ColdStart =
        "The earlier plan's multipliers do not fit this network and these periods, so the solve started cold.";

    /// <summary>The gap, in per cent, up to which a plan counts as optimal.</summary>
    public const double OptimalGap = 0.01;

    // Rounding may take a bound above its plan by this share of the plan's value, plus this amount.
    private const double RelativeTolerance = 1e-6;
    private const double AbsoluteTolerance = 1e-3;

    public static PlanStatus StatusOf(bool violated, double cost, double? bound) =>
        violated ? PlanStatus.Violated
        : Plan.GapBetween(cost, bound) <= OptimalGap ? PlanStatus.Optimal
        : PlanStatus.Feasible;

    /// <summary>The bound to report, clamped between 0 and the plan's value; null if there is none.</summary>
    /// <remarks>
    /// No cost is negative, so 0 is always a bound. A bound that exceeds the plan by more than rounding is false, and
    /// is dropped with a warning. A test of a bound must therefore look at it before this call.
    /// </remarks>
    public static double? Reportable(double? bound, double value, List<string> warnings)
    {
        if (bound > value + (RelativeTolerance * value) + AbsoluteTolerance)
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
