using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using static System.FormattableString;

namespace Scheduler.Replanning.Voyages;

/// <summary>Applies delays and cancellations to a ledger.</summary>
internal sealed class VoyageDisruptions(VoyageScenario network, VoyageLedger ledger, CalendarHours hours)
{
    /// <summary>Why news of a decision cannot be true, or null if it can.</summary>
    public string? FaultOf(DecisionReport report) =>
        Find(report) switch
        {
            null when HasShip(report.Decision) => report is ArrivalDelay
                ? null
                : $"decision: '{report.Decision}' is a ship, which can be delayed but not cancelled. Give the id of a voyage event.",
            null =>
                $"decision: '{report.Decision}' is unknown, withdrawn, or over for more than {Input.LookBack} periods. Give the id of a voyage event or of a ship.",
            ShipMovement voyage
                when !new[] { voyage.From, voyage.To }.All(id => network.Ports.Any(port => port.Id == id)) =>
                $"decision: '{report.Decision}' used a port that the network no longer has.",
            ShipMovement voyage when report is ArrivalDelay delay && delay.Arrives < voyage.Period =>
                $"arrives: {delay.Arrives} is too early; decision '{report.Decision}' cannot end before period {voyage.Period}.",
            _ => null,
        };

    /// <summary>Returns the voyages that the news rules out.</summary>
    public List<DecisionWithdrawnEvent> Apply(DecisionReport report, ICollection<string> warnings)
    {
        ShipMovement? voyage = Find(report);
        if (report is not ArrivalDelay delay)
        {
            return WithdrawFrom(
                voyage!,
                $"Cancelled by disruption {report.Id}.",
                $"It followed a voyage of {voyage!.Ship} that disruption {report.Id} cancelled."
            );
        }

        if (
            (voyage is null ? ledger.Delays.GetValueOrDefault(delay.Decision) : voyage.Delay)?.IssuedAt > delay.IssuedAt
        )
        {
            return [];
        }

        if (voyage is null)
        {
            ledger.Delays[delay.Decision] = new ShipDelay(hours.StartOf(delay.Arrives), delay.IssuedAt);
            return [];
        }

        // The news names only a period, so the voyage ends as far into that one as it would have into the one planned.
        double into = voyage.Ends - hours.StartOf(hours.PeriodAt(voyage.Ends));
        voyage.Delay = new ShipDelay(
            Math.Min(hours.StartOf(delay.Arrives) + into, hours.StartOf(delay.Arrives + 1)),
            delay.IssuedAt
        );
        return PassOn(voyage, delay.Id, warnings);
    }

    /// <summary>Takes a movement out, and with it all of that ship's later ones. Their cargo is open again.</summary>
    public List<DecisionWithdrawnEvent> WithdrawFrom(ShipMovement first, string reason, string reasonForLater)
    {
        ShipMovement[] taken = [first, .. After(first)];
        ledger.Movements.RemoveAll(taken.Contains);
        foreach (BookedCall call in taken.SelectMany(movement => movement.Calls))
        {
            ledger.Book.Entries.GetValueOrDefault(call.Cargo)?.LapsedIn = null;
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

    private List<DecisionWithdrawnEvent> PassOn(ShipMovement delayed, string disruption, ICollection<string> warnings)
    {
        double freeAt = delayed.FreeAt();
        foreach (ShipMovement next in After(delayed))
        {
            // News of a later voyage's own end shows that it has sailed.
            next.LateStart = next.Delay is null ? Math.Max(0, freeAt - next.SetsOut) : 0;
            if (next.LateStart > next.Slack + VoyageRules.TimeTolerance)
            {
                string reason = Invariant($"Disruption {disruption} keeps {next.Ship} until hour {freeAt:0.#}");
                return WithdrawFrom(
                    next,
                    $"{reason}, too late to meet this voyage's windows.",
                    $"{reason}, which rules out the voyage before this one."
                );
            }

            if (next is { Id: string id, LateStart: > VoyageRules.TimeTolerance })
            {
                warnings.Add(
                    Invariant(
                        $"After disruption {disruption}, {next.Ship} sets out {next.LateStart:0.#} hours late on voyage {id}, and can still meet its windows."
                    )
                );
            }

            freeAt = next.FreeAt();
        }

        return [];
    }

    private ShipMovement[] After(ShipMovement movement) =>
        [.. ledger.Movements.Skip(ledger.Movements.IndexOf(movement) + 1).Where(later => later.Ship == movement.Ship)];

    private ShipMovement? Find(DecisionReport report) =>
        ledger.Movements.Find(movement => movement.Id == report.Decision);

    private bool HasShip(string id) => network.Ships.Any(ship => ship.Id == id);
}
