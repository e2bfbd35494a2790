namespace Scheduler.Replanning.Storage;

/// <summary>A network's documents.</summary>
internal sealed record NetworkRecord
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

    public int? PlanRevision { get; init; }

    public long? CommittedAt { get; init; }

    public int Epoch { get; init; }

    public string? Lineage { get; init; }
}
