using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Storage;

/// <summary>Reads the documents of a cycle that has a plan.</summary>
internal static class StoredCycles
{
    public static Scenario ReadScenario(this StoredCycle cycle) =>
        ScenarioFile.Parse(cycle.Scenario!, "the stored scenario").Scenario;

    public static Plan ReadPlan(this StoredCycle cycle) => PlanFile.Parse(cycle.Plan!, "the stored plan");

    public static Plan? ReadWarmStart(this StoredCycle cycle) =>
        cycle.WarmStart is null ? null : PlanFile.Parse(cycle.WarmStart, "the stored warm start");
}
