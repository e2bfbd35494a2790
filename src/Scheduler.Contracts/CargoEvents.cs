using System.Text.Json.Serialization;

namespace Scheduler.Contracts;

/// <summary>A tank buys or sells oil with no ship in this period.</summary>
public sealed record SpotTradeEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>spot-trade</c>.</summary>
    public SpotTradeEvent() => Type = EventTypes.SpotTrade;

    /// <summary>The tank's id.</summary>
    public required string Tank { get; init; }

    /// <summary>How much.</summary>
    public required double Quantity { get; init; }

    /// <summary>Whether the oil is sold, as that of a producing tank is.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Sale { get; init; }
}

/// <summary>Laden tankers that have sailed are to discharge in another period than was last said.</summary>
public sealed record AnchoringEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>anchoring</c>.</summary>
    public AnchoringEvent() => Type = EventTypes.Anchoring;

    /// <summary>
    /// The id of their dispatch, or of their <c>atSea</c> entry; for an entry with none, that of its first cargo.
    /// </summary>
    public required string Decision { get; init; }

    /// <summary>The period in which they are now to discharge.</summary>
    public required int Arrives { get; init; }

    /// <summary>When that period begins.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? ArrivesAt { get; init; }

    /// <summary>The periods from their arrival off the harbour until then.</summary>
    public int Wait { get; init; }

    /// <summary>The ships.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }

    /// <summary>Their cargoes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Cargoes
    {
        get;
        init => field = NameList.Of(value);
    }
}

/// <summary>A disruption has sent laden tankers to another harbour. It is news, and no decision of a plan.</summary>
public sealed record DiversionEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>diversion</c>.</summary>
    public DiversionEvent() => Type = EventTypes.Diversion;

    /// <summary>
    /// The id of their dispatch, or of their <c>atSea</c> entry; for an entry with none, that of its first cargo.
    /// </summary>
    public required string Decision { get; init; }

    /// <summary>The harbour that they are now bound for.</summary>
    public required string To { get; init; }

    /// <summary>The tank that takes their oil; absent where the harbour is its own tank.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tank { get; init; }

    /// <summary>The period in which they arrive there.</summary>
    public required int Arrives { get; init; }

    /// <summary>When that period begins.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? ArrivesAt { get; init; }

    /// <summary>The ships.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }

    /// <summary>Their cargoes.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Cargoes
    {
        get;
        init => field = NameList.Of(value);
    }

    /// <summary>The disruption, in words.</summary>
    public required string Reason { get; init; }
}

/// <summary>
/// An order stands, but a disruption keeps its ship away, and another of the type takes its place. It is news, and no
/// decision of a plan.
/// </summary>
public sealed record ShipSubstitutedEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>ship-substituted</c>.</summary>
    public ShipSubstitutedEvent() => Type = EventTypes.ShipSubstituted;

    /// <summary>The id of the dispatch or rental.</summary>
    public required string Decision { get; init; }

    /// <summary>The ship that it named.</summary>
    public required string Ship { get; init; }

    /// <summary>The ship that carries it out.</summary>
    public required string Substitute { get; init; }

    /// <summary>The disruption, in words.</summary>
    public required string Reason { get; init; }
}
