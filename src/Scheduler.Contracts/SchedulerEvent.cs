using System.Text.Json.Serialization;

namespace Scheduler.Contracts;

/// <summary>What every event has. Events arrive at least once; a resend has the same id and body.</summary>
public record SchedulerEvent
{
    /// <summary>A UUID derived from the network, period, revision and content.</summary>
    [JsonPropertyOrder(-1)]
    public string Id { get; init; } = "";

    /// <summary>One of <see cref="EventTypes"/>.</summary>
    [JsonPropertyOrder(-1)]
    public string Type { get; init; } = "";

    /// <summary>The scenario's name.</summary>
    [JsonPropertyOrder(-1)]
    public string Network { get; init; } = "";

    /// <summary>The period, counted from 1 at the calendar's start.</summary>
    [JsonPropertyOrder(-1)]
    public int Period { get; init; }

    /// <summary>When that period begins, with the offset of the calendar's zone.</summary>
    [JsonPropertyOrder(-1)]
    public DateTimeOffset PeriodStart { get; init; }

    /// <summary>0, and one more each time a person replans the period.</summary>
    [JsonPropertyOrder(-1)]
    public int Revision { get; init; }

    /// <summary>The same for all events of one period and revision.</summary>
    [JsonPropertyOrder(-1)]
    public string PlanId { get; init; } = "";

    /// <summary>The event's place among those of its network: from 1, with no gaps.</summary>
    [JsonPropertyOrder(-1)]
    public long Sequence { get; init; }

    /// <summary>
    /// How many times an operator has rewound the network's history; absent for none. It is part of every id, so a
    /// period that is planned again has new ones.
    /// </summary>
    [JsonPropertyOrder(-1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Epoch { get; init; }
}

/// <summary>The values of <see cref="SchedulerEvent.Type"/>.</summary>
public static class EventTypes
{
    /// <summary>A <see cref="DispatchEvent"/>.</summary>
    public const string Dispatch = "dispatch";

    /// <summary>A <see cref="RentalEvent"/>.</summary>
    public const string Rental = "rental";

    /// <summary>A <see cref="PipelineFlowEvent"/>.</summary>
    public const string PipelineFlow = "pipeline-flow";

    /// <summary>A <see cref="SpotTradeEvent"/>.</summary>
    public const string SpotTrade = "spot-trade";

    /// <summary>An <see cref="AnchoringEvent"/>.</summary>
    public const string Anchoring = "anchoring";

    /// <summary>A <see cref="DiversionEvent"/>.</summary>
    public const string Diversion = "diversion";

    /// <summary>A <see cref="ShipSubstitutedEvent"/>.</summary>
    public const string ShipSubstituted = "ship-substituted";

    /// <summary>A <see cref="TourEvent"/>.</summary>
    public const string Tour = "tour";

    /// <summary>A <see cref="ShiftEvent"/>.</summary>
    public const string Shift = "shift";

    /// <summary>A <see cref="VoyageEvent"/>.</summary>
    public const string Voyage = "voyage";

    /// <summary>A <see cref="PlanCommittedEvent"/>.</summary>
    public const string PlanCommitted = "plan-committed";

    /// <summary>A <see cref="PeriodMissedEvent"/>.</summary>
    public const string PeriodMissed = "period-missed";

    /// <summary>A <see cref="DecisionWithdrawnEvent"/>.</summary>
    public const string DecisionWithdrawn = "decision-withdrawn";

    /// <summary>A <see cref="HistoryRewoundEvent"/>.</summary>
    public const string HistoryRewound = "history-rewound";
}
