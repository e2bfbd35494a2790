using System.Text.Json.Serialization;
using Optimizer.Files;

namespace Optimizer.Pins;

[JsonDerivedType(typeof(DeliveryPin), "delivery")]
public abstract partial record Pin;

/// <summary>A customer gets exactly so much by road, from all vehicles together.</summary>
public sealed record DeliveryPin(string Customer, double Quantity) : Pin
{
    internal static DeliveryPin Read(JsonFields fields) =>
        new(fields.Required("customer").Id() ?? "", fields.Required("quantity").Number(NumberRange.Quantity) ?? 0);
}
