using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Voyages;

/// <summary>Passes news of a ship on to its published voyages.</summary>
internal sealed class ShipTimeline(VoyageLedger ledger, CalendarHours hours)
{
    private const double Tolerance = VoyageRules.TimeTolerance;

    /// <summary>
    /// Lets each of a ship's movements start when the one before it ends. The first voyage that can then no longer be
    /// sailed is withdrawn, with all that follow it.
    /// </summary>
    /// <param name="ship">The ship.</param>
    /// <param name="news">What has happened, such as "Disruption storm".</param>
    /// <param name="remarks">Told of each voyage that slips.</param>
    public List<DecisionWithdrawnEvent> Retime(string ship, string news, Remarks remarks)
    {
        ShipMovement? previous = null;
        foreach (ShipMovement next in ledger.MovementsOf(ship))
        {
            (double readyAt, double wasLate) = (ReadyFor(next, previous), next.LateStart);
            next.LateStart = Math.Max(0, readyAt - next.SetsOut);
            if (previous?.IsPosition() == true && !next.IsPosition() && previous.To != next.From)
            {
                return Withdraw(
                    next,
                    $"{news} puts {ship} at {previous.To}",
                    $"and this voyage sets out from {next.From}"
                );
            }

            // A start too late for the windows rules a voyage out, unless a delay of that voyage shows that it sailed
            // all the same.
            if (next.LateStart > next.Slack + Tolerance && !(next.Delay?.Until >= next.EarliestEnd() - Tolerance))
            {
                return Withdraw(
                    next,
                    Invariant($"{news} keeps {ship} until hour {readyAt:0.#}"),
                    "too late to meet this voyage's windows"
                );
            }

            if (next is { Id: string id, Delay: null } && next.LateStart > wasLate + Tolerance)
            {
                remarks.Add(
                    Invariant(
                        $"{news} means that {ship} sets out {next.LateStart:0.#} hours late on voyage {id}. It can still meet its windows."
                    )
                );
            }

            previous = next;
        }

        return [];
    }

    /// <summary>
    /// The deliveries that a voyage's delay takes past their windows. Each moves by as much as the voyage's end. One
    /// that was due before the delay was issued is taken to have been on time, unless it is the last.
    /// </summary>
    public IEnumerable<PlanViolation> MissedWindows(ShipMovement voyage) =>
        from call in voyage.Calls
        where voyage.Delay is not null && call.Action == CargoAction.Delivery
        where call == voyage.Calls[^1] || call.Start > hours.Of(voyage.Delay!.IssuedAt)
        let starts = call.Start + voyage.FreeAt() - voyage.Ends
        let cargo = ledger.Book.Entries.GetValueOrDefault(call.Cargo)?.Cargo
        where cargo is not null && starts > cargo.Latest + Tolerance
        select new PlanViolation(
            "window",
            call.Cargo,
            hours.PeriodAt(starts),
            starts - cargo.Latest,
            $"{voyage.Ship} is delayed on voyage {voyage.Id}, and would start to deliver {call.Cargo} at {hours.Show(starts)}. "
                + $"Its window shuts at {hours.Show(cargo.Latest)}."
        );

    private double ReadyFor(ShipMovement next, ShipMovement? previous)
    {
        if (next.IsPosition())
        {
            // A position gives way only to a delay that was issued after it.
            return previous?.Delay?.IssuedAt > next.Delay!.IssuedAt ? previous.FreeAt() : next.SetsOut;
        }

        double ready = previous?.FreeAt() ?? next.SetsOut;
        return
            ledger.DelayOf(next.Ship) is ShipDelay delay
            && next.SetsOut >= hours.Of(delay.IssuedAt)
            && next.Id is not null
            ? Math.Max(ready, delay.Until)
            : ready;
    }

    private List<DecisionWithdrawnEvent> Withdraw(ShipMovement voyage, string cause, string effect) =>
        ledger.WithdrawFrom(voyage, $"{cause}, {effect}.", $"{cause}, which rules out the voyage before this one.");
}
