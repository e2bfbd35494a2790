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

    /// <summary>The period of arrival, with any wait: that in which they discharge.</summary>
    public required int Arrives { get; init; }

    /// <summary>Where the route reopens within the period: the first moment at which they may leave.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? LeaveFrom { get; init; }

    /// <summary>Where the route closes within the period: the moment before which they must have left.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? LeaveBy { get; init; }

    /// <summary>When the period of arrival begins.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? ArrivesAt { get; init; }

    /// <summary>The name of each tanker.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }

    /// <summary>The id of each ship's cargo, which it keeps until it is discharged; absent on an empty leg.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Cargoes
    {
        get;
        init => field = NameList.Of(value);
    }

    /// <summary>The contract or tank from which they load; absent where the harbour is its own source.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Source { get; init; }

    /// <summary>The grade that they load, if it has one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Grade { get; init; }

    /// <summary>The tank into which they discharge; absent where the harbour is its own tank.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tank { get; init; }

    /// <summary>The periods that they are to wait before they discharge.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Wait { get; init; }

    /// <summary>Whether they are outside ships, chartered for this voyage.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Chartered { get; init; }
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

    /// <summary>The names of those rented, and then of those returned.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Ships
    {
        get;
        init => field = NameList.Of(value);
    }

    /// <summary>Where those rented have a minimum hire: the first period in which they may be returned.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? EarliestReturn { get; init; }

    /// <summary>When that period begins.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? EarliestReturnAt { get; init; }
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

    /// <summary>When that period begins.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DateTimeOffset? ArrivesAt { get; init; }

    /// <summary>Its grade, if it has one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Grade { get; init; }
}
