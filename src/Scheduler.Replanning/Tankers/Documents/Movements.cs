namespace Scheduler.Replanning.Tankers;

/// <summary>Something that goes from one harbour to another.</summary>
internal abstract record Movement
{
    /// <summary>
    /// The id of its event or its <c>atSea</c> entry. The parts of a sailing that a delay has split share it.
    /// </summary>
    public string? Id { get; init; }

    /// <summary>Whether an event announced it; otherwise the network's file did.</summary>
    public bool Published { get; init; }

    public required string From { get; init; }

    public required string To { get; set; }

    /// <summary>Null if it left before the ledger's oldest period.</summary>
    public int? Departs { get; set; }

    public required int Arrives { get; set; }

    public required double Quantity { get; set; }

    /// <summary>When the delay that set <see cref="Arrives"/> was issued.</summary>
    public DateTimeOffset? DelayedAt { get; set; }

    /// <summary>The id of that delay.</summary>
    public string? DelayedBy { get; set; }

    /// <summary>Whether that delay said how many tankers it meant, and so that they had all sailed.</summary>
    public bool? DelayCounted { get; set; }

    /// <summary>Once it has been delayed, the period in which it was to arrive.</summary>
    public int? Planned { get; set; }

    /// <summary>When it was committed. Release 0.1.0 did not keep that.</summary>
    public DateTimeOffset? OrderedAt { get; set; }

    public string? Grade { get; set; }

    /// <summary>The contract or tank that its oil comes from; null where the harbour is its own.</summary>
    public string? Source { get; set; }

    /// <summary>The tank that its oil goes to; null where the harbour is its own.</summary>
    public string? Tank { get; set; }
}

/// <summary>Tankers of one type that sail together.</summary>
internal sealed record Sailing : Movement
{
    public required string Route { get; init; }

    public required string TankerType { get; init; }

    public required int Tankers { get; set; }

    /// <summary>Whether it is known to have left before its route closed.</summary>
    public bool Sailed { get; set; }

    public bool? Chartered { get; init; }

    /// <summary>Release 0.1.0 kept no names. <see cref="ShipBook"/> gives them.</summary>
    public IReadOnlyList<string>? Ships { get; set; }

    /// <summary>One for each ship; null where they carry nothing.</summary>
    public IReadOnlyList<string>? Cargoes { get; set; }

    /// <summary>How many of the periods before <see cref="Movement.Arrives"/> are spent at anchor.</summary>
    public int? Wait { get; set; }

    /// <summary>
    /// Where a closure has moved their discharge and no event has said so yet, the period that was last published.
    /// </summary>
    public int? Announced { get; set; }

    public Redirection? Diverted { get; set; }
}

/// <summary>That a disruption sent a sailing to another harbour.</summary>
/// <param name="By">The disruption.</param>
/// <param name="IssuedAt">When that was issued.</param>
/// <param name="Route">A route that ends at the new harbour.</param>
/// <param name="Before">Where the sailing was going.</param>
internal sealed record Redirection(string By, DateTimeOffset IssuedAt, string Route, Berthing Before);

/// <summary>Where and when a sailing ends.</summary>
internal sealed record Berthing(string Harbour, string? Tank, int Arrives, int? Wait);

/// <summary>
/// An anchoring that a plan published: it made some cargoes wait <paramref name="Longer"/> periods more.
/// </summary>
internal sealed record WaitOrder(string Id, int Period, IReadOnlyList<string> Cargoes, int Longer, int Arrives);

/// <summary>Oil that a tank bought with no ship or, with a negative quantity, sold.</summary>
internal sealed record Trade(string Id, int Period, string Tank, double Quantity)
{
    public DateTimeOffset? OrderedAt { get; set; }
}

/// <summary>Oil in a pipeline.</summary>
internal sealed record Batch : Movement
{
    public required string Pipeline { get; init; }
}

/// <summary>Tankers rented or returned by one event.</summary>
internal sealed record Hire(string Id, int Period, string Harbour, string TankerType)
{
    public int Rented { get; set; }

    public int Returned { get; set; }

    public IReadOnlyList<string>? RentedShips { get; set; }

    public IReadOnlyList<string>? ReturnedShips { get; set; }
}

/// <summary>A number of tankers of one type, or a change in it, at one harbour in one period.</summary>
internal readonly record struct TankerMove(int Period, string Harbour, string TankerType, int Tankers)
{
    /// <summary>Their names, for a placement.</summary>
    public IReadOnlyList<string>? Ships { get; init; }
}
