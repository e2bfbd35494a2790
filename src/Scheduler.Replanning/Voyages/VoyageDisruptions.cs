using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Voyages;

/// <summary>Applies delays and cancellations to a ledger.</summary>
internal sealed class VoyageDisruptions(VoyageScenario network, VoyageLedger ledger, CalendarHours hours)
{
    private const double HoursPerDay = 24;

    // Events give their moments to the second.
    private const double Rounding = 1.0 / 3600;

    private readonly ShipTimeline _timeline = new(ledger, hours);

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
            ShipMovement voyage when report is ArrivalDelay delay && !CanEnd(voyage, delay) =>
                $"arrives: this is too early; the calls of decision '{report.Decision}' cannot end before {hours.Show(voyage.EarliestEnd())}, "
                    + $"in period {hours.PeriodAt(voyage.EarliestEnd())}.",
            _ => null,
        };

    /// <summary>Returns the voyages that the news rules out.</summary>
    public List<DecisionWithdrawnEvent> Apply(DecisionReport report, Remarks remarks)
    {
        ShipMovement? voyage = Find(report);
        ShipDelay?[] known = voyage is null
            ? [ledger.Delays.GetValueOrDefault(report.Decision), ledger.PositionOf(report.Decision)?.Delay]
            : [voyage.Delay];
        if (Array.Find(known, news => news?.IssuedAt > report.IssuedAt) is ShipDelay later)
        {
            remarks.RaiseOverruled(
                $"Disruption {report.Id}",
                later.Message,
                later.IssuedAt,
                $"{(voyage is null ? "ship" : "decision")} {report.Decision}"
            );
            return [];
        }

        if (report is not ArrivalDelay delay)
        {
            return ledger.WithdrawFrom(
                voyage!,
                $"Cancelled by disruption {report.Id}.",
                $"It followed a voyage of {voyage!.Ship} that disruption {report.Id} cancelled."
            );
        }

        if (voyage is null)
        {
            double until = delay.NotBefore is DateTimeOffset moment ? hours.Of(moment) : hours.StartOf(delay.Arrives);
            ledger.Delays[delay.Decision] = new ShipDelay(until, delay.IssuedAt) { Message = delay.Id };
        }
        else
        {
            voyage.Delay = new ShipDelay(EndOf(voyage, delay), delay.IssuedAt) { Message = delay.Id };
            voyage.LatenessReported = null;
            foreach (PlanViolation missed in _timeline.MissedWindows(voyage))
            {
                remarks.RaiseBesidePlan(missed.Cause);
            }
        }

        return _timeline.Retime(voyage?.Ship ?? delay.Decision, $"Disruption {delay.Id}", remarks);
    }

    /// <summary>Takes out all that delays have said of a voyage or a ship.</summary>
    public Retraction Retract(ArrivalDelay delay, Remarks remarks)
    {
        ShipMovement? voyage = Find(delay);
        voyage?.Delay = null;
        ledger.Delays.Remove(delay.Decision);
        return Retraction.Reviving<ArrivalDelay>(rival => rival.Decision == delay.Decision) with
        {
            Notices = _timeline.Retime(voyage?.Ship ?? delay.Decision, $"The retraction of {delay.Id}", remarks),
        };
    }

    private bool CanEnd(ShipMovement voyage, ArrivalDelay delay) =>
        delay.NotBefore is DateTimeOffset moment
            ? hours.Of(moment) + (delay.WholeDay == true ? HoursPerDay : Rounding) > voyage.EarliestEnd()
            : delay.Arrives >= hours.PeriodAt(voyage.EarliestEnd());

    // The hour at which a delayed voyage ends. Given only a period, it ends as far into that as it was planned to end
    // into its own. Given a day, it keeps its planned hour of the day. An instant is taken as it is.
    private double EndOf(ShipMovement voyage, ArrivalDelay delay)
    {
        double into = voyage.Ends - hours.StartOf(hours.PeriodAt(voyage.Ends));
        double end = Math.Min(hours.StartOf(delay.Arrives) + into, hours.StartOf(delay.Arrives + 1));
        return delay.NotBefore is not DateTimeOffset moment ? end
            : delay.WholeDay == true ? hours.Of(moment) + (into % HoursPerDay)
            : hours.Of(moment);
    }

    private ShipMovement? Find(DecisionReport report) =>
        ledger.Movements.Find(movement => movement.Id == report.Decision);

    private bool HasShip(string id) => network.Ships.Any(ship => ship.Id == id);
}
