using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Within one shift, reverses a stretch of stops (2-opt) or moves it to any other position (or-opt).</summary>
internal sealed class Reorder : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        int first = context.DrawVisit();
        if (first == None)
        {
            return false;
        }

        int shift = context.Schedule.Visits[first].Shift,
            stops = context.Schedule.StopsOf(shift);
        Proposal proposal = context.Proposal.Clear();
        proposal.AllowForVisit(first);
        if (context.Random.Chance(0.5))
        {
            int last = context.Advance(first, 1 + context.Random.Next(stops));
            proposal.AllowForVisit(last);
            context.Rewrite(shift).Before(first).Join(first, last, reversed: true).After(last);
            return last != first && context.Trial.Try(proposal, limit);
        }

        int position = context.Random.Next(stops + 1);
        int after = position == 0 ? None : context.Advance(context.Schedule.Shifts[shift].First, position - 1);
        int until = context.Advance(first, context.Random.Chance(0.5) ? 0 : context.Random.Next(stops));
        proposal.AllowForTrip(context.TripAfter(after, shift));
        return Relocate.DraftWithinShift(context, first, until, after, context.Random.Chance(MoveTuning.Reverses))
            && context.Trial.Try(proposal, limit);
    }
}
