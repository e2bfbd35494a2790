using Optimizer;
using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Voyages;
using Scheduler.Replanning.Road;
using Scheduler.Replanning.Tankers;
using Scheduler.Replanning.Voyages;

namespace Scheduler.Replanning.Kinds;

/// <summary>The kinds of problem that the cycle can roll.</summary>
internal static class PlanningKinds
{
    private static readonly TankerKind Tankers = new();
    private static readonly RoadKind Road = new();
    private static readonly VoyageKind Voyages = new();

    public static IPlanningKind Of(Scenario scenario) =>
        scenario switch
        {
            TankerScenario => Tankers,
            RoadScenario => Road,
            VoyageScenario => Voyages,
            _ => throw new NotSupportedException($"The daemon cannot plan a '{scenario.Kind}' scenario."),
        };
}
