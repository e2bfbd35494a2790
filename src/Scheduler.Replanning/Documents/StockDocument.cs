namespace Scheduler.Replanning.Documents;

/// <summary>The part of its state that every network with tanks stores. Periods are absolute.</summary>
internal abstract class StockDocument
{
    /// <summary>The oldest period that is kept.</summary>
    public int Oldest { get; set; }

    /// <summary>The first period that is not closed.</summary>
    public int Next { get; set; }

    public BySiteAndPeriod<DemandEntry> Demand { get; init; } = new();

    public BySiteAndPeriod<StockLevel> Stocks { get; init; } = new();

    public PinDocument Pins { get; init; } = new();
}

/// <summary>Entries by a site's id and then by period.</summary>
internal sealed class BySiteAndPeriod<T>
{
    public Dictionary<string, SortedDictionary<int, T>> Sites { get; init; } = [];
}

/// <summary>
/// One period's demand. <paramref name="Forecast"/> is the id of its message, or null where it was assumed.
/// </summary>
internal sealed record DemandEntry(
    double Quantity,
    double? StdDev = null,
    DateTimeOffset? IssuedAt = null,
    string? Forecast = null
);

/// <summary>
/// An opening stock. <paramref name="MeasuredAt"/> is null where it comes from the network's file or a projection.
/// </summary>
internal sealed record StockLevel(double Stock, DateTimeOffset? MeasuredAt = null);
