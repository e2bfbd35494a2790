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

    public required string To { get; init; }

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
}

/// <summary>Tankers of one type that sail together.</summary>
internal sealed record Sailing : Movement
{
    public required string Route { get; init; }

    public required string TankerType { get; init; }

    public required int Tankers { get; set; }

    /// <summary>Whether it is known to have left before its route closed.</summary>
    public bool Sailed { get; set; }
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
}

/// <summary>A number of tankers of one type, or a change in it, at one harbour in one period.</summary>
internal readonly record struct TankerMove(int Period, string Harbour, string TankerType, int Tankers);
