using Optimizer;

namespace Scheduler.Web.Kinds;

/// <summary>The kinds of plan that can be shown.</summary>
internal static class Presentations
{
    public static IReadOnlyList<Presentation> All { get; } =
    [
        new Tankers.TankerPresentation(), // tanker-network
        new Road.RoadPresentation(), // road-delivery
        new Voyages.VoyagePresentation(), // voyage-schedule
        new Shifts.ShiftPresentation(), // shift-delivery
    ];

    public static Presentation Of(Scenario scenario) =>
        All.FirstOrDefault(kind => kind.ScenarioType == scenario.GetType())
        ?? throw new NotSupportedException($"A '{scenario.Kind}' plan cannot be shown.");
}
