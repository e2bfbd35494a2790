namespace Scheduler.Replanning.Cycles;

/// <summary>One period or revision to plan.</summary>
/// <param name="Version">
/// The network's version when the request was made. If the store has moved on, nothing is planned.
/// </param>
/// <param name="Period">The period.</param>
/// <param name="Revision">
/// 0 for a period's first plan. Above 0, it revises a period that the newest plan committed.
/// </param>
internal sealed record PlanRequest(long Version, int Period, int Revision)
{
    /// <summary>A reason to hold the plan, whatever it is like.</summary>
    public string? HoldAnyway { get; init; }

    /// <summary>Whether a disruption that comes in during the solve throws the plan away.</summary>
    public bool YieldsToDisruptions { get; init; }

    /// <summary>How long after the plan's commit its first order is to be dated, at the earliest.</summary>
    public TimeSpan Notice { get; init; }
}
