using System.Text.Json.Serialization;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Documents;

[JsonDerivedType(typeof(RouteChange), "route-change")]
[JsonDerivedType(typeof(PipelineLimit), "pipeline-limit")]
internal abstract partial record Input;

/// <summary>
/// A route closes or reopens for some periods, both ends included. <paramref name="Sailed"/> left before it closed.
/// </summary>
internal sealed record RouteChange(
    string Id,
    DateTimeOffset IssuedAt,
    string Route,
    int From,
    int To,
    bool Closed,
    IReadOnlyList<string> Sailed
) : Input(Id, IssuedAt, InputKinds.Disruption)
{
    /// <summary>When it starts within its first period; null for that period's opening.</summary>
    public MidPeriod? Starts { get; init; }
}

/// <summary>The most that a pipeline can pump in each of some periods, both ends included.</summary>
internal sealed record PipelineLimit(
    string Id,
    DateTimeOffset IssuedAt,
    string Pipeline,
    int From,
    int To,
    double Capacity
) : Input(Id, IssuedAt, InputKinds.Disruption)
{
    /// <summary>When it starts within its first period; null for that period's opening.</summary>
    public MidPeriod? Starts { get; init; }
}
