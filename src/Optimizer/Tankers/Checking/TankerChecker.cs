using Optimizer.Tankers.Checking;

namespace Optimizer.Tankers;

/// <summary>
/// Prices a tanker plan and tries every rule on it. It shares no code with any solver, so that it cannot share a
/// mistake.
/// </summary>
public static class TankerChecker
{
    /// <summary>Checks any plan, however wrong, against a valid scenario.</summary>
    public static CheckReport Check(TankerScenario scenario, TankerPlan plan)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(plan);
        var findings = new Findings(scenario.Periods);
        var movements = new Movements(scenario);
        new PlanMovements(scenario, movements, findings).Record(plan);
        Balances.Close(scenario, movements, findings);
        PinAudit.Check(scenario, plan, findings);
        ShipAudit.Check(scenario, plan, findings);

        double cost = findings.CostByCause.Sum();
        return new CheckReport
        {
            Cost = cost,
            CostBreakdown = findings.Breakdown,
            PeriodCosts = findings.CostByPeriod,
            Broken = [.. findings.HardViolations, .. findings.SoftViolations],
            Discrepancies = PlanClaims.Discrepancies(
                plan,
                cost,
                findings.HardViolations,
                findings.SoftViolations,
                TankerRules.Tolerance
            ),
        };
    }
}
