using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Road;

/// <summary>Applies delays and cancellations to a ledger.</summary>
internal sealed class RoadDisruptions(RoadScenario network, RoadLedger ledger)
{
    /// <summary>Why news of a tour cannot be true, or null if it can.</summary>
    public string? FaultOf(DecisionReport report)
    {
        if (Find(report) is not Trip reported)
        {
            return $"decision: '{report.Decision}' is unknown, withdrawn, or over for more than {Input.LookBack} periods. "
                + "Give the id of a tour event.";
        }

        int earliest = Math.Max(reported.Departs ?? 0, ledger.Oldest);
        return report is ArrivalDelay delay && delay.Arrives < earliest
            ? $"arrives: {delay.Arrives} is too early; decision '{report.Decision}' cannot arrive before period {earliest}."
            : null;
    }

    /// <summary>Returns the tours that the news rules out.</summary>
    public List<DecisionWithdrawnEvent> Apply(DecisionReport report, Remarks remarks)
    {
        Trip trip = Find(report)!;
        if (trip.DelayedAt is DateTimeOffset issued && issued > report.IssuedAt)
        {
            remarks.RaiseOverruled($"Disruption {report.Id}", trip.DelayedBy, issued, $"decision {report.Decision}");
            return [];
        }

        if (report is not ArrivalDelay delay)
        {
            return ledger.Withdraw(other => other.Id == trip.Id, $"It was cancelled by message {report.Id}.", network);
        }

        int due = trip.Arrives;
        (trip.Arrives, trip.DelayedAt, trip.DelayedBy) = (delay.Arrives, delay.IssuedAt, delay.Id);
        List<DecisionWithdrawnEvent> withdrawn = [];
        for (int period = due + 1; period <= Math.Min(delay.Arrives, ledger.Next); period++)
        {
            withdrawn.AddRange(FreeVehicleOf(trip, period, delay.Id, remarks));
        }

        return withdrawn;
    }

    /// <summary>Puts a delayed tour back into the period in which it left.</summary>
    public Retraction Retract(ArrivalDelay delay)
    {
        if (Find(delay) is Trip trip)
        {
            (trip.Arrives, trip.DelayedAt, trip.DelayedBy) = (Math.Max(trip.Departs ?? 0, ledger.Oldest), null, null);
        }

        return Retraction.Reviving<ArrivalDelay>(rival => rival.Decision == delay.Decision);
    }

    private Trip? Find(DecisionReport report) => ledger.Trips.Find(trip => trip.Id == report.Decision);

    // The tour that was given the late one's vehicle takes a spare one, or else is withdrawn. Where the fleet has
    // shrunk since, some other tour of that period may be left with none.
    private List<DecisionWithdrawnEvent> FreeVehicleOf(Trip late, int period, string disruption, Remarks remarks)
    {
        List<Trip> onTheRoad = ledger.Trips.FindAll(trip => trip.Departs <= period && period <= trip.Arrives);
        List<Trip> leaving = onTheRoad.FindAll(trip => trip.Departs == period);
        Trip? clashing = leaving.Find(trip => trip.Vehicle == late.Vehicle);
        if (onTheRoad.Count > network.Vehicles.Count[period] && (clashing ?? leaving.LastOrDefault()) is Trip stranded)
        {
            return ledger.Withdraw(
                trip => trip.Id == stranded.Id,
                $"Disruption {disruption} keeps vehicle {late.Vehicle} away until period {late.Arrives}, and no other is free in period {period}.",
                network
            );
        }

        if (clashing is not null)
        {
            IEnumerable<int> taken = ledger
                .Trips.Where(trip => trip.Departs <= clashing.Arrives && period <= trip.Arrives)
                .Select(trip => trip.Vehicle);
            clashing.Vehicle = Enumerable.Range(1, int.MaxValue).Except(taken).First();
            remarks.Raise(
                $"Disruption {disruption} keeps vehicle {late.Vehicle} away, so tour {clashing.Id} of period {period} needs the spare vehicle {clashing.Vehicle}."
            );
        }

        return [];
    }
}
