namespace Scheduler.Drills;

/// <summary>What a drill measured, and each promise that it found broken.</summary>
internal sealed record DrillReport(string Summary, IReadOnlyList<string> Faults);
