using Optimizer.Shifts.Search;

namespace Optimizer.Shifts;

/// <summary>Plans delivery in shifts.</summary>
public static class ShiftSolver
{
    /// <summary>
    /// A fallback's work limit. It takes under half a second, and mends most shortages of a first schedule.
    /// </summary>
    private const long FallbackWork = 256;

    /// <summary>
    /// Finds the best plan that it can within the limits, or the one of least violation where it finds none that keeps
    /// every rule.
    /// </summary>
    /// <param name="scenario">A scenario that has passed validation.</param>
    /// <param name="options">The method and its limits.</param>
    /// <param name="warmStart">
    /// An earlier plan, shifted to this horizon. Its multipliers and shifts are where the search begins.
    /// </param>
    /// <param name="observer">Told of progress and of better plans.</param>
    /// <param name="cancellation">Ends the solve early. The best plan so far is still returned.</param>
    public static ShiftPlan Solve(
        ShiftScenario scenario,
        SolveOptions options,
        ShiftPlan? warmStart = null,
        ISolveObserver<ShiftPlan>? observer = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(options);
        var job = new ShiftJob(scenario, options, warmStart, observer, cancellation);
        return options.Method switch
        {
            SolveMethods.Lagrangian => new ShiftSearchMethod(job).Solve(),

            // A dispatcher's rule: the tank that runs short soonest gets the cheapest drops, and none is moved again.
            SolveMethods.Reorder => ShiftPlanBuilder.Build(job, new Construction(job).Build(), dual: null),
            _ => throw new ArgumentException(
                $"Unknown method '{options.Method}'. Use {SolveMethods.Lagrangian}.",
                nameof(options)
            ),
        };
    }

    /// <summary>
    /// A quick plan for when a solve has failed: the warm start, repaired and extended. It runs no native code.
    /// </summary>
    /// <param name="scenario">A scenario that has passed validation.</param>
    /// <param name="options">The options of the solve that failed. Their method and gap are not used.</param>
    /// <param name="warmStart">An earlier plan, shifted to this horizon.</param>
    /// <param name="cancellation">Ends its short search early.</param>
    public static ShiftPlan Fallback(
        ShiftScenario scenario,
        SolveOptions options,
        ShiftPlan? warmStart = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(options);
        SolveOptions brief = options with
        {
            Method = SolveMethods.Lagrangian,
            Gap = null,
            WorkLimit = Math.Min(FallbackWork, options.WorkLimit ?? FallbackWork),
        };
        return Solve(scenario, brief, warmStart, null, cancellation) with { Degraded = true };
    }
}
