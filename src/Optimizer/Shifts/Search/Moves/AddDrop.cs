using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Gives a tank or an order one more drop, in a shift that passes near it or in place of a drop there.</summary>
internal sealed class AddDrop : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        int beside = bench.DrawVisit();
        if (beside == None || bench.DrawNeighbour(visits[beside].Destination) is not int added)
        {
            return false;
        }

        int tour = visits[beside].Tour;
        Proposal proposal = bench.Proposal.Clear();
        proposal.PenaltyHope = bench.Schedule.Services[added].Penalty;
        (int earlier, int later) = (None, bench.Schedule.Services[added].First);
        while (later != None && visits[later].Step <= visits[beside].Step)
        {
            (earlier, later) = (later, visits[later].Later);
        }

        // The new drop may relieve the trips of the drops around it, or let them give more elsewhere.
        Destination destination = bench.Model.Destinations[added];
        int room = destination.Limits[visits[beside].Step].Room - visits[earlier].Least;
        proposal.QuantityHope =
            (
                bench.Prices.Overload
                * -(Math.Min(0, bench.Schedule.SpareOf(earlier)) + Math.Min(0, bench.Schedule.SpareOf(later)))
            )
            + (
                bench.Prices.Rate
                * Math.Min(room, destination.MaxDrop)
                * (bench.Schedule.SpareOf(beside) > 0 ? 1 : MoveTuning.FullTripHope)
            );
        if (room < destination.MinDrop)
        {
            return false;
        }

        if (!bench.Schedule.IsLoad(beside) && bench.Random.Chance(MoveTuning.ReplacesDrop))
        {
            proposal.Concerns(beside);
            bench.Rewrite(tour).Before(beside).Add(added).After(beside);
            return !RemoveStop.IsHopeless(bench, beside, limit) && bench.Trial.Try(proposal, limit);
        }

        int after = bench.CheapestPosition(tour, destination.Place).After;
        bench.Rewrite(tour).UpTo(after).Add(added).After(after, tour);
        return bench.Trial.Try(proposal, limit);
    }
}
