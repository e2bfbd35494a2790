namespace Scheduler.Replanning.Storage;

/// <summary>A network's documents.</summary>
internal sealed class NetworkRecord
{
    public long Version { get; init; }

    /// <summary>Null, like the other documents and periods, until the first commit.</summary>
    public string? Definition { get; init; }

    public string? State { get; init; }

    public string? Notes { get; init; }

    public string? Refusal { get; init; }

    public int? NextPeriod { get; init; }

    public long NextSequence { get; init; }

    public int? PlanPeriod { get; init; }

    public string? Plan { get; init; }
}
