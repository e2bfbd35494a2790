using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>
/// Swaps a stretch of stops with a stretch of another shift, which begins at or next to a drop nearby.
/// </summary>
internal sealed class Exchange : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        int one = context.DrawVisit();
        int other = one == None ? None : context.DrawPartner(one);
        other = context.Random.Next(4) switch
        {
            0 => visits[other].Next,
            1 => visits[other].Previous,
            _ => other,
        };
        if (
            other == None
            || visits[one].Shift == visits[other].Shift
            || context.IsHopeless(one, visits[other].Arrival, limit)
            || context.IsHopeless(other, visits[one].Arrival, limit)
        )
        {
            return false;
        }

        int LastFrom(int first) =>
            context.Advance(first, context.Random.Chance(MoveTuning.SingleStop) ? 0 : 1 + context.Random.Next(3));
        (int lastOfOne, int lastOfOther) = (LastFrom(one), LastFrom(other));
        Proposal proposal = context.Proposal.Clear();
        proposal.AllowForVisit(one);
        proposal.AllowForVisit(other);
        context
            .Rewrite(visits[one].Shift)
            .Before(one)
            .Join(other, lastOfOther, context.Random.Chance(MoveTuning.Reverses))
            .After(lastOfOne);
        context
            .Rewrite(visits[other].Shift)
            .Before(other)
            .Join(one, lastOfOne, context.Random.Chance(MoveTuning.Reverses))
            .After(lastOfOther);
        return context.Trial.Try(proposal, limit);
    }
}
