using Optimizer.Solvers;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Mip;
using Optimizer.Tankers.Search;

namespace Optimizer.Tankers;

/// <summary>
/// The default method: dual phases raise the bound and find prices, and primal phases turn those prices into plans.
/// </summary>
/// <remarks>
/// The order of steps depends on the work done and never on the clock, and a step that time cuts short leaves no trace.
/// A solve that was stopped by time therefore repeats exactly under a work limit.
/// </remarks>
internal sealed class LagrangianMethod
{
    private const int MostMipSailings = 3000;
    private const int MipNodes = 300;
    private const int MostSailingsToRepair = 10_000;
    private const int WarmIterations = 22;
    private const double WarmMovesPerCell = 3;
    private const double RepairMovesPerCell = 4;
    private const int MostIdleCycles = 4;

    // The first cycles each build a new schedule from better prices. Later ones improve the best schedule.
    private static readonly (int Iterations, double MovesPerCell)[] Openings = [(24, 1), (64, 6), (200, 30)];

    private readonly TankerJob _job;
    private readonly Network _network;
    private readonly Budget _budget;
    private readonly Sailings _sailings;
    private readonly PriceLayout _layout;
    private readonly DualPhase _dual;
    private readonly CostBound? _costBound;
    private readonly bool _warm;
    private readonly bool _rationing;
    private PrimalPhase? _primal;
    private Rank _offered = new(2, 0);
    private Decisions _best;
    private Pricing _bestPricing;
    private double _bound = double.NegativeInfinity;
    private bool _searched;
    private int _restarts;
    private int _cycle;

    private LagrangianMethod(TankerJob job, bool rationing = false)
    {
        (_job, _network, _budget, _rationing) = (job, job.Network, job.Budget, rationing);
        _sailings = new Sailings(_network, scarce: rationing);
        _layout = new PriceLayout(_sailings);
        double[]? prices = job.WarmStart is null
            ? null
            : _layout.WarmStart(job.WarmStart.Multipliers, job.Options.FirstPeriod);
        _warm = prices is not null;
        _dual = new DualPhase(_sailings, _layout, prices, job);
        _costBound = _network.HasObjective ? new CostBound(job) : null;
        double started = _budget.Seconds;
        _best = new Decisions(_network);
        _bestPricing = new Pricing(_network, _best);
        _budget.ReserveSeconds = 3 * (_budget.Seconds - started);
    }

    private bool Feasible => _bestPricing.Violations.Count == 0;

    private bool Done => _budget.Spent || IsEnough(_dual.Bound);

    public static TankerPlan Solve(TankerJob job)
    {
        var method = new LagrangianMethod(job);
        method.Search();

        // Sailing nothing is no answer where ships will follow the plan, nor where a better one takes only a moment.
        bool worthTheDelay = job.Options.Rolling || method._sailings.Objective.Length <= MostSailingsToRepair;
        if (!method._searched && worthTheDelay && !job.Budget.Cancellation.IsCancellationRequested)
        {
            method.Offer(Repaired(job)._best);
        }

        return method.Build();
    }

    /// <summary>
    /// Repairs and extends the warm start at its own prices, with no dual phase and no native code. It ignores the
    /// job's limits.
    /// </summary>
    public static TankerPlan Repair(TankerJob job) => Repaired(job).Build();

    private static LagrangianMethod Repaired(TankerJob job)
    {
        SolveOptions unlimited = job.Options with
        {
            Method = SolveMethods.Lagrangian,
            TimeLimit = null,
            Gap = null,
            WorkLimit = long.MaxValue,
        };
        var method = new LagrangianMethod(
            new TankerJob(job.Network.Scenario, unlimited, job.WarmStart, null, CancellationToken.None)
        );
        method.Restart(
            job.WarmStart is null ? [] : Decisions.From(method._network, job.WarmStart).Tankers,
            RepairMovesPerCell
        );
        for (int sweep = 0; sweep < 3 && !method.Feasible && method._primal?.Sweep(RepairMovesPerCell) == true; sweep++)
        {
            method.Offer(method._primal);
        }

        return method;
    }

    // Pinned sailings go first, so that they find their berths free.
    private IEnumerable<SailingChange> SailingsOf(int[] tankers)
    {
        Dictionary<int, int> pinned = _network
            .Targets.Sailings.Where(aim => aim.Value.Pinned)
            .ToDictionary(aim => aim.Key, aim => (int)aim.Value.Amount);
        return pinned
            .Select(pin => new SailingChange(pin.Key, pin.Value))
            .Concat(
                tankers
                    .Select((count, sailing) => new SailingChange(sailing, count))
                    .Where(change => change.Tankers > 0 && !pinned.ContainsKey(change.Sailing))
            );
    }

    // A plan with violations is given some cycles to lose them before its cost may end the search.
    private bool IsEnough(double bound) =>
        (Feasible || _cycle > 2)
        && _budget.GoodEnough(_bestPricing.Objective, Math.Max(Math.Max(0, bound), Feasible ? _bound : 0));

    private void Search()
    {
        if (_job.WarmStart is not null)
        {
            StartWarm(Decisions.From(_network, _job.WarmStart));
        }

        // On a large network, a schedule from rough prices takes longer to repair than better prices take to find.
        if (_sailings.Sites.Length > Sailings.FewSites && !_warm)
        {
            RaiseBound(Openings[_cycle++].Iterations);
        }

        bool endless = _job.Options.EffectiveTimeLimit is null && _job.Options.WorkLimit is null,
            rising = true;
        for (
            int idle = 0;
            !Done && !(endless && idle >= MostIdleCycles) && !(_rationing && _cycle > Openings.Length);
            _cycle++
        )
        {
            Pricing plan = _bestPricing;
            double gain = RaiseBound(
                _cycle < Openings.Length ? Openings[_cycle].Iterations
                : rising ? 200
                : 20
            );
            rising = gain > (_bestPricing.Objective - _dual.Bound) / 100;
            if (_cycle < Openings.Length)
            {
                Restart(_dual.Average.Rounded(), Openings[_cycle].MovesPerCell);
            }
            else
            {
                // While the bound still closes much of the gap, it gets most of the work.
                Reheat(gain > (_bestPricing.Objective - _dual.Bound) / 20 ? 30 : Math.Max(300, _budget.Work / 4));
            }

            if (!Feasible && !Done && !_rationing)
            {
                TreatViolations();
            }

            idle = plan == _bestPricing && !rising ? idle + 1 : 0;
        }
    }

    // The earlier plan goes first, unless changing it is free and the forecasts have moved so far that it runs into
    // costly backlog before the new last period.
    private void StartWarm(Decisions earlier)
    {
        RaiseBound(WarmIterations);
        int[] mean = _dual.Average.Rounded();
        double backlog = new Pricing(_network, earlier)
            .Stock.Zip(_network.Harbours)
            .Sum(tank => tank.First.SkipLast(1).Sum(stock => Math.Max(0, -stock)) * tank.Second.BacklogCost);
        bool holds = _network.Targets.PricesChurn || backlog <= _dual.Bound / 100;
        Restart(holds ? earlier.Tankers : mean, WarmMovesPerCell);
        Reheat(work: 1);
        Restart(holds ? mean : earlier.Tankers, WarmMovesPerCell);
    }

    /// <summary>Returns by how much it rose.</summary>
    private double RaiseBound(int iterations)
    {
        if (Done)
        {
            return 0;
        }

        double before = _dual.Bound;
        Report(SolvePhase.Dual);
        _dual.Run(iterations, IsEnough);
        _bound = Math.Max(_bound, _dual.Bound);
        Report(SolvePhase.Dual);
        _costBound?.Raise(_layout.ToMultipliers(_dual.Prices, 1), iterations);
        return _dual.Bound - before;
    }

    /// <summary>Anneals a new schedule, and goes on with it if it turns out better than the one so far.</summary>
    private void Restart(int[] tankers, double movesPerCell)
    {
        if (Done)
        {
            return;
        }

        Report(SolvePhase.Primal);
        if (PrimalPhase.From(SailingsOf(tankers), _sailings, _dual.BestPrices(), _job, _restarts++) is { } fresh)
        {
            fresh.Sweep(movesPerCell);
            Offer(fresh);
            _primal = _primal is null || fresh.Rank.Beats(_primal.Rank) ? fresh : _primal;
        }
    }

    private void Reheat(long work)
    {
        if (Done || _primal is null)
        {
            return;
        }

        _primal.Prices = _dual.BestPrices();
        Report(SolvePhase.Primal);
        for (long end = _budget.Work + work; _budget.Work < end && !Done && _primal.Reheat(); )
        {
            Offer(_primal);
        }
    }

    private void TreatViolations()
    {
        if (_cycle == 2 && Rationing.CouldHelp(_sailings, _bestPricing))
        {
            var rationed = new LagrangianMethod(new TankerJob(Rationing.Of(_sailings), _job), rationing: true);
            rationed.Search();
            if (Offer(rationed._best))
            {
                Restart(rationed._best.Tankers, RepairMovesPerCell);
            }
        }

        // Local search cannot tell a hard case from an impossible one. On a small model a MIP solver can.
        if (
            _cycle == 2
            && !Feasible
            && !_budget.Spent
            && _sailings.Objective.Length <= MostMipSailings
            && MipMethod.LeastViolation(_network, _budget, MipNodes) is var exact
            && !_budget.OutOfTime
        )
        {
            _budget.Work++;
            if (exact is not null && Offer(exact))
            {
                Restart(exact.Tankers, RepairMovesPerCell);
            }
        }

        // Prices mean nothing under limits that no plan keeps, so the limits are widened to fit the best plan.
        if (!Feasible && _cycle is 1 or 3 && !_budget.Spent)
        {
            _dual.Refit(_bestPricing);
        }
    }

    private void Offer(PrimalPhase primal)
    {
        if (primal.Rank.IsPlan && primal.Rank != _offered)
        {
            (_offered, _searched) = (primal.Rank, true);
            Offer(primal.ToDecisions());
            Report(SolvePhase.Primal);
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
        _job.Report(
            phase,
            _dual.Iterations,
            Feasible ? _bestPricing.Objective : null,
            double.IsFinite(_bound) ? Math.Max(0, _bound) : null
        );

    private TankerPlan Build()
    {
        TankerPlan plan = PlanBuilder.Build(_job, _best, double.IsFinite(_bound) ? _bound : null, _costBound?.Bound);
        return plan with
        {
            Multipliers = _layout.ToMultipliers(_dual.Prices, _job.Options.FirstPeriod),
            Iterations = _dual.Iterations,
            WarmStarted = _warm,
            Warnings = _job.WarmStart is null || _warm ? plan.Warnings : [.. plan.Warnings, Bounds.ColdStart],
        };
    }
}
