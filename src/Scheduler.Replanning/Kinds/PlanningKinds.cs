using Optimizer;
using Optimizer.Kinds;

namespace Scheduler.Replanning.Kinds;

/// <summary>The kinds of problem that the cycle can roll.</summary>
internal static class PlanningKinds
{
    public static IReadOnlyList<PlanningKind> All { get; } =
    [
        new Tankers.TankerKind(), // tanker-network
        new Road.RoadKind(), // road-delivery
        new Voyages.VoyageKind(), // voyage-schedule
        new Shifts.ShiftKind(), // shift-delivery
    ];

    public static PlanningKind Of(Scenario scenario) => Of(ProblemKinds.Of(scenario));

    public static PlanningKind Of(ProblemKind problem) =>
        All.FirstOrDefault(kind => kind.ScenarioType == problem.ScenarioType)
        ?? throw new NotSupportedException($"The daemon cannot plan a '{problem.Name}' scenario.");
}
