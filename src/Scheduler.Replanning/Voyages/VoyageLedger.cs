using System.Text.Json.Serialization;
using Optimizer.Voyages;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Voyages;

/// <summary>
/// A voyage schedule's stored state: its cargoes, and each ship's recent movements. Its property names are part of the
/// store's format.
/// </summary>
/// <remarks>
/// Where a ship is and what a cargo still needs are worked out from the movements, so undoing one corrects both.
/// </remarks>
internal sealed class VoyageLedger
{
    /// <summary>The period that opens next.</summary>
    public int Next { get; set; }

    public CargoBook Book { get; init; } = new();

    public PinBook Pins { get; init; } = new();

    /// <summary>
    /// In the order in which they were decided, which for one ship is the order in which it sails them.
    /// </summary>
    public List<ShipMovement> Movements { get; init; } = [];

    /// <summary>By ship, where the last movement that is no longer listed ended.</summary>
    public Dictionary<string, string> Moorings { get; init; } = [];

    /// <summary>By ship, news that it is not available before some hour.</summary>
    public Dictionary<string, ShipDelay> Delays { get; init; } = [];

    /// <summary>The ship as its movements leave it, free no earlier than an hour.</summary>
    public Ship Locate(Ship ship, double notBefore)
    {
        ShipMovement? last = Movements.FindLast(movement => movement.Ship == ship.Id);
        string? port = last?.To ?? Moorings.GetValueOrDefault(ship.Id);
        return ship with
        {
            StartPort = port ?? ship.StartPort,
            AvailableAt = new[] { notBefore, ship.AvailableAt, last?.FreeAt, Delays.GetValueOrDefault(ship.Id)?.Until }
                .Max()!
                .Value,
            OwesReturn =
                (port is not null || ship.OwesReturn)
                && ship.ReturnPort is string home
                && home != (port ?? ship.StartPort),
        };
    }

    /// <summary>The published calls that stand, by cargo.</summary>
    public ILookup<string, BookedCall> Calls() =>
        Book
            .Entries.Values.SelectMany(entry => entry.Settled)
            .Concat(Movements.SelectMany(movement => movement.Calls))
            .ToLookup(call => call.Cargo);

    /// <summary>
    /// What is left of each cargo that still has a place in the plan, those that shut first coming first.
    /// </summary>
    public List<Cargo> OpenCargoes()
    {
        ILookup<string, BookedCall> calls = Calls();
        return
        [
            .. Book
                .Entries.Values.Where(entry => !(entry.LapsedIn < Next))
                .Select(entry => entry.Cargo)
                .OfType<Cargo>()
                .Select(cargo =>
                    cargo with
                    {
                        Quantity =
                            cargo.Quantity
                            - calls[cargo.Id].Where(call => call.Serves(cargo)).Sum(call => call.Quantity),
                        ServedBy =
                        [
                            .. cargo.ServedBy.Union(
                                calls[cargo.Id].Where(call => call.Serves(cargo)).Select(call => call.Ship)
                            ),
                        ],
                    }
                )
                .Where(cargo => cargo.Quantity > VoyageRules.QuantityTolerance)
                .OrderBy(cargo => cargo.Latest)
                .ThenBy(cargo => cargo.Id, StringComparer.Ordinal),
        ];
    }

    /// <summary>
    /// Forgets what was over before a period and its first hour, which keeps the ledger's size level.
    /// </summary>
    public void ForgetBefore(int period, double hour)
    {
        HashSet<string> stillListed = [];
        foreach (ShipMovement movement in Movements.ToList())
        {
            if (movement.FreeAt >= hour || stillListed.Contains(movement.Ship))
            {
                stillListed.Add(movement.Ship);
                continue;
            }

            Settle(movement);
        }

        HashSet<string> called = [.. Movements.SelectMany(movement => movement.Calls).Select(call => call.Cargo)];
        foreach ((string id, BookedCargo entry) in Book.Entries.Where(entry => !called.Contains(entry.Key)).ToList())
        {
            if (entry.ChangedIn < period && (entry.Cargo is null || entry.LapsedIn < period))
            {
                Book.Entries.Remove(id);
            }
        }
    }

    /// <summary>Forgets where a ship is. What it has served stays served.</summary>
    public void ForgetShip(string ship)
    {
        Movements.FindAll(movement => movement.Ship == ship).ForEach(Settle);
        Moorings.Remove(ship);
        Delays.Remove(ship);
    }

    private void Settle(ShipMovement movement)
    {
        Movements.Remove(movement);
        Moorings[movement.Ship] = movement.To;
        foreach (BookedCall call in movement.Calls)
        {
            Book.Entries.GetValueOrDefault(call.Cargo)?.Settled.Add(call);
        }
    }
}

/// <summary>A published voyage, or a ship's empty way to its return port.</summary>
internal sealed class ShipMovement
{
    /// <summary>The event's id; null on the way to the return port.</summary>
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

    /// <summary>The latest news of its own end.</summary>
    public ShipDelay? Delay { get; set; }

    [JsonIgnore]
    public double FreeAt => Delay?.Until ?? (Ends + Math.Max(0, LateStart - Waiting));
}

/// <summary>The hour that a disruption names, and when that was issued.</summary>
internal sealed record ShipDelay(double Until, DateTimeOffset IssuedAt);
