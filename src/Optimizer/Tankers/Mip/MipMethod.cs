using Optimizer.Insight;
using Optimizer.Solvers;
using Optimizer.Tankers.Insight;

namespace Optimizer.Tankers.Mip;

/// <summary>Hands the whole model to SCIP. Its unit of work is the branch-and-bound node.</summary>
internal static class MipMethod
{
    private static readonly TankerMipTuning Tuning = TankerMipTuning.Default;

    public static TankerPlan Solve(TankerJob job)
    {
        (Network network, Budget budget) = (job.Network, job.Budget);
        job.Report(SolvePhase.Primal, 0, null, null);
        Lazy<TankerPlan> standby = StandbyPlan.For(job);
        double? costBound = network.HasObjective
            ? WholeModel.LinearBound(new Network(network.Scenario, rolling: false), budget, Tuning.LinearBoundShare)
            : null;
        var limits = new SolverLimits(Tuning.SearchShare, budget.WorkLeft, job.Options.Gap ?? 0, job.Options.Seed);
        var strict = new WholeModel(network, elastic: false);
        List<(int, double)>? hint = job.WarmStart is null ? null : strict.Hint(Decisions.From(network, job.WarmStart));
        Solution solution = NativeSolver.Solve(strict.Model, Backend.Scip, budget, limits, hint);
        budget.Work += solution.Nodes;

        Decisions? decisions = null;
        if (solution.Values is double[] values)
        {
            decisions = strict.Read(WholeModel.Polish(strict.Model, values, PolishingBudget(budget)) ?? values);
        }
        else if (solution.Outcome is Outcome.Infeasible or Outcome.Failed)
        {
            var search = new LeastViolationSearch(network, budget);
            decisions = search.Run(stagesLeft =>
            {
                int divisor = Math.Min(stagesLeft, Tuning.StageDivisor);
                long nodes = Math.Max(1, (budget.WorkLeft - search.Nodes) / divisor);
                return limits with { TimeShare = Tuning.SearchShare / divisor, Nodes = nodes };
            });
            budget.Work += search.Nodes;
        }

        if (decisions is null)
        {
            return Degradation.Mark(
                PlanBuilder.Build(job, Decisions.From(network, standby.Value), null, costBound),
                job.Options,
                new CertainViolations(network).IsCertain,
                "SCIP found no plan within the limits, so this one comes from a simple rule. Allow more time, or use the lagrangian method."
            );
        }

        TankerPlan plan = PlanBuilder.Build(job, decisions, solution.Bound, costBound);
        job.Observer?.OnImproved(() => plan);
        return plan;
    }

    /// <summary>
    /// The decisions of least violation and then least objective, as far as so many nodes for each can tell.
    /// </summary>
    /// <returns>
    /// The same on every machine; null where time or cancellation cut the search short, or it found nothing.
    /// </returns>
    public static Decisions? LeastViolation(Network network, Budget budget, int nodeLimit)
    {
        var search = new LeastViolationSearch(network, budget);
        Decisions? decisions = search.Run(_ => new SolverLimits(Nodes: nodeLimit));
        return search.CutShort ? null : decisions;
    }

    /// <summary>Time for the short step that turns a solution into a plan, which must run even after Ctrl-C.</summary>
    internal static Budget PolishingBudget(Budget budget)
    {
        double seconds = Math.Clamp(budget.SecondsLeft, Tuning.LeastPolishSeconds, Tuning.MostPolishSeconds);
        return new Budget(new SolveOptions { TimeLimit = TimeSpan.FromSeconds(seconds) }, CancellationToken.None);
    }
}
