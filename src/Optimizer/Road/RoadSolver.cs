using Optimizer.Road.Paper;
using Optimizer.Road.Reorder;
using Optimizer.Road.Search;

namespace Optimizer.Road;

/// <summary>Plans road delivery.</summary>
public static class RoadSolver
{
    /// <summary>
    /// Finds the cheapest plan that it can within the limits, or the one of least violation where none keeps every
    /// rule.
    /// </summary>
    /// <param name="scenario">A scenario that has passed validation.</param>
    /// <param name="options">The method and its limits.</param>
    /// <param name="warmStart">
    /// An earlier plan, shifted to this horizon. Its multipliers and tours are where the search begins.
    /// </param>
    /// <param name="observer">Told of progress and of better plans.</param>
    /// <param name="cancellation">Ends the solve early. The best plan so far is still returned.</param>
    public static RoadPlan Solve(
        RoadScenario scenario,
        SolveOptions options,
        RoadPlan? warmStart = null,
        ISolveObserver<RoadPlan>? observer = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(options);
        var job = new RoadJob(scenario, options, warmStart, observer, cancellation);
        return options.Method switch
        {
            SolveMethods.Lagrangian => RoadSearchMethod.Solve(job),
            SolveMethods.Surrogate => new RoadSurrogateMethod(job).Solve(),
            SolveMethods.Reorder => new RoadReorderMethod(job).Solve(),
            _ => throw new ArgumentException(
                $"Unknown method '{options.Method}'. Use {SolveMethods.Lagrangian} or {SolveMethods.Surrogate}.",
                nameof(options)
            ),
        };
    }

    /// <summary>
    /// A quick plan for when a solve has failed: the warm start, repaired and extended. It runs no native code.
    /// </summary>
    /// <param name="scenario">A scenario that has passed validation.</param>
    /// <param name="options">The options of the solve that failed. Their method and limits are not used.</param>
    /// <param name="warmStart">An earlier plan, shifted to this horizon.</param>
    public static RoadPlan Fallback(RoadScenario scenario, SolveOptions options, RoadPlan? warmStart = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        return Solve(
            scenario,
            options with
            {
                Method = SolveMethods.Lagrangian,
                TimeLimit = null,
                Gap = null,
                WorkLimit = 0,
            },
            warmStart
        );
    }
}
