using System.Runtime.InteropServices;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>Serves a tank or an order afresh over a stretch of the horizon, by a shortest path over its chances of a drop.</summary>
/// <remarks>
/// A chance is the cheapest position in one shift, or a new shift. Along a path each drop is as large as the tank and the
/// trip allow. It costs its detour, and earns the rate on what the trip had to spare; the rest is taken from other tanks.
/// </remarks>
internal sealed class Reinsertion(Workbench bench)
{
    private readonly ShiftModel _model = bench.Model;
    private readonly Schedule _schedule = bench.Schedule;
    private readonly List<Chance> _found = [];
    private readonly List<Chance> _chances = [];
    private readonly List<Label> _labels = [];
    private readonly List<int> _inBucket = [];

    /// <summary>
    /// The share that a drop may count on of what a trip's other tanks might get elsewhere. They cannot all, so a high
    /// share may overload trips.
    /// </summary>
    public double Borrowing { get; set; } = 1;

    /// <summary>Adds the best drops between the two that a destination has around a minute. False if it adds none.</summary>
    /// <param name="index">The destination.</param>
    /// <param name="minute">A minute between the two.</param>
    /// <param name="mostCost">The dearest detour worth a look.</param>
    /// <param name="newShifts">How many new shifts to try for each drop that is needed.</param>
    public bool Serve(int index, int minute, double mostCost, int newShifts)
    {
        Destination destination = _model.Destinations[index];
        (int earlier, int later) = (None, _schedule.Services[index].First);
        while (later != None && _schedule.Visits[later].Arrival <= minute)
        {
            (earlier, later) = (later, _schedule.Visits[later].Later);
        }

        Visit before = _schedule.Visits[earlier],
            after = _schedule.Visits[later];
        var gap = new Gap(
            Math.Max(destination.Opens[0], before.Arrival),
            Math.Min(destination.Closes[^1], later == None ? int.MaxValue : after.Arrival),
            before.Total,
            before.Most,
            destination.Limits[later == None ? destination.Limits.Length - 1 : after.Step].Need,
            later == None ? int.MaxValue : after.Most - after.MinDrop
        );
        if (gap.From > gap.To)
        {
            return false;
        }

        long drops = 1 + (Math.Max(0L, gap.Need - gap.Most) / Math.Max(1, UsualDrop(destination)));
        int buckets = (int)Math.Min(ShiftTuning.MostBuckets, ShiftTuning.BucketsPerDrop * drops);
        _chances.Clear();
        FindInShifts(index, gap, mostCost, buckets);
        FindNewShifts(index, gap, newShifts * buckets / ShiftTuning.BucketsPerDrop);
        _chances.Sort((one, other) => one.Arrival.CompareTo(other.Arrival));
        bool served = false;
        for (int chance = BestPath(index, gap); chance >= 0; chance = _labels[chance].Previous)
        {
            bench.Proposal.Clear();
            Draft(index, _chances[chance]);
            served |= bench.Trial.Try(bench.Proposal, double.PositiveInfinity);
        }

        return served;
    }

    /// <summary>The minute by which a destination first lacks something, or else the horizon's last.</summary>
    public int FirstLack(int index, int from)
    {
        StepLimit[] limits = _model.Destinations[index].Limits;
        (int drop, int most) = (_schedule.Services[index].First, 0);
        while (
            drop != None && (limits[_schedule.Visits[drop].Step].Need <= most || _schedule.Visits[drop].Arrival <= from)
        )
        {
            (drop, most) = (_schedule.Visits[drop].Later, _schedule.Visits[drop].Most);
        }

        (int low, int high) = (0, drop == None ? limits.Length - 1 : _schedule.Visits[drop].Step);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = limits[middle].Need > most ? (low, middle) : (middle + 1, high);
        }

        return Math.Min(_model.Clock.StartOfStep(low) - 1, _model.Destinations[index].Closes[^1]);
    }

    private static int UsualDrop(Destination destination) =>
        Math.Clamp(destination.Limits[^2].Room - destination.Limits[^1].Need, destination.MinDrop, destination.MaxDrop)
            is int drop
        && destination.Order is null
            ? drop
            : destination.MaxDrop;

    private TourDraft Draft(int index, in Chance chance)
    {
        if (chance.Tour != None)
        {
            return bench.Proposal.Rewrite(chance.Tour).UpTo(chance.After).Add(index).After(chance.After, chance.Tour);
        }

        TourDraft draft = bench.Proposal.Open(chance.Crew, chance.Start);
        return (chance.Loads ? draft.LoadBefore(_model.Destinations[index].Place) : draft).Add(index);
    }

    // Timing is dear, so only the few cheapest in each part of the gap are timed.
    private void FindInShifts(int index, in Gap gap, double mostCost, int buckets)
    {
        Destination destination = _model.Destinations[index];
        _found.Clear();
        _schedule.Effort += SearchEffort.Position * _schedule.Tours.Extent;
        for (int tour = _schedule.FirstTour; tour < _schedule.Tours.Extent; tour++)
        {
            ref readonly Tour shift = ref _schedule.Tours[tour];
            if (
                shift.First == None
                || shift.End < gap.From
                || shift.Start > gap.To
                || !destination.Admits[shift.Trailer]
            )
            {
                continue;
            }

            (int after, _) = bench.CheapestPosition(tour, destination.Place);
            bench.Proposal.Clear();
            var chance = new Chance
            {
                Tour = tour,
                After = after,
                Arrival = after == None ? shift.Start : _schedule.Visits[after].Arrival,
            };
            chance.Cost = Draft(index, chance).Close() - shift.Cost;
            _schedule.Effort += SearchEffort.Pricing;
            if (chance.Cost <= mostCost && double.IsFinite(chance.Cost))
            {
                _found.Add(chance);
            }
        }

        _found.Sort((one, other) => one.Cost.CompareTo(other.Cost));
        CollectionsMarshal.SetCount(_inBucket, buckets);
        CollectionsMarshal.AsSpan(_inBucket).Clear();
        foreach (Chance chance in _found)
        {
            int bucket = (int)
                Math.Clamp((long)(chance.Arrival - gap.From) * buckets / (gap.To - gap.From + 1), 0, buckets - 1);
            if (
                _inBucket[bucket] < ShiftTuning.ChancesPerBucket
                && Keep(index, chance, gap, bench.TripAfter(chance.After, chance.Tour))
            )
            {
                _inBucket[bucket]++;
            }
        }
    }

    private void FindNewShifts(int index, in Gap gap, int count)
    {
        Destination destination = _model.Destinations[index];
        int lacks = Math.Clamp(FirstLack(index, gap.From), gap.From, gap.To);
        for (int tried = 0; tried < count; tried++)
        {
            Crew crew = destination.Crews[bench.Random.Next(destination.Crews.Length)];
            int arrival = gap.From + bench.Random.Next((tried % 3 == 0 ? lacks : gap.To) - gap.From + 1);
            int start = arrival - _model.Leg(Travel.Base, destination.Place).Minutes;
            int trip = _schedule.TripAfter(bench.Roster.SlotFor(crew, start, arrival, None).AfterOfTrailer);
            bool loads =
                _model.SourceBetween(Travel.Base, destination.Place, crew.Trailer) is not null
                && (
                    _schedule.Visits[trip].Quantity < destination.MinDrop
                    || bench.Random.Chance(MoveTuning.NewShiftLoads)
                );
            Keep(
                index,
                new Chance
                {
                    Crew = crew,
                    Start = start,
                    Loads = loads,
                },
                gap,
                loads ? None : trip
            );
        }
    }

    /// <summary>Times a chance, and keeps it if it can be driven. Its trip is none where it loads for itself.</summary>
    private bool Keep(int index, Chance chance, in Gap gap, int trip)
    {
        int full = _model.Trailers[chance.Crew.Trailer].Capacity;
        (chance.Spare, chance.MostSpare) =
            trip == None ? (full, full) : (Math.Max(0, _schedule.Visits[trip].Quantity), _schedule.MostSpareOf(trip));
        chance.MostSpare -= (int)((1 - Borrowing) * Math.Max(0, chance.MostSpare - chance.Spare));
        bench.Proposal.Clear();
        TourDraft draft = Draft(index, chance);
        if (
            chance.MostSpare < _model.Destinations[index].MinDrop
            || !double.IsFinite(draft.Close())
            || !bench.Trial.CanTime(draft)
        )
        {
            return false;
        }

        chance.Arrival = draft
            .Stops[chance.Tour == None ? draft.Count - 1 : _schedule.Visits[chance.After].Position]
            .Arrival;
        chance.Start = draft.Timing.Start;
        chance.Cost =
            (draft.Timing.Cost - _schedule.Tours[chance.Tour].Cost)
            * (1 + (ShiftTuning.InsertionNoise * bench.Random.NextDouble()));
        if (chance.Arrival < gap.From || chance.Arrival > gap.To)
        {
            return false;
        }

        _chances.Add(chance);
        return true;
    }

    /// <summary>The last chance of the best path; -1 for the path with none.</summary>
    private int BestPath(int index, in Gap gap)
    {
        Destination destination = _model.Destinations[index];
        SearchPrices prices = bench.Prices;
        double worthOfStock = ShiftTuning.StockWorth * _model.TypicalRate;
        (int last, double least) = (-1, prices.OfShortage(index, gap.Need - gap.Most));
        _labels.Clear();
        foreach (Chance chance in _chances)
        {
            int step = _model.StepAt(chance.Arrival),
                period = _model.PeriodOfStep[step];
            (int need, int room) = destination.Limits[step];
            room = Math.Min(room, gap.Room);
            double cost =
                chance.Cost + (prices.Churn[index] is double[] churn && period < churn.Length ? churn[period] : 0);
            cost -= destination.Pinned?[period] is { Count: > 0 } pinned ? prices.OfShortage(index, pinned.Units) : 0;
            var best = new Label(double.PositiveInfinity, 0, 0, -1);
            int first = Math.Max(0, _labels.Count - ShiftTuning.MostPredecessors);
            _schedule.Effort += SearchEffort.Succession * (1 + _labels.Count - first);
            for (int previous = first - 1; previous < _labels.Count; previous++)
            {
                Label from = previous < first ? new Label(0, gap.Total, gap.Most, -1) : _labels[previous];
                int drop = Math.Min(destination.MaxDrop, chance.MostSpare);
                int earned = Math.Min(Math.Min(drop, chance.Spare), room - from.Total);
                var label = new Label(
                    from.Cost + cost + prices.OfShortage(index, need - from.Most) - (prices.Rate * Math.Max(0, earned)),
                    Math.Min(room, from.Total + Math.Max(earned, destination.MinDrop)),
                    Math.Min(room, from.Most + drop),
                    previous < first ? -1 : previous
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

    /// <summary>The minutes between two drops, what the first leaves delivered and could, and what the second asks.</summary>
    private readonly record struct Gap(int From, int To, int Total, int Most, int Need, int Room);

    /// <summary>The best path to a chance: its cost, what it delivers at no loss to others, and the most that it can.</summary>
    private readonly record struct Label(double Cost, int Total, int Most, int Previous);

    /// <summary>A drop after a visit of a shift or, with no shift, in a new one.</summary>
    private record struct Chance(
        int Tour,
        int After,
        Crew Crew,
        int Start,
        bool Loads,
        int Arrival,
        double Cost,
        int Spare,
        int MostSpare
    );
}
