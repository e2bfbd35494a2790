using Optimizer.Solvers;
using Optimizer.Voyages.Prices;
using Optimizer.Voyages.Routes;

namespace Optimizer.Voyages.Search;

/// <summary>
/// Gives pooled voyages to any ship in any order, and picks the best set of the resulting routes by set partitioning.
/// </summary>
internal sealed class Recombination(VoyageJob job)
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
    public Schedule? Run(Voyage[] voyages, Schedule incumbent)
    {
        VoyageModel model = job.Model;
        if (Combine(voyages) is not RouteTree[] trees)
        {
            return null;
        }

        Demands demands = job.DemandsMetBy(incumbent);
        var pricer = new TreePricer(model, demands, trees, exactWaiting: false);
        using var prices = new PriceSearch(model, demands, pricer, _prices, job.Budget);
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
                    [.. route.Voyages.Select(voyage => Candidate.Fixed(model, route.Ship, voyage)!)],
                    route.Cost - model.IdleCost(route.Ship)
                )),
        ];
        List<CandidateRoute> promising = pricer
            .Shortlist(prices.Prices, Shortlist, incumbent.Objective - prices.Bound, job.Budget)
            .Routes;
        var choice = RouteProgramme.Partition(model, demands, [.. current, .. promising]);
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
        var schedule = new Schedule(
            model,
            choice
                .ChosenIn(solution.Values)
                .Select(route =>
                    Itinerary.Of(model, route.Ship, [.. route.Voyages.Select(voyage => voyage.Voyage)], out _)
                )
                .OfType<Itinerary>()
        );
        return schedule.Open.All(open => open >= -VoyageModel.Crumb) ? schedule : null;
    }

    private RouteTree[]? Combine(Voyage[] voyages)
    {
        VoyageModel model = job.Model;
        var limits = new GeneratorLimits(model.Rules.MaxCallsPerSide, job.Budget) { Routes = MostRoutes };
        for (int count = voyages.Length; count > 0 && !job.Budget.OutOfTime; count = count * 2 / 3)
        {
            Voyage[] kept = voyages[..count];
            IEnumerable<Candidate[]> Groups(Vessel ship) =>
                kept.Select(voyage => Candidate.Fixed(model, ship, voyage))
                    .OfType<Candidate>()
                    .Select(candidate => new[] { candidate });
            if (RouteTree.Grow(model, [.. model.Ships.Select(Groups)], limits) is RouteTree[] trees)
            {
                return trees;
            }
        }

        return null;
    }
}
