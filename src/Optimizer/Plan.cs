using Optimizer.Lagrangian;

namespace Optimizer;

/// <summary>What the plan of every kind of problem reports about itself.</summary>
public abstract record Plan
{
    /// <summary>The kind of problem, as files spell it.</summary>
    public abstract string Kind { get; }

    /// <summary>
    /// The cost over the horizon, with no penalty, terminal value or hedge. Null only in a plan read from a file
    /// without one.
    /// </summary>
    public double? Cost { get; init; }

    /// <summary>The cost by cause.</summary>
    public IReadOnlyDictionary<string, double> CostBreakdown { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// A cost that no feasible plan of the scenario as written goes below, or null where none is proven.
    /// </summary>
    public double? LowerBound { get; init; }

    /// <summary>Cost less bound, in per cent of the bound.</summary>
    public double? Gap => GapBetween(Cost, LowerBound);

    /// <summary>
    /// What the solver minimised, where that is not the cost: the cost with terminal values, the hedge and the churn cost
    /// added, or the cost per unit delivered. Otherwise null.
    /// </summary>
    public double? Objective { get; init; }

    /// <summary>A proven lower bound on <see cref="Objective"/>.</summary>
    public double? ObjectiveBound { get; init; }

    /// <summary>The gap of what the solver minimised, in per cent. Gap limits use this one.</summary>
    public double? ObjectiveGap => Objective is null ? Gap : GapBetween(Objective, ObjectiveBound);

    /// <summary>Whether the plan is proven optimal, merely feasible, or breaks a limit.</summary>
    public PlanStatus Status { get; init; } = PlanStatus.Feasible;

    /// <summary>Every limit that gave way.</summary>
    public IReadOnlyList<Violation> Violations { get; init; } = [];

    /// <summary>The prices that the dual phase ended with, from which a later solve can start.</summary>
    public Multipliers Multipliers { get; init; } = Multipliers.None;

    /// <summary>The number of dual iterations.</summary>
    public int Iterations { get; init; }

    /// <summary>
    /// The work done. A solve with the same inputs and this <see cref="SolveOptions.WorkLimit"/> finds the same plan.
    /// </summary>
    public long Work { get; init; }

    /// <summary>The wall-clock time of the solve.</summary>
    public double Seconds { get; init; }

    /// <summary>How the best plan and the bound moved during the solve; empty where that was not recorded.</summary>
    public IReadOnlyList<ProgressPoint> Progress { get; init; } = [];

    /// <summary>The calendar of its scenario, by which its periods have dates; null where that is not given.</summary>
    public CalendarDefinition? Calendar { get; init; }

    /// <summary>The method that found it, one of <see cref="SolveMethods"/>.</summary>
    public string? Method { get; init; }

    /// <summary>Whether the solve started from earlier multipliers.</summary>
    public bool WarmStarted { get; init; }

    /// <summary>Whether the limits ended the search before it could improve the plan.</summary>
    public bool Degraded { get; init; }

    /// <summary>What a planner should know about this plan, such as why a warm start was not possible.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// (cost − bound) / bound in per cent, or null where there is no positive bound below a larger cost.
    /// </summary>
    public static double? GapBetween(double? cost, double? bound) =>
        cost <= bound ? 0
        : bound > 0 ? 100 * (cost - bound) / bound
        : null;
}

/// <summary>How good a plan is known to be.</summary>
public enum PlanStatus
{
    /// <summary>It keeps every rule.</summary>
    Feasible,

    /// <summary>It keeps every rule and costs at most 0.01% more than the bound.</summary>
    Optimal,

    /// <summary>A limit gave way.</summary>
    Violated,
}
