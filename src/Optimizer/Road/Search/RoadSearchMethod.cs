using Optimizer.Insight;
using Optimizer.Lagrangian;
using Optimizer.Road.Bound;
using Optimizer.Road.Bound.Cuts;
using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>The default method: dual ascent for a bound and for prices, then simulated annealing for plans.</summary>
/// <remarks>
/// <see cref="RoadDual"/> comes first, then a constructed plan, then the rounds of <see cref="RoadAnnealer"/> runs that
/// <see cref="SuccessiveHalving"/> schedules. The runs of a round advance side by side, a step at a time. One unit of
/// work is a few dual iterations, or one step of one run. Between steps, <see cref="CuttingPlaneSchedule"/> may raise
/// the bound.
/// </remarks>
internal sealed class RoadSearchMethod : IDisposable
{
    private const string StalledWarning =
        "The search stopped improving before the gap was proven. Give a time limit to search for longer.";

    private readonly RoadSearchTuning _tuning = RoadSearchTuning.Default;
    private readonly RoadJob _job;
    private readonly Budget _budget;

    // The bounds on the objective and on the cost alone. They are one object where those are the same.
    private readonly RoadDual _dual;
    private readonly RoadDual _costDual;
    private readonly CuttingPlaneSchedule _cuts;
    private readonly LastStops _lastStops;
    private RoadEvaluation? _best;

    // The best score of any run on the model being searched.
    private RoadScore? _bestScore;
    private bool _stalled;
    private bool _annealed;

    private RoadSearchMethod(RoadJob job)
    {
        (_job, _budget) = (job, job.Budget);
        job.Report(SolvePhase.Dual, 0, null, null);
        Multipliers earlier = job.WarmStart?.Multipliers ?? Multipliers.None;
        RoadDual DualOf(RoadModel model) => new(model, earlier, job.Options.FirstPeriod, job.Options.SelfChecking);
        _dual = DualOf(job.Model);
        _costDual = job.ObjectiveDiffersFromCost ? DualOf(job.CostModel) : _dual;
        _cuts = new CuttingPlaneSchedule(job);
        _lastStops = new LastStops(job.Model);
    }

    private double Bound => Math.Max(_dual.Bound, _cuts.ObjectiveBound);

    // A work limit is how a solve is repeated, so the cuts never end one early: its plan depends on the search alone.
    private bool GapProven =>
        _best is { Violations.Count: 0 }
        && _budget.GoodEnough(_best.Objective, _job.Options.WorkLimit is null ? Bound : _dual.Bound);

    private bool Done => _stalled || _budget.Spent || GapProven;

    public static RoadPlan Solve(RoadJob job)
    {
        using var method = new RoadSearchMethod(job);
        return method.Solve();
    }

    public void Dispose() => _cuts.Dispose();

    private RoadPlan Solve()
    {
        AscendDuals();
        _job.Report(SolvePhase.Primal, _dual.Iterations, null, _dual.Bound);
        ModelTour[] earlier = _job.EarlierTours();
        double began = _budget.Seconds;
        KeepIfBetter(Repair(_job.Model, earlier));
        if (_lastStops.ReducedModel is RoadModel reduced)
        {
            earlier = _lastStops.RemoveFrom(earlier);
            KeepIfBetter(_lastStops.AddTo(Repair(reduced, earlier)));
            Search(reduced, earlier, (_budget.Seconds - began) / 2);

            // This has budget left only if the reduced capacity led to a shortage.
            Search(_job.Model, _lastStops.RemoveFrom(_best!.Tours), 0);
        }
        else
        {
            Search(_job.Model, earlier, _budget.Seconds - began);
        }

        if (_stalled)
        {
            _cuts.CatchUp(_best!);
        }

        RoadPlan plan = BuildPlan();
        plan = _annealed || GapProven ? plan : Degradation.Mark(plan, _job.Options);
        return _stalled && !GapProven ? plan with { Warnings = [.. plan.Warnings, StalledWarning] } : plan;
    }

    private void AscendDuals()
    {
        RoadDual[] duals = [.. new[] { _dual, _costDual }.Distinct()];
        while (!_budget.Spent && !duals.All(dual => dual.Finished))
        {
            foreach (RoadDual dual in duals)
            {
                for (int iteration = 0; iteration < _tuning.DualIterationsPerWork && !dual.Finished; iteration++)
                {
                    dual.Step();
                }
            }

            _budget.Work++;
            _job.Report(SolvePhase.Dual, _dual.Iterations, null, _dual.Bound);
        }
    }

    private ModelTour[] Repair(RoadModel model, ModelTour[] tours) =>
        RoadConstruction.Repair(model, tours, _dual.VehiclePrices, _job.Options.SelfChecking);

    /// <summary>Runs rounds until the solve is done, or the reduced model is found to leave a shortage.</summary>
    /// <param name="model">The job's model, or <see cref="LastStops.ReducedModel"/>.</param>
    /// <param name="start">What the first runs begin from.</param>
    /// <param name="setupSeconds">How long it takes to set up one run, which cannot be cut short.</param>
    private void Search(RoadModel model, ModelTour[] start, double setupSeconds)
    {
        var magnitudes = new RoadMagnitudes(model);
        var schedule = new SuccessiveHalving(model, start, _tuning);
        double[] prices = _dual.VehiclePrices;
        _bestScore = null;
        while (!Done && !(IsReduced(model) && _bestScore?.Shortage > 0))
        {
            RoadAnnealingRun[] runs = schedule.NextRound();
            _stalled = _budget.HasOnlyGapLimit && schedule.StalledBrackets >= _tuning.MaxStalledBrackets;
            if (_stalled || _budget.SecondsLeft < setupSeconds * Math.Ceiling((double)runs.Length / _budget.Threads))
            {
                _budget.Expire();
                return;
            }

            var annealers = new RoadAnnealer[runs.Length];
            Workers.For(runs.Length, _cuts.FreeThreads, (index, _) =>
                annealers[index] = new RoadAnnealer(model, magnitudes, prices, _job.Options, runs[index], _tuning)
            );
            RunRound(model, annealers);
            foreach (RoadAnnealer annealer in annealers)
            {
                schedule.Record(annealer.BestScore, annealer.BestTours());
            }
        }
    }

    private void RunRound(RoadModel model, RoadAnnealer[] annealers)
    {
        int steps = 0;
        int stepsPerEvaluation = 1 + (model.Cells / _tuning.CellsEvaluatedPerStep);
        while (!Done && !annealers[0].Finished)
        {
            int stepping = (int)Math.Min(annealers.Length, _budget.WorkLeft);
            Workers.For(stepping, _cuts.FreeThreads, (index, _) => annealers[index].Step());
            _budget.Work += stepping;
            (steps, _annealed) = (steps + 1, true);
            if (steps % stepsPerEvaluation == 0)
            {
                EvaluateLeader(model, annealers);
            }

            if (_cuts.Advance(_best!, _dual.Bound))
            {
                _job.Report(SolvePhase.Primal, _dual.Iterations, _best!.FeasibleObjective, Bound);
            }
        }

        // A round that is cut off before its first step must leave no trace, so that the same work gives the same plan.
        if (steps > 0)
        {
            EvaluateLeader(model, annealers);
        }
    }

    private bool IsReduced(RoadModel model) => !ReferenceEquals(model, _job.Model);

    private void EvaluateLeader(RoadModel model, RoadAnnealer[] annealers)
    {
        RoadAnnealer leader = annealers.MinBy(annealer => annealer.BestScore)!;
        if (leader.BestScore.IsBetterThan(_bestScore))
        {
            _bestScore = leader.BestScore;
            KeepIfBetter(IsReduced(model) ? _lastStops.AddTo(leader.BestTours()) : leader.BestTours());
        }
    }

    private void KeepIfBetter(ModelTour[] tours)
    {
        var evaluation = new RoadEvaluation(_job, tours);
        if (evaluation.IsBetterThan(_best))
        {
            _best = evaluation;
            _job.Observer?.OnImproved(BuildPlan);
            _job.Report(SolvePhase.Primal, _dual.Iterations, evaluation.FeasibleObjective, Bound);
        }
    }

    private RoadPlan BuildPlan() =>
        RoadPlanBuilder.Build(_job, _best!, Bound, Math.Max(_costDual.Bound, _cuts.CostBound), _dual.WarmStarted) with
        {
            Multipliers = _dual.ToMultipliers(_job.Options.FirstPeriod),
            Iterations = _dual.Iterations,
        };
}
