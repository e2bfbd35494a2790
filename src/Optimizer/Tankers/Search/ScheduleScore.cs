namespace Optimizer.Tankers.Search;

/// <summary>Which limits a schedule breaks, the best case first.</summary>
internal enum Feasibility
{
    Feasible,

    /// <summary>It breaks a limit that may give way, and is a plan with violations.</summary>
    SoftViolation,

    /// <summary>It breaks a limit that never gives way. The search may pass through it, but it is no plan.</summary>
    HardViolation,
}

/// <summary>How good a schedule is: by its feasibility first, and then by its value.</summary>
/// <param name="Feasibility">Which limits it breaks.</param>
/// <param name="Value">The objective with penalties and surcharges.</param>
internal readonly record struct ScheduleScore(Feasibility Feasibility, double Value)
{
    // A smaller relative gain is rounding noise.
    private const double Tolerance = 1e-11;

    public bool IsFeasible => Feasibility == Feasibility.Feasible;

    public bool IsPlan => Feasibility != Feasibility.HardViolation;

    public bool Beats(ScheduleScore other) =>
        Feasibility < other.Feasibility
        || (Feasibility == other.Feasibility && Value < other.Value - (Tolerance * Math.Abs(other.Value)));
}
