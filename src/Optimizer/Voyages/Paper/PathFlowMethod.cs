using Optimizer.Solvers;
using Optimizer.Voyages.Bound;
using Optimizer.Voyages.Search;
using static System.FormattableString;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// The continuous and the discrete path-flow model of Hennig and others: generate routes, choose at most one for each
/// ship, and re-optimise quantities and times.
/// </summary>
/// <remarks>
/// <para>
/// The routes are too many to hand to a solver at once, so they are ranked by reduced cost. The
/// <see cref="CargoConstraints"/> A·x = b (≥ for the cuts) are relaxed as in <see cref="VoyageBound"/>, but each ship's
/// subproblem ranges over its generated routes only:
/// <code>
/// L(λ) = λ·b + Σ over ships of [ idle + min(0, min over generated routes r of netCost(r)) ]
/// reducedCost(r) = netCost(r) − min(0, the least netCost of r's ship)
/// </code>
/// A choice that serves all cargo and uses r costs at least L(λ) + reducedCost(r). The programme is solved on a growing
/// shortlist, and min(the programme's bound, L(λ) + the least reduced cost left out) bounds every choice.
/// </para>
/// <para>
/// That is the restricted bound. It is no bound for the scenario, because the generator leaves out routes and the
/// discrete model leaves out quantities. Where waiting is estimated, the estimate's largest error is taken off it. The
/// proven bound comes from <see cref="VoyageBound"/>.
/// </para>
/// </remarks>
internal sealed class PathFlowMethod
{
    private readonly PathFlowTuning _tuning = PathFlowTuning.Default;
    private readonly VoyageJob _job;
    private readonly VoyageModel _model;

    /// <summary>Null for the continuous model.</summary>
    private readonly ParcelGrid? _grid;
    private readonly bool _exactWaiting;
    private readonly CargoConstraints _constraints;

    /// <summary>The schedule that goes out if the routes serve less than it does.</summary>
    private readonly VoyageSchedule _fallback;
    private Incumbent? _incumbent;
    private bool _hasPlan;

    private PathFlowMethod(VoyageJob job, ParcelGrid? grid, VoyageSchedule fallback)
    {
        (_job, _model, _grid, _fallback) = (job, job.Model, grid, fallback);
        _exactWaiting = grid is null && job.Options.Routes.ExactWaiting;
        _constraints = grid is null
            ? job.Constraints
            : new CargoConstraints(_model, grid.Tonnes, Math.Max(grid.Unit, grid.Within(_model.LargestLoad)));
    }

    // The fallback is made first, because there will be no time left when it is needed.
    public static void Solve(VoyageJob job, ParcelGrid? grid) =>
        new PathFlowMethod(job, grid, VoyageQuickSearch.Run(job)).Run();

    /// <summary>
    /// Offers another method's job what the continuous model finds in some rounds, if the routes are within the limits.
    /// </summary>
    public static void Assist(VoyageJob job, GeneratorLimits limits, int rounds)
    {
        var method = new PathFlowMethod(job, grid: null, job.Best);
        if (!job.Budget.Spent && method.Generate(limits) is RouteTree[] trees)
        {
            method.Choose(trees, rounds);

            // Only the paper's methods report a restricted bound.
            job.RestrictedBound = null;
        }
    }

    private void Run()
    {
        _job.Budget.ReserveSeconds = Math.Clamp(
            _job.Budget.SecondsLeft / _tuning.ReserveDivisor,
            0,
            _tuning.MaxReserveSeconds
        );
        if (_grid is { IsExact: false })
        {
            _job.Warnings.Add(
                Invariant(
                    $"Some cargoes are not whole multiples of {_grid.Unit:#,0.##} t. Routes were chosen for the nearest multiples, and then loaded with the true quantities."
                )
            );
        }

        if (!_model.HasServableCargo)
        {
            _job.Offer(_fallback);
            return;
        }

        var bound = new VoyageBound(_job);
        bound.RaiseBySingleLots(_job.ConstraintsMetBy(_fallback));
        if (GenerateWithinLimits() is RouteTree[] trees)
        {
            _job.RoutesGenerated = trees.Sum(tree => (long)tree.Count);
            Choose(trees, maxRounds: null);
        }

        if (!_hasPlan)
        {
            _job.Offer(_fallback);
            _job.Warnings.Add(
                $"The {_job.Options.Method} method found no plan within its limits that serves as much as a quick search, whose plan this is."
            );
        }

        if (_job.Best.TotalUnserved == 0)
        {
            bound.RaiseByCallSets(_job.Constraints);
        }
    }

    /// <summary>Generates the routes that were asked for, or fewer and fewer until they fit the limits.</summary>
    private RouteTree[]? GenerateWithinLimits()
    {
        var asked = GeneratorLimits.Of(_model, _job.Options.Routes, _job.Budget);
        for (
            GeneratorLimits? limits = asked;
            limits is not null && !_job.Budget.Spent;
            limits = limits.Tighter(_tuning)
        )
        {
            if (Generate(limits) is RouteTree[] trees)
            {
                if (limits != asked)
                {
                    _job.Warnings.Add(
                        $"There were too many routes, so only those with {limits.Describe()} were generated."
                    );
                }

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

    /// <summary>
    /// Maximises L(λ) over the routes, and then solves the programme on longer and longer shortlists.
    /// </summary>
    private void Choose(RouteTree[] trees, int? maxRounds)
    {
        var pricer = new RouteTreePricer(_model, _constraints, trees, _exactWaiting);
        using var dual = new BoxstepColumnGeneration(_model, _constraints, pricer, null, _job.Budget);
        for (int step = 0; step < _tuning.MaxPriceSteps && !dual.Converged; step++)
        {
            _job.Report(SolvePhase.Dual);
            if (_job.Budget.Spent || !dual.Step() || !_job.CountStep())
            {
                return;
            }
        }

        SolveShortlists(pricer, dual, _exactWaiting ? 0 : MaxWaitingCostError(trees), maxRounds);
    }

    /// <summary>
    /// Solves the programme in rounds, and raises the restricted bound. A round that SCIP finishes is followed by a
    /// longer shortlist, and one that it does not by a higher limit on nodes.
    /// </summary>
    private void SolveShortlists(
        RouteTreePricer pricer,
        BoxstepColumnGeneration dual,
        double waitingCostError,
        int? maxRounds
    )
    {
        double bound = dual.Bound;
        int length = _grid is null ? _tuning.FirstContinuousShortlist : _tuning.FirstDiscreteShortlist;
        long nodes = _tuning.FirstNodeLimit;
        for (
            int round = 0;
            (maxRounds is null || round < maxRounds) && !_job.Budget.Spent && !_job.IsGoodEnough;
            round++
        )
        {
            _job.Report(SolvePhase.Primal);
            double ceiling = _incumbent is { ServesAll: true }
                ? _incumbent.Value - dual.Bound
                : double.PositiveInfinity;
            (List<CandidateRoute> shortlist, double leastLeftOut) = pricer.Shortlist(
                dual.Prices,
                length,
                ceiling,
                _job.Budget
            );
            if (_job.Budget.OutOfTime || SolveOn(shortlist, nodes) is not Solution solution)
            {
                return;
            }

            bound = Math.Max(bound, Math.Min(solution.Bound ?? bound, dual.Bound + leastLeftOut));
            _job.RestrictedBound = _grid is { IsExact: false } ? null : bound - waitingCostError;
            if (_incumbent is { ServesAll: true })
            {
                // Re-optimisation keeps a continuous choice within its model, but takes a discrete one off the grid.
                _job.SelfCheck?.ChoiceBound(bound, _incumbent.Value);
                _job.SelfCheck?.RestrictedBound(_job.RestrictedBound, _grid is null ? _incumbent.Reoptimised : null);
            }

            bool solved = solution.Outcome == Outcome.Solved;
            bool cannotGrow = shortlist.Count < length || length == _tuning.MaxShortlist;
            bool gapClosed = _incumbent is { ServesAll: true } && _job.Budget.GoodEnough(_incumbent.Value, bound);
            if (solution.Outcome == Outcome.Failed || (solved && cannotGrow) || gapClosed)
            {
                return;
            }

            if (solved)
            {
                length = Math.Min(_tuning.MaxShortlist, _tuning.ShortlistGrowth * length);
            }
            else
            {
                nodes *= _tuning.NodeLimitGrowth;
            }
        }
    }

    /// <summary>The most by which the estimated waiting of any choice can cost more than its exact waiting.</summary>
    private double MaxWaitingCostError(RouteTree[] trees)
    {
        double OfOneVoyage(RouteTree tree) =>
            tree.Voyages.Select(voyage => voyage.MaxWaitingCostError(_model, tree.Ship)).DefaultIfEmpty(0).Max();

        return _model.Rules.MaxVoyages * trees.Sum(OfOneVoyage);
    }

    /// <summary>
    /// One step: the programme on a shortlist, and the re-optimisation of its answer. Null if time cut it short.
    /// </summary>
    private Solution? SolveOn(List<CandidateRoute> shortlist, long nodes)
    {
        List<CandidateRoute> kept = _incumbent?.Routes ?? [];
        bool IsNew(CandidateRoute route) =>
            !kept.Exists(other => other.Ship == route.Ship && other.Voyages.SequenceEqual(route.Voyages));
        CandidateRoute[] routes = [.. kept, .. shortlist.Where(IsNew)];
        _job.SelfCheck?.RouteCosts(routes);
        RouteProgramme choice = _grid is null
            ? RouteProgramme.Continuous(_model, _constraints, routes, _exactWaiting)
            : RouteProgramme.SetPartitioning(_model, _constraints, routes);
        Solution solution = NativeSolver.Solve(
            choice.Programme,
            Backend.Scip,
            _job.Budget,
            new SolverLimits(Nodes: nodes, Gap: _tuning.MipGap, Seed: _job.Options.Seed, Lean: true),
            kept.Count > 0 ? choice.Hint(kept.Count) : null
        );
        Incumbent? better = null;
        if (solution.Values is double[] values && (_incumbent is null || solution.Objective < _incumbent.Value))
        {
            List<CandidateRoute> chosen = choice.ChosenIn(values);
            VoyageSchedule? schedule = QuantityReoptimisation.Of(
                _model,
                _job.Constraints,
                chosen.Select(route => (route.Ship, route.Sailed())),
                _job.Budget
            );
            better = new Incumbent(chosen, solution.Objective, choice.ServesAll(values), schedule);
        }

        if (!_job.CountStep())
        {
            return null;
        }

        _incumbent = better ?? _incumbent;
        if (better?.Reoptimised?.TotalUnserved <= _fallback.TotalUnserved + VoyageModel.NegligibleTonnes)
        {
            _hasPlan = true;
            _job.Offer(better.Reoptimised);
        }

        return solution;
    }

    /// <summary>The best choice of routes so far.</summary>
    /// <param name="Routes">At most one for each ship.</param>
    /// <param name="Value">The programme's objective, with its penalties and any estimate of waiting.</param>
    /// <param name="ServesAll">Whether it leaves none of the programme's cargo unserved.</param>
    /// <param name="Reoptimised">The routes with their best quantities; null if re-optimisation failed.</param>
    private sealed record Incumbent(
        List<CandidateRoute> Routes,
        double Value,
        bool ServesAll,
        VoyageSchedule? Reoptimised
    );
}
