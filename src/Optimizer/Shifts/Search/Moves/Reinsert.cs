using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>
/// Removes a few consecutive drops of one destination, and inserts the best new ones between those that stay.
/// </summary>
internal sealed class Reinsert : IMove
{
    public bool Try(MoveContext context, double limit)
    {
        UndoableList<Visit> visits = context.Schedule.Visits;
        int drop = context.DrawVisit();
        if (drop == None || context.Schedule.IsLoad(drop))
        {
            return false;
        }

        (int destination, int minute, double before) = (
            visits[drop].Destination,
            visits[drop].Arrival,
            context.Trial.Value
        );
        double cost = context.Schedule.Totals.Cost;
        for (int count = 1 + context.Random.Next(MoveTuning.MostReinserted); count > 0 && drop != None; count--)
        {
            int later = visits[drop].Later;
            context.Proposal.Clear();
            context.RewriteWithout(drop, drop);
            drop = context.Trial.Try(context.Proposal, double.PositiveInfinity) ? later : None;
        }

        // A detour may cost what the removals saved, plus what the limit allows, plus an allowance for quantities.
        double mostCost =
            cost
            - context.Schedule.Totals.Cost
            + limit
            - before
            + (context.Prices.Rate * context.Model.Destinations[destination].MaxDrop * MoveTuning.ReinsertionAllowance);
        context.Reinsertion.Serve(destination, minute, mostCost, newShifts: 0);
        return context.Trial.Value <= limit;
    }
}
