namespace Optimizer.Shifts.Search;

/// <summary>
/// Chooses a destination's drops within a gap, as a shortest path through its candidates in order of time.
/// </summary>
/// <remarks>
/// Along a path each drop is as large as the tank and its trip allow. It costs its detour and the penalty on any
/// shortage before it, and earns the rate on what its trip has to spare. The rest of it is taken from other tanks, and
/// earns nothing. Each candidate keeps only one label, so this is a heuristic.
/// </remarks>
internal sealed class DropPathFinder(Schedule schedule, SearchPrices prices)
{
    /// <summary>In place of a candidate: the start of the gap.</summary>
    public const int Start = -1;

    private readonly ShiftModel _model = schedule.Model;

    /// <summary>By candidate.</summary>
    private readonly List<Label> _labels = [];

    /// <summary>The candidate before another on the path last found, or <see cref="Start"/>.</summary>
    public int Before(int candidate) => _labels[candidate].Previous;

    /// <summary>
    /// Returns the last candidate of the best path, or <see cref="Start"/> if it is best to add no drop.
    /// </summary>
    public int Solve(int index, in DropGap gap, List<DropCandidate> candidates)
    {
        Destination destination = _model.Destinations[index];
        double worthOfStock = ShiftTuning.StockWorth * _model.TypicalRate;
        (int last, double least) = (Start, prices.OfShortage(index, gap.Need - gap.Most));
        _labels.Clear();
        foreach (DropCandidate candidate in candidates)
        {
            int step = _model.StepAt(candidate.Arrival),
                period = _model.PeriodOfStep[step];
            (int need, int room) = destination.Limits[step];
            room = Math.Min(room, gap.Room);
            double cost =
                candidate.Cost + (prices.Churn[index] is double[] churn && period < churn.Length ? churn[period] : 0);
            cost -= destination.Pinned?[period] is { Count: > 0 } pinned ? prices.OfShortage(index, pinned.Units) : 0;
            var best = new Label(double.PositiveInfinity, 0, 0, Start);
            int first = Math.Max(0, _labels.Count - ShiftTuning.MostPredecessors);
            schedule.Effort += ShiftEffort.Succession * (1 + _labels.Count - first);

            // The index before the first stands for the start of the gap.
            for (int previous = first - 1; previous < _labels.Count; previous++)
            {
                Label from = previous < first ? new Label(0, gap.Total, gap.Most, Start) : _labels[previous];
                int drop = Math.Min(destination.MaxDrop, candidate.MostSpare);
                int earned = Math.Min(Math.Min(drop, candidate.Spare), room - from.Total);
                var label = new Label(
                    from.Cost + cost + prices.OfShortage(index, need - from.Most) - (prices.Rate * Math.Max(0, earned)),
                    Math.Min(room, from.Total + Math.Max(earned, destination.MinDrop)),
                    Math.Min(room, from.Most + drop),
                    previous < first ? Start : previous
                );
                bool fits = room - (previous < first ? Math.Min(gap.Total, need) : from.Total) >= destination.MinDrop;
                best =
                    fits && label.Cost - (worthOfStock * label.Most) < best.Cost - (worthOfStock * best.Most)
                        ? label
                        : best;
            }

            double whole = best.Cost + prices.OfShortage(index, gap.Need - best.Most);
            (last, least) = whole < least ? (_labels.Count, whole) : (last, least);
            _labels.Add(best);
        }

        return last;
    }

    /// <summary>The best path that ends at a candidate.</summary>
    /// <param name="Cost">Its detours and penalties, less what it earns.</param>
    /// <param name="Total">
    /// The cumulative delivery after it, if it takes from other tanks only to make its least drops.
    /// </param>
    /// <param name="Most">The most that the cumulative delivery can be.</param>
    /// <param name="Previous">The candidate before.</param>
    private readonly record struct Label(double Cost, int Total, int Most, int Previous);
}

/// <summary>The time between two drops of a destination, or between one and an end of the horizon.</summary>
/// <param name="From">The first minute at which a new drop may arrive.</param>
/// <param name="To">The last.</param>
/// <param name="Total">The cumulative delivery after the earlier drop.</param>
/// <param name="Most">The most that this can be raised to.</param>
/// <param name="Need">The cumulative delivery that is needed before the later drop.</param>
/// <param name="Room">The most that still leaves room for the later drop.</param>
internal readonly record struct DropGap(int From, int To, int Total, int Most, int Need, int Room);

/// <summary>A drop that could be added, in an existing shift or in a new one.</summary>
/// <param name="Shift">The existing shift; none for a new one.</param>
/// <param name="After">The visit of that shift which it follows; none to come first.</param>
/// <param name="Crew">The crew of a new shift.</param>
/// <param name="Start">The minute at which a new shift starts.</param>
/// <param name="Loads">Whether a new shift loads first.</param>
/// <param name="Arrival">The minute of the drop.</param>
/// <param name="Cost">What it adds to the cost of the shifts.</param>
/// <param name="Spare">What its trip has to spare.</param>
/// <param name="MostSpare">The same with <see cref="Reinsertion.Borrowing"/>.</param>
internal record struct DropCandidate(
    int Shift,
    int After,
    Crew Crew,
    int Start,
    bool Loads,
    int Arrival,
    double Cost,
    int Spare,
    int MostSpare
);
