using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Drives a shift earlier or later, or with another driver or trailer.</summary>
internal sealed class Reschedule : IMove
{
    /// <summary>Joins a shift's stops. If asked, a last load comes first instead, or one is added there.</summary>
    public static void JoinStops(Workbench bench, TourDraft draft, int tour, bool loadsFirst)
    {
        Schedule schedule = bench.Schedule;
        (int first, int last) = (schedule.Tours[tour].First, schedule.Tours[tour].Last);
        if (loadsFirst && !schedule.IsLoad(first))
        {
            draft
                .LoadBefore(schedule.Visits[first].Place)
                .Join(first, schedule.IsLoad(last) ? schedule.Visits[last].Previous : last);
        }
        else
        {
            draft.Join(first, last);
        }
    }

    public static void NoteConcerns(Workbench bench, int tour)
    {
        Schedule schedule = bench.Schedule;
        for (int visit = schedule.Tours[tour].First, trip = None; visit != None; visit = schedule.Visits[visit].Next)
        {
            bench.Proposal.PenaltyHope += schedule.Services[schedule.Visits[visit].Destination].Penalty;
            if (schedule.Visits[visit].Trip != trip)
            {
                bench.Proposal.ConcernsTrip(trip = schedule.Visits[visit].Trip);
            }
        }
    }

    /// <summary>Whether moving a shift by some minutes would make one of its tanks hopelessly late.</summary>
    public static bool IsHopeless(Workbench bench, int tour, int minutes, double limit)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        for (int visit = bench.Schedule.Tours[tour].First; visit != None; visit = visits[visit].Next)
        {
            if (bench.IsHopeless(visit, visits[visit].Arrival + minutes, limit))
            {
                return true;
            }
        }

        return false;
    }

    public bool Try(Workbench bench, double limit)
    {
        int visit = bench.DrawVisit(),
            tour = bench.Schedule.Visits[visit].Tour;
        bool changesCrew = bench.Random.Chance(MoveTuning.ChangesCrew);
        int minutes =
            changesCrew && bench.Random.Chance(MoveTuning.KeepsTime) ? 0 : bench.DrawOffset(MoveTuning.LongestOffset);
        if (visit == None || IsHopeless(bench, tour, minutes, limit))
        {
            return false;
        }

        TourDraft draft = bench.Proposal.Clear().Rewrite(tour);
        NoteConcerns(bench, tour);
        if (changesCrew)
        {
            Crew[] crews = bench.Model.Destinations[bench.Schedule.Visits[visit].Destination].Crews;
            int held = bench.Model.Trailers[draft.Crew.Trailer].Capacity;
            draft.Crew = crews[bench.Random.Next(crews.Length)];
            bench.Proposal.QuantityHope +=
                bench.Prices.Rate * Math.Max(0, bench.Model.Trailers[draft.Crew.Trailer].Capacity - held);
        }

        draft.WantedStart += minutes;
        draft.WantedLayoverLeg =
            draft.WantedLayoverLeg > 0 && bench.Random.Chance(MoveTuning.Turns)
                ? 1 + bench.Random.Next(bench.Schedule.StopsOf(tour) + 1)
                : draft.WantedLayoverLeg;
        JoinStops(bench, draft, tour, changesCrew && bench.Random.Chance(MoveTuning.LoadsFirst));
        return bench.Trial.Try(bench.Proposal, limit);
    }
}
