using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Moves a few stops to beside a drop nearby, in the same shift or another.</summary>
internal sealed class Relocate : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        int first = bench.DrawVisit();
        int partner = first == None ? None : bench.DrawPartner(first);
        if (partner == None || bench.IsHopeless(first, visits[partner].Arrival, limit))
        {
            return false;
        }

        int last = bench.Advance(first, bench.Random.Chance(MoveTuning.SingleStop) ? 0 : 1 + bench.Random.Next(2));
        (int from, int to) = (visits[first].Tour, visits[partner].Tour);
        int after =
            from != to && bench.Random.Chance(0.5) ? bench.CheapestPosition(to, visits[first].Place).After
            : bench.Random.Chance(0.5) ? partner
            : visits[partner].Previous;
        bool reversed = first != last && bench.Random.Chance(0.5);
        Proposal proposal = bench.Proposal.Clear();
        proposal.Concerns(first);
        proposal.ConcernsTrip(bench.TripAfter(after, to));
        if (from != to)
        {
            bench.RewriteWithout(first, last);
            bench.Rewrite(to).UpTo(after).Join(first, last, reversed).After(after, to);
            return bench.Trial.Try(proposal, limit);
        }

        return Within(bench, first, last, after, reversed) && bench.Trial.Try(proposal, limit);
    }

    /// <summary>Drafts a stretch's move to after another stop of its own shift. False if that is where it is.</summary>
    public static bool Within(Workbench bench, int first, int last, int after, bool reversed)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        int tour = visits[first].Tour;
        if (visits[after].Position > visits[last].Position)
        {
            bench.Rewrite(tour).Before(first).Join(visits[last].Next, after).Join(first, last, reversed).After(after);
            return true;
        }

        if (visits[after].Position < visits[first].Position - 1)
        {
            int next = after == None ? bench.Schedule.Tours[tour].First : visits[after].Next;
            bench.Rewrite(tour).UpTo(after).Join(first, last, reversed).Join(next, visits[first].Previous).After(last);
            return true;
        }

        return false;
    }
}
