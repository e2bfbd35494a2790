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

    /// <summary>In order of issue; the last that covers a period holds.</summary>
    public List<HarbourChange> HarbourChanges { get; init; } = [];

    /// <summary>In order of issue; the last that covers a period holds.</summary>
    public List<SupplyLimit> SupplyLimits { get; init; } = [];

    /// <summary>In order of issue; the last that covers an item and a period holds.</summary>
    public List<IssuedQuote> Quotes { get; init; } = [];

    public List<Trade> Trades { get; init; } = [];

    public List<WaitOrder> WaitOrders { get; init; } = [];

    /// <summary>For each hired ship, the first period in which it may be returned.</summary>
    public SortedDictionary<string, int> EarliestReturns { get; init; } = [];

    /// <summary>By contract, what was lifted in each period before the oldest.</summary>
    public BySiteAndPeriod<double> LiftedEarlier { get; init; } = new();

    /// <summary>By tank, the production that the network's file gave for each closed period.</summary>
    public BySiteAndPeriod<double> Produced { get; init; } = new();

    /// <summary>How many cargoes have had an id; null in a state from before ships had names.</summary>
    public long? CargoesNamed { get; set; }
}
