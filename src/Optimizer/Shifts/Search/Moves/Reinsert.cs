using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Takes out a run of one destination's drops, and serves it afresh between those that stay.</summary>
internal sealed class Reinsert : IMove
{
    public bool Try(Workbench bench, double limit)
    {
        UndoableList<Visit> visits = bench.Schedule.Visits;
        int drop = bench.DrawVisit();
        if (drop == None || bench.Schedule.IsLoad(drop))
        {
            return false;
        }

        (int destination, int minute, double before) = (
            visits[drop].Destination,
            visits[drop].Arrival,
            bench.Trial.Value
        );
        double cost = bench.Schedule.Totals.Cost;
        for (int count = 1 + bench.Random.Next(MoveTuning.MostReinserted); count > 0 && drop != None; count--)
        {
            int later = visits[drop].Later;
            bench.Proposal.Clear();
            bench.RewriteWithout(drop, drop);
            drop = bench.Trial.Try(bench.Proposal, double.PositiveInfinity) ? later : None;
        }

        double mostCost =
            cost
            - bench.Schedule.Totals.Cost
            + limit
            - before
            + (bench.Prices.Rate * bench.Model.Destinations[destination].MaxDrop * MoveTuning.ReinsertionHope);
        bench.Reinsertion.Serve(destination, minute, mostCost, newShifts: 0);
        return bench.Trial.Value <= limit;
    }
}
