using Optimizer.Insight;
using Optimizer.Solvers;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Insight;
using Optimizer.Tankers.Search;

namespace Optimizer.Tankers;

/// <summary>
/// What the stages of a <see cref="LagrangianMethod"/> have reached: the prices, the best bound and the best plan. It
/// tells when the solve is over, and keeps the observer informed.
/// </summary>
internal sealed class LagrangianState
{
    private readonly TankerJob _job;
    private readonly Budget _budget;
    private readonly PriceLayout _layout;
    private readonly CostBound? _costBound;

    // The best of all dual phases. The phase's own bound starts again when its limits are widened.
    private double _bound = double.NegativeInfinity;

    public LagrangianState(TankerJob job, Sailings sailings, LagrangianTuning tuning)
    {
        (_job, _budget) = (job, job.Budget);
        _layout = new PriceLayout(sailings, tuning.Bound);
        double[]? prices = job.WarmStart is null
            ? null
            : _layout.WarmStart(job.WarmStart.Multipliers, job.Options.FirstPeriod);
        HasWarmPrices = prices is not null;
        Dual = new DualPhase(sailings, _layout, prices, job, tuning.Bound);
        _costBound = job.Network.HasObjective ? new CostBound(job, tuning) : null;

        double started = _budget.Seconds;
        Best = new Incumbent(job.Network);
        _budget.ReserveSeconds = tuning.ReservedPricings * (_budget.Seconds - started);
    }

    public DualPhase Dual { get; }

    public Incumbent Best { get; }

    public bool HasWarmPrices { get; }

    /// <summary>Whether any schedule has been annealed in full. Until then the plan is degraded.</summary>
    public bool HasSearched { get; set; }

    public bool StartsAreOver { get; private set; }

    /// <summary>Whether the starts ended within the limits, so that all that can end a violation was tried.</summary>
    public bool HasTriedViolations { get; private set; }

    public bool Done => _budget.Spent || ClosesGap(Dual.Bound);

    public double Gap => Best.Objective - Dual.Bound;

    public void EndStarts() => (StartsAreOver, HasTriedViolations) = (true, !_budget.Spent);

    /// <summary>Runs a dual phase, and returns by how much the bound rose.</summary>
    public double RaiseBound(int iterations)
    {
        if (Done)
        {
            return 0;
        }

        double before = Dual.Bound;
        Report(SolvePhase.Dual);
        Dual.Run(iterations, ClosesGap);
        _bound = Math.Max(_bound, Dual.Bound);
        Report(SolvePhase.Dual);
        _costBound?.Raise(_layout.ToMultipliers(Dual.Prices, 1), iterations);
        return Dual.Bound - before;
    }

    /// <summary>Keeps the decisions if they are better than the best so far, and says whether they were.</summary>
    public bool Offer(Decisions decisions)
    {
        bool improved = Best.TakeIfBetter(decisions);
        if (improved)
        {
            _job.Observer?.OnImproved(Build);
        }

        return improved;
    }

    public void Report(SolvePhase phase) =>
        _job.Report(
            phase,
            Dual.Iterations,
            Best.Feasible ? Best.Objective : null,
            double.IsFinite(_bound) ? Math.Max(0, _bound) : null
        );

    /// <summary>The self-check of both bounds against the best plan.</summary>
    public void CheckBounds()
    {
        if (_job.Options.SelfChecking && Best.Feasible)
        {
            Dual.CheckAgainst(Best.Objective);
            _costBound?.CheckAgainst(Best.Pricing.Cost);
        }
    }

    public TankerPlan Build()
    {
        CheckBounds();
        TankerPlan plan = PlanBuilder.Build(
            _job,
            Best.Decisions,
            double.IsFinite(_bound) ? _bound : null,
            _costBound?.Bound
        );
        plan = plan with
        {
            Multipliers = _layout.ToMultipliers(Dual.Prices, _job.Options.FirstPeriod),
            Iterations = Dual.Iterations,
            WarmStarted = HasWarmPrices,
            Warnings = _job.WarmStart is null || HasWarmPrices ? plan.Warnings : [.. plan.Warnings, Bounds.ColdStart],
        };
        if (HasTriedViolations)
        {
            return plan;
        }

        var certain = new CertainViolations(_job.Network);
        return HasSearched || ClosesGap(Dual.Bound)
            ? Degradation.DoubtCauses(plan, _job.Options, certain.IsCertain)
            : Degradation.Mark(plan, _job.Options, certain.IsCertain);
    }

    // A plan with violations ends the solve by its gap only after all the starts have tried to remove them.
    private bool ClosesGap(double bound) =>
        (Best.Feasible || StartsAreOver)
        && _budget.GoodEnough(Best.Objective, Math.Max(Math.Max(0, bound), Best.Feasible ? _bound : 0));
}
