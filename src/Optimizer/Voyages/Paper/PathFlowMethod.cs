using Optimizer.Solvers;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Search;
using static System.FormattableString;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// The two methods of Hennig and others: generate routes, choose among them, and re-optimise quantities and times.
/// </summary>
/// <remarks>
/// The routes are too many to hand to a solver at once. Prices rank them, and the programme is solved on a growing
/// shortlist until every route left out is proven useless, which gives the optimum over all of them.
/// </remarks>
internal sealed class PathFlowMethod
{
    private const int MostPriceSteps = 400;
    private const int LongestShortlist = 50_000;
    private const double MipGap = 0.005;

    private readonly VoyageJob _job;
    private readonly VoyageModel _model;
    private readonly ParcelGrid? _grid;
    private readonly bool _exactWaiting;
    private readonly CargoConstraints _constraints;
    private readonly VoyageSchedule _standby;
    private List<CandidateRoute> _incumbent = [];
    private double _incumbentValue = double.PositiveInfinity;
    private bool _servesAll;
    private bool _hasPlan;

    private PathFlowMethod(VoyageJob job, ParcelGrid? grid, VoyageSchedule standby)
    {
        (_job, _model, _grid, _standby) = (job, job.Model, grid, standby);
        _exactWaiting = grid is null && job.Options.Routes.ExactWaiting;
        _constraints = grid is null
            ? job.Constraints
            : new CargoConstraints(_model, grid.Tonnes, Math.Max(grid.Unit, grid.Within(_model.LargestLoad)));
    }

    // The standby is made first, because there will be no time left when it is needed.
    public static VoyagePlan Solve(VoyageJob job, ParcelGrid? grid) =>
        new PathFlowMethod(job, grid, VoyageQuickSearch.Run(job)).Run();

    /// <summary>
    /// Offers another method's job what the continuous model finds in a few rounds, if the routes are few.
    /// </summary>
    public static void Assist(VoyageJob job)
    {
        var method = new PathFlowMethod(job, grid: null, job.Best);
        var few = new GeneratorLimits(job.Model.Rules.MaxCallsPerSide, job.Budget)
        {
            Sequences = 5_000,
            Trials = 200_000,
            Routes = 200_000,
        };
        if (!job.Budget.Spent && method.Generate(few) is RouteTree[] trees)
        {
            method.Choose(trees, rounds: 3);
            job.RestrictedBound = null;
        }
    }

    private VoyagePlan Run()
    {
        // With millions of routes in memory, a collection can fall between two looks at the clock.
        _job.Budget.ReserveSeconds = Math.Clamp(_job.Budget.SecondsLeft / 40, 0, 1);
        if (_grid is { IsExact: false })
        {
            _job.Warnings.Add(
                Invariant(
                    $"Some cargoes are not whole multiples of {_grid.Unit:#,0.##} t. Routes were chosen for the nearest multiples, and then loaded with the true quantities."
                )
            );
        }

        if (_model.HasServableCargo)
        {
            _job.PriceLots(_job.ConstraintsMetBy(_standby));
        }

        if (_model.HasServableCargo && Generate() is RouteTree[] trees)
        {
            _job.RoutesGenerated = trees.Sum(tree => (long)tree.Count);
            Choose(trees);
        }

        if (!_hasPlan)
        {
            _job.Offer(_standby);
            _job.Warnings.AddRange(
                _model.HasServableCargo
                    ?
                    [
                        $"The {_job.Options.Method} method found no plan within its limits that serves as much as a quick search, whose plan this is.",
                    ]
                    : []
            );
        }

        if (_model.HasServableCargo && _job.Best.TotalUnserved == 0)
        {
            _job.PriceClosely(_job.Constraints);
        }

        return _job.ToPlan();
    }

    private RouteTree[]? Generate()
    {
        var asked = GeneratorLimits.Of(_model, _job.Options.Routes, _job.Budget);
        for (GeneratorLimits? limits = asked; limits is not null && !_job.Budget.Spent; limits = limits.Tighter())
        {
            if (Generate(limits) is RouteTree[] trees)
            {
                _job.Warnings.AddRange(
                    limits == asked
                        ? []
                        : [$"There were too many routes, so only those with {limits.Describe()} were generated."]
                );
                return trees;
            }
        }

        return null;
    }

    /// <summary>One step. Null if there are too many routes, or time cut it short.</summary>
    private RouteTree[]? Generate(GeneratorLimits limits)
    {
        _job.Report(SolvePhase.Primal);
        RouteTree[]? trees = new VoyageGenerator(_model, _grid, limits).Generate() is { } groups
            ? RouteTree.Grow(_model, groups, limits)
            : null;
        return _job.CountStep() ? trees : null;
    }

    private void Choose(RouteTree[] trees, int rounds = int.MaxValue)
    {
        var pricer = new RouteTreePricer(_model, _constraints, trees, _exactWaiting);
        using var prices = new BoxstepColumnGeneration(_model, _constraints, pricer, null, _job.Budget);
        double waitingCostError = _exactWaiting
            ? 0
            : _model.Rules.MaxVoyages
                * trees.Sum(tree =>
                    tree.Voyages.Select(voyage => RouteTreePricer.MaxWaitingCostError(_model, tree.Ship, voyage))
                        .DefaultIfEmpty(0)
                        .Max()
                );
        for (int step = 0; step < MostPriceSteps && !prices.Converged; step++)
        {
            _job.Report(SolvePhase.Dual);
            if (_job.Budget.Spent || !prices.Step() || !_job.CountStep())
            {
                return;
            }
        }

        double bound = prices.Bound;
        for (
            long count = _grid is null ? 100 : 500, nodes = 500;
            rounds > 0 && !_job.Budget.Spent && !_job.IsGoodEnough;
            rounds--
        )
        {
            _job.Report(SolvePhase.Primal);
            double ceiling = _servesAll ? _incumbentValue - prices.Bound : double.PositiveInfinity;
            (List<CandidateRoute> shortlist, double excluded) = pricer.Shortlist(
                prices.Prices,
                (int)count,
                ceiling,
                _job.Budget
            );
            if (_job.Budget.OutOfTime || SolveOn(shortlist, nodes) is not Solution solution)
            {
                return;
            }

            bound = Math.Max(bound, Math.Min(solution.Bound ?? bound, prices.Bound + excluded));
            _job.RestrictedBound = _grid is { IsExact: false } ? null : bound - waitingCostError;
            bool exhausted = shortlist.Count < count || count == LongestShortlist;
            if (
                solution.Outcome == Outcome.Failed
                || (exhausted && solution.Outcome == Outcome.Solved)
                || (_servesAll && _job.Budget.GoodEnough(_incumbentValue, bound))
            )
            {
                return;
            }

            (count, nodes) = (
                Math.Min(LongestShortlist, solution.Outcome == Outcome.Solved ? 3 * count : count),
                solution.Outcome == Outcome.Solved ? nodes : 4 * nodes
            );
        }
    }

    /// <summary>
    /// One step: the programme on a shortlist, and the re-optimisation of its answer. Null if time cut it short.
    /// </summary>
    private Solution? SolveOn(List<CandidateRoute> shortlist, long nodes)
    {
        CandidateRoute[] routes =
        [
            .. _incumbent,
            .. shortlist.Where(route =>
                !_incumbent.Exists(kept => kept.Ship == route.Ship && kept.Voyages.SequenceEqual(route.Voyages))
            ),
        ];
        RouteProgramme choice = _grid is null
            ? RouteProgramme.PathFlow(_model, _constraints, routes, _exactWaiting)
            : RouteProgramme.Partition(_model, _constraints, routes);
        Solution solution = NativeSolver.Solve(
            choice.Programme,
            Backend.Scip,
            _job.Budget,
            new SolverLimits(Nodes: nodes, Gap: MipGap, Seed: _job.Options.Seed, Lean: true),
            _incumbent.Count > 0 ? choice.Hint(_incumbent.Count) : null
        );
        List<CandidateRoute>? chosen =
            solution.Values is null || solution.Objective >= _incumbentValue ? null : choice.ChosenIn(solution.Values);
        VoyageSchedule? schedule = chosen is null
            ? null
            : QuantityReoptimisation.Of(
                _model,
                _job.Constraints,
                chosen.Select(route => (route.Ship, route.Voyages.Select(voyage => voyage.Voyage).ToArray())),
                _job.Budget
            );
        if (!_job.CountStep())
        {
            return null;
        }

        if (chosen is not null)
        {
            (_incumbent, _incumbentValue, _servesAll) = (
                chosen,
                solution.Objective,
                choice.ServesAll(solution.Values!)
            );
        }

        if (schedule?.TotalUnserved <= _standby.TotalUnserved + VoyageModel.NegligibleTonnes)
        {
            _hasPlan = true;
            _job.Offer(schedule);
        }

        return solution;
    }
}
