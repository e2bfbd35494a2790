using System.Text.Json.Serialization;

namespace Scheduler.Contracts;

/// <summary>A driver leaves the base with a trailer in this period, makes some timed stops and comes home.</summary>
public sealed record ShiftEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>shift</c>.</summary>
    public ShiftEvent() => Type = EventTypes.Shift;

    /// <summary>The driver's id.</summary>
    public required string Driver { get; init; }

    /// <summary>The trailer's id.</summary>
    public required string Trailer { get; init; }

    /// <summary>When it leaves the base.</summary>
    public required DateTimeOffset StartsAt { get; init; }

    /// <summary>When it is home, which may be in a later period.</summary>
    public required DateTimeOffset EndsAt { get; init; }

    /// <summary>What the trailer holds as it leaves.</summary>
    public required double OnBoard { get; init; }

    /// <summary>How far it drives in all.</summary>
    public required double Distance { get; init; }

    /// <summary>What its distance, its time and any layover cost.</summary>
    public required double Cost { get; init; }

    /// <summary>The driver's rest on the road; absent for none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Layover? Layover { get; init; }

    /// <summary>Its loads and drops, in driving order.</summary>
    public required IReadOnlyList<TimedStop> Stops { get; init; }
}

/// <summary>One stop of a shift.</summary>
/// <param name="Site">The id of the source or the customer.</param>
/// <param name="Action"><c>load</c> or <c>deliver</c>.</param>
/// <param name="Quantity">How much; never negative.</param>
/// <param name="ArrivesAt">When its service begins.</param>
/// <param name="LeavesAt">When that ends.</param>
/// <param name="OnBoard">What the trailer then holds.</param>
public sealed record TimedStop(
    string Site,
    string Action,
    double Quantity,
    DateTimeOffset ArrivesAt,
    DateTimeOffset LeavesAt,
    double OnBoard
)
{
    /// <summary>The action of a stop at a source.</summary>
    public const string Load = "load";

    /// <summary>The action of a stop at a customer.</summary>
    public const string Deliver = "deliver";

    /// <summary>The call-in order that it serves; absent for a tank or a load.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Order { get; init; }
}

/// <summary>A driver's rest on the road, which is not paid as time.</summary>
/// <param name="StartsAt">When it begins.</param>
/// <param name="EndsAt">When it ends.</param>
public sealed record Layover(DateTimeOffset StartsAt, DateTimeOffset EndsAt);
