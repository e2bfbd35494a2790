using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Voyages;

/// <summary>
/// A voyage schedule's cargoes, and each ship's recent movements.
/// </summary>
/// <remarks>
/// Where a ship is and what a cargo still needs are worked out from the movements, so undoing one corrects both.
/// </remarks>
internal sealed class VoyageLedger(VoyageDocument stored)
{
    public VoyageDocument Document => stored;

    /// <summary>The period that opens next.</summary>
    public int Next => stored.Next;

    public CargoBook Book { get; } = new(stored.Book);

    public PinBook Pins { get; } = new(stored.Pins);

    public List<ShipMovement> Movements => stored.Movements;

    public Dictionary<string, string> Moorings => stored.Moorings;

    public Dictionary<string, ShipDelay> Delays => stored.Delays;

    /// <summary>The ship as its movements leave it, free no earlier than an hour.</summary>
    public Ship Locate(Ship ship, double notBefore)
    {
        ShipMovement? last = Movements.FindLast(movement => movement.Ship == ship.Id);
        double? inFile = PositionOf(ship.Id)?.Overrules == ship.AvailableAt ? null : ship.AvailableAt;
        string? port = last?.To ?? Moorings.GetValueOrDefault(ship.Id);
        return ship with
        {
            StartPort = port ?? ship.StartPort,
            AvailableAt = new[] { notBefore, inFile, last?.FreeAt(), DelayOf(ship.Id)?.Until }.Max()!.Value,
            OwesReturn =
                (port is not null || ship.OwesReturn)
                && ship.ReturnPort is string home
                && home != (port ?? ship.StartPort),
        };
    }

    /// <summary>A ship's movements, in the order in which it makes them.</summary>
    public List<ShipMovement> MovementsOf(string ship) => Movements.FindAll(movement => movement.Ship == ship);

    /// <summary>The last position that a message gave a ship.</summary>
    public ShipMovement? PositionOf(string ship) =>
        Movements.FindLast(movement => movement.Ship == ship && movement.IsPosition());

    /// <summary>News that a ship is not available, unless a position was issued after it.</summary>
    public ShipDelay? DelayOf(string ship) =>
        Delays.GetValueOrDefault(ship) is ShipDelay delay && !(PositionOf(ship)?.Delay!.IssuedAt > delay.IssuedAt)
            ? delay
            : null;

    /// <summary>
    /// Takes a movement out, and with it that ship's later ones but for its positions. Their cargo is open again.
    /// </summary>
    public List<DecisionWithdrawnEvent> WithdrawFrom(ShipMovement first, string reason, string reasonForLater)
    {
        ShipMovement[] taken =
        [
            .. MovementsOf(first.Ship)
                .SkipWhile(movement => movement != first)
                .Where(movement => !movement.IsPosition()),
        ];
        Movements.RemoveAll(taken.Contains);
        foreach (BookedCall call in taken.SelectMany(movement => movement.Calls))
        {
            Book.Entries.GetValueOrDefault(call.Cargo)?.LapsedIn = null;
        }

        return
        [
            .. taken
                .Where(movement => movement.Id is not null)
                .Select(movement => new DecisionWithdrawnEvent
                {
                    Decision = movement.Id!,
                    Reason = movement == first ? reason : reasonForLater,
                }),
        ];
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
    /// Forgets what was over before a period, given with its first hour, so that the ledger does not grow.
    /// </summary>
    public void ForgetBefore(int period, double hour)
    {
        HashSet<string> stillListed = [];
        foreach (ShipMovement movement in Movements.ToList())
        {
            if (movement.FreeAt() >= hour || stillListed.Contains(movement.Ship))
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
