using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Backtests;

/// <summary>One solve of a backtest.</summary>
/// <param name="Iterations">Its dual iterations.</param>
/// <param name="Seconds">Its time in the solver.</param>
/// <param name="Gap">The proven gap of what it minimised, in per cent.</param>
/// <param name="Degraded">Whether the solver failed, or its limits cut its search short.</param>
/// <param name="Churn">What it changed in the nearer half of the last draft.</param>
/// <param name="HorizonChurn">What it changed in all periods that the two share.</param>
internal sealed record SolveRecord(
    int Iterations,
    double Seconds,
    double? Gap,
    bool Degraded,
    double Churn,
    double HorizonChurn
)
{
    /// <summary>The first period that it planned.</summary>
    public int Period { get; init; } = 1;
}

/// <summary>The cost and the shortages of a policy's decisions under the real demand.</summary>
internal sealed class PolicyResult
{
    /// <param name="policy">Its name.</param>
    /// <param name="history">The past that it ran over.</param>
    /// <param name="decisions">All that it committed.</param>
    /// <param name="solves">Its solves, in order.</param>
    public PolicyResult(string policy, History history, Plan decisions, IReadOnlyList<SolveRecord> solves)
    {
        (Policy, Solves) = (policy, solves);
        Scenario realised = history.Realised;
        ProblemKind kind = ProblemKinds.Of(realised);
        Report = kind.Check(realised, decisions);
        Tanks = history.Inventory.TanksOf(realised, decisions);
        EndValue = history.Inventory.EndValueOf(realised, decisions);
        Plan = decisions with
        {
            Calendar = realised.Calendar,
            Cost = Report.Cost,
            CostBreakdown = Report.CostBreakdown,
            Violations = Report.Broken,
            Status = Report.Broken.Count > 0 ? PlanStatus.Violated : PlanStatus.Feasible,
            Iterations = solves.Sum(solve => solve.Iterations),
            Seconds = solves.Sum(solve => solve.Seconds),
        };

        // Real demand may take a stock past a limit. Any other broken rule is a bug in the cycle. A planner's own
        // decisions are exempt, since the cycle did not make them.
        if (policy != Policies.Planner && kind.Check(realised, Plan).Discrepancies is [string fault, ..])
        {
            throw new InvalidOperationException($"The decisions of the policy {policy} fail their check: {fault}");
        }
    }

    public string Policy { get; }

    /// <summary>The committed decisions with their realised cost and violations.</summary>
    public Plan Plan { get; }

    public CheckReport Report { get; }

    public EndValue EndValue { get; }

    /// <summary>The cost less the end value.</summary>
    public double NetCost => Report.Cost - EndValue.Total;

    public IReadOnlyList<TankCourse> Tanks { get; }

    public IReadOnlyList<SolveRecord> Solves { get; }

    /// <summary>Demand that was not met in its own period. A tank below its floor still meets demand.</summary>
    public double Shortage => Enumerable.Range(1, Report.PeriodCosts.Count).Sum(ShortageIn);

    public double ServedPercent =>
        Tanks.Sum(tank => tank.Demand.Sum()) is > 0 and double demand ? 100 * (1 - (Shortage / demand)) : 100;

    public double Churn => Solves.Sum(solve => solve.Churn);

    /// <summary>What its last plan reported of each site's forecast.</summary>
    public IReadOnlyList<SiteForecast> Forecasts { get; init; } = [];

    /// <summary>The decisions that a planner really took, as far as the cycles go.</summary>
    /// <param name="history">The past.</param>
    /// <param name="plan">The decisions, in the scenario's periods.</param>
    /// <param name="source">The name of the plan in error messages.</param>
    /// <exception cref="BadInputException">It was not made for this network.</exception>
    public static PolicyResult OfPlanner(History history, Plan plan, string source)
    {
        Plan decisions = history.Inventory.Until(history.Realised, plan, history.Cycles);
        return PlanView.OfFiles(history.Realised, decisions).Misfit is Violation misfit
            ? throw BadInputException.In(
                source,
                $"It does not fit the scenario at {misfit.Place} in period {misfit.Period}: {misfit.Cause}",
                "Use the scenario's ids, and count periods from its first."
            )
            : new PolicyResult(Policies.Planner, history, decisions, []);
    }

    public double ShortageIn(int period) => Tanks.Sum(tank => tank.UnmetIn(period));
}
