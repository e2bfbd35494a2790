using Optimizer.Solvers;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Paper;

namespace Optimizer.Voyages.Search;

/// <summary>
/// Gives pooled voyages to any ship in any order, and picks the best set of the resulting routes by set partitioning.
/// </summary>
internal sealed class VoyageRecombination(VoyageJob job)
{
    private const int MostPriceSteps = 60;
    private const int MostRoutes = 2_000_000;
    private const int Shortlist = 1_000;
    private const int Nodes = 50;

    private double[]? _prices;

    /// <summary>A schedule made of the voyages; null if none was found, or time ran out.</summary>
    /// <param name="voyages">
    /// The most promising first, because the last are dropped if they make too many routes.
    /// </param>
    /// <param name="incumbent">The schedule to beat.</param>
    public VoyageSchedule? Run(Voyage[] voyages, VoyageSchedule incumbent)
    {
        VoyageModel model = job.Model;
        if (Combine(voyages) is not RouteTree[] trees)
        {
            return null;
        }

        CargoConstraints constraints = job.ConstraintsMetBy(incumbent);
        var pricer = new RouteTreePricer(model, constraints, trees, exactWaiting: false);
        using var prices = new BoxstepColumnGeneration(model, constraints, pricer, _prices, job.Budget);
        for (int step = 0; step < MostPriceSteps && !prices.Converged; step++)
        {
            if (!prices.Step())
            {
                return null;
            }
        }

        _prices = prices.Prices;
        CandidateRoute[] current =
        [
            .. incumbent
                .Routes.Where(route => route.Voyages.Length > 0)
                .Select(route => new CandidateRoute(
                    route.Ship,
                    [.. route.Voyages.Select(voyage => CandidateVoyage.Fixed(model, route.Ship, voyage)!)],
                    route.Cost - model.IdleCost(route.Ship)
                )),
        ];
        List<CandidateRoute> promising = pricer
            .Shortlist(prices.Prices, Shortlist, incumbent.Objective - prices.Bound, job.Budget)
            .Routes;
        var choice = RouteProgramme.Partition(model, constraints, [.. current, .. promising]);
        Solution solution = NativeSolver.Solve(
            choice.Programme,
            Backend.Scip,
            job.Budget,
            new SolverLimits(Nodes: Nodes, Seed: job.Options.Seed, Lean: true),
            choice.Hint(current.Length)
        );
        if (solution.Values is null)
        {
            return null;
        }

        // The solver's tolerance could let a cargo be served a little too much.
        var schedule = new VoyageSchedule(
            model,
            choice
                .ChosenIn(solution.Values)
                .Select(route =>
                    TimedRoute.Of(model, route.Ship, [.. route.Voyages.Select(voyage => voyage.Voyage)], out _)
                )
                .OfType<TimedRoute>()
        );
        return schedule.Unserved.All(open => open >= -VoyageModel.NegligibleTonnes) ? schedule : null;
    }

    private RouteTree[]? Combine(Voyage[] voyages)
    {
        VoyageModel model = job.Model;
        var limits = new GeneratorLimits(model.Rules.MaxCallsPerSide, job.Budget) { Routes = MostRoutes };
        for (int count = voyages.Length; count > 0 && !job.Budget.OutOfTime; count = count * 2 / 3)
        {
            Voyage[] kept = voyages[..count];
            IEnumerable<CandidateVoyage[]> Groups(IndexedShip ship) =>
                kept.Select(voyage => CandidateVoyage.Fixed(model, ship, voyage))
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
