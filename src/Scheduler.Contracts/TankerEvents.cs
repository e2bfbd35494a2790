using System.Text.Json.Serialization;

namespace Scheduler.Contracts;

/// <summary>Tankers of one type leave on one route in this period, laden or empty.</summary>
public sealed record DispatchEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>dispatch</c>.</summary>
    public DispatchEvent() => Type = EventTypes.Dispatch;

    /// <summary>The route's id.</summary>
    public required string Route { get; init; }

    /// <summary>The harbour of departure.</summary>
    public required string From { get; init; }

    /// <summary>The harbour of arrival.</summary>
    public required string To { get; init; }

    /// <summary>The tanker type's id.</summary>
    public required string TankerType { get; init; }

    /// <summary>How many sail.</summary>
    public required int Tankers { get; init; }

    /// <summary>What they carry together; 0 on an empty leg.</summary>
    public required double Quantity { get; init; }

    /// <summary>The period of arrival.</summary>
    public required int Arrives { get; init; }

    /// <summary>Where the route reopens within the period: the first moment at which they may leave.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? LeaveFrom { get; init; }

    /// <summary>Where the route closes within the period: the moment before which they must have left.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? LeaveBy { get; init; }
}

/// <summary>Tankers of one type go on or off hire at a supply harbour in this period.</summary>
public sealed record RentalEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>rental</c>.</summary>
    public RentalEvent() => Type = EventTypes.Rental;

    /// <summary>The supply harbour's id.</summary>
    public required string Harbour { get; init; }

    /// <summary>The tanker type's id.</summary>
    public required string TankerType { get; init; }

    /// <summary>How many are taken on hire.</summary>
    public required int Rented { get; init; }

    /// <summary>How many are given back.</summary>
    public required int Returned { get; init; }
}

/// <summary>Oil enters a pipeline in this period.</summary>
public sealed record PipelineFlowEvent : SchedulerEvent
{
    /// <summary>Makes an event of type <c>pipeline-flow</c>.</summary>
    public PipelineFlowEvent() => Type = EventTypes.PipelineFlow;

    /// <summary>The pipeline's id.</summary>
    public required string Pipeline { get; init; }

    /// <summary>How much is pumped.</summary>
    public required double Quantity { get; init; }

    /// <summary>The period in which it reaches the outlet.</summary>
    public required int Arrives { get; init; }
}
