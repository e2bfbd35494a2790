using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>
/// Builds the first schedule: it keeps what it can of an earlier plan, and then inserts drops for each destination with
/// a shortage, the most urgent first.
/// </summary>
internal sealed class Construction(ShiftJob job)
{
    /// <summary>The most passes over the destinations that still have a shortage.</summary>
    private const int Passes = 4;

    /// <summary>New shifts to try for each drop that is needed. Most find their driver off duty or busy.</summary>
    private const int NewShifts = 16;

    /// <summary>
    /// The penalties, in typical costs per unit: high enough for a shift to any tank that lacks anything.
    /// </summary>
    private const double Penalty = 300;

    /// <summary>Each <see cref="Reinsertion.Borrowing"/> that is tried in turn.</summary>
    private static readonly double[] Borrowings = [0.5, 0];

    private readonly ShiftModel _model = job.Model;
    private readonly MoveContext _context = new(job.Model, new SearchPrices(job.Model, job.ChurnPrices));

    private Dictionary<(string Driver, string Trailer), Crew> CrewsByIds =>
        field ??= _model.Crews.ToDictionary(crew =>
            (_model.Scenario.Drivers[crew.Driver].Id, _model.Scenario.Trailers[crew.Trailer].Id)
        );

    public Schedule Build()
    {
        Schedule schedule = _context.Schedule;
        _context.Random.Restart((ulong)job.Options.Seed);
        _context.Prices.Reset(Penalty);
        _context.Prices.Rate = job.PerUnit ? _model.TypicalRate / 2 : 0;
        _context.Trial.Clear();
        foreach (Shift earlier in (job.WarmStart?.Shifts ?? []).OrderBy(earlier => earlier.Start))
        {
            Keep(earlier);
            schedule.Commit();
        }

        for (int pass = 0; pass < Passes && schedule.Totals.Shortage > 0; pass++)
        {
            int[] late =
            [
                .. _model
                    .Servable.Where(each => schedule.Services[each].Shortage > 0)
                    .OrderBy(each => _context.Reinsertion.ShortageDeadline(each, 0)),
            ];
            Array.ForEach(late, Serve);
        }

        _context.Trial.Flow.BalanceAll(fillsTanks: job.PerUnit);
        schedule.Commit();
        return schedule;
    }

    // Inserts a destination's drops, with less borrowing in each attempt. An attempt that adds overload is kept only if
    // it is the last.
    private void Serve(int destination)
    {
        Schedule schedule = _context.Schedule;
        (double before, long overload) = (_context.Trial.Value, schedule.Totals.Overload);
        foreach (double borrowing in Borrowings)
        {
            ScheduleMark mark = schedule.Mark();
            _context.Reinsertion.Borrowing = borrowing;
            _context.Reinsertion.Serve(
                destination,
                _context.Reinsertion.ShortageDeadline(destination, 0),
                double.PositiveInfinity,
                NewShifts
            );
            if (_context.Trial.Value <= before && (schedule.Totals.Overload <= overload || borrowing == Borrowings[^1]))
            {
                schedule.Commit();
                return;
            }

            schedule.Undo(mark);
        }
    }

    // Enters a shift of the earlier plan. If it cannot be driven whole, it is built up stop by stop, without the stops
    // that no longer fit.
    private void Keep(Shift earlier)
    {
        int[] stops =
        [
            .. earlier
                .Stops.Where(stop => stop.Arrival < _model.Clock.End)
                .Select(DestinationOf)
                .Where(index => index >= 0),
        ];
        if (
            stops.Length == 0
            || Math.Abs((long)earlier.Start) > _model.Clock.End
            || !CrewsByIds.TryGetValue((earlier.Driver, earlier.Trailer), out Crew crew)
            || TryEnter(None, crew, earlier, stops) != None
        )
        {
            return;
        }

        (int shift, List<int> kept) = (None, []);
        foreach (int stop in stops)
        {
            int longer = TryEnter(shift, crew, earlier, [.. kept, stop]);
            (shift, kept) = longer == None ? (shift, kept) : (longer, [.. kept, stop]);
        }
    }

    /// <summary>
    /// Enters some stops as a new shift, or in place of one. Returns its number, or <see cref="None"/> if it cannot be
    /// driven.
    /// </summary>
    private int TryEnter(int replaced, Crew crew, Shift earlier, int[] stops)
    {
        Proposal proposal = _context.Proposal.Clear();
        ShiftDraft draft = replaced == None ? proposal.Open(crew, earlier.Start) : proposal.Rewrite(replaced);
        Array.ForEach(stops, stop => draft.Add(stop));

        // The longest time between two stops is where any layover was.
        int[] times =
        [
            earlier.Start,
            .. earlier.Stops.Select(stop => stop.Arrival),
            earlier.End ?? earlier.Stops[^1].Arrival,
        ];
        draft.WantedLayoverLeg = Enumerable.Range(1, times.Length - 1).MaxBy(leg => (long)times[leg] - times[leg - 1]);
        return _context.Trial.Try(proposal, double.PositiveInfinity) ? draft.Shift : None;
    }

    /// <summary>The destination of an earlier plan's stop; −1 if there is none that can still be served.</summary>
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
