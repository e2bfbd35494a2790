using Optimizer.Insight;
using Optimizer.Solvers;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Insight;
using Optimizer.Tankers.Mip;
using Optimizer.Tankers.Reorder;
using Optimizer.Tankers.Rotations;
using Optimizer.Tankers.Search;

namespace Optimizer.Tankers;

/// <summary>
/// The default method. In each cycle a <see cref="DualPhase"/> raises the bound and finds prices, and a
/// <see cref="PrimalPhase"/> turns those prices into plans. <see cref="RunStages"/> gives the order of the cycles.
/// </summary>
/// <remarks>
/// The order of steps depends on the work done and never on the clock, and a step that time cuts short leaves no trace.
/// A solve that was stopped by time therefore repeats exactly under a work limit.
/// </remarks>
internal sealed class LagrangianMethod
{
    private static readonly LagrangianTuning Tuning = LagrangianTuning.Default;

    private readonly TankerJob _job;
    private readonly Network _network;
    private readonly Budget _budget;
    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly DualPhase _dual;
    private readonly CostBound? _costBound;
    private readonly Incumbent _best;
    private readonly Challengers _challengers;
    private readonly RotationPhase? _rotations;
    private readonly bool _hasWarmPrices;

    // Whether this is the side solve of another, on a scenario made by Rationing.
    private readonly bool _rationing;
    private PrimalPhase? _primal;
    private ScheduleScore? _lastOffered;

    // The best of all dual phases. The phase's own bound starts again when its limits are widened.
    private double _bound = double.NegativeInfinity;
    private bool _boundIsRising = true;
    private bool _startsAreOver;

    // Whether any plan has been annealed in full, and whether all that can end a violation has been tried.
    private bool _searched;
    private bool _triedViolations;
    private int _restarts;
    private int _idleCycles;

    private LagrangianMethod(TankerJob job, bool rationing = false)
    {
        (_job, _network, _budget, _rationing) = (job, job.Network, job.Budget, rationing);
        _sailings = new Sailings(_network, Tuning, scarce: rationing);
        _layout = new PriceLayout(_sailings, Tuning.Bound);
        double[]? prices = job.WarmStart is null
            ? null
            : _layout.WarmStart(job.WarmStart.Multipliers, job.Options.FirstPeriod);
        _hasWarmPrices = prices is not null;
        _dual = new DualPhase(_sailings, _layout, prices, job, Tuning.Bound);
        _costBound = _network.HasObjective ? new CostBound(job, Tuning) : null;
        _challengers = new Challengers(_sailings, Tuning);
        _rotations = RotationModel.Suits(_sailings, Tuning.Rotations)
            ? new RotationPhase(_sailings, Tuning, job)
            : null;
        double started = _budget.Seconds;
        _best = new Incumbent(_network);
        _budget.ReserveSeconds = Tuning.ReservedPricings * (_budget.Seconds - started);
    }

    private bool Done => _budget.Spent || ClosesGap(_dual.Bound);

    private double Gap => _best.Objective - _dual.Bound;

    private StartEffort FirstEffort =>
        _sailings.HasManySites && !_hasWarmPrices ? Tuning.QuickStartOfManySites : Tuning.QuickStart;

    public static TankerPlan Solve(TankerJob job)
    {
        var method = new LagrangianMethod(job);
        method.RunStages();

        // If the limits came before the search's first plan, the best plan is one that no search has touched.
        CancellationToken cancellation = job.Budget.Cancellation;
        if (
            method._lastOffered is null
            && StandbyPlan.MayOverrun(job, method._sailings)
            && !cancellation.IsCancellationRequested
        )
        {
            SolveOptions unlimited = StandbyPlan.Unlimited(job.Options);
            method.Offer(Repaired(job.Network.Scenario, unlimited, job.WarmStart, cancellation)._best.Decisions);
        }
        else
        {
            method.OfferReorderRule();
        }

        return method.Build();
    }

    /// <summary>
    /// The fallback: repairs and extends the warm start at its own prices, or with none makes the first start. It runs no
    /// native code, keeps to the options' time and work limits, and gives the reorder rule's plan if they come before its own.
    /// </summary>
    public static TankerPlan Repair(
        TankerScenario scenario,
        SolveOptions options,
        TankerPlan? warmStart,
        CancellationToken cancellation
    ) => Repaired(scenario, options, warmStart, cancellation).Build();

    private static LagrangianMethod Repaired(
        TankerScenario scenario,
        SolveOptions options,
        TankerPlan? warmStart,
        CancellationToken cancellation
    )
    {
        SolveOptions repairing = options with
        {
            Method = SolveMethods.Lagrangian,
            Gap = null,
            WorkLimit = options.WorkLimit ?? long.MaxValue,
        };
        var method = new LagrangianMethod(new TankerJob(scenario, repairing, warmStart, null, cancellation));
        method.RunRepair();
        return method;
    }

    private void RunRepair()
    {
        if (_job.WarmStart is null)
        {
            _dual.Run(FirstEffort.Iterations, enough: _ => false);
            SweepFromPrices(FirstEffort);
        }
        else
        {
            Restart(Decisions.From(_network, _job.WarmStart).Schedule, Tuning.RepairMovesPerCell);
        }

        Rotate(otherWork: 0);
        for (int sweep = 0; sweep < Tuning.MostRepairSweeps && !_best.Feasible; sweep++)
        {
            if (_primal is not { } primal || !primal.Sweep(Tuning.RepairMovesPerCell))
            {
                break;
            }

            Offer(primal);
        }

        OfferReorderRule();
    }

    /// <summary>
    /// Three starts each build a new schedule from better prices than the last, and then cycles improve the best
    /// schedule. A stage does nothing once the solve is <see cref="Done"/>.
    /// </summary>
    private void RunStages()
    {
        if (_job.WarmStart is not null)
        {
            StartFromEarlierPlan(Decisions.From(_network, _job.WarmStart));
        }

        Rotate(otherWork: 0);

        StartFromPrices(FirstEffort);
        StartFromPrices(Tuning.SecondStart, ifViolated: WidenLimits);
        StartFromPrices(Tuning.LastStart, ifViolated: ReduceViolations);
        (_startsAreOver, _triedViolations) = (true, !_budget.Spent);
        Improve(ifViolated: WidenLimits);

        while (!_rationing && !Done && !(_budget.HasOnlyGapLimit && _idleCycles >= Tuning.MostIdleCycles))
        {
            Improve();
        }
    }

    // The earlier plan is offered as it is, so that no limit can leave a worse one. Then both it and the rounded dual
    // solution are annealed, and the first is also reheated. The earlier plan goes first unless changing it is free and it
    // now runs into costly backlog before the last period.
    private void StartFromEarlierPlan(Decisions earlier)
    {
        PrimalPhase? carriedOn = Begin(earlier.Schedule);
        RaiseBound(Tuning.WarmStart.Iterations);
        int[] rounded = _dual.Average.Rounded();
        double backlog = new Pricing(_network, earlier)
            .Stock.Zip(_network.Stores)
            .Sum(tank => tank.First.SkipLast(1).Sum(stock => Math.Max(0, -stock)) * tank.Second.BacklogCost);
        bool earlierFirst = _network.Targets.PricesChurn || backlog <= _dual.Bound / Tuning.StaleBacklogDivisor;
        carriedOn?.Reprice(_dual.BestPrices());
        Sweep(earlierFirst ? carriedOn : Begin(rounded), Tuning.WarmStart.MovesPerCell);
        Reheat(work: 1);
        Sweep(earlierFirst ? Begin(rounded) : carriedOn, Tuning.WarmStart.MovesPerCell);
    }

    private void StartFromPrices(StartEffort effort, Action? ifViolated = null) =>
        RunCycle(effort.Iterations, _ => SweepFromPrices(effort), ifViolated);

    private void SweepFromPrices(StartEffort effort) =>
        Sweep(Begin(_dual.Average.Rounded()), effort.MovesPerCell, effort.RepairsOnly);

    private void Improve(Action? ifViolated = null)
    {
        int iterations = _boundIsRising ? Tuning.IterationsWhileRising : Tuning.IterationsOnceFlat;
        long WorkAfter(double gain) =>
            gain > Gap / Tuning.FastGapDivisor
                ? Tuning.ShortReheatWork
                : Math.Max(Tuning.LongReheatWork, _budget.Work / Tuning.ReheatWorkDivisor);
        RunCycle(iterations, gain => Reheat(WorkAfter(gain)), ifViolated);
    }

    /// <param name="iterations">The length of the dual phase.</param>
    /// <param name="primalPhase">
    /// Runs next, and is told by how much the bound rose. Where rotations are far ahead, only their schedule is
    /// reheated, and now and then a quick start tests their lead.
    /// </param>
    /// <param name="ifViolated">Runs last, if the best plan still has violations.</param>
    private void RunCycle(int iterations, Action<double> primalPhase, Action? ifViolated)
    {
        if (Done)
        {
            return;
        }

        // Once a plan keeps the true limits, they give the higher bound and the better prices.
        if (_best.Feasible && _dual.IsWidened)
        {
            _dual.RestartWithLimitsFor(null);
        }

        (Decisions before, long workBefore) = (_best.Decisions, _budget.Work);
        double gain = RaiseBound(iterations);
        _boundIsRising = gain > Gap / Tuning.RisingGapDivisor;
        if (_rotations is not { IsFarAhead: true })
        {
            primalPhase(gain);
        }
        else if (_rotations.IsDueForComparison)
        {
            Restart(_dual.Average.Rounded(), Tuning.QuickStart.MovesPerCell);
        }
        else
        {
            Reheat(work: 1);
        }

        Rotate(_budget.Work - workBefore);
        if (!_best.Feasible && !Done && !_rationing)
        {
            ifViolated?.Invoke();
        }

        _idleCycles = _best.Decisions == before && !_boundIsRising ? _idleCycles + 1 : 0;
    }

    // Under limits that no plan keeps, the dual is unbounded and its prices say nothing about a good plan.
    // A search that has reached no plan yet says nothing about the limits.
    private void WidenLimits()
    {
        if (_lastOffered is not null)
        {
            _dual.RestartWithLimitsFor(_best.Pricing);
        }
    }

    private void ReduceViolations()
    {
        if (Rationing.CouldHelp(_sailings, _best.Pricing))
        {
            var sideJob = new TankerJob(Rationing.Of(_sailings, Tuning.ShortagePrice), _job);
            var rationed = new LagrangianMethod(sideJob, rationing: true);
            rationed.RunStages();
            rationed.CheckBounds();
            RestartIfBetter(rationed._best.Decisions);
        }

        // Local search cannot tell a hard case from an impossible one. On a small model a MIP solver can.
        if (!_best.Feasible && !_budget.Spent && _sailings.Count <= Tuning.MostMipSailings)
        {
            Decisions? exact = MipMethod.LeastViolation(_network, _budget, Tuning.MipNodes);
            if (!_budget.OutOfTime)
            {
                _budget.Work++;
                RestartIfBetter(exact);
            }
        }
    }

    // A plan with violations gets all the starts to lose them, before its cost alone may end the solve.
    private bool ClosesGap(double bound) =>
        (_best.Feasible || _startsAreOver)
        && _budget.GoodEnough(_best.Objective, Math.Max(Math.Max(0, bound), _best.Feasible ? _bound : 0));

    /// <summary>Runs a dual phase, and returns by how much the bound rose.</summary>
    private double RaiseBound(int iterations)
    {
        if (Done)
        {
            return 0;
        }

        double before = _dual.Bound;
        Report(SolvePhase.Dual);
        _dual.Run(iterations, ClosesGap);
        _bound = Math.Max(_bound, _dual.Bound);
        Report(SolvePhase.Dual);
        _costBound?.Raise(_layout.ToMultipliers(_dual.Prices, 1), iterations);
        return _dual.Bound - before;
    }

    private void Restart(int[] tankers, double movesPerCell) => Sweep(Begin(tankers), movesPerCell);

    /// <summary>A new schedule at the latest prices, which is offered as it is; null once the solve is <see cref="Done"/>.</summary>
    private PrimalPhase? Begin(int[] tankers)
    {
        if (Done)
        {
            return null;
        }

        Report(SolvePhase.Primal);
        var space = new SearchSpace(_sailings, _dual.BestPrices(), Tuning.SearchOf(_sailings), _budget.Threads);
        PrimalPhase? fresh = PrimalPhase.From(tankers, space, _job, stream: _restarts++);
        if (fresh is { Score.IsPlan: true })
        {
            Offer(fresh.ToDecisions());
        }

        return fresh;
    }

    /// <summary>Anneals a new schedule, and goes on with it if it turns out better than the one so far.</summary>
    private void Sweep(PrimalPhase? fresh, double movesPerCell, bool repairsOnly = false)
    {
        if (fresh is null || Done)
        {
            return;
        }

        Report(SolvePhase.Primal);
        long before = _budget.Work;
        fresh.Sweep(movesPerCell, repairsOnly);

        // A first round that time cut short must look like one that a work limit never let begin.
        if (_budget.Work > before)
        {
            Adopt(fresh);
            _rotations?.CompareWith(fresh.Score);
        }
    }

    /// <summary>Offers a schedule, and goes on with it if it is better than the one so far.</summary>
    private void Adopt(PrimalPhase found)
    {
        Offer(found);
        _primal = _primal is null || found.Score.Beats(_primal.Score) ? found : _primal;
    }

    private void RestartIfBetter(Decisions? decisions)
    {
        if (decisions is not null && Offer(decisions))
        {
            Restart(decisions.Schedule, Tuning.RepairMovesPerCell);
        }
    }

    /// <summary>Anneals parts of the best schedule, at the latest prices, for so many units of work.</summary>
    private void Reheat(long work)
    {
        if (Done || _primal is null)
        {
            return;
        }

        _primal.Reprice(_dual.BestPrices());
        Report(SolvePhase.Primal);
        long end = _budget.Work + work;
        while (
            _budget.Work < end
            && !Done
            && _primal is { } running
            && running.Reheat(end - _budget.Work, _challengers.ReheatsLeft(running))
        )
        {
            Offer(running);
            _primal = _startsAreOver && _challengers.ReheatsLeft(running) <= 0 ? _challengers.After(running) : running;
            if (_primal is null)
            {
                Restart(_dual.Average.Rounded(), Tuning.ChallengerMovesPerCell);
            }
        }
    }

    /// <summary>Gives a fleet that cannot grow its turn of rotations, after the other phases have done so much work.</summary>
    private void Rotate(long otherWork)
    {
        if (_rotations is null || Done)
        {
            return;
        }

        _dual.ScaleFor(_rotations.IsFarAhead ? _rotations.ShortageShare : null);
        Report(SolvePhase.Primal);
        foreach (PrimalPhase found in _rotations.Turn(otherWork, _best.Pricing, _dual.BestPrices, () => Done))
        {
            _searched = true;
            Adopt(found);
        }
    }

    // Even on the largest network it takes hardly longer than writing a plan does.
    private void OfferReorderRule()
    {
        if (!_triedViolations && !_best.Feasible && !_budget.Cancellation.IsCancellationRequested)
        {
            Offer(ReorderRule.Decide(_job));
        }
    }

    private void Offer(PrimalPhase primal)
    {
        _searched |= primal.IsAnnealed;
        if (primal.Score.IsPlan && primal.Score != _lastOffered)
        {
            _lastOffered = primal.Score;
            Offer(primal.ToDecisions());
            Report(SolvePhase.Primal);
        }
    }

    private bool Offer(Decisions decisions)
    {
        bool improved = _best.TakeIfBetter(decisions);
        if (improved)
        {
            _job.Observer?.OnImproved(Build);
        }

        return improved;
    }

    private void Report(SolvePhase phase) =>
        _job.Report(
            phase,
            _dual.Iterations,
            _best.Feasible ? _best.Objective : null,
            double.IsFinite(_bound) ? Math.Max(0, _bound) : null
        );

    private void CheckBounds()
    {
        if (_job.Options.SelfChecking && _best.Feasible)
        {
            _dual.CheckAgainst(_best.Objective);
            _costBound?.CheckAgainst(_best.Pricing.Cost);
        }
    }

    private TankerPlan Build()
    {
        CheckBounds();
        TankerPlan plan = PlanBuilder.Build(
            _job,
            _best.Decisions,
            double.IsFinite(_bound) ? _bound : null,
            _costBound?.Bound
        );
        plan = plan with
        {
            Multipliers = _layout.ToMultipliers(_dual.Prices, _job.Options.FirstPeriod),
            Iterations = _dual.Iterations,
            WarmStarted = _hasWarmPrices,
            Warnings = _job.WarmStart is null || _hasWarmPrices ? plan.Warnings : [.. plan.Warnings, Bounds.ColdStart],
        };
        var certain = new CertainViolations(_network);
        return _triedViolations ? plan
            : _searched || ClosesGap(_dual.Bound) ? Degradation.DoubtCauses(plan, _job.Options, certain.IsCertain)
            : Degradation.Mark(plan, _job.Options, certain.IsCertain);
    }
}
