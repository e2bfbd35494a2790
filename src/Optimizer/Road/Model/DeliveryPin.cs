using System.Text.Json.Serialization;

namespace Optimizer.Pins;

[JsonDerivedType(typeof(DeliveryPin), "delivery")]
public abstract partial record Pin;

/// <summary>A road customer gets exactly so much, from all tours together.</summary>
public sealed record DeliveryPin(string Customer, double Quantity) : Pin;
