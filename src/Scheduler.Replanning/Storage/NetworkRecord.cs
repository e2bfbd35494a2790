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

/// <summary>Figures of which one changes whenever the store does for a network.</summary>
internal sealed record NetworkActivity
{
    public long Version { get; init; }

    /// <summary>How many messages no commit has used.</summary>
    public long Pending { get; init; }

    public long? LastPending { get; init; }

    public long? HeldAt { get; init; }

    public long? RejectedAt { get; init; }

    public long? ActedAt { get; init; }
}
