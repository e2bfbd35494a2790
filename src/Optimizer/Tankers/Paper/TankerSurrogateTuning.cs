namespace Optimizer.Tankers.Paper;

/// <summary>
/// The tuning of <see cref="TankerSurrogateMethod"/>. Its step is that of <see cref="Lagrangian.AdaptiveStep"/>.
/// </summary>
internal sealed record TankerSurrogateTuning
{
    public static TankerSurrogateTuning Default { get; } = new();

    /// <summary>
    /// The most iterations. The relaxed objective is no bound, so no gap can say when they have converged.
    /// </summary>
    public int MostIterations { get; init; } = 150;

    /// <summary>The method also ends after so many iterations in which the relaxed objective has not risen.</summary>
    public int MostStalled { get; init; } = 40;

    /// <summary>The most turns of the two subproblems in one iteration, where none beats the last solution.</summary>
    public int MostAlternations { get; init; } = 5;

    /// <summary>The most repairs for one plan. Each bars the sailings for which the last one found no tanker.</summary>
    public int MostRepairs { get; init; } = 4;

    /// <summary>
    /// The most passes of a repair over the periods. A change at a pipeline's end can upset an earlier period.
    /// </summary>
    public int MostRepairPasses { get; init; } = 6;

    /// <summary>
    /// The share of each earlier multiplier that a warm start takes. The subgradient is never negative, so multipliers
    /// only rise, and carried over whole they would soon freeze the plan.
    /// </summary>
    public double WarmShare { get; init; } = 0.5;
}
