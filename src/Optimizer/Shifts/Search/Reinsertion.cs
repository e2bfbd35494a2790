using System.Runtime.InteropServices;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>Inserts the best drops for a tank or an order into the gap between two of its drops.</summary>
/// <remarks>
/// A candidate for a drop is the cheapest position in an existing shift, or a new shift. This class finds and times
/// candidates, <see cref="DropPathFinder"/> chooses among them, and the chosen ones are then tried one by one.
/// </remarks>
internal sealed class Reinsertion(MoveContext context)
{
    private readonly ShiftModel _model = context.Model;
    private readonly Schedule _schedule = context.Schedule;
    private readonly List<DropCandidate> _untimed = [];
    private readonly List<DropCandidate> _candidates = [];
    private readonly DropPathFinder _path = new(context.Schedule, context.Prices);
    private readonly List<int> _inBucket = [];

    /// <summary>
    /// A trip can spare more than it does now if its other tanks get more from other trips. This is the share of that
    /// extra load which a new drop may count on. Not all tanks can be relieved at once, so a high share may overload
    /// trips.
    /// </summary>
    public double Borrowing { get; set; } = 1;

    /// <summary>Adds the best drops in the gap around a minute. False if it adds none.</summary>
    /// <param name="index">The destination.</param>
    /// <param name="minute">Any minute of the gap.</param>
    /// <param name="mostCost">The most that a detour in an existing shift may cost.</param>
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
        var gap = new DropGap(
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
        _candidates.Clear();
        FindInShifts(index, gap, mostCost, buckets);
        FindNewShifts(index, gap, newShifts * buckets / ShiftTuning.BucketsPerDrop);
        _candidates.Sort((one, other) => one.Arrival.CompareTo(other.Arrival));
        bool served = false;
        for (
            int candidate = _path.Solve(index, gap, _candidates);
            candidate != DropPathFinder.Start;
            candidate = _path.Before(candidate)
        )
        {
            context.Proposal.Clear();
            Draft(index, _candidates[candidate]);
            served |= context.Trial.Try(context.Proposal, double.PositiveInfinity);
        }

        return served;
    }

    /// <summary>
    /// The last minute at which a drop could avert a destination's first shortage after <paramref name="from"/>. With
    /// no shortage, the last minute at which it can be served.
    /// </summary>
    public int ShortageDeadline(int index, int from)
    {
        Destination destination = _model.Destinations[index];
        StepLimit[] limits = destination.Limits;
        (int drop, int most) = (_schedule.Services[index].First, 0);
        while (
            drop != None && (limits[_schedule.Visits[drop].Step].Need <= most || _schedule.Visits[drop].Arrival <= from)
        )
        {
            (drop, most) = (_schedule.Visits[drop].Later, _schedule.Visits[drop].Most);
        }

        int step = destination.FirstStepNeedingMore(
            most,
            drop == None ? limits.Length - 1 : _schedule.Visits[drop].Step
        );
        return Math.Min(_model.Clock.StartOfStep(step) - 1, destination.Closes[^1]);
    }

    /// <summary>The size of a drop into a tank that is at its safety level, or the largest drop for an order.</summary>
    private static int UsualDrop(Destination destination) =>
        destination.Order is null
            ? Math.Clamp(
                destination.Limits[^2].Room - destination.Limits[^1].Need,
                destination.MinDrop,
                destination.MaxDrop
            )
            : destination.MaxDrop;

    private ShiftDraft Draft(int index, in DropCandidate candidate)
    {
        if (candidate.Shift != None)
        {
            return context
                .Proposal.Rewrite(candidate.Shift)
                .UpTo(candidate.After)
                .Add(index)
                .After(candidate.After, candidate.Shift);
        }

        ShiftDraft draft = context.Proposal.Open(candidate.Crew, candidate.Start);
        return (candidate.Loads ? draft.LoadBefore(_model.Destinations[index].Place) : draft).Add(index);
    }

    // Finds candidates in existing shifts. Timing one is slow, so the gap is cut into buckets of equal length and only
    // the cheapest few of each are kept.
    private void FindInShifts(int index, in DropGap gap, double mostCost, int buckets)
    {
        Destination destination = _model.Destinations[index];
        _untimed.Clear();
        _schedule.Effort += ShiftEffort.Position * _schedule.Shifts.Extent;
        for (int shift = _schedule.FirstShift; shift < _schedule.Shifts.Extent; shift++)
        {
            ref readonly ShiftEntry entry = ref _schedule.Shifts[shift];
            if (
                entry.First == None
                || entry.End < gap.From
                || entry.Start > gap.To
                || !destination.Admits[entry.Trailer]
            )
            {
                continue;
            }

            (int after, _) = context.CheapestPosition(shift, destination.Place);
            context.Proposal.Clear();
            var candidate = new DropCandidate
            {
                Shift = shift,
                After = after,
                Arrival = after == None ? entry.Start : _schedule.Visits[after].Arrival,
            };
            candidate.Cost = Draft(index, candidate).Close() - entry.Cost;
            _schedule.Effort += ShiftEffort.Pricing;
            if (candidate.Cost <= mostCost && double.IsFinite(candidate.Cost))
            {
                _untimed.Add(candidate);
            }
        }

        _untimed.Sort((one, other) => one.Cost.CompareTo(other.Cost));
        CollectionsMarshal.SetCount(_inBucket, buckets);
        CollectionsMarshal.AsSpan(_inBucket).Clear();
        foreach (DropCandidate candidate in _untimed)
        {
            int bucket = (int)
                Math.Clamp((long)(candidate.Arrival - gap.From) * buckets / (gap.To - gap.From + 1), 0, buckets - 1);
            if (
                _inBucket[bucket] < ShiftTuning.CandidatesPerBucket
                && TryKeep(index, candidate, gap, context.TripAfter(candidate.After, candidate.Shift))
            )
            {
                _inBucket[bucket]++;
            }
        }
    }

    /// <summary>
    /// Tries new shifts with random crews and arrivals. Every third aims to arrive before the first shortage.
    /// </summary>
    private void FindNewShifts(int index, in DropGap gap, int count)
    {
        Destination destination = _model.Destinations[index];
        int deadline = Math.Clamp(ShortageDeadline(index, gap.From), gap.From, gap.To);
        for (int tried = 0; tried < count; tried++)
        {
            Crew crew = destination.Crews[context.Random.Next(destination.Crews.Length)];
            int arrival = gap.From + context.Random.Next((tried % 3 == 0 ? deadline : gap.To) - gap.From + 1);
            int start = arrival - _model.Leg(Travel.Base, destination.Place).Minutes;
            int trip = _schedule.TripAfter(context.Roster.SlotFor(crew, start, arrival, None).AfterOfTrailer);
            bool loads =
                _model.SourceBetween(Travel.Base, destination.Place, crew.Trailer) is not null
                && (
                    _schedule.Visits[trip].Quantity < destination.MinDrop
                    || context.Random.Chance(MoveTuning.NewShiftLoads)
                );
            TryKeep(
                index,
                new DropCandidate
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

    /// <summary>
    /// Times a candidate, and keeps it if it can be driven within the gap. <paramref name="trip"/> is none for a new
    /// shift that loads first.
    /// </summary>
    private bool TryKeep(int index, DropCandidate candidate, in DropGap gap, int trip)
    {
        int full = _model.Trailers[candidate.Crew.Trailer].Capacity;
        (candidate.Spare, candidate.MostSpare) =
            trip == None ? (full, full) : (Math.Max(0, _schedule.Visits[trip].Quantity), _schedule.MostSpareOf(trip));
        candidate.MostSpare -= (int)((1 - Borrowing) * Math.Max(0, candidate.MostSpare - candidate.Spare));
        context.Proposal.Clear();
        ShiftDraft draft = Draft(index, candidate);
        if (
            candidate.MostSpare < _model.Destinations[index].MinDrop
            || !double.IsFinite(draft.Close())
            || !context.Trial.CanTime(draft)
        )
        {
            return false;
        }

        candidate.Arrival = draft
            .Stops[candidate.Shift == None ? draft.Count - 1 : _schedule.Visits[candidate.After].Position]
            .Arrival;
        candidate.Start = draft.Timing.Start;
        candidate.Cost =
            (draft.Timing.Cost - _schedule.Shifts[candidate.Shift].Cost)
            * (1 + (ShiftTuning.InsertionNoise * context.Random.NextDouble()));
        if (candidate.Arrival < gap.From || candidate.Arrival > gap.To)
        {
            return false;
        }

        _candidates.Add(candidate);
        return true;
    }
}
