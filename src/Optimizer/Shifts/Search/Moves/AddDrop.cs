using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>
/// Gives a tank or an order one more drop, in a shift that passes near it or in place of a drop there.
/// </summary>
internal sealed class AddDrop : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        int beside = context.DrawVisit();
        if (beside == None || context.DrawNeighbour(visits[beside].Destination) is not int added)
        {
            return false;
        }

        int shift = visits[beside].Shift;
        Proposal proposal = context.Proposal.Clear();
        proposal.PenaltyAllowance = context.Schedule.Services[added].Penalty;
        (int earlier, int later) = (None, context.Schedule.Services[added].First);
        while (later != None && visits[later].Step <= visits[beside].Step)
        {
            (earlier, later) = (later, visits[later].Later);
        }

        // The new drop may end the overloads on the trips of the destination's drops before and after it, and earns the
        // rate on what it delivers.
        Destination destination = context.Model.Destinations[added];
        int room = destination.Limits[visits[beside].Step].Room - visits[earlier].Least;
        int overload = -(Math.Min(0, context.Schedule.SpareOf(earlier)) + Math.Min(0, context.Schedule.SpareOf(later)));
        double share = context.Schedule.SpareOf(beside) > 0 ? 1 : MoveTuning.FullTripAllowance;
        proposal.QuantityAllowance =
            (context.Prices.Overload * overload) + (context.Prices.Rate * Math.Min(room, destination.MaxDrop) * share);
        if (room < destination.MinDrop)
        {
            return false;
        }

        if (!context.Schedule.IsLoad(beside) && context.Random.Chance(MoveTuning.ReplacesDrop))
        {
            proposal.AllowForVisit(beside);
            context.Rewrite(shift).Before(beside).Add(added).After(beside);
            return !RemoveStop.IsHopeless(context, beside, limit) && context.Trial.Try(proposal, limit);
        }

        int after = context.CheapestPosition(shift, destination.Place).After;
        context.Rewrite(shift).UpTo(after).Add(added).After(after, shift);
        return context.Trial.Try(proposal, limit);
    }
}
