using System.Text.Json.Serialization;
using Optimizer.Shifts;

namespace Scheduler.Replanning.Documents;

[JsonDerivedType(typeof(CallInChange), "call-in-orders")]
[JsonDerivedType(typeof(CrewChange), "crew-change")]
internal abstract partial record Input;

/// <summary>New and revised orders, with their windows in minutes, and the ids of withdrawn ones.</summary>
internal sealed record CallInChange(
    string Id,
    DateTimeOffset IssuedAt,
    IReadOnlyList<CallInOrder> Orders,
    IReadOnlyList<string> Withdrawn
) : Input(Id, IssuedAt, InputKinds.Orders);

/// <summary>A driver or a trailer is away for a time or, with <paramref name="IsBack"/>, is not away after all.</summary>
internal sealed record CrewChange(string Id, DateTimeOffset IssuedAt, Absence Absence, bool IsBack)
    : Input(Id, IssuedAt, InputKinds.Disruption)
{
    /// <summary>Whether published shifts stand in spite of it, as they do in a backtest.</summary>
    public bool? SparesShifts { get; init; }
}
