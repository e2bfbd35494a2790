using Optimizer;
using Optimizer.Road;
using Optimizer.Tankers;
using Scheduler.Replanning.Road;
using Scheduler.Replanning.Tankers;

namespace Scheduler.Replanning.Kinds;

/// <summary>The kinds of problem that the cycle can roll.</summary>
internal static class PlanningKinds
{
    private static readonly TankerKind Tankers = new();
    private static readonly RoadKind Road = new();

    public static IPlanningKind Of(Scenario scenario) => scenario switch
    {
        TankerScenario => Tankers,
        RoadScenario => Road,
        _ => throw new NotSupportedException($"The daemon cannot plan a '{scenario.Kind}' scenario."),
    };
}
