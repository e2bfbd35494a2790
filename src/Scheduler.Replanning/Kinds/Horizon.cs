using Optimizer;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Kinds;

/// <summary>One cycle's problem.</summary>
/// <param name="Scenario">The horizon, whose period 1 is the period to plan.</param>
/// <param name="WarmStart">What is left of the last plan.</param>
/// <param name="Warnings">What had to be assumed.</param>
/// <param name="ForecastIds">The forecasts whose figures it uses.</param>
/// <param name="SunkCost">What earlier revisions have spent in this period, which the scenario no longer shows.</param>
internal sealed record Horizon(
    Scenario Scenario,
    Plan? WarmStart,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> ForecastIds,
    double SunkCost
)
{
    /// <summary>What a policy's solver is given: without the last plan, unless it starts from that.</summary>
    public Horizon Under(string policy) =>
        policy is Policies.Cold or Policies.Reorder ? this with { WarmStart = null } : this;
}
