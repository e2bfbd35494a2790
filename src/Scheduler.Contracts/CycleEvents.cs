using System.Text.Json.Serialization;

namespace Scheduler.Contracts;

/// <summary>Follows the decisions of a period's revision, even when there are none.</summary>
public sealed record PlanCommittedEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>plan-committed</c>.</summary>
    public PlanCommittedEvent() => Type = EventTypes.PlanCommitted;

    /// <summary>How many decisions this revision published.</summary>
    public int Decisions { get; init; }

    /// <summary>
    /// What this period is expected to cost, with the decisions of earlier revisions that still stand.
    /// </summary>
    public double PeriodCost { get; init; }

    /// <summary>The plan's cost over the horizon.</summary>
    public double Cost { get; init; }

    /// <summary>A proven lower bound on <see cref="Cost"/>, where there is one.</summary>
    public double? LowerBound { get; init; }

    /// <summary>Cost less bound, in per cent of the bound.</summary>
    public double? Gap { get; init; }

    /// <summary>What the solver minimised: the cost, and a price on the state in which the horizon ends.</summary>
    public double? Objective { get; init; }

    /// <summary>A proven lower bound on <see cref="Objective"/>.</summary>
    public double? ObjectiveBound { get; init; }

    /// <summary>The gap between those two, in per cent. It measures how good the plan is.</summary>
    public double? ObjectiveGap { get; init; }

    /// <summary>Whether the solve started from the last plan's multipliers.</summary>
    public bool WarmStarted { get; init; }

    /// <summary>Whether the solver failed or had no time to search, so that this is the best checked plan at hand.</summary>
    public bool Degraded { get; init; }

    /// <summary>Every limit that gives way within the horizon.</summary>
    public IReadOnlyList<PlanViolation> Violations { get; init; } = [];

    /// <summary>What a planner should know about this plan.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// The messages taken in since the last plan, and earlier forecasts that still hold within the horizon.
    /// </summary>
    public IReadOnlyList<string> InputIds { get; init; } = [];

    /// <summary>The demand that empty tanks are reckoned not to have supplied since the last plan.</summary>
    public IReadOnlyList<LostDemand> Lost { get; init; } = [];

    /// <summary>The tanks whose stock has only been projected through missed periods. Send a reading of each.</summary>
    public IReadOnlyList<string> ReadingsWanted { get; init; } = [];

    /// <summary>
    /// Each site's bias and error under the policy <c>adaptive</c>, and under any policy the sites that are planned for
    /// their own use. Null where there is none.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SiteForecast>? Forecasts { get; init; }

    /// <summary>
    /// Where one solve commits several periods, in each but the first: the period of that solve. The horizon's figures
    /// are then its.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? PlannedIn { get; init; }

    /// <summary>Where one solve commits several periods: the last of them.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? CommittedUntil { get; init; }
}

/// <summary>A limit that gives way.</summary>
/// <param name="Rule">The limit's name, such as <c>min-stock</c>.</param>
/// <param name="Place">The id of the harbour, tanker type, customer or cargo.</param>
/// <param name="Period">The period, counted from the calendar's start.</param>
/// <param name="Amount">How far past the limit the plan goes.</param>
/// <param name="Cause">Why, in words for a planner.</param>
public sealed record PlanViolation(string Rule, string Place, int Period, double Amount, string Cause)
{
    /// <summary>When that period begins.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? PeriodStart { get; init; }
}

/// <summary>Demand at a tank that was empty and allows no backlog. It is not delivered later.</summary>
/// <param name="Site">The tank.</param>
/// <param name="Quantity">How much. Below zero, later news has corrected what an earlier plan reported.</param>
public sealed record LostDemand(string Site, double Quantity);

/// <summary>The period passed with no plan, and nothing departed in it.</summary>
public sealed record PeriodMissedEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>period-missed</c>.</summary>
    public PeriodMissedEvent() => Type = EventTypes.PeriodMissed;
}

/// <summary>A published decision no longer holds, in whole or in part.</summary>
public sealed record DecisionWithdrawnEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>decision-withdrawn</c>.</summary>
    public DecisionWithdrawnEvent() => Type = EventTypes.DecisionWithdrawn;

    /// <summary>The id of the event that published the decision.</summary>
    public required string Decision { get; init; }

    /// <summary>The disruption that made it impossible, or the revision that replaces it.</summary>
    public required string Reason { get; init; }

    /// <summary>How many tankers are withdrawn, where the rest of a dispatch or rental stands.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Tankers { get; init; }

    /// <summary>How much oil is withdrawn, where the rest of a dispatch, a pipeline flow or a shift stands.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Quantity { get; init; }

    /// <summary>The ships whose order is withdrawn.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }

    /// <summary>The cargoes that are not loaded after all.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Cargoes
    {
        get;
        init => field = NameList.Of(value);
    }
}

/// <summary>
/// An operator has set the network back, and its periods from this one on will be planned again. Sequence numbers go
/// on. Each decision that falls with those periods has been withdrawn just before.
/// </summary>
public sealed record HistoryRewoundEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>history-rewound</c>.</summary>
    public HistoryRewoundEvent() => Type = EventTypes.HistoryRewound;

    /// <summary>Why, in words.</summary>
    public required string Reason { get; init; }
}
