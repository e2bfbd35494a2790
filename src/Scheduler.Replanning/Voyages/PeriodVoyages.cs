using Optimizer.Voyages;
using Optimizer.Voyages.Files;
using Optimizer.Voyages.Insight;
using Scheduler.Contracts;

namespace Scheduler.Replanning.Voyages;

/// <summary>
/// Commits to what a plan needs done in its first period: the voyages that must set out, and the ships that go home.
/// </summary>
internal sealed class PeriodVoyages(VoyageScenario horizon, VoyageLedger ledger, CalendarHours hours)
{
    private readonly double _periodEnds = hours.StartOf(ledger.Next + 1);

    /// <summary>
    /// Enters the movements in the ledger, and returns the voyages in the order in which they set out.
    /// </summary>
    public List<SchedulerEvent> Commit(VoyagePlan plan, Func<SchedulerEvent, string> idOf)
    {
        PlannedVoyage[] planned = [.. PlannedVoyage.Of(horizon, plan)];
        PlannedVoyage[] due =
        [
            .. planned.Where(voyage => voyage.SetsOut < _periodEnds).OrderBy(voyage => voyage.SetsOut),
        ];
        List<SchedulerEvent> events = [];
        foreach (PlannedVoyage voyage in due)
        {
            events.Add(EventOf(voyage));
            double costOfShip = VoyageChecker
                .Check(horizon, new VoyagePlan { Routes = [plan.Routes.First(route => route.Ship == voyage.Ship.Id)] })
                .PeriodCosts[0];
            ledger.Movements.Add(
                MovementOf(voyage, idOf(events[^1]), costOfShip / due.Count(other => other.Ship == voyage.Ship))
            );
        }

        foreach (Ship ship in horizon.Ships.Except(planned.Except(due).Select(voyage => voyage.Ship)))
        {
            SendHome(ledger.Locate(ship, ship.AvailableAt));
        }

        // This plan has reported whatever of these is unserved, and no later one can serve it.
        foreach (BookedCargo entry in ledger.Book.Entries.Values.Where(entry => entry.Cargo?.Latest < _periodEnds))
        {
            entry.LapsedIn ??= ledger.Next;
        }

        return events;
    }

    /// <summary>
    /// A voyage that is known only from its event. With no record of its waiting, it is taken to have none.
    /// </summary>
    public static ShipMovement MovementOf(VoyageEvent voyage, VoyageLedger ledger, CalendarHours hours) =>
        new()
        {
            Id = voyage.Id,
            Ship = voyage.Ship,
            Period = voyage.Period,
            From = voyage.From,
            To = voyage.Calls[^1].Port,
            SetsOut = hours.Of(voyage.SetsOutAt),
            Ends = hours.Of(voyage.EndsAt),
            Slack = voyage.Calls.Min(call =>
                Math.Max(0, ledger.Book.Entries.GetValueOrDefault(call.Cargo)?.Cargo?.Latest - call.Start ?? 0)
            ),
            Calls =
            [
                .. voyage.Calls.Select(call => new BookedCall(
                    voyage.Ship,
                    call.Cargo,
                    (CargoAction)Array.IndexOf(CargoReader.ActionNames, call.Action),
                    call.Port,
                    call.Product,
                    call.Quantity,
                    call.Start
                )),
            ],
        };

    private void SendHome(Ship ship)
    {
        if (
            ship is { OwesReturn: true, ReturnPort: string home }
            && ship.AvailableAt < _periodEnds
            && PlannedVoyage.Miles(horizon, ship.StartPort, home) is double miles
        )
        {
            ledger.Movements.Add(
                new ShipMovement
                {
                    Ship = ship.Id,
                    Period = ledger.Next,
                    From = ship.StartPort,
                    To = home,
                    SetsOut = ship.AvailableAt,
                    Ends = ship.AvailableAt + (miles / ship.BallastSpeed),
                }
            );
        }
    }

    private VoyageEvent EventOf(PlannedVoyage voyage) =>
        new()
        {
            Ship = voyage.Ship.Id,
            From = voyage.From,
            SetsOutAt = hours.InstantAt(voyage.SetsOut),
            EndsAt = hours.InstantAt(voyage.Ends),
            Arrives = hours.PeriodAt(voyage.Ends),
            Calls =
            [
                .. voyage.Calls.Select(entry => new VoyageCall(
                    entry.Call.Cargo,
                    entry.Call.Quantity,
                    entry.Call.Start,
                    hours.InstantAt(entry.Call.Start),
                    CargoReader.ActionNames[(int)entry.Cargo.Action],
                    entry.Cargo.Port,
                    entry.Cargo.Product
                )),
            ],
        };

    private ShipMovement MovementOf(PlannedVoyage voyage, string id, double cost) =>
        new()
        {
            Id = id,
            Ship = voyage.Ship.Id,
            Period = ledger.Next,
            From = voyage.From,
            To = voyage.Calls[^1].Cargo.Port,
            SetsOut = voyage.SetsOut,
            Ends = voyage.Ends,
            Slack = voyage.Slack,
            Waiting = voyage.Waiting,
            Cost = cost,
            Calls =
            [
                .. voyage.Calls.Select(entry => new BookedCall(
                    voyage.Ship.Id,
                    entry.Call.Cargo,
                    entry.Cargo.Action,
                    entry.Cargo.Port,
                    entry.Cargo.Product,
                    entry.Call.Quantity,
                    entry.Call.Start
                )),
            ],
        };
}
