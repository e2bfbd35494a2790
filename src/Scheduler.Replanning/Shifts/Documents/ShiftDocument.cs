using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Shifts;

/// <summary>The stored state of a network of shifts. <see cref="ShiftLedger"/> works on it. Minutes count from the calendar's start.</summary>
internal sealed class ShiftDocument : StockDocument
{
    public static DocumentFormat<ShiftDocument> Format { get; } = new("a shift network's state");

    public List<BookedShift> Shifts { get; init; } = [];

    /// <summary>The drops that the network's file had on the road as the ledger began.</summary>
    public List<DueDrop> Due { get; init; } = [];

    /// <summary>By trailer, what it held before the first of its shifts that are listed.</summary>
    public Dictionary<string, double> OpeningLoads { get; init; } = [];

    /// <summary>Each order by its id.</summary>
    public Dictionary<string, BookedOrder> Orders { get; init; } = [];

    /// <summary>News of drivers and trailers, in order of issue.</summary>
    public List<CrewChange> CrewChanges { get; init; } = [];
}

/// <summary>A shift that has been published.</summary>
internal sealed class BookedShift
{
    /// <summary>Its event, with its id and period, less any stops that have been withdrawn.</summary>
    public required ShiftEvent Ordered { get; set; }

    /// <summary>When it was committed.</summary>
    public DateTimeOffset? OrderedAt { get; set; }

    /// <summary>The news of its lateness that holds.</summary>
    public ShiftDelay? Delay { get; set; }

    /// <summary>Why its last stops were withdrawn; null if it is whole.</summary>
    public string? CutShort { get; set; }
}

/// <summary>News that a shift is home at another time.</summary>
/// <param name="Message">The id of the message.</param>
/// <param name="IssuedAt">When that was issued. What was due before then is taken to have been on time.</param>
/// <param name="EndsAt">When it is home.</param>
internal sealed record ShiftDelay(string Message, DateTimeOffset IssuedAt, DateTimeOffset EndsAt);

/// <summary>What is known of one order.</summary>
internal sealed record BookedOrder
{
    /// <summary>Null once it is withdrawn. The entry stays, so that an older message cannot bring it back.</summary>
    public CallInOrder? Order { get; init; }

    /// <summary>The id of the latest message about it; null if the network's file has the last word.</summary>
    public string? Message { get; init; }

    public DateTimeOffset? IssuedAt { get; init; }

    public int ChangedIn { get; init; }

    /// <summary>What shifts have brought that the ledger no longer lists.</summary>
    public double Settled { get; init; }

    /// <summary>What a plan has reported it to lack as its window shut.</summary>
    public double Reported { get; init; }
}
