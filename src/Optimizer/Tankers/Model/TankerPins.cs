using System.Text.Json.Serialization;

namespace Optimizer.Pins;

[JsonDerivedType(typeof(DispatchPin), "dispatch")]
[JsonDerivedType(typeof(ShipPin), "ship")]
[JsonDerivedType(typeof(RentalPin), "rental")]
[JsonDerivedType(typeof(PipelinePin), "pipeline")]
public abstract partial record Pin;

/// <summary>
/// Exactly so many tankers leave on a route. With no <paramref name="TankerType"/> that number is 0, and holds for
/// every type.
/// </summary>
public sealed record DispatchPin(string Route, string? TankerType, int Tankers) : Pin
{
    /// <summary>Counts only those that load from this contract or tank; null for all.</summary>
    public string? Source { get; init; }

    /// <summary>Counts only those that discharge into this tank; null for all.</summary>
    public string? Tank { get; init; }

    /// <summary>Counts only chartered tankers, or only the fleet's; null for both.</summary>
    public bool? Chartered { get; init; }
}

/// <summary>A named ship of the fleet leaves on a route, whatever else does.</summary>
public sealed record ShipPin(string Ship, string Route) : Pin;

/// <summary>Exactly so many tankers are rented, or returned, at a supply harbour. A null number is left free.</summary>
public sealed record RentalPin(string Harbour, string TankerType, int? Rented, int? Returned) : Pin;

/// <summary>Exactly so much is pumped.</summary>
public sealed record PipelinePin(string Pipeline, double Quantity) : Pin
{
    /// <summary>
    /// The grade. Where the pipeline has several, null goes only with a quantity of 0, and means all.
    /// </summary>
    public string? Grade { get; init; }
}
