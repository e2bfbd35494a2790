using Optimizer.Solvers;
using Optimizer.Tankers.Decomposition.Dual;
using Optimizer.Tankers.Decomposition.Primal;
using Optimizer.Tankers.Mip;

namespace Optimizer.Tankers.Decomposition;

/// <summary>The default method: dual phases raise the bound and find prices, and primal phases turn those prices into plans.</summary>
/// <remarks>
/// The order of steps depends on the work done and never on the clock, and a step that time cuts short leaves no trace.
/// A solve that was stopped by time therefore repeats exactly under a work limit.
/// </remarks>
internal sealed class LagrangianMethod
{
    private const int MostMipSailings = 3000;
    private const int MipNodes = 300;
    private const int MostIdleCycles = 4;

    private static readonly bool Log = Tune.Get("log", 0) > 0;

    private readonly TankerJob _job;
    private readonly Network _network;
    private readonly Budget _budget;
    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly DualPhase _dual;
    private readonly CostBound? _costBound;
    private readonly bool _warm;
    private PrimalPhase? _primal;
    private Rank _offered = new(2, 0);
    private Decisions _best;
    private Pricing _bestPricing;
    private double _bound = double.NegativeInfinity;
    private int _cycle;

    private LagrangianMethod(TankerJob job)
    {
        (_job, _network, _budget) = (job, job.Network, job.Budget);
        _sailings = new Sailings(_network);
        _layout = new PriceLayout(_sailings);
        double[]? prices = job.WarmStart is null ? null : _layout.WarmStart(job.WarmStart.Multipliers, job.Options.FirstPeriod);
        _warm = prices is not null;
        _dual = new DualPhase(_sailings, _layout, prices, job);
        _costBound = _network.Terminal.Any ? new CostBound(job) : null;
        double started = _budget.Seconds;
        _best = new Decisions(_network);
        _bestPricing = new Pricing(_network, _best);
        _budget.ReserveSeconds = 3 * (_budget.Seconds - started);
    }

    private bool Feasible => _bestPricing.Violations.Count == 0;

    // A plan with violations is given some cycles to lose them before its cost may end the search.
    private bool Done => _budget.Spent || IsEnough(_dual.Bound);

    public static TankerPlan Solve(TankerJob job)
    {
        var method = new LagrangianMethod(job);
        method.Search();
        return method.Build();
    }

    /// <summary>Repairs and extends the warm start at its own prices, with no dual phase and no native code.</summary>
    public static TankerPlan Repair(TankerJob job)
    {
        var method = new LagrangianMethod(job);
        for (int round = 0; round < 20 && !job.Budget.Spent; round++)
        {
            method.ImprovePlan(sweeps: 4, reheats: 0);
        }

        return method.Build();
    }

    private bool IsEnough(double bound) => (Feasible || _cycle > 3) && _budget.GoodEnough(_bestPricing.Objective, Math.Max(Math.Max(0, bound), Feasible ? _bound : 0));

    private void Search()
    {
        bool endless = _job.Options.EffectiveTimeLimit is null && _job.Options.WorkLimit is null;
        for (int idle = 0; !Done && !(endless && idle >= MostIdleCycles); _cycle++)
        {
            (Pricing plan, double bound) = (_bestPricing, _dual.Bound);
            int growth = 1 << Math.Min(_cycle, 8);
            RaiseBound((int)(_cycle == 0 && _warm ? Tune.Get("dw", 10) : Tune.Get("d0", 40)) * Math.Min(growth, (int)Tune.Get("dcap", 16)));
            ImprovePlan(sweeps: _cycle == 0 ? Tune.Get("sweeps", 4) : 0, reheats: (int)Tune.Get("p0", 20) * (_cycle == 0 ? 0 : growth));
            if (Tune.Get("once", 0) > 0) { ImprovePlan(0, (int)Tune.Get("more", 0)); break; }
            if (!Feasible && !Done)
            {
                TreatViolations();
            }

            idle = plan == _bestPricing && _dual.Bound <= bound + (1e-5 * Math.Abs(bound)) ? idle + 1 : 0;
        }
    }

    private void RaiseBound(int iterations)
    {
        Report(SolvePhase.Dual);
        _dual.Run(iterations, IsEnough);
        _bound = Math.Max(_bound, _dual.Bound);
        _costBound?.Raise(_layout.ToMultipliers(_dual.Prices, 1), iterations);
        Report(SolvePhase.Dual);
        if (Log)
        {
            Console.Error.WriteLine($"{_budget.Seconds:F2} dual {_dual.Iterations} {_dual.Bound:F1}");
        }
    }

    private void ImprovePlan(double sweeps, int reheats)
    {
        if (Done)
        {
            return;
        }

        Report(SolvePhase.Primal);
        _primal ??= PrimalPhase.From(Start(), _sailings, _dual.Guide(), _job, 0);
        if (_primal is null)
        {
            return;
        }

        _primal.Guide = _dual.Guide();
        if (Log) { Console.Error.WriteLine($"{_budget.Seconds:F2} start {_primal.Rank}"); }
        Offer(_primal);
        int sweep = (int)Math.Ceiling(Math.Max(1, sweeps) * _primal.UnitsPerSweep), size = (int)Tune.Get("round", 20);
        bool going = sweeps == 0 || Round(_primal.Sweep, sweep);
        for (int tries = 0; going && !_primal.Rank.IsPlan && tries < 12; tries++)
        {
            going = Round(_primal.Sweep, sweep);
        }

        for (int left = reheats; going && left > 0; left -= size)
        {
            going = Round(_primal.Reheat, size);
        }

        if (Log)
        {
            Console.Error.WriteLine($"{_budget.Seconds:F2} primal work {_budget.Work} {_primal.Rank} best {_bestPricing.Objective:F1} {_bestPricing.Violations.Count}");
        }
    }

    private bool Round(Func<int, bool> run, int units)
    {
        bool finished = !Done && run((int)Math.Min(units, _budget.WorkLeft));
        if (finished)
        {
            Offer(_primal!);
            Report(SolvePhase.Primal);
        }

        return finished;
    }

    private IEnumerable<Change> Start() => _job.WarmStart is { Dispatches.Count: > 0 } plan
        ? SailingsOf(Decisions.From(_network, plan))
        : Tune.Get("mean", 1) > 0 ? _dual.Mean.Rounded().Select((tankers, sailing) => new Change(sailing, tankers)).Where(change => change.Tankers > 0) : _dual.Sample.Where(pick => pick.Tag >= 0).Select(pick => new Change(pick.Tag, pick.Times));

    private static IEnumerable<Change> SailingsOf(Decisions decisions) =>
        decisions.Tankers.Select((tankers, sailing) => new Change(sailing, tankers)).Where(change => change.Tankers > 0);

    // Local search cannot tell a hard case from an impossible one. On a small model a MIP solver can.
    private void TreatViolations()
    {
        if (_cycle == 1 && _sailings.Objective.Length <= MostMipSailings && MipMethod.LeastViolation(_network, _budget, MipNodes) is var exact && !_budget.OutOfTime)
        {
            _budget.Work++;
            if (exact is not null && Offer(exact))
            {
                _primal = PrimalPhase.From(SailingsOf(exact), _sailings, _dual.Guide(), _job, 1);
            }
        }

        if (!Feasible && _cycle is 1 or 3 && !_budget.Spent)
        {
            _dual.Refit(_bestPricing);
        }
    }

    private void Offer(PrimalPhase primal)
    {
        if (primal.Rank.IsPlan && primal.Rank != _offered)
        {
            _offered = primal.Rank;
            Offer(primal.ToDecisions());
        }
    }

    private bool Offer(Decisions decisions)
    {
        var pricing = new Pricing(_network, decisions);
        if (!pricing.Beats(_bestPricing))
        {
            return false;
        }

        (_best, _bestPricing) = (decisions, pricing);
        _job.Observer?.OnImproved(Build);
        return true;
    }

    private void Report(SolvePhase phase) =>
        _job.Report(phase, _dual.Iterations, Feasible ? _bestPricing.Objective : null, double.IsFinite(_bound) ? Math.Max(0, _bound) : null);

    private TankerPlan Build()
    {
        TankerPlan plan = PlanBuilder.Build(_job, _best, double.IsFinite(_bound) ? _bound : null, _costBound?.Bound);
        return plan with
        {
            Multipliers = _layout.ToMultipliers(_dual.Prices, _job.Options.FirstPeriod),
            Iterations = _dual.Iterations,
            WarmStarted = _warm,
            Warnings = _job.WarmStart is null || _warm
                ? plan.Warnings
                : [.. plan.Warnings, "The earlier plan's multipliers do not fit this network and these periods, so the solve started cold."],
        };
    }
}
