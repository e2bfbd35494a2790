using System.Text.Json.Serialization;
using Optimizer.Voyages;

namespace Scheduler.Replanning.Documents;

[JsonDerivedType(typeof(CargoChange), "cargoes")]
[JsonDerivedType(typeof(ShipPosition), "ship-position")]
internal abstract partial record Input;

/// <summary>New and revised cargoes, with their windows in hours, and the ids of withdrawn ones.</summary>
internal sealed record CargoChange(
    string Id,
    DateTimeOffset IssuedAt,
    IReadOnlyList<Cargo> Cargoes,
    IReadOnlyList<string> Withdrawn
) : Input(Id, IssuedAt, InputKinds.Orders);

/// <summary>The ship <paramref name="Decision"/> is free and empty at a port from an hour on.</summary>
internal sealed record ShipPosition(
    string Id,
    DateTimeOffset IssuedAt,
    string Decision,
    string Port,
    double AvailableAt
) : DecisionReport(Id, IssuedAt, Decision, Tankers: null);
