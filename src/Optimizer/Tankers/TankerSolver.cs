using Optimizer.Solvers;
using Optimizer.Tankers.Mip;
using Optimizer.Tankers.Paper;
using Optimizer.Tankers.Reorder;

namespace Optimizer.Tankers;

/// <summary>Plans a tanker network.</summary>
public static class TankerSolver
{
    private static readonly EarlyCompilation HotLoops = new(
        "Optimizer.Lagrangian",
        "Optimizer.Tankers.Bound",
        "Optimizer.Flows",
        "Optimizer.Tankers.Search"
    );

    /// <summary>
    /// Finds the cheapest plan that it can within the limits, or the one of least violation where none keeps every
    /// rule.
    /// </summary>
    /// <param name="scenario">A scenario that has passed validation.</param>
    /// <param name="options">The method and its limits.</param>
    /// <param name="warmStart">
    /// An earlier plan, shifted to this horizon. Its multipliers and decisions are where the search begins.
    /// </param>
    /// <param name="observer">Told of progress and of better plans.</param>
    /// <param name="cancellation">Ends the solve early. The best plan so far is still returned.</param>
    public static TankerPlan Solve(
        TankerScenario scenario,
        SolveOptions options,
        TankerPlan? warmStart = null,
        ISolveObserver<TankerPlan>? observer = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(options);
        if (options.Method == SolveMethods.Lagrangian)
        {
            HotLoops.Start(options);
        }

        var job = new TankerJob(scenario, options, warmStart, observer, cancellation);
        return options.Method switch
        {
            SolveMethods.Lagrangian => LagrangianMethod.Solve(job),
            SolveMethods.Surrogate => TankerSurrogateMethod.Solve(job),
            SolveMethods.Mip => MipMethod.Solve(job),
            SolveMethods.Reorder => ReorderRule.Solve(job),
            _ => throw new ArgumentException(
                $"Unknown method '{options.Method}'. Use one of: {string.Join(", ", SolveMethods.All)}.",
                nameof(options)
            ),
        };
    }

    /// <summary>
    /// A quick plan for when a solve has failed: the warm start, repaired and extended, or with none a short search. It
    /// proves no bound and runs no native code.
    /// </summary>
    /// <param name="scenario">A scenario that has passed validation.</param>
    /// <param name="options">The options of the solve that failed. Their method and limits are not used.</param>
    /// <param name="warmStart">An earlier plan, shifted to this horizon.</param>
    public static TankerPlan Fallback(TankerScenario scenario, SolveOptions options, TankerPlan? warmStart = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(options);
        return LagrangianMethod.Repair(scenario, StandbyPlan.Unlimited(options), warmStart, CancellationToken.None);
    }
}
