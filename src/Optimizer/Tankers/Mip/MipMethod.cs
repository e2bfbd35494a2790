using Optimizer.Solvers;

namespace Optimizer.Tankers.Mip;

/// <summary>Hands the whole model to SCIP. Its unit of work is the branch-and-bound node.</summary>
internal static class MipMethod
{
    // What remains is for polishing, for freeing the search tree and for SCIP's lateness in stopping.
    private const double SearchShare = 0.93;
    private const double LinearBoundShare = 0.2;

    public static TankerPlan Solve(TankerJob job)
    {
        (Network network, Budget budget) = (job.Network, job.Budget);
        job.Report(SolvePhase.Primal, 0, null, null);
        Lazy<TankerPlan> standby = StandbyPlan.For(job);
        double? costBound = network.HasObjective
            ? WholeModel.LinearBound(new Network(network.Scenario, rolling: false), budget, LinearBoundShare)
            : null;
        var limits = new SolverLimits(SearchShare, budget.WorkLeft, job.Options.Gap ?? 0, job.Options.Seed);
        var strict = new WholeModel(network, elastic: false);
        Solution solution = NativeSolver.Solve(
            strict.Model,
            Backend.Scip,
            budget,
            limits,
            job.WarmStart is null ? null : strict.Hint(Decisions.From(network, job.WarmStart))
        );
        budget.Work += solution.Nodes;

        Decisions? decisions = null;
        if (solution.Values is double[] values)
        {
            decisions = strict.Read(WholeModel.Polish(strict.Model, values, Unhurried(budget)) ?? values);
        }
        else if (solution.Outcome is Outcome.Infeasible or Outcome.Failed)
        {
            var search = new LeastViolationSearch(network, budget);
            decisions = search.Run(stagesLeft =>
                limits with
                {
                    TimeShare = SearchShare / Math.Min(stagesLeft, 2),
                    Nodes = Math.Max(1, (budget.WorkLeft - search.Nodes) / Math.Min(stagesLeft, 2)),
                }
            );
            budget.Work += search.Nodes;
        }

        if (decisions is null)
        {
            return PlanBuilder.Build(job, Decisions.From(network, standby.Value), null, costBound) with
            {
                Warnings =
                [
                    "SCIP found no plan within the limits, so this one comes from a simple rule. Allow more time, or use the lagrangian method.",
                ],
            };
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
    internal static Budget Unhurried(Budget budget) =>
        new(
            new SolveOptions { TimeLimit = TimeSpan.FromSeconds(Math.Clamp(budget.SecondsLeft, 0.1, 60)) },
            CancellationToken.None
        );
}
