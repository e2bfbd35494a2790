using System.Text.Json.Serialization;

namespace Optimizer.Pins;

[JsonDerivedType(typeof(CargoPin), "cargo")]
public abstract partial record Pin;

/// <summary>A ship handles exactly so many tonnes of a cargo, or with null the whole of it. It has no period.</summary>
public sealed record CargoPin(string Ship, string Cargo, double? Quantity) : Pin;
