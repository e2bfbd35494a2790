using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>
/// 2-opt*: swaps the tails of two shifts that pass near each other, or appends one shift to the other.
/// </summary>
internal sealed class ExchangeTails : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        int one = context.DrawVisit();
        int other = one == None ? None : context.DrawPartner(one);
        (int first, int second) = (visits[one].Shift, visits[other].Shift);
        if (other == None || first == second)
        {
            return false;
        }

        if (context.Random.Chance(MoveTuning.JoinsShifts))
        {
            (one, other) = (context.Schedule.Shifts[first].Last, context.Schedule.Shifts[second].First);
        }

        Proposal proposal = context.Proposal.Clear();
        proposal.AllowForVisit(one);
        proposal.AllowForVisit(other);
        bool crewsFollowTails = context.Random.Chance(0.5);
        if (
            crewsFollowTails
                ? context.IsHopeless(one, visits[other].Arrival, limit)
                : context.IsHopeless(other, visits[one].Arrival, limit)
        )
        {
            return false;
        }

        context.Rewrite(crewsFollowTails ? second : first).UpTo(one).From(other);
        context.Rewrite(crewsFollowTails ? first : second).Before(other).After(one);
        return context.Trial.Try(proposal, limit);
    }
}
