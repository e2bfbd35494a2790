using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Exchanges a few stops for a few of another shift, at or beside a drop nearby.</summary>
internal sealed class Exchange : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        int one = bench.DrawVisit();
        int other = one == None ? None : bench.DrawPartner(one);
        other = bench.Random.Next(4) switch
        {
            0 => visits[other].Next,
            1 => visits[other].Previous,
            _ => other,
        };
        if (
            other == None
            || visits[one].Tour == visits[other].Tour
            || bench.IsHopeless(one, visits[other].Arrival, limit)
            || bench.IsHopeless(other, visits[one].Arrival, limit)
        )
        {
            return false;
        }

        int LastFrom(int first) =>
            bench.Advance(first, bench.Random.Chance(MoveTuning.SingleStop) ? 0 : 1 + bench.Random.Next(3));
        (int lastOfOne, int lastOfOther) = (LastFrom(one), LastFrom(other));
        Proposal proposal = bench.Proposal.Clear();
        proposal.Concerns(one);
        proposal.Concerns(other);
        bench
            .Rewrite(visits[one].Tour)
            .Before(one)
            .Join(other, lastOfOther, bench.Random.Chance(MoveTuning.Turns))
            .After(lastOfOne);
        bench
            .Rewrite(visits[other].Tour)
            .Before(other)
            .Join(one, lastOfOne, bench.Random.Chance(MoveTuning.Turns))
            .After(lastOfOther);
        return bench.Trial.Try(proposal, limit);
    }
}
