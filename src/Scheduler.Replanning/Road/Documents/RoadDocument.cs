using Scheduler.Contracts;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Road;

/// <summary>A road network's stored state. <see cref="RoadLedger"/> works on it.</summary>
internal sealed class RoadDocument : StockDocument
{
    public static DocumentFormat<RoadDocument> Format { get; } = new("a road network's state");

    public List<Trip> Trips { get; init; } = [];

    /// <summary>
    /// What the depot produced in each closed period, so that a later edit of the file cannot rewrite the past.
    /// </summary>
    public SortedDictionary<int, double> Produced { get; init; } = [];
}

/// <summary>A tour that has been decided, or a delivery that the network's file had on the road.</summary>
internal sealed record Trip
{
    /// <summary>The id of its event; null where it comes from the file.</summary>
    public string? Id { get; init; }

    public int Vehicle { get; set; }

    /// <summary>When it was committed. Release 0.1.0 did not keep that.</summary>
    public DateTimeOffset? OrderedAt { get; set; }

    /// <summary>Null where it left before the ledger began.</summary>
    public int? Departs { get; init; }

    /// <summary>The period of its deliveries. Its vehicle is away until that ends.</summary>
    public required int Arrives { get; set; }

    /// <summary>When the delay that holds was issued.</summary>
    public DateTimeOffset? DelayedAt { get; set; }

    /// <summary>The id of that delay.</summary>
    public string? DelayedBy { get; set; }

    public required IReadOnlyList<TourStop> Stops { get; init; }
}
