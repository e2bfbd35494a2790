using Optimizer.Files;
using Optimizer.Voyages.Paper;
using Optimizer.Voyages.Search;

namespace Optimizer.Voyages;

/// <summary>Plans a voyage schedule.</summary>
public static class VoyageSolver
{
    internal const string NeedsParcel =
        "The discrete method needs a grid. Add \"parcel\" to the scenario, in tonnes, or use another method.";

    /// <summary>
    /// Finds the cheapest plan that it can within the limits, among those that leave the fewest tonnes unserved.
    /// </summary>
    /// <param name="scenario">A scenario that has passed validation.</param>
    /// <param name="options">The method and its limits.</param>
    /// <param name="warmStart">
    /// An earlier plan. Its prices, and those of its calls that still fit, are where the search begins.
    /// </param>
    /// <param name="observer">Told of progress and of better plans.</param>
    /// <param name="cancellation">Ends the solve early. The best plan so far is still returned.</param>
    /// <exception cref="BadInputException">The method is the discrete one, and the scenario has no parcel.</exception>
    public static VoyagePlan Solve(
        VoyageScenario scenario,
        SolveOptions options,
        VoyagePlan? warmStart = null,
        ISolveObserver<VoyagePlan>? observer = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(options);
        var job = new VoyageJob(scenario, options, warmStart, observer, cancellation);
        return options.Method switch
        {
            SolveMethods.Lagrangian => VoyageSearchMethod.Solve(job),
            SolveMethods.Continuous => PathFlowMethod.Solve(job, grid: null),
            SolveMethods.Discrete => PathFlowMethod.Solve(
                job,
                new ParcelGrid(
                    job.Model,
                    scenario.Parcel ?? throw new BadInputException(NeedsParcel),
                    options.Routes.HalfParcels
                )
            ),
            _ => throw new ArgumentException($"A voyage schedule has no method '{options.Method}'.", nameof(options)),
        };
    }

    /// <summary>
    /// A quick plan for when a solve has failed: the warm start, repaired and extended. It proves no bound and runs no
    /// native code.
    /// </summary>
    /// <param name="scenario">A scenario that has passed validation.</param>
    /// <param name="options">The options of the solve that failed. Their method and limits are not used.</param>
    /// <param name="warmStart">An earlier plan.</param>
    public static VoyagePlan Fallback(VoyageScenario scenario, SolveOptions options, VoyagePlan? warmStart = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(options);
        var job = new VoyageJob(
            scenario,
            options with
            {
                Method = SolveMethods.Lagrangian,
            },
            warmStart,
            null,
            CancellationToken.None
        );
        job.Offer(VoyageQuickSearch.Run(job));
        return job.ToPlan();
    }
}
