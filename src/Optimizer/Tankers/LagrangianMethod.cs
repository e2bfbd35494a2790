using Optimizer.Solvers;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Mip;
using Optimizer.Tankers.Reorder;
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
    private readonly LagrangianState _state;
    private readonly DualPhase _dual;
    private readonly Incumbent _best;
    private readonly ScheduleSearch _search;

    // Whether this is the side solve of another, on a scenario made by Rationing.
    private readonly bool _rationing;

    private bool _boundIsRising = true;
    private int _idleCycles;

    private LagrangianMethod(TankerJob job, bool rationing = false)
    {
        (_job, _network, _budget, _rationing) = (job, job.Network, job.Budget, rationing);
        _sailings = new Sailings(_network, Tuning, scarce: rationing);
        _state = new LagrangianState(job, _sailings, Tuning);
        (_dual, _best) = (_state.Dual, _state.Best);
        _search = new ScheduleSearch(job, _sailings, _state, Tuning);
    }

    private StartEffort FirstEffort =>
        _sailings.HasManySites && !_state.HasWarmPrices ? Tuning.QuickStartOfManySites : Tuning.QuickStart;

    public static TankerPlan Solve(TankerJob job)
    {
        var method = new LagrangianMethod(job);
        method.RunStages();

        // If the limits came before the search's first plan, the best plan is one that no search has touched.
        CancellationToken cancellation = job.Budget.Cancellation;
        if (
            !method._search.HasReachedPlan
            && StandbyPlan.MayOverrun(job, method._sailings)
            && !cancellation.IsCancellationRequested
        )
        {
            SolveOptions unlimited = StandbyPlan.Unlimited(job.Options);
            method._state.Offer(Repaired(job.Network.Scenario, unlimited, job.WarmStart, cancellation)._best.Decisions);
        }
        else
        {
            method.OfferReorderRule();
        }

        return method._state.Build();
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
    ) => Repaired(scenario, options, warmStart, cancellation)._state.Build();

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
            _search.Restart(Decisions.From(_network, _job.WarmStart).Schedule, Tuning.RepairMovesPerCell);
        }

        _search.Rotate(otherWork: 0);
        _search.SweepWhileViolated(Tuning.MostRepairSweeps);
        OfferReorderRule();
    }

    /// <summary>
    /// Three starts each build a new schedule from better prices than the last, and then cycles improve the best
    /// schedule. A stage does nothing once the solve is <see cref="LagrangianState.Done"/>.
    /// </summary>
    private void RunStages()
    {
        if (_job.WarmStart is not null)
        {
            StartFromEarlierPlan(Decisions.From(_network, _job.WarmStart));
        }

        _search.Rotate(otherWork: 0);

        StartFromPrices(FirstEffort);
        StartFromPrices(Tuning.SecondStart, ifViolated: WidenLimits);
        StartFromPrices(Tuning.LastStart, ifViolated: ReduceViolations);
        _state.EndStarts();
        Improve(ifViolated: WidenLimits);

        while (!_rationing && !_state.Done && !(_budget.HasOnlyGapLimit && _idleCycles >= Tuning.MostIdleCycles))
        {
            Improve();
        }
    }

    // The earlier plan is offered as it is, so that no limit can leave a worse one. Then both it and the rounded dual
    // solution are annealed, and the first is also reheated. The earlier plan goes first unless changing it is free and it
    // now runs into costly backlog before the last period.
    private void StartFromEarlierPlan(Decisions earlier)
    {
        PrimalPhase? carriedOn = _search.Begin(earlier.Schedule);
        _state.RaiseBound(Tuning.WarmStart.Iterations);
        int[] rounded = _dual.Average.Rounded();
        bool earlierFirst =
            _network.Targets.PricesChurn || BacklogCostBeforeEnd(earlier) <= _dual.Bound / Tuning.StaleBacklogDivisor;
        carriedOn?.Reprice(_dual.BestPrices());
        _search.Sweep(earlierFirst ? carriedOn : _search.Begin(rounded), Tuning.WarmStart.MovesPerCell);
        _search.Reheat(work: 1);
        _search.Sweep(earlierFirst ? _search.Begin(rounded) : carriedOn, Tuning.WarmStart.MovesPerCell);
    }

    private double BacklogCostBeforeEnd(Decisions decisions) =>
        new Pricing(_network, decisions)
            .Stock.Zip(_network.Stores)
            .Sum(tank => tank.First.SkipLast(1).Sum(stock => Math.Max(0, -stock)) * tank.Second.BacklogCost);

    private void StartFromPrices(StartEffort effort, Action? ifViolated = null) =>
        RunCycle(effort.Iterations, _ => SweepFromPrices(effort), ifViolated);

    private void SweepFromPrices(StartEffort effort) =>
        _search.Sweep(_search.Begin(_dual.Average.Rounded()), effort.MovesPerCell, effort.RepairsOnly);

    private void Improve(Action? ifViolated = null)
    {
        int iterations = _boundIsRising ? Tuning.IterationsWhileRising : Tuning.IterationsOnceFlat;
        long WorkAfter(double gain) =>
            gain > _state.Gap / Tuning.FastGapDivisor
                ? Tuning.ShortReheatWork
                : Math.Max(Tuning.LongReheatWork, _budget.Work / Tuning.ReheatWorkDivisor);
        RunCycle(iterations, gain => _search.Reheat(WorkAfter(gain)), ifViolated);
    }

    /// <param name="iterations">The length of the dual phase.</param>
    /// <param name="primalPhase">
    /// Runs next, and is told by how much the bound rose. Where rotations are far ahead, only their schedule is
    /// reheated, and now and then a quick start tests their lead.
    /// </param>
    /// <param name="ifViolated">Runs last, if the best plan still has violations.</param>
    private void RunCycle(int iterations, Action<double> primalPhase, Action? ifViolated)
    {
        if (_state.Done)
        {
            return;
        }

        // Once a plan keeps the true limits, they give the higher bound and the better prices.
        if (_best.Feasible && _dual.IsWidened)
        {
            _dual.RestartWithLimitsFor(null);
        }

        (Decisions before, long workBefore) = (_best.Decisions, _budget.Work);
        double gain = _state.RaiseBound(iterations);
        _boundIsRising = gain > _state.Gap / Tuning.RisingGapDivisor;
        if (_search.Rotations is not { IsFarAhead: true })
        {
            primalPhase(gain);
        }
        else if (_search.Rotations.IsDueForComparison)
        {
            _search.Restart(_dual.Average.Rounded(), Tuning.QuickStart.MovesPerCell);
        }
        else
        {
            _search.Reheat(work: 1);
        }

        _search.Rotate(_budget.Work - workBefore);
        if (!_best.Feasible && !_state.Done && !_rationing)
        {
            ifViolated?.Invoke();
        }

        _idleCycles = _best.Decisions == before && !_boundIsRising ? _idleCycles + 1 : 0;
    }

    // Under limits that no plan keeps, the dual is unbounded and its prices say nothing about a good plan. They are
    // widened only once the search has reached a plan, because only then do violations show that they are too tight.
    private void WidenLimits()
    {
        if (_search.HasReachedPlan)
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
            rationed._state.CheckBounds();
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

    private void RestartIfBetter(Decisions? decisions)
    {
        if (decisions is not null && _state.Offer(decisions))
        {
            _search.Restart(decisions.Schedule, Tuning.RepairMovesPerCell);
        }
    }

    // The last resort, where the limits ended the starts with no feasible plan. Even on the largest network the rule
    // takes hardly longer than writing a plan does.
    private void OfferReorderRule()
    {
        if (!_state.HasTriedViolations && !_best.Feasible && !_budget.Cancellation.IsCancellationRequested)
        {
            _state.Offer(ReorderRule.Decide(_job));
        }
    }
}
