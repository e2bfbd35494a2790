using System.Text.Json.Serialization;

namespace Optimizer.Pins;

[JsonDerivedType(typeof(DispatchPin), "dispatch")]
[JsonDerivedType(typeof(RentalPin), "rental")]
[JsonDerivedType(typeof(PipelinePin), "pipeline")]
public abstract partial record Pin;

/// <summary>
/// Exactly so many tankers leave on a route. With no <paramref name="TankerType"/> that number is 0, and holds for
/// every type.
/// </summary>
public sealed record DispatchPin(string Route, string? TankerType, int Tankers) : Pin;

/// <summary>Exactly so many tankers are rented, or returned, at a supply harbour. A null number is left free.</summary>
public sealed record RentalPin(string Harbour, string TankerType, int? Rented, int? Returned) : Pin;

/// <summary>Exactly so much is pumped.</summary>
public sealed record PipelinePin(string Pipeline, double Quantity) : Pin;
