using System.Text.Json.Serialization;
using Optimizer.Voyages;

namespace Scheduler.Replanning.Documents;

[JsonDerivedType(typeof(CargoChange), "cargoes")]
internal abstract partial record Input;

/// <summary>New and revised cargoes, with their windows in hours, and the ids of withdrawn ones.</summary>
internal sealed record CargoChange(
    string Id,
    DateTimeOffset IssuedAt,
    IReadOnlyList<Cargo> Cargoes,
    IReadOnlyList<string> Withdrawn
) : Input(Id, IssuedAt, InputKinds.Orders);
