using Optimizer.Solvers;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>
/// A schedule, with the prices, random numbers and helpers that moves need to change it. Each chain has its own.
/// </summary>
internal sealed class MoveContext
{
    private readonly List<int> _stops = [];

    public MoveContext(ShiftModel model, SearchPrices prices)
    {
        (Model, Prices, Schedule) = (model, prices, new Schedule(model));
        Roster = new Roster(Schedule);
        Proposal = new Proposal(Schedule, prices);
        Trial = new Trial(Schedule, prices, Roster, Random);
        Reinsertion = new Reinsertion(this);
    }

    public ShiftModel Model { get; }

    public SearchPrices Prices { get; }

    public Schedule Schedule { get; }

    public SplitMix Random { get; } = new(0, 0);

    public Roster Roster { get; }

    public Proposal Proposal { get; }

    public Trial Trial { get; }

    public Reinsertion Reinsertion { get; }

    /// <summary>The destinations that had a shortage when <see cref="ListCandidates"/> was called.</summary>
    public List<int> Late { get; } = [];

    /// <summary>
    /// Lists the stops and the late destinations that moves draw from. The lists then stay as they are for a round.
    /// </summary>
    public void ListCandidates()
    {
        _stops.Clear();
        for (int visit = Schedule.FirstVisit; visit < Schedule.Visits.Extent; visit++)
        {
            if (Schedule.Visits[visit].Shift != None)
            {
                _stops.Add(visit);
            }
        }

        Late.Clear();
        Late.AddRange(
            Schedule.Totals.Shortage > 0 ? Model.Servable.Where(each => Schedule.Services[each].Shortage > 0) : []
        );
    }

    /// <summary>A random stop of those listed; none if that stop has since been removed.</summary>
    public int DrawVisit()
    {
        int visit = _stops.Count > 0 ? _stops[Random.Next(_stops.Count)] : None;
        return Schedule.Visits[visit].Shift == None ? None : visit;
    }

    /// <summary>A tank or an order near a destination, the nearer the likelier; null if there is none.</summary>
    public int? DrawNeighbour(int destination)
    {
        int[] neighbours = Model.Destinations[destination].Neighbours;
        return neighbours.Length == 0
            ? null
            : neighbours[(int)(Math.Pow(Random.NextDouble(), 2) * Math.Min(MoveTuning.Neighbours, neighbours.Length))];
    }

    /// <summary>
    /// A drop of a random nearby destination: a random one at whose time the visit would cause no shortage, or else the
    /// nearest in time. None if there is no drop.
    /// </summary>
    public int DrawPartner(int visit)
    {
        if (DrawNeighbour(Schedule.Visits[visit].Destination) is not int neighbour)
        {
            return None;
        }

        Visit[] visits = Schedule.Visits.Items;
        (int partner, int fitting, int nearest) = (None, 0, int.MaxValue);
        for (int drop = Schedule.Services[neighbour].First; drop != None; drop = visits[drop].Later)
        {
            int apart = Math.Abs(visits[drop].Arrival - visits[visit].Arrival);

            // Reservoir sampling: the nth drop that fits replaces the choice with probability 1 / n.
            bool fits = ShortageAt(visit, visits[drop].Step) == 0;
            fitting += fits ? 1 : 0;
            if (fits ? Random.Next(fitting) == 0 : fitting == 0 && apart < nearest)
            {
                (partner, nearest) = (drop, apart);
            }
        }

        return partner;
    }

    /// <summary>What a drop's destination would lack just before and after it, if it came in another step.</summary>
    public int ShortageAt(int visit, int step)
    {
        Visit[] visits = Schedule.Visits.Items;
        ref Visit drop = ref visits[visit];
        if (drop.Trip == visit)
        {
            return 0;
        }

        StepLimit[] limits = Model.Destinations[drop.Destination].Limits;
        int needed = limits[drop.Later == None ? limits.Length - 1 : visits[drop.Later].Step].Need;
        return Math.Max(0, limits[step].Need - visits[drop.Earlier].Most) + Math.Max(0, needed - limits[step].Room);
    }

    /// <summary>
    /// Whether moving a drop to about a minute would add more in shortage than the limit and an allowance permit.
    /// </summary>
    public bool IsHopeless(int visit, int minute, double limit)
    {
        int destination = Schedule.Visits[visit].Destination;
        int toward =
            minute
            + Math.Clamp(
                Schedule.Visits[visit].Arrival - minute,
                -MoveTuning.ArrivalUncertainty,
                MoveTuning.ArrivalUncertainty
            );
        int shortage = ShortageAt(visit, Model.StepAt(toward));
        return shortage > 0
            && Prices.OfShortage(destination, shortage) - Schedule.Services[destination].Penalty
                > limit - Trial.Value + (MoveTuning.LateAllowance * Model.Destinations[destination].DirectCost);
    }

    /// <summary>Begins to rewrite a shift, which keeps either its start or its end, at random.</summary>
    public ShiftDraft Rewrite(int shift)
    {
        ShiftDraft draft = Proposal.Rewrite(shift);
        draft.WantedEnd = Random.Chance(0.5) ? Schedule.Shifts[shift].End : null;
        return draft;
    }

    /// <summary>
    /// Rewrites a shift without a stretch of its stops. If only a load would be left, the shift is usually removed.
    /// </summary>
    public void RewriteWithout(int first, int last)
    {
        ref readonly Visit from = ref Schedule.Visits[first];
        ref readonly Visit to = ref Schedule.Visits[last];
        ShiftDraft draft = Rewrite(from.Shift);
        bool onlyALoad =
            Schedule.StopsOf(from.Shift) - (to.Position - from.Position) == 2
            && Schedule.IsLoad(Math.Max(from.Previous, to.Next));
        if (!onlyALoad || Random.Chance(MoveTuning.LoneLoadKept))
        {
            draft.Before(first).After(last);
        }
    }

    /// <summary>The visit so many stops on in the same shift, or its last.</summary>
    public int Advance(int visit, int stops)
    {
        for (; stops > 0 && Schedule.Visits[visit].Next != None; stops--)
        {
            visit = Schedule.Visits[visit].Next;
        }

        return visit;
    }

    /// <summary>The trip that a trailer is on after a visit of a shift or, for none, as the shift begins.</summary>
    public int TripAfter(int visit, int shift) =>
        visit == None ? Schedule.TripAfter(Schedule.Shifts[shift].PreviousOfTrailer) : Schedule.Visits[visit].Trip;

    /// <summary>
    /// The visit of a shift after which a place is least out of the way, with the minutes that it adds.
    /// </summary>
    public (int After, int Minutes) CheapestPosition(int shift, int place)
    {
        Visit[] visits = Schedule.Visits.Items;
        (int best, int least) = (None, int.MaxValue);
        for (int after = None, next = Schedule.Shifts[shift].First; ; (after, next) = (next, visits[next].Next))
        {
            // Entry 0 is at the base, like both ends of a shift.
            (int from, int to) = (visits[after].Place, visits[next].Place);
            int minutes = Model.Leg(from, place).Minutes + Model.Leg(place, to).Minutes - Model.Leg(from, to).Minutes;
            (best, least) = minutes < least ? (after, minutes) : (best, least);
            Schedule.Effort += ShiftEffort.Position;
            if (next == None)
            {
                return (best, least);
            }
        }
    }

    /// <summary>A random number of minutes, of either sign. Its size is log-uniform up to a limit.</summary>
    public int DrawOffset(int most) =>
        (Random.Chance(0.5) ? 1 : -1)
        * (int)(MoveTuning.LeastOffset * Math.Pow((double)most / MoveTuning.LeastOffset, Random.NextDouble()));
}
