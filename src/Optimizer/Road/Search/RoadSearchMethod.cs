using Optimizer.Lagrangian;
using Optimizer.Road.Bound;
using Optimizer.Solvers;

namespace Optimizer.Road.Search;

/// <summary>The default method: the dual for a bound and for prices, then rounds of anneals side by side.</summary>
/// <remarks>One unit of work is a few dual iterations, or one step of one anneal.</remarks>
internal sealed class RoadSearchMethod
{
    private const int IterationsPerStep = 20;

    // Pricing a large plan takes as long as a step, so it is done once in (customers × periods / this) steps.
    private const int CellsPricedPerStep = 200;

    // With only a gap to reach, which a weak bound may never prove, the search ends after this many tournaments with no
    // gain.
    private const int Patience = 2;

    private readonly RoadJob _job;
    private readonly Budget _budget;
    private readonly RoadDual _dual;
    private readonly RoadDual _costDual;
    private readonly LastStops _lastStops;
    private RoadEvaluation? _best;
    private RoadScore _record;
    private bool _stalled;

    public RoadSearchMethod(RoadJob job)
    {
        (_job, _budget) = (job, job.Budget);
        job.Report(SolvePhase.Dual, 0, null, null);
        Multipliers earlier = job.WarmStart?.Multipliers ?? Multipliers.None;
        _dual = new RoadDual(job.Model, earlier, job.Options.FirstPeriod);
        _costDual = !job.HasObjective ? _dual : new RoadDual(job.CostModel, earlier, job.Options.FirstPeriod);
        _lastStops = new LastStops(job.Model);
    }

    private bool Done =>
        _stalled
        || _budget.Spent
        || (_best is { Violations.Count: 0 } && _budget.GoodEnough(_best.Objective, _dual.Bound));

    public RoadPlan Solve()
    {
        Ascend();
        _job.Report(SolvePhase.Primal, _dual.Iterations, null, _dual.Bound);
        ModelTour[] earlier = _job.EarlierTours();
        double began = _budget.Seconds;
        Consider(RoadConstruction.Repaired(_job.Model, earlier, _dual.VehiclePrices));
        if (_lastStops.Reduced is RoadModel reduced)
        {
            earlier = _lastStops.Without(earlier);
            Consider(_lastStops.With(RoadConstruction.Repaired(reduced, earlier, _dual.VehiclePrices)));
            Search(reduced, earlier, (_budget.Seconds - began) / 2);

            // It goes on only if the fleet had no room to hold back.
            Search(_job.Model, _lastStops.Without(_best!.Tours), 0);
        }
        else
        {
            Search(_job.Model, earlier, _budget.Seconds - began);
        }

        RoadPlan plan = Build();
        return _stalled
            ? plan with
            {
                Warnings =
                [
                    .. plan.Warnings,
                    "The search stopped improving before the gap was proven. Give a time limit to search for longer.",
                ],
            }
            : plan;
    }

    private void Ascend()
    {
        RoadDual[] duals = [.. new[] { _dual, _costDual }.Distinct()];
        while (!_budget.Spent && !duals.All(dual => dual.Finished))
        {
            foreach (RoadDual dual in duals)
            {
                for (int iteration = 0; iteration < IterationsPerStep && !dual.Finished; iteration++)
                {
                    dual.Step();
                }
            }

            _budget.Work++;
            _job.Report(SolvePhase.Dual, _dual.Iterations, null, _dual.Bound);
        }
    }

    /// <param name="model">The job's model, or the one that holds room back.</param>
    /// <param name="start">What the first anneals begin from.</param>
    /// <param name="secondsToBuild">How long it takes to set up one anneal, which cannot be cut short.</param>
    private void Search(RoadModel model, ModelTour[] start, double secondsToBuild)
    {
        var scales = new RoadMagnitudes(model);
        var tournaments = new SuccessiveHalving(model, start);
        double[] prices = _dual.VehiclePrices;
        for (
            _record = RoadScore.Worst;
            !Done && !(IsReduced(model) && _record != RoadScore.Worst && _record.Shortage > 0);

        )
        {
            AnnealingRun[] orders = tournaments.NextRound();
            _stalled =
                tournaments.Fruitless >= Patience && _job.Options is { EffectiveTimeLimit: null, WorkLimit: null };
            if (
                _stalled
                || _budget.SecondsLeft < secondsToBuild * Math.Ceiling((double)orders.Length / _job.Budget.Threads)
            )
            {
                _budget.Expire();
                return;
            }

            var anneals = new RoadAnnealer[orders.Length];
            Workers.For(orders.Length, _job.Budget.Threads, (index, _) =>
                anneals[index] = new RoadAnnealer(model, scales, prices, _job.Options.Seed, orders[index])
            );
            Run(model, anneals);
            foreach (RoadAnnealer anneal in anneals)
            {
                tournaments.Enter(anneal.BestScore, anneal.BestTours());
            }
        }
    }

    // A round that is cut off before its first step leaves no trace, so that the same work gives the same plan.
    private void Run(RoadModel model, RoadAnnealer[] anneals)
    {
        int steps = 0;
        while (!Done && !anneals[0].Finished)
        {
            int stepping = (int)Math.Min(anneals.Length, _budget.WorkLeft);
            Workers.For(stepping, _job.Budget.Threads, (index, _) => anneals[index].Step());
            _budget.Work += stepping;
            if (++steps % (1 + (model.MinDelivered.Length / CellsPricedPerStep)) == 0)
            {
                OfferLeader(model, anneals);
            }
        }

        OfferLeader(model, steps > 0 ? anneals : []);
    }

    private bool IsReduced(RoadModel model) => !ReferenceEquals(model, _job.Model);

    private void OfferLeader(RoadModel model, RoadAnnealer[] anneals)
    {
        if (anneals.MinBy(anneal => anneal.BestScore) is RoadAnnealer leader && leader.BestScore.CompareTo(_record) < 0)
        {
            _record = leader.BestScore;
            Consider(IsReduced(model) ? _lastStops.With(leader.BestTours()) : leader.BestTours());
        }
    }

    private void Consider(ModelTour[] tours)
    {
        var evaluation = new RoadEvaluation(_job, tours);
        if (evaluation.IsBetterThan(_best))
        {
            _best = evaluation;
            _job.Observer?.OnImproved(Build);
            _job.Report(
                SolvePhase.Primal,
                _dual.Iterations,
                evaluation.Violations.Count == 0 ? evaluation.Objective : null,
                _dual.Bound
            );
        }
    }

    private RoadPlan Build() =>
        RoadPlanBuilder.Build(_job, _best!, _dual.Bound, _costDual.Bound, _dual.WarmStarted) with
        {
            Multipliers = _dual.ToMultipliers(_job.Options.FirstPeriod),
            Iterations = _dual.Iterations,
        };
}
