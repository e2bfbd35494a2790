using System.Text.Json.Serialization;

namespace Optimizer.Pins;

/// <summary>A planner's word on a decision: it is to be just so much, which may be nothing.</summary>
/// <remarks>Each kind of problem declares its own pins, and their names in JSON, in a part of this record.</remarks>
public abstract partial record Pin
{
    /// <summary>The period of the decision. A file may give a date.</summary>
    public int Period { get; init; } = 1;

    /// <summary>The last period, included, of a pin that holds in each of several; null for one.</summary>
    public int? Until { get; init; }

    /// <summary>The last period in which it holds.</summary>
    [JsonIgnore]
    public int Last => Until ?? Period;
}
