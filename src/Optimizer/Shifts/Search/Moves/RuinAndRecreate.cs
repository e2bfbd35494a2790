using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>
/// Removes a whole shift, or a stretch of drops from one or two shifts that pass near each other, and reinserts those
/// destinations in random order.
/// </summary>
internal sealed class RuinAndRecreate : IMove
{
    private readonly List<(int Destination, int Minute)> _removed = [];

    public bool Try(MoveContext context, double limit)
    {
        Schedule schedule = context.Schedule;
        int seed = context.DrawVisit();
        if (seed == None)
        {
            return false;
        }

        _removed.Clear();
        Proposal proposal = context.Proposal.Clear();
        int shift = schedule.Visits[seed].Shift;
        if (context.Random.Chance(MoveTuning.RuinsShift))
        {
            ListRemoved(schedule, schedule.Shifts[shift].First, schedule.Shifts[shift].Last);
            proposal.Rewrite(shift);
        }
        else
        {
            int partner = context.DrawPartner(seed);
            RemoveAround(context, seed);
            RemoveAround(context, schedule.Visits[partner].Shift == shift ? None : partner);
        }

        if (!context.Trial.Try(proposal, double.PositiveInfinity))
        {
            return false;
        }

        while (_removed.Count > 0)
        {
            int drawn = context.Random.Next(_removed.Count);
            (int destination, int minute) = _removed[drawn];
            _removed.RemoveAt(drawn);

            // The destinations still to be reinserted may yet get rid of their penalties.
            double allowance = _removed.Sum(waiting => schedule.Services[waiting.Destination].Penalty);
            double mostCost =
                limit
                - context.Trial.Value
                + allowance
                + schedule.Services[destination].Penalty
                + (
                    context.Prices.Rate
                    * MoveTuning.ReinsertionAllowance
                    * context.Model.Destinations[destination].MaxDrop
                );
            context.Reinsertion.Serve(destination, minute, mostCost, newShifts: 0);
            allowance += _removed.Sum(waiting =>
                context.Prices.Rate
                * MoveTuning.ReinsertionAllowance
                * context.Model.Destinations[waiting.Destination].MaxDrop
            );
            if (context.Trial.Value - allowance > limit)
            {
                return false;
            }
        }

        return context.Trial.Value <= limit;
    }

    /// <summary>Removes a random stretch of drops around a visit. It stops at a load.</summary>
    private void RemoveAround(MoveContext context, int visit)
    {
        Schedule schedule = context.Schedule;
        if (visit == None || schedule.IsLoad(visit))
        {
            return;
        }

        bool IsDrop(int other) => other != None && !schedule.IsLoad(other);
        (int first, int last) = (visit, visit);
        for (int more = context.Random.Next(MoveTuning.LongestCut); more > 0; more--)
        {
            bool back = context.Random.Chance(0.5);
            first = back && IsDrop(schedule.Visits[first].Previous) ? schedule.Visits[first].Previous : first;
            last = !back && IsDrop(schedule.Visits[last].Next) ? schedule.Visits[last].Next : last;
        }

        ListRemoved(schedule, first, last);
        context.RewriteWithout(first, last);
    }

    /// <summary>Lists the drops of a stretch for reinsertion.</summary>
    private void ListRemoved(Schedule schedule, int first, int last)
    {
        for (int visit = first; visit != schedule.Visits[last].Next; visit = schedule.Visits[visit].Next)
        {
            if (!schedule.IsLoad(visit))
            {
                _removed.Add((schedule.Visits[visit].Destination, schedule.Visits[visit].Arrival));
            }
        }
    }
}
