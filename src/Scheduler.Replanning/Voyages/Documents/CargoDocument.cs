using Optimizer.Voyages;

namespace Scheduler.Replanning.Voyages;

/// <summary>Each cargo by its id, as part of a voyage schedule's state. <see cref="CargoBook"/> works on it.</summary>
internal sealed class CargoDocument
{
    public Dictionary<string, BookedCargo> Entries { get; init; } = [];
}

/// <summary>What is known of one cargo.</summary>
internal sealed class BookedCargo
{
    /// <summary>Null once it is withdrawn. The entry stays, so that an older message cannot bring it back.</summary>
    public Cargo? Cargo { get; set; }

    /// <summary>The id of the latest message about it; null if there has been none.</summary>
    public string? Message { get; set; }

    public DateTimeOffset? IssuedAt { get; set; }

    public int ChangedIn { get; set; }

    /// <summary>The last period in whose plan it has a place, because its window shuts by that period's end.</summary>
    public int? LapsedIn { get; set; }

    /// <summary>Calls for it by voyages that the ledger no longer lists.</summary>
    public List<BookedCall> Settled { get; init; } = [];
}

/// <summary>
/// A published call. It counts towards its cargo for as long as that keeps its action, port and grade.
/// </summary>
internal sealed record BookedCall(
    string Ship,
    string Cargo,
    CargoAction Action,
    string Port,
    string Product,
    double Quantity,
    double Start
);
