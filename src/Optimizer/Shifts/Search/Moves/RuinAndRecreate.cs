using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search.Moves;

/// <summary>Takes out a whole shift, or a stretch of stops in each of a few that pass near each other, and serves those tanks afresh.</summary>
internal sealed class RuinAndRecreate : IMove
{
    private readonly List<(int Destination, int Minute)> _removed = [];

    public bool Try(Workbench bench, double limit)
    {
        Schedule schedule = bench.Schedule;
        int seed = bench.DrawVisit();
        if (seed == None)
        {
            return false;
        }

        _removed.Clear();
        Proposal proposal = bench.Proposal.Clear();
        int tour = schedule.Visits[seed].Tour;
        if (bench.Random.Chance(MoveTuning.RuinsShift))
        {
            Note(schedule, schedule.Tours[tour].First, schedule.Tours[tour].Last);
            proposal.Rewrite(tour);
        }
        else
        {
            int partner = bench.DrawPartner(seed);
            Cut(bench, seed);
            Cut(bench, schedule.Visits[partner].Tour == tour ? None : partner);
        }

        if (!bench.Trial.Try(proposal, double.PositiveInfinity))
        {
            return false;
        }

        while (_removed.Count > 0)
        {
            int drawn = bench.Random.Next(_removed.Count);
            (int destination, int minute) = _removed[drawn];
            _removed.RemoveAt(drawn);
            double hope = _removed.Sum(waiting => schedule.Services[waiting.Destination].Penalty);
            double mostCost =
                limit
                - bench.Trial.Value
                + hope
                + schedule.Services[destination].Penalty
                + (bench.Prices.Rate * MoveTuning.ReinsertionHope * bench.Model.Destinations[destination].MaxDrop);
            bench.Reinsertion.Serve(destination, minute, mostCost, newShifts: 0);
            hope += _removed.Sum(waiting =>
                bench.Prices.Rate * MoveTuning.ReinsertionHope * bench.Model.Destinations[waiting.Destination].MaxDrop
            );
            if (bench.Trial.Value - hope > limit)
            {
                return false;
            }
        }

        return bench.Trial.Value <= limit;
    }

    private void Cut(Workbench bench, int visit)
    {
        Schedule schedule = bench.Schedule;
        if (visit == None || schedule.IsLoad(visit))
        {
            return;
        }

        bool IsDrop(int other) => other != None && !schedule.IsLoad(other);
        (int first, int last) = (visit, visit);
        for (int more = bench.Random.Next(MoveTuning.LongestCut); more > 0; more--)
        {
            bool back = bench.Random.Chance(0.5);
            first = back && IsDrop(schedule.Visits[first].Previous) ? schedule.Visits[first].Previous : first;
            last = !back && IsDrop(schedule.Visits[last].Next) ? schedule.Visits[last].Next : last;
        }

        Note(schedule, first, last);
        bench.RewriteWithout(first, last);
    }

    private void Note(Schedule schedule, int first, int last)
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
