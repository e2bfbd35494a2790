using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Adds a load to a shift, or moves one: within its shift, or to the trailer's shift before or after.</summary>
internal sealed class Reload : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        Schedule schedule = bench.Schedule;
        int visit = bench.DrawVisit();
        if (visit == None)
        {
            return false;
        }

        int tour = schedule.Visits[visit].Tour,
            load = schedule.Visits[visit].Trip;
        Proposal proposal = bench.Proposal.Clear();
        proposal.ConcernsTrip(load);
        if (load < schedule.FirstVisit || (load != visit && bench.Random.Chance(MoveTuning.AddsLoad)))
        {
            proposal.QuantityHope +=
                MoveTuning.LoadHope * bench.Prices.Rate * bench.Model.Trailers[schedule.Tours[tour].Trailer].Capacity;
            Draft(bench, tour, bench.Random.Chance(0.5) ? visit : schedule.Visits[visit].Previous, without: None);
            return bench.Trial.Try(proposal, limit);
        }

        int home = schedule.Visits[load].Tour;
        proposal.ConcernsTrip(bench.TripAfter(schedule.Visits[load].Previous, home));
        tour = bench.Random.Next(3) switch
        {
            0 => schedule.Tours[home].PreviousOfTrailer,
            1 => schedule.Tours[home].NextOfTrailer,
            _ => home,
        };
        if (tour < schedule.FirstTour)
        {
            return false;
        }

        int stops = schedule.StopsOf(tour);
        int position =
            tour == home || bench.Random.Chance(0.5) ? bench.Random.Next(stops + 1)
            : tour == schedule.Tours[home].NextOfTrailer ? 0
            : stops;
        if (tour != home)
        {
            bench.RewriteWithout(load, load);
        }

        Draft(bench, tour, position == 0 ? None : bench.Advance(schedule.Tours[tour].First, position - 1), load);
        return bench.Trial.Try(proposal, limit);
    }

    private static void Draft(Workbench bench, int tour, int after, int without)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        TourDraft draft = bench.Rewrite(tour);
        for (int visit = None, next = bench.Schedule.Tours[tour].First; ; (visit, next) = (next, visits[next].Next))
        {
            if (visit != None && visit != without)
            {
                draft.Join(visit, visit);
            }

            if (visit == after)
            {
                draft.LoadBefore(visits[next == without ? visits[next].Next : next].Place);
            }

            if (next == None)
            {
                return;
            }
        }
    }
}
