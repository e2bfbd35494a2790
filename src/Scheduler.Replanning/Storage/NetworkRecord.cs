using Optimizer.Files;

namespace Scheduler.Replanning.Storage;

/// <summary>A network's row in the store, with its documents.</summary>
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

    /// <summary>The last committed plan; null if there is none.</summary>
    public Optimizer.Plan? ReadPlan() => Plan is null ? null : PlanFile.Parse(Plan, "the last plan");

    /// <summary>How many periods before a given one the last plan began; 0 if there is none.</summary>
    public int PeriodsSincePlan(int period) => period - (PlanPeriod ?? period);
}

/// <summary>A fingerprint of a network's rows: any change to them changes one of these figures.</summary>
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
