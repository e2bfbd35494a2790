using Optimizer.Files;
using Optimizer.Insight;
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
        Run(job, options);
        bool unsearched =
            options.Method == SolveMethods.Lagrangian && job.Budget.Work == 0 && job.Model.HasServableCargo;
        return unsearched ? Degradation.Mark(job.ToPlan(), options) : job.ToPlan();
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
        SolveOptions quick = options with { Method = SolveMethods.Lagrangian };
        var job = new VoyageJob(scenario, quick, warmStart, null, CancellationToken.None);
        job.Offer(VoyageQuickSearch.Run(job));
        return job.ToPlan();
    }

    /// <summary>Runs the options' method, which leaves its best schedule and its bounds in the job.</summary>
    internal static void Run(VoyageJob job, SolveOptions options)
    {
        switch (options.Method)
        {
            case SolveMethods.Lagrangian:
                VoyageSearchMethod.Solve(job);
                break;
            case SolveMethods.Continuous:
                PathFlowMethod.Solve(job, grid: null);
                break;
            case SolveMethods.Discrete:
                double parcel = job.Model.Scenario.Parcel ?? throw new BadInputException(NeedsParcel);
                PathFlowMethod.Solve(job, new ParcelGrid(job.Model, parcel, options.Routes.HalfParcels));
                break;
            default:
                throw new ArgumentException($"A voyage schedule has no method '{options.Method}'.", nameof(options));
        }
    }
}
