namespace Scheduler.Replanning.Documents;

/// <summary>The pins that have come by message, as part of a network's state. Periods are absolute.</summary>
internal sealed class PinDocument
{
    /// <summary>In order of issue. Equal times go by id, so arrival order never matters.</summary>
    public List<PinChange> Pins { get; init; } = [];

    /// <summary>The period in which each id was released.</summary>
    public SortedDictionary<string, int> Released { get; init; } = [];
}
