using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>
/// Opens a shift for a new drop, or for the end of another shift, and then gathers what is worth having nearby. A shift
/// seldom pays for itself with one stop, so the whole is judged at once.
/// </summary>
internal sealed class OpenShift : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        Proposal proposal = bench.Proposal.Clear();
        proposal.QuantityHope = double.PositiveInfinity;
        TourDraft? draft = bench.Random.Chance(0.5) ? ForNewDrop(bench) : ForPartOfAnother(bench, limit);
        if (draft is null)
        {
            return false;
        }

        if (bench.Random.Chance(MoveTuning.LoadsLast))
        {
            draft.LoadBefore(Travel.Base);
        }

        double mostGain = bench.Prices.Rate * bench.Model.Trailers[draft.Crew.Trailer].Capacity;
        if (!bench.Trial.Try(proposal, limit + mostGain))
        {
            return false;
        }

        int tour = draft.Tour;
        for (int turn = 0; turn < MoveTuning.GatheringTurns; turn++)
        {
            Gather(bench, tour);
        }

        return bench.Trial.Value <= limit;
    }

    private static TourDraft? Begin(Workbench bench, int destination, int arrival)
    {
        Destination first = bench.Model.Destinations[destination];
        if (first.Crews.Length == 0)
        {
            return null;
        }

        TourDraft draft = bench.Proposal.Open(
            first.Crews[bench.Random.Next(first.Crews.Length)],
            arrival - bench.Model.Leg(Travel.Base, first.Place).Minutes
        );
        return first.IsSource || !bench.Random.Chance(MoveTuning.NewShiftLoads) ? draft : draft.LoadBefore(first.Place);
    }

    private static TourDraft? ForNewDrop(Workbench bench)
    {
        int[] served = bench.Model.Served;
        int destination = served[bench.Random.Next(served.Length)];
        return Begin(bench, destination, bench.Random.Next(bench.Model.Clock.End))?.Add(destination);
    }

    private static TourDraft? ForPartOfAnother(Workbench bench, double limit)
    {
        int first = bench.DrawVisit();
        ref readonly Visit visit = ref bench.Schedule.Visits[first];
        int arrival = visit.Arrival + bench.DrawOffset(MoveTuning.LongestOffset);
        if (first == None || bench.IsHopeless(first, arrival, limit))
        {
            return null;
        }

        int last = bench.Advance(first, bench.Random.Chance(0.5) ? TourDraft.MostStops : bench.Random.Next(3));
        bench.RewriteWithout(first, last);
        return Begin(bench, visit.Destination, arrival)?.Join(first, last);
    }

    // Takes over a neighbour's drop, or gives it a new one, if that is no loss.
    private static void Gather(Workbench bench, int tour)
    {
        Schedule schedule = bench.Schedule;
        int own = bench.Advance(schedule.Tours[tour].First, bench.Random.Next(schedule.StopsOf(tour)));
        own = schedule.IsLoad(own) ? bench.Advance(own, 1) : own;
        if (bench.DrawNeighbour(schedule.Visits[own].Destination) is not int neighbour)
        {
            return;
        }

        int taken = schedule.Services[neighbour].First;
        while (
            taken != None
            && (schedule.Visits[taken].Tour == tour || bench.ShortageAt(taken, schedule.Visits[own].Step) > 0)
        )
        {
            taken = schedule.Visits[taken].Later;
        }

        int after = bench.CheapestPosition(tour, bench.Model.Destinations[neighbour].Place).After;
        Proposal proposal = bench.Proposal.Clear();
        proposal.ConcernsTrip(bench.TripAfter(after, tour));
        TourDraft draft = bench.Rewrite(tour).UpTo(after);
        if (taken != None && bench.Random.Chance(MoveTuning.TakesOver))
        {
            proposal.Concerns(taken);
            draft.Join(taken, taken);
            bench.RewriteWithout(taken, taken);
        }
        else
        {
            proposal.PenaltyHope = schedule.Services[neighbour].Penalty;
            draft.Add(neighbour);
        }

        draft.After(after, tour);
        bench.Trial.Try(proposal, bench.Trial.Value);
    }
}
