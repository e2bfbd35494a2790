using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>The first schedule: what can be kept of an earlier plan, and then drops for all that still lack something.</summary>
internal sealed class Construction(ShiftJob job)
{
    private const int Passes = 4;

    /// <summary>New shifts to try for each drop that is needed. Most find their driver off duty or busy.</summary>
    private const int NewShifts = 16;

    /// <summary>The penalties, in typical costs per unit: high enough for a shift to any tank that lacks anything.</summary>
    private const double Penalty = 300;

    /// <summary>Each <see cref="Reinsertion.Borrowing"/> that is tried in turn.</summary>
    private static readonly double[] Borrowings = [0.5, 0];

    private readonly ShiftModel _model = job.Model;
    private readonly Workbench _bench = new(job.Model, new SearchPrices(job.Model, job.ChurnPrices));

    private Dictionary<(string Driver, string Trailer), Crew> CrewsByIds =>
        field ??= _model.Crews.ToDictionary(crew =>
            (_model.Scenario.Drivers[crew.Driver].Id, _model.Scenario.Trailers[crew.Trailer].Id)
        );

    public Schedule Build()
    {
        Schedule schedule = _bench.Schedule;
        _bench.Random.Restart((ulong)job.Options.Seed);
        _bench.Prices.Reset(Penalty);
        _bench.Prices.Rate = job.PerUnit ? _model.TypicalRate / 2 : 0;
        _bench.Trial.Clear();
        foreach (Shift shift in (job.WarmStart?.Shifts ?? []).OrderBy(shift => shift.Start))
        {
            Keep(shift);
            schedule.Commit();
        }

        for (int pass = 0; pass < Passes && schedule.Totals.Shortage > 0; pass++)
        {
            int[] late =
            [
                .. _model
                    .Served.Where(each => schedule.Services[each].Shortage > 0)
                    .OrderBy(each => _bench.Reinsertion.FirstLack(each, 0)),
            ];
            Array.ForEach(late, Serve);
        }

        _bench.Trial.Flow.BalanceAll(onTanks: job.PerUnit);
        schedule.Commit();
        return schedule;
    }

    // It counts on less and less from other tanks, until no trip is overloaded for it.
    private void Serve(int destination)
    {
        Schedule schedule = _bench.Schedule;
        (double before, long overload) = (_bench.Trial.Value, schedule.Totals.Overload);
        foreach (double borrowing in Borrowings)
        {
            ScheduleMark mark = schedule.Mark();
            _bench.Reinsertion.Borrowing = borrowing;
            _bench.Reinsertion.Serve(
                destination,
                _bench.Reinsertion.FirstLack(destination, 0),
                double.PositiveInfinity,
                NewShifts
            );
            if (_bench.Trial.Value <= before && (schedule.Totals.Overload <= overload || borrowing == Borrowings[^1]))
            {
                schedule.Commit();
                return;
            }

            schedule.Undo(mark);
        }
    }

    // A shift that cannot be driven as it was is built up stop by stop, without those that no longer fit.
    private void Keep(Shift shift)
    {
        int[] stops =
        [
            .. shift
                .Stops.Where(stop => stop.Arrival < _model.Clock.End)
                .Select(DestinationOf)
                .Where(index => index >= 0),
        ];
        if (
            stops.Length == 0
            || Math.Abs((long)shift.Start) > _model.Clock.End
            || !CrewsByIds.TryGetValue((shift.Driver, shift.Trailer), out Crew crew)
            || Try(None, crew, shift, stops) != None
        )
        {
            return;
        }

        (int tour, List<int> kept) = (None, []);
        foreach (int stop in stops)
        {
            int longer = Try(tour, crew, shift, [.. kept, stop]);
            (tour, kept) = longer == None ? (tour, kept) : (longer, [.. kept, stop]);
        }
    }

    /// <summary>Returns the shift's number, or none if it cannot be driven.</summary>
    private int Try(int replaced, Crew crew, Shift shift, int[] stops)
    {
        Proposal proposal = _bench.Proposal.Clear();
        TourDraft draft = replaced == None ? proposal.Open(crew, shift.Start) : proposal.Rewrite(replaced);
        Array.ForEach(stops, stop => draft.Add(stop));

        // The longest time between two stops is where any layover was.
        int[] times = [shift.Start, .. shift.Stops.Select(stop => stop.Arrival), shift.End ?? shift.Stops[^1].Arrival];
        draft.WantedLayoverLeg = Enumerable.Range(1, times.Length - 1).MaxBy(leg => (long)times[leg] - times[leg - 1]);
        return _bench.Trial.Try(proposal, double.PositiveInfinity) ? draft.Tour : None;
    }

    private int DestinationOf(ShiftStop stop) =>
        Array.FindIndex(_model.Destinations, destination =>
            destination.Site.Id == stop.Site
            && destination.Opens.Length > 0
            && (destination.IsSource || destination.MaxDrop >= destination.MinDrop)
            && (
                destination.Order is not CallInOrder order
                || (
                    stop.Order is null
                        ? order.Earliest <= stop.Arrival && stop.Arrival <= order.Latest
                        : stop.Order == order.Id
                )
            )
        );
}
