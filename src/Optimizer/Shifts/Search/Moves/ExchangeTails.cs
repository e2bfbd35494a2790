using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Exchanges the ends of two shifts that pass near each other, or joins one to the end of the other.</summary>
internal sealed class ExchangeTails : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        int one = bench.DrawVisit();
        int other = one == None ? None : bench.DrawPartner(one);
        (int first, int second) = (visits[one].Tour, visits[other].Tour);
        if (other == None || first == second)
        {
            return false;
        }

        if (bench.Random.Chance(MoveTuning.JoinsShifts))
        {
            (one, other) = (bench.Schedule.Tours[first].Last, bench.Schedule.Tours[second].First);
        }

        Proposal proposal = bench.Proposal.Clear();
        proposal.Concerns(one);
        proposal.Concerns(other);
        bool crewsFollowTails = bench.Random.Chance(0.5);
        if (
            crewsFollowTails
                ? bench.IsHopeless(one, visits[other].Arrival, limit)
                : bench.IsHopeless(other, visits[one].Arrival, limit)
        )
        {
            return false;
        }

        bench.Rewrite(crewsFollowTails ? second : first).UpTo(one).From(other);
        bench.Rewrite(crewsFollowTails ? first : second).Before(other).After(one);
        return bench.Trial.Try(proposal, limit);
    }
}
