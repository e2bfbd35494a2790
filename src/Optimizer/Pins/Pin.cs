using System.Text.Json.Serialization;

namespace Optimizer.Pins;

/// <summary>A planner's word on a decision: it is to be just so much, which may be nothing.</summary>
[JsonDerivedType(typeof(DispatchPin), "dispatch")]
[JsonDerivedType(typeof(RentalPin), "rental")]
[JsonDerivedType(typeof(PipelinePin), "pipeline")]
[JsonDerivedType(typeof(DeliveryPin), "delivery")]
[JsonDerivedType(typeof(CargoPin), "cargo")]
public abstract record Pin
{
    /// <summary>The period of the decision.</summary>
    public int Period { get; init; } = 1;

    /// <summary>The last period, included, of a pin that holds in each of several; null for one.</summary>
    public int? Until { get; init; }

    /// <summary>The last period in which it holds.</summary>
    [JsonIgnore]
    public int Last => Until ?? Period;
}

/// <summary>
/// Exactly so many tankers leave on a route. With no <paramref name="TankerType"/> that number is 0, and holds for
/// every type.
/// </summary>
public sealed record DispatchPin(string Route, string? TankerType, int Tankers) : Pin;

/// <summary>Exactly so many tankers are rented, or returned, at a supply harbour. A null number is left free.</summary>
public sealed record RentalPin(string Harbour, string TankerType, int? Rented, int? Returned) : Pin;

/// <summary>Exactly so much is pumped.</summary>
public sealed record PipelinePin(string Pipeline, double Quantity) : Pin;

/// <summary>A road customer gets exactly so much, from all tours together.</summary>
public sealed record DeliveryPin(string Customer, double Quantity) : Pin;

/// <summary>A ship handles exactly so many tonnes of a cargo, or with null the whole of it. It has no period.</summary>
public sealed record CargoPin(string Ship, string Cargo, double? Quantity) : Pin;
