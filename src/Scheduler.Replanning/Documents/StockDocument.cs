using Optimizer.Files;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Documents;

/// <summary>The part of its state that every network with tanks stores. Periods are absolute.</summary>
internal abstract class StockDocument
{
    /// <summary>The oldest period that is kept.</summary>
    public int Oldest { get; set; }

    /// <summary>The first period that is not closed.</summary>
    public int Next { get; set; }

    public BySiteAndPeriod<DemandEntry> Demand { get; init; } = new();

    /// <summary>The corrections to that demand which were learnt from each site's past.</summary>
    public BySiteAndPeriod<LearntDemand> Learnt { get; init; } = new();

    /// <summary>The figures that plans were given for each period, oldest first. Only <c>adaptive</c> keeps them.</summary>
    public BySiteAndPeriod<Vintage[]> Vintages { get; init; } = new();

    public BySiteAndPeriod<StockLevel> Stocks { get; init; } = new();

    /// <summary>The latest reading taken within each period.</summary>
    public BySiteAndPeriod<TimedLevel> TimedLevels { get; init; } = new();

    /// <summary>By site, the demand that was lost before the oldest period.</summary>
    public Dictionary<string, double> LostEarlier { get; init; } = [];

    /// <summary>By site, all the lost demand that plans have reported.</summary>
    public Dictionary<string, double> LostReported { get; init; } = [];

    /// <summary>
    /// The sites that the network's file no longer has, each with the period in which it was dropped.
    /// </summary>
    public Dictionary<string, int> Dropped { get; init; } = [];

    /// <summary>The last period that passed with no plan.</summary>
    public int? LastMissed { get; set; }

    public PinDocument Pins { get; init; } = new();
}

/// <summary>Entries by a site's id and then by period.</summary>
internal sealed class BySiteAndPeriod<T>
{
    public Dictionary<string, SortedDictionary<int, T>> Sites { get; init; } = [];

    public T? Find(string site, int period) =>
        Sites.TryGetValue(site, out SortedDictionary<int, T>? entries) ? entries.GetValueOrDefault(period) : default;

    /// <summary>A site's entries, which it is given if it has none.</summary>
    public SortedDictionary<int, T> Of(string site) =>
        Sites.TryGetValue(site, out SortedDictionary<int, T>? entries) ? entries : Sites[site] = [];

    /// <summary>Drops a period of every site.</summary>
    public void Forget(int period)
    {
        foreach (SortedDictionary<int, T> entries in Sites.Values)
        {
            entries.Remove(period);
        }
    }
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

/// <summary>A change to one period's demand. With <paramref name="OwnUse"/> it stands in for a forecast.</summary>
internal sealed record LearntDemand(double Change, bool? OwnUse = null);

/// <summary>A forecast of one period, which plans had from the period <paramref name="From"/> on.</summary>
internal readonly record struct Vintage(int From, double Quantity);

/// <summary>
/// An opening stock. <paramref name="MeasuredAt"/> is null where it comes from the network's file or a projection.
/// </summary>
internal sealed record StockLevel(double Stock, DateTimeOffset? MeasuredAt = null)
{
    /// <summary>The id of the reading. Release 0.1.0 did not keep it.</summary>
    public string? Reading { get; init; }

    /// <summary>The assumed stock that the reading replaced, which holds again if the reading is retracted.</summary>
    public double? Replaced { get; init; }
}

/// <summary>A level that was measured within a period, and the id of its reading.</summary>
internal sealed record TimedLevel(
    double Stock,
    MidPeriod Taken,
    DateTimeOffset IssuedAt,
    DateTimeOffset ReceivedAt,
    string Reading
);
