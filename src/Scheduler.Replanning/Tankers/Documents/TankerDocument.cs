using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Tankers;

/// <summary>A tanker network's stored state. <see cref="TankerLedger"/> works on it.</summary>
internal sealed class TankerDocument : StockDocument
{
    public static DocumentFormat<TankerDocument> Format { get; } = new("a tanker network's state");

    /// <summary>
    /// Tankers that appear or vanish as a period opens: the first moorings, and changes of the network's file.
    /// </summary>
    public List<TankerMove> Placements { get; set; } = [];

    public List<Sailing> Sailings { get; init; } = [];

    public List<Hire> Hires { get; init; } = [];

    public List<Batch> Batches { get; init; } = [];

    /// <summary>In order of issue; the last that covers a period holds.</summary>
    public List<RouteChange> RouteChanges { get; init; } = [];

    /// <summary>In order of issue; the last that covers a period holds.</summary>
    public List<PipelineLimit> PipelineLimits { get; init; } = [];
}
