using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Voyages;

/// <summary>Enters the positions of ships among their movements.</summary>
/// <remarks>
/// As in a charterer's position list, a ship is "free" once the voyages that can end by then are over. The others
/// follow the position, and stand if they can still be sailed from it.
/// </remarks>
internal sealed class ShipPositions(VoyageScenario network, VoyageLedger ledger, CalendarHours hours)
{
    private readonly ShipTimeline _timeline = new(ledger, hours);

    /// <summary>Why a position cannot be true, or null if it can.</summary>
    public string? FaultOf(ShipPosition position)
    {
        string? unknown = UnknownIds
            .Among("ship", [position.Decision], "ship", network.Ships.Select(ship => ship.Id))
            .Concat(UnknownIds.Among("port", [position.Port], "port", network.Ports.Select(port => port.Id)))
            .FirstOrDefault();
        return unknown
            ?? (
                FirstAfter(position) is ShipMovement voyage
                && voyage.Calls[0].Start + voyage.LateStart < hours.Of(position.IssuedAt)
                    ? $"availableAt: {position.Decision} has begun to load on voyage {voyage.Id}, which cannot end before {hours.Show(voyage.EarliestEnd())} at {voyage.To}. "
                        + "Cancel that voyage first if it is not being sailed."
                    : null
            );
    }

    /// <summary>Returns the voyages that the position rules out.</summary>
    public List<DecisionWithdrawnEvent> Apply(ShipPosition position, Remarks remarks)
    {
        string ship = position.Decision;
        ShipMovement? next = FirstAfter(position);
        ShipDelay?[] known = [ledger.PositionOf(ship)?.Delay, next?.Delay];
        if (Array.Find(known, news => news?.IssuedAt > position.IssuedAt) is ShipDelay later)
        {
            remarks.RaiseOverruled(
                $"Disruption {position.Id}",
                later.Message,
                later.IssuedAt,
                $"the position of {ship}"
            );
            return [];
        }

        // The position replaces the empty way home before it, which was only assumed, and any older position that would
        // come after it.
        List<ShipMovement> own = ledger.MovementsOf(ship);
        int place = next is null ? own.Count : own.IndexOf(next);
        int lastFact = own[..place].FindLastIndex(movement => movement.Id is not null || movement.IsPosition());
        ShipMovement[] superseded =
        [
            .. own[(lastFact + 1)..place],
            .. own[place..].Where(movement => movement.IsPosition()),
        ];
        ledger.Movements.RemoveAll(superseded.Contains);
        ledger.Movements.Insert(
            next is null ? ledger.Movements.Count : ledger.Movements.IndexOf(next),
            new ShipMovement
            {
                Ship = ship,
                Period = ledger.Next,
                From = position.Port,
                To = position.Port,
                SetsOut = position.AvailableAt,
                Ends = position.AvailableAt,
                Delay = new ShipDelay(position.AvailableAt, position.IssuedAt) { Message = position.Id },
                Overrules = network.Ships.First(listed => listed.Id == ship).AvailableAt,
            }
        );
        return _timeline.Retime(ship, $"Disruption {position.Id}", remarks);
    }

    /// <summary>Takes a position out, and with it a voyage that only it had put at the right port.</summary>
    public Retraction Retract(ShipPosition position, Remarks remarks)
    {
        (string ship, string news) = (position.Decision, $"The retraction of {position.Id}");
        List<ShipMovement> own = ledger.MovementsOf(ship);
        int place = own.FindIndex(movement => movement.IsPosition() && movement.Delay!.Message == position.Id);
        if (place < 0)
        {
            return new Retraction(_ => null);
        }

        ledger.Movements.Remove(own[place]);
        string port = own.ElementAtOrDefault(place - 1)?.To
            ?? ledger.Moorings.GetValueOrDefault(ship)
            ?? network.Ships.First(listed => listed.Id == ship).StartPort;
        string reason = $"{news} leaves {ship} at {port}.";
        List<DecisionWithdrawnEvent> withdrawn =
            own.ElementAtOrDefault(place + 1) is ShipMovement next && !next.IsPosition() && next.From != port
                ? ledger.WithdrawFrom(next, reason, reason)
                : [];

        // Only a position that the retracted one had overruled on its arrival is missing from the ledger.
        double oldest = hours.StartOf(Math.Max(1, ledger.Next - Input.LookBack));
        return Retraction.Reviving<ShipPosition>(rival =>
            rival.Decision == ship
            && rival.AvailableAt >= oldest
            && !(ledger.PositionOf(ship)?.Delay!.IssuedAt >= rival.IssuedAt)
        ) with
        {
            Notices = [.. withdrawn, .. _timeline.Retime(ship, news, remarks)],
        };
    }

    // The first voyage that cannot be over by then. A last delivery may take less time than was planned.
    private ShipMovement? FirstAfter(ShipPosition position) =>
        ledger
            .MovementsOf(position.Decision)
            .Find(voyage =>
                voyage.Id is not null
                && position.AvailableAt + VoyageRules.TimeTolerance
                    < voyage.EarliestEnd() - (voyage.To == position.Port ? voyage.Ends - voyage.Calls[^1].Start : 0)
            );
}
