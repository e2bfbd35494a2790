using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Voyages;

/// <summary>A voyage schedule's stored state. <see cref="VoyageLedger"/> works on it.</summary>
internal sealed class VoyageDocument
{
    public static DocumentFormat<VoyageDocument> Format { get; } = new("a voyage schedule's state");

    /// <summary>The period that opens next.</summary>
    public int Next { get; set; }

    public CargoDocument Book { get; init; } = new();

    public PinDocument Pins { get; init; } = new();

    /// <summary>
    /// In the order in which they were decided, which for one ship is the order in which it sails them.
    /// </summary>
    public List<ShipMovement> Movements { get; init; } = [];

    /// <summary>By ship, where the last movement that is no longer listed ended.</summary>
    public Dictionary<string, string> Moorings { get; init; } = [];

    /// <summary>By ship, news that it is not available before some hour.</summary>
    public Dictionary<string, ShipDelay> Delays { get; init; } = [];
}

/// <summary>A published voyage, a ship's empty way to its return port, or a position that a message gave.</summary>
internal sealed class ShipMovement
{
    /// <summary>The event's id; null for all but a voyage.</summary>
    public string? Id { get; init; }

    public required string Ship { get; init; }

    /// <summary>The period whose plan decided it.</summary>
    public required int Period { get; init; }

    public required string From { get; init; }

    public required string To { get; init; }

    /// <summary>The hour, as planned.</summary>
    public required double SetsOut { get; init; }

    /// <summary>The hour, as planned.</summary>
    public required double Ends { get; init; }

    /// <summary>How many hours later it could set out and still meet every window; null where it has none.</summary>
    public double? Slack { get; init; }

    /// <summary>The hours of waiting that a late start uses up before it moves the end.</summary>
    public double Waiting { get; init; }

    public double Cost { get; init; }

    public IReadOnlyList<BookedCall> Calls { get; init; } = [];

    /// <summary>The hours by which the ship comes late from its movement before.</summary>
    public double LateStart { get; set; }

    /// <summary>The latest news of its own end. A position is nothing but such news.</summary>
    public ShipDelay? Delay { get; set; }

    /// <summary>Whether a plan has reported the windows that this news makes it miss.</summary>
    public bool? LatenessReported { get; set; }

    /// <summary>For a position, the <c>availableAt</c> in the network's file that it overrules.</summary>
    public double? Overrules { get; init; }
}

/// <summary>The hour that a disruption names, and when that was issued.</summary>
internal sealed record ShipDelay(double Until, DateTimeOffset IssuedAt)
{
    /// <summary>The disruption's id. Release 0.1.0 did not keep it.</summary>
    public string? Message { get; init; }
}
