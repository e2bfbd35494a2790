using Optimizer.Road.Checking;

namespace Optimizer.Road;

/// <summary>
/// Prices a road plan and tries every rule on it. It shares no code with any solver, so that it cannot share a mistake.
/// </summary>
public static class RoadChecker
{
    /// <summary>Checks any plan, however wrong, against a valid scenario.</summary>
    public static CheckReport Check(RoadScenario scenario, RoadPlan plan)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(plan);
        return new RoadAudit(scenario).Of(plan);
    }
}
