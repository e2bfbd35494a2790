using System.Text.Json.Serialization;

namespace Scheduler.Contracts;

/// <summary>What every message to the scheduler has. A null field counts as absent.</summary>
public abstract record InputMessage
{
    /// <summary>The sender's name for this message. A repeat on the same exchange changes nothing.</summary>
    public required string Id { get; init; }

    /// <summary>The scenario's name.</summary>
    public required string Network { get; init; }
}

/// <summary>Expected demand. For each site and period the latest <see cref="IssuedAt"/> wins.</summary>
public sealed record ForecastMessage : InputMessage
{
    /// <summary>When the forecast was made.</summary>
    public required DateTimeOffset IssuedAt { get; init; }

    /// <summary>At most one figure for each site and period.</summary>
    public required IReadOnlyList<DemandFigure> Demand { get; init; }
}

/// <summary>The demand at one site in one period.</summary>
public sealed record DemandFigure
{
    /// <summary>The id of a tank, or of a harbour that is its own.</summary>
    public required string Site { get; init; }

    /// <summary>The period; or give <see cref="Date"/>.</summary>
    public int? Period { get; init; }

    /// <summary>Any day or instant in the period, in ISO 8601.</summary>
    public string? Date { get; init; }

    /// <summary>What will be drawn in the whole period.</summary>
    public required double Quantity { get; init; }

    /// <summary>The standard deviation of that figure.</summary>
    public double? StdDev { get; init; }
}

/// <summary>What was measured in a tank: as a period opened, before its arrivals, or at a moment within one.</summary>
public sealed record StockReadingMessage : InputMessage
{
    /// <summary>The id of a tank, or of a harbour that is its own.</summary>
    public required string Site { get; init; }

    /// <summary>The period; or give <see cref="Date"/>.</summary>
    public int? Period { get; init; }

    /// <summary>The day or instant of the measurement, in ISO 8601. The level holds from then.</summary>
    public string? Date { get; init; }

    /// <summary>The level. Below zero it is backlog.</summary>
    public required double Stock { get; init; }

    /// <summary>Decides between readings of one site and moment; the time of receipt if absent.</summary>
    public DateTimeOffset? IssuedAt { get; init; }
}

/// <summary>Something went otherwise than planned. Each type uses some of the fields.</summary>
public sealed record DisruptionMessage : InputMessage
{
    /// <summary>One of <see cref="DisruptionTypes"/>.</summary>
    public required string Type { get; init; }

    /// <summary>The id of an event, of an <c>atSea</c> entry, or of a voyage schedule's ship.</summary>
    public string? Decision { get; init; }

    /// <summary>How many of the decision's tankers are meant; all if absent.</summary>
    public int? Tankers { get; init; }

    /// <summary>The new period of arrival.</summary>
    public int? Arrives { get; init; }

    /// <summary>The route that closes or reopens.</summary>
    public string? Route { get; init; }

    /// <summary>The pipeline that is limited.</summary>
    public string? Pipeline { get; init; }

    /// <summary>In place of a decision, the cargo whose voyage is meant.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cargo { get; init; }

    /// <summary>The harbour that closes or reopens, or to which a ship is diverted.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Harbour { get; init; }

    /// <summary>The tank that takes a diverted cargo, where the harbour has several that can.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tank { get; init; }

    /// <summary>The contract, supply harbour or producing tank that is limited.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Source { get; init; }

    /// <summary>The driver who is away, or is back.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Driver { get; init; }

    /// <summary>The trailer that is away, or is back.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Trailer { get; init; }

    /// <summary>The first period affected.</summary>
    public int? From { get; init; }

    /// <summary>The last period affected, included.</summary>
    public int? To { get; init; }

    /// <summary>The most that the pipeline can take, or the source can give, in each of those periods.</summary>
    public double? Capacity { get; init; }

    /// <summary>Dispatches that left before the route closed, and so stand.</summary>
    public IReadOnlyList<string>? Sailed { get; init; }

    /// <summary>The ship whose position is given or, in place of a decision, whose voyage is meant.</summary>
    public string? Ship { get; init; }

    /// <summary>The port at which that ship is free, and empty.</summary>
    public string? Port { get; init; }

    /// <summary>The moment from which it is free there, or from which a driver or a trailer is back.</summary>
    public DateTimeOffset? AvailableAt { get; init; }

    /// <summary>Decides between disruptions that contradict each other; the time of receipt if absent.</summary>
    public DateTimeOffset? IssuedAt { get; init; }
}

/// <summary>The values of <see cref="DisruptionMessage.Type"/>.</summary>
public static class DisruptionTypes
{
    /// <summary>Tankers or pumped oil arrive in another period.</summary>
    public const string ArrivalDelayed = "arrival-delayed";

    /// <summary>A decision was not carried out: ship and oil are back at the origin.</summary>
    public const string DecisionCancelled = "decision-cancelled";

    /// <summary>Nothing can depart on a route.</summary>
    public const string RouteClosed = "route-closed";

    /// <summary>A route is open again.</summary>
    public const string RouteReopened = "route-reopened";

    /// <summary>A pipeline takes less than its capacity.</summary>
    public const string PipelineLimited = "pipeline-limited";

    /// <summary>Nothing can leave a harbour or discharge there.</summary>
    public const string HarbourClosed = "harbour-closed";

    /// <summary>A harbour is open again.</summary>
    public const string HarbourReopened = "harbour-reopened";

    /// <summary>A contract, a supply harbour or a producing tank gives less than the network says.</summary>
    public const string SupplyLimited = "supply-limited";

    /// <summary>Laden tankers go to another harbour.</summary>
    public const string ShipDiverted = "ship-diverted";

    /// <summary>A ship of a voyage schedule is free at a port from a moment on.</summary>
    public const string ShipPosition = "ship-position";

    /// <summary>A driver is late, or away for a time or until further notice.</summary>
    public const string DriverUnavailable = "driver-unavailable";

    /// <summary>A driver is no longer away.</summary>
    public const string DriverAvailable = "driver-available";

    /// <summary>A trailer is off the road for a time or until further notice.</summary>
    public const string TrailerUnavailable = "trailer-unavailable";

    /// <summary>A trailer is no longer off the road.</summary>
    public const string TrailerAvailable = "trailer-available";
}
