using Optimizer.Solvers;
using Optimizer.Voyages.Prices;
using Optimizer.Voyages.Search;
using static System.FormattableString;

namespace Optimizer.Voyages.Routes;

/// <summary>The two methods of Hennig and others: generate routes, choose among them, and re-optimise quantities and times.</summary>
/// <remarks>
/// The routes are too many to hand to a solver at once. Prices rank them, and the programme is solved on a growing shortlist
/// until every route left out is proven useless, which gives the optimum over all of them.
/// </remarks>
internal sealed class PregeneratedMethod
{
    private const int MostPriceSteps = 400;
    private const int LongestShortlist = 200_000;
    private const double MipGap = 0.005;

    private readonly VoyageJob _job;
    private readonly VoyageModel _model;
    private readonly ParcelGrid? _grid;
    private readonly bool _exactWaiting;
    private readonly Demands _demands;
    private List<CandidateRoute> _incumbent = [];
    private double _incumbentValue = double.PositiveInfinity;
    private bool _servesAll;
    private bool _hasPlan;

    private PregeneratedMethod(VoyageJob job, ParcelGrid? grid)
    {
        (_job, _model, _grid) = (job, job.Model, grid);
        _exactWaiting = grid is null && job.Options.Routes.ExactWaiting;
        _demands = grid is null ? job.Demands : new Demands(_model, grid.Tonnes, Math.Max(grid.Unit, grid.Within(_model.LargestLoad)));
    }

    public static VoyagePlan Solve(VoyageJob job, ParcelGrid? grid) => new PregeneratedMethod(job, grid).Run();

    private VoyagePlan Run()
    {
        // It is made first, because there will be no time left when it is needed.
        Schedule standby = QuickSearch.Run(_job);
        if (_grid is { IsExact: false })
        {
            _job.Warnings.Add(Invariant($"Some cargoes are not whole multiples of {_grid.Unit:#,0.##} t. Routes were chosen for the nearest multiples, and then loaded with the true quantities."));
        }

        if (_model.HasWork)
        {
            _job.RaiseBound(new LotPricer(_model, _job.Demands, _job.Distances), _job.Demands);
        }

        if (_model.HasWork && Generate() is RouteTree[] trees)
        {
            _job.RoutesGenerated = trees.Sum(tree => (long)tree.Count);
            Choose(trees);
        }

        if (standby.Unserved < _job.Best.Unserved - VoyageModel.Crumb || !_hasPlan)
        {
            _job.Offer(standby);
            _job.Warnings.AddRange(_model.HasWork ? [$"The {_job.Options.Method} method found no plan within its limits that serves as much as a quick search, whose plan this is."] : []);
        }

        return _job.ToPlan();
    }

    private RouteTree[]? Generate()
    {
        var asked = GeneratorLimits.Of(_model, _job.Options.Routes, _job.Budget);
        for (GeneratorLimits? limits = asked; limits is not null && !_job.Budget.Spent; limits = limits.Tighter())
        {
            _job.Report(SolvePhase.Primal);
            RouteTree[]? trees = new VoyageGenerator(_model, _grid, limits).Generate() is { } groups ? RouteTree.Grow(_model, groups, limits) : null;
            if (_job.CountStep() && trees is not null)
            {
                _job.Warnings.AddRange(limits == asked ? [] : [$"There were too many routes, so only those with {limits.Describe()} were generated."]);
                return trees;
            }
        }

        return null;
    }

    private void Choose(RouteTree[] trees)
    {
        var pricer = new TreePricer(_model, _demands, trees, _exactWaiting);
        using var prices = new PriceSearch(_model, _demands, pricer, null, _job.Budget);
        double doubt = _exactWaiting ? 0 : _model.Rules.MaxVoyages * trees.Sum(tree => tree.Voyages.Select(voyage => TreePricer.Doubt(_model, tree.Ship, voyage)).DefaultIfEmpty(0).Max());
        for (int step = 0; step < MostPriceSteps && !prices.Converged; step++)
        {
            _job.Report(SolvePhase.Dual);
            if (_job.Budget.Spent || !prices.Step() || !_job.CountStep())
            {
                return;
            }
        }

        if (Tune.Log > 0) { Console.Error.WriteLine($"{_job.Budget.Seconds:0.0} routes {_job.RoutesGenerated} voyages {trees.Sum(t => t.Voyages.Length)} LP {prices.Bound:0} work {_job.Budget.Work}"); }
        double bound = prices.Bound;
        for (long count = _grid is null ? 100 : 500, nodes = 500; !_job.Budget.Spent && !_job.IsGoodEnough;)
        {
            _job.Report(SolvePhase.Primal);
            double ceiling = _servesAll ? _incumbentValue - prices.Bound : double.PositiveInfinity;
            (List<CandidateRoute> shortlist, double excluded) = pricer.Shortlist(prices.Prices, (int)count, ceiling);
            if (SolveOn(shortlist, nodes) is not Solution solution)
            {
                return;
            }

            bound = Math.Max(bound, Math.Min(solution.Bound ?? bound, prices.Bound + excluded));
            if (Tune.Log > 0) { Console.Error.WriteLine($"{_job.Budget.Seconds:0.0} list {shortlist.Count} {solution.Outcome} nodes {solution.Nodes} value {_incumbentValue:0} bound {bound:0} best {_job.Best.Objective:0}"); }
            _job.RestrictedBound = _grid is { IsExact: false } ? null : bound - doubt;
            bool exhausted = shortlist.Count < count || count == LongestShortlist;
            if (solution.Outcome == Outcome.Failed || (exhausted && solution.Outcome == Outcome.Solved) || (_servesAll && _job.Budget.GoodEnough(_incumbentValue, bound)))
            {
                return;
            }

            (count, nodes) = (Math.Min(LongestShortlist, solution.Outcome == Outcome.Solved ? 3 * count : count), solution.Outcome == Outcome.Solved ? nodes : 4 * nodes);
        }
    }

    /// <summary>One step: the programme on a shortlist, and the re-optimisation of its answer. Null if time cut it short.</summary>
    private Solution? SolveOn(List<CandidateRoute> shortlist, long nodes)
    {
        CandidateRoute[] routes = [.. _incumbent, .. shortlist.Where(route => !_incumbent.Exists(kept => kept.Ship == route.Ship && kept.Voyages.SequenceEqual(route.Voyages)))];
        RouteProgramme choice = _grid is null ? RouteProgramme.PathFlow(_model, _demands, routes, _exactWaiting) : RouteProgramme.Partition(_model, _demands, routes);
        Solution solution = NativeSolver.Solve(
            choice.Programme, Backend.Scip, _job.Budget, new SolverLimits(Nodes: nodes, Gap: MipGap, Seed: _job.Options.Seed, Lean: Tune.Get("LEAN", 1) > 0), _incumbent.Count > 0 ? choice.Hint(_incumbent.Count) : null);
        List<CandidateRoute>? chosen = solution.Values is null || solution.Objective >= _incumbentValue ? null : choice.ChosenIn(solution.Values);
        Schedule? schedule = chosen is null ? null : Reoptimisation.Of(
            _model, _job.Demands, chosen.Select(route => (route.Ship, route.Voyages.Select(voyage => voyage.Voyage).ToArray())), _job.Budget);
        if (!_job.CountStep())
        {
            return null;
        }

        if (chosen is not null)
        {
            (_incumbent, _incumbentValue, _servesAll) = (chosen, solution.Objective, choice.ServesAll(solution.Values!));
        }

        if (schedule is not null)
        {
            _hasPlan = true;
            _job.Offer(schedule);
        }

        return solution;
    }
}
