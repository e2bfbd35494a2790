using Optimizer.Solvers;
using Optimizer.Tankers.Mip;

namespace Optimizer.Tankers.Paper;

/// <summary>The algorithm of Shen, Chu and Chen (2011), whose equation numbers this folder uses.</summary>
/// <remarks>
/// For each laden departure d, y tankers of capacity CA carry the cargo q. The rule that ties q to y is relaxed, with a
/// multiplier λ[d] ≥ 0:
/// <code>
/// L(λ) = min of cost + Σ d λ[d] · g[d], under all other rules and the inequalities (22)     (24)
/// g[d] = |q − CA·y| with full loads (23), and max(0, q − CA·y) with partial ones (34)
/// </code>
/// The term g still joins q and y, so L does not separate. <see cref="InventoryProblem"/> chooses q for given y, and
/// <see cref="TankerFlowProblem"/> chooses y for given q, in turns. That reaches a value at or above L(λ), which may
/// pass the optimum and so is no bound. The bound reported is the optimum of the linear relaxation.
/// <para>
/// That linear programme is the first unit of work. Each further one is an iteration of <see cref="SurrogateSearch"/>.
/// </para>
/// </remarks>
internal static class TankerSurrogateMethod
{
    private const string ColdStart =
        "The earlier plan has no multipliers of the surrogate method for this network, so the solve started cold.";

    public static TankerPlan Solve(TankerJob job)
    {
        (Network network, Budget budget) = (job.Network, job.Budget);
        if (BeyondThePaper(network) is string reason)
        {
            TankerPlan other = LagrangianMethod.Solve(job);
            return other with
            {
                Method = SolveMethods.Lagrangian,
                Warnings =
                [
                    .. other.Warnings,
                    $"The surrogate method {reason}, so this plan is the lagrangian method's.",
                ],
            };
        }

        job.Report(SolvePhase.Dual, 0, null, null);
        Lazy<TankerPlan> standby = StandbyPlan.For(job);
        Solution linear = budget.Spent
            ? new Solution(Outcome.OutOfTime)
            : NativeSolver.Solve(new WholeModel(network, elastic: false).Model, Backend.Glop, budget);
        if (linear.Outcome == Outcome.OutOfTime)
        {
            return HandOver(job, standby, cutShort: true);
        }

        budget.Work++;
        return linear.Bound is double bound ? Search(job, bound, standby) : HandOver(job, standby, cutShort: false);
    }

    private static string? BeyondThePaper(Network network) =>
        !network.IsPapersModel
            ? "keeps to the paper's model, which has no grades, tanks, contracts, charters, minimum hire, draughts, waiting or spot trades"
        : network.StockCurves.Any || network.Targets.PricesChurn || network.Targets.AnyPinned
            ? "cannot hedge, keep a target stock, price churn or fix a decision"
        : null;

    private static TankerPlan Search(TankerJob job, double bound, Lazy<TankerPlan> standby)
    {
        Budget budget = job.Budget;
        double? costBound = job.Network.Terminal.Any
            ? WholeModel.LinearBound(new Network(job.Network.Scenario, rolling: false), budget, timeShare: 1)
            : null;
        using var search = new SurrogateSearch(job, bound, TankerSurrogateTuning.Default);
        bool GapIsClosed() => search.Best is var (_, objective) && budget.GoodEnough(objective, bound);
        void Report(SolvePhase phase) => job.Report(phase, search.Iterations, search.Best?.Objective, bound);
        TankerPlan Build()
        {
            TankerPlan plan = PlanBuilder.Build(job, search.Best!.Value.Decisions, bound, costBound);
            return plan with
            {
                Multipliers = search.Multipliers,
                Iterations = search.Iterations,
                WarmStarted = search.WarmStarted,
                Warnings = job.WarmStart is null || search.WarmStarted ? plan.Warnings : [.. plan.Warnings, ColdStart],
            };
        }

        try
        {
            while (!search.Finished && !budget.Spent && !GapIsClosed())
            {
                double? before = search.Best?.Objective;
                Report(SolvePhase.Dual);
                search.Iterate(() => Report(SolvePhase.Primal));
                budget.Work++;
                if (search.Best?.Objective != before)
                {
                    job.Observer?.OnImproved(Build);
                }
            }
        }
        catch (OperationCanceledException)
        {
            // The iteration that time cut short has left no trace.
        }

        return search.Best is null ? HandOver(job, standby, cutShort: !search.Finished) : Build();
    }

    // The paper's algorithm has no notion of a limit that gives way, and there must always be a plan.
    // After a step that was cut short no other search may begin, or a work limit could not repeat the solve.
    private static TankerPlan HandOver(TankerJob job, Lazy<TankerPlan> standby, bool cutShort)
    {
        long before = job.Budget.Work;
        TankerPlan? searched = cutShort || job.Budget.Spent ? null : LagrangianMethod.Solve(job);
        TankerPlan plan = searched is not null && job.Budget.Work > before ? searched : standby.Value;
        return plan with
        {
            Work = job.Budget.Work,
            Seconds = job.Budget.Seconds,
            Method = SolveMethods.Lagrangian,
            Warnings =
            [
                .. plan.Warnings,
                "The surrogate method found no plan that keeps every rule within its limits, so this one is the lagrangian method's.",
            ],
        };
    }
}
