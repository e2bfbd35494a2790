namespace Optimizer.Road;

/// <summary>Plans road delivery.</summary>
public static class RoadSolver
{
    /// <summary>Finds the cheapest plan that it can within the limits, or the one of least violation where none keeps every rule.</summary>
    public static RoadPlan Solve(
        RoadScenario scenario, SolveOptions options, RoadPlan? warmStart = null, ISolveObserver<RoadPlan>? observer = null, CancellationToken cancellation = default) =>
        throw new NotSupportedException("Road delivery has no solver yet.");

    /// <summary>A quick plan for when a solve has failed.</summary>
    public static RoadPlan Fallback(RoadScenario scenario, SolveOptions options, RoadPlan? warmStart = null) =>
        throw new NotSupportedException("Road delivery has no solver yet.");
}
