using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Or-opt: moves a stretch of stops next to a drop nearby, in the same shift or another.</summary>
internal sealed class Relocate : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        int first = context.DrawVisit();
        int partner = first == None ? None : context.DrawPartner(first);
        if (partner == None || context.IsHopeless(first, visits[partner].Arrival, limit))
        {
            return false;
        }

        int last = context.Advance(
            first,
            context.Random.Chance(MoveTuning.SingleStop) ? 0 : 1 + context.Random.Next(2)
        );
        (int from, int to) = (visits[first].Shift, visits[partner].Shift);
        int after = DrawPosition(context, first, partner);
        bool reversed = first != last && context.Random.Chance(0.5);
        Proposal proposal = context.Proposal.Clear();
        proposal.AllowForVisit(first);
        proposal.AllowForTrip(context.TripAfter(after, to));
        if (from != to)
        {
            context.RewriteWithout(first, last);
            context.Rewrite(to).UpTo(after).Join(first, last, reversed).After(after, to);
            return context.Trial.Try(proposal, limit);
        }

        return DraftWithinShift(context, first, last, after, reversed) && context.Trial.Try(proposal, limit);
    }

    /// <summary>
    /// Drafts the move of a stretch to after another stop of its own shift. False if that stop is in the stretch or
    /// just before it.
    /// </summary>
    public static bool DraftWithinShift(MoveContext context, int first, int last, int after, bool reversed)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        int shift = visits[first].Shift;
        if (visits[after].Position > visits[last].Position)
        {
            context
                .Rewrite(shift)
                .Before(first)
                .Join(visits[last].Next, after)
                .Join(first, last, reversed)
                .After(after);
            return true;
        }

        if (visits[after].Position < visits[first].Position - 1)
        {
            int next = after == None ? context.Schedule.Shifts[shift].First : visits[after].Next;
            context
                .Rewrite(shift)
                .UpTo(after)
                .Join(first, last, reversed)
                .Join(next, visits[first].Previous)
                .After(last);
            return true;
        }

        return false;
    }

    /// <summary>
    /// The stop after which a stretch goes: on either side of its partner or, in another shift, the cheapest.
    /// </summary>
    private static int DrawPosition(MoveContext context, int first, int partner)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        if (visits[first].Shift != visits[partner].Shift && context.Random.Chance(0.5))
        {
            return context.CheapestPosition(visits[partner].Shift, visits[first].Place).After;
        }

        return context.Random.Chance(0.5) ? partner : visits[partner].Previous;
    }
}
