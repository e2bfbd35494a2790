namespace Scheduler.Replanning.Documents;

/// <summary>All that one transaction changes. A held plan is stored in this form until it is approved.</summary>
internal sealed record Commit
{
    public required string Network { get; init; }

    /// <summary>The version of the network that it was made from. It is refused if the store has moved on.</summary>
    public required long Version { get; init; }

    public required string Definition { get; init; }

    public required string State { get; init; }

    public required int NextPeriod { get; init; }

    public required Notes Notes { get; init; }

    public required IReadOnlyList<OutgoingEvent> Events { get; init; }

    /// <summary>Whether its events are only recorded, and never queued.</summary>
    public bool Shadow { get; init; }

    /// <summary>Why the network's file was not followed.</summary>
    public string? Refusal { get; init; }

    public IReadOnlyList<long> UsedInputs { get; init; } = [];

    /// <summary>The messages that an operator takes back with it.</summary>
    public IReadOnlyList<long> RetractedInputs { get; init; } = [];

    /// <summary>The versions of the network's file; null leaves them as they are.</summary>
    public FileLineage? Lineage { get; init; }

    /// <summary>The concerns that <c>status</c> is to show from now on; null leaves those that it shows.</summary>
    public IReadOnlyList<string>? Concerns { get; init; }

    /// <summary>When the newest forecast among those inputs was received.</summary>
    public long? ForecastAt { get; init; }

    public IReadOnlyList<int> MissedPeriods { get; init; } = [];

    public StoredCycle? Cycle { get; init; }

    public double? Gap { get; init; }

    public int Violations { get; init; }
}

/// <summary>What has happened since the last plan, for the next one to report.</summary>
internal sealed record Notes(IReadOnlyList<string> Warnings, IReadOnlyList<string> InputIds)
{
    public static Notes None { get; } = new([], []);

    public IReadOnlyList<string> Concerns { get; init; } = [];
}

/// <summary>An event as it is sent, and resent.</summary>
internal sealed record OutgoingEvent
{
    public long Sequence { get; init; }

    public string Id { get; init; } = "";

    public string Type { get; init; } = "";

    public int Period { get; init; }

    public string Body { get; init; } = "";

    public string? Traceparent { get; init; }
}

/// <summary>A solve, with all that is needed to repeat it. A missed period has no documents.</summary>
internal sealed record StoredCycle
{
    public int Period { get; init; }

    public int Revision { get; init; }

    /// <summary>One of <see cref="PlanSources"/>.</summary>
    public string Source { get; init; } = "";

    public string? Options { get; init; }

    public string? Scenario { get; init; }

    public string? WarmStart { get; init; }

    public string? Plan { get; init; }
}

/// <summary>Where a period's plan came from, as the store spells it.</summary>
internal static class PlanSources
{
    public const string Solver = "solver";

    /// <summary>The best that a solver had reported before it failed, or had found when its limits cut it short.</summary>
    public const string Interim = "interim";

    public const string Fallback = "fallback";
    public const string Missed = "missed";
}
