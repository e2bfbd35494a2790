namespace Scheduler.Replanning.Networks;

/// <summary>How a network stands, without its documents. Times are milliseconds since 1970.</summary>
internal sealed class NetworkHead
{
    public string Network { get; init; } = "";

    public long Version { get; init; }

    public long RegisteredAt { get; init; }

    public int? NextPeriod { get; init; }

    public int? PlanPeriod { get; init; }

    public int? PlanRevision { get; init; }

    public long? CommittedAt { get; init; }

    /// <summary>When the newest forecast that a plan has used was received.</summary>
    public long? ForecastAt { get; init; }

    /// <summary>When the newest forecast that no plan has used was received.</summary>
    public long? FreshForecastAt { get; init; }

    public int PendingDisruptions { get; init; }

    public double? Gap { get; init; }

    public int Violations { get; init; }

    public long DegradedPlans { get; init; }

    public long MissedPeriods { get; init; }

    /// <summary>1 if the last closed period was missed, and otherwise 0.</summary>
    public int MissedLast { get; init; }

    public string? Refusal { get; init; }

    public long Backlog { get; init; }

    /// <summary>When the next event to be sent was queued.</summary>
    public long? QueuedAt { get; init; }

    public int? HeldPeriod { get; init; }

    public int? HeldRevision { get; init; }

    public long? HeldVersion { get; init; }

    public long? RejectedAt { get; init; }

    /// <summary>The concerns since the last plan, or else those of that plan, one to a line.</summary>
    public string? Concerns { get; init; }

    /// <summary>Where events have been published that the store lacks, the sequence number of the last.</summary>
    public long? PublishedUntil { get; init; }
}
