using Optimizer;
using Scheduler.Contracts;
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
    /// <summary>The first moment for which its plan can order anything.</summary>
    public DateTimeOffset OrdersFrom { get; init; }

    /// <summary>Those of the warnings that the engineer on call must see too.</summary>
    public IReadOnlyList<string> Concerns { get; init; } = [];

    /// <summary>Limits that published decisions now break, and that the scenario does not show.</summary>
    public IReadOnlyList<PlanViolation> Breaches { get; init; } = [];

    /// <inheritdoc cref="PlanCommittedEvent.Lost"/>
    public IReadOnlyList<LostDemand> Lost { get; init; } = [];

    /// <inheritdoc cref="PlanCommittedEvent.ReadingsWanted"/>
    public IReadOnlyList<string> ReadingsWanted { get; init; } = [];

    /// <inheritdoc cref="PlanCommittedEvent.Forecasts"/>
    public IReadOnlyList<SiteForecast> Forecasts { get; init; } = [];

    /// <summary>How many of its periods the last plan covered; null where that is not counted.</summary>
    public int? DraftedPeriods { get; init; }

    /// <summary>
    /// The horizon as a policy solves it: with no warm start, unless the policy starts from the last plan.
    /// </summary>
    public Horizon Under(string policy) => Policies.KeepsDraft(policy) ? this : this with { WarmStart = null };
}
