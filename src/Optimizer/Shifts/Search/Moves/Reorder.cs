using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Within one shift, drives a stretch the other way round, or moves it to any other position.</summary>
internal sealed class Reorder : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        int first = bench.DrawVisit();
        if (first == None)
        {
            return false;
        }

        int tour = bench.Schedule.Visits[first].Tour,
            stops = bench.Schedule.StopsOf(tour);
        Proposal proposal = bench.Proposal.Clear();
        proposal.Concerns(first);
        if (bench.Random.Chance(0.5))
        {
            int last = bench.Advance(first, 1 + bench.Random.Next(stops));
            proposal.Concerns(last);
            bench.Rewrite(tour).Before(first).Join(first, last, reversed: true).After(last);
            return last != first && bench.Trial.Try(proposal, limit);
        }

        int position = bench.Random.Next(stops + 1);
        int after = position == 0 ? None : bench.Advance(bench.Schedule.Tours[tour].First, position - 1);
        int until = bench.Advance(first, bench.Random.Chance(0.5) ? 0 : bench.Random.Next(stops));
        proposal.ConcernsTrip(bench.TripAfter(after, tour));
        return Relocate.Within(bench, first, until, after, bench.Random.Chance(MoveTuning.Turns))
            && bench.Trial.Try(proposal, limit);
    }
}
