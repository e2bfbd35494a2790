using Optimizer.Solvers;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Paper;

namespace Optimizer.Voyages.Search;

/// <summary>
/// Gives pooled voyages to any ship in any order, and picks the best set of the resulting routes by set partitioning.
/// </summary>
/// <remarks>
/// As in <see cref="PathFlowMethod"/>, prices rank the routes and SCIP gets a shortlist. It starts from the incumbent,
/// and must serve the same tonnes.
/// </remarks>
internal sealed class VoyageRecombination(VoyageJob job, VoyageSearchTuning tuning)
{
    /// <summary>The prices of the last run, from which the next starts.</summary>
    private double[]? _prices;

    /// <summary>A schedule made of the voyages; null if none was found, or time ran out.</summary>
    /// <param name="voyages">
    /// The most promising first, because the last are dropped if they make too many routes.
    /// </param>
    /// <param name="incumbent">The schedule to beat.</param>
    public VoyageSchedule? Run(Voyage[] voyages, VoyageSchedule incumbent)
    {
        VoyageModel model = job.Model;
        if (GrowRoutes(voyages) is not RouteTree[] trees)
        {
            return null;
        }

        CargoConstraints constraints = job.ConstraintsMetBy(incumbent);
        var pricer = new RouteTreePricer(model, constraints, trees, exactWaiting: false);
        using var dual = new BoxstepColumnGeneration(model, constraints, pricer, _prices, job.Budget);
        for (int step = 0; step < tuning.RecombinationPriceSteps && !dual.Converged; step++)
        {
            if (!dual.Step())
            {
                return null;
            }
        }

        _prices = dual.Prices;
        CandidateRoute[] current = [.. incumbent.Routes.Where(route => route.Voyages.Length > 0).Select(AsCandidate)];
        double ceiling = incumbent.Objective - dual.Bound;
        (List<CandidateRoute> shortlist, _) = pricer.Shortlist(
            dual.Prices,
            tuning.RecombinationShortlist,
            ceiling,
            job.Budget
        );
        job.SelfCheck?.RouteCosts(shortlist);
        var choice = RouteProgramme.SetPartitioning(model, constraints, [.. current, .. shortlist]);
        Solution solution = NativeSolver.Solve(
            choice.Programme,
            Backend.Scip,
            job.Budget,
            new SolverLimits(Nodes: tuning.RecombinationNodes, Seed: job.Options.Seed, Lean: true),
            choice.Hint(current.Length)
        );
        if (solution.Values is null)
        {
            return null;
        }

        IEnumerable<TimedRoute?> chosen = choice
            .ChosenIn(solution.Values)
            .Select(route => TimedRoute.Of(model, route.Ship, route.Sailed(), out _));
        var schedule = new VoyageSchedule(model, chosen.OfType<TimedRoute>());
        job.SelfCheck?.SameCost(
            "a recombination's objective",
            solution.Objective - choice.PenaltyIn(solution.Values),
            schedule.Objective
        );
        return schedule.Overserves ? null : schedule;
    }

    private CandidateRoute AsCandidate(TimedRoute route)
    {
        VoyageModel model = job.Model;
        CandidateVoyage[] voyages =
        [
            .. route.Voyages.Select(voyage => CandidateVoyage.WithFixedQuantities(model, route.Ship, voyage)!),
        ];
        return new CandidateRoute(route.Ship, voyages, route.Cost - model.IdleCost(route.Ship));
    }

    /// <summary>
    /// Each ship's routes over the voyages, less their last third for as long as the routes are too many.
    /// </summary>
    private RouteTree[]? GrowRoutes(Voyage[] voyages)
    {
        VoyageModel model = job.Model;
        var limits = new GeneratorLimits(model.Rules.MaxCallsPerSide, job.Budget)
        {
            Routes = tuning.RecombinationRoutes,
        };
        for (int count = voyages.Length; count > 0 && !job.Budget.OutOfTime; count = count * 2 / 3)
        {
            Voyage[] kept = voyages[..count];
            IEnumerable<CandidateVoyage[]> Groups(IndexedShip ship) =>
                kept.Select(voyage => CandidateVoyage.WithFixedQuantities(model, ship, voyage))
                    .OfType<CandidateVoyage>()
                    .Select(candidate => new[] { candidate });
            if (RouteTree.Grow(model, [.. model.Ships.Select(Groups)], limits) is RouteTree[] trees)
            {
                return trees;
            }
        }

        return null;
    }
}
