using System.Runtime.CompilerServices;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>
/// Keeps the drops' quantities optimal for their times, by augmenting paths from the trips that have changed.
/// </summary>
/// <remarks>
/// <para>
/// Quantities are a flow from trips through drops into tanks, and along each tank to the horizon's end. Only the ends
/// of a path have prices: an overload costs its penalty, and a unit left in a tank at the end earns the rate. All paths
/// between the same ends are therefore equally good, and a breadth-first search finds one.
/// </para>
/// <para>
/// A path hops from trip to trip: one gives a tank more, and another gives the same tank that much less. It ends at a
/// trip with the opposite imbalance, or at the horizon's end of a tank, where it changes the total delivered.
/// </para>
/// </remarks>
internal sealed class TripFlow(Schedule schedule)
{
    private const int More = 1,
        Less = -1;

    private readonly UndoableList<Visit> _visits = schedule.Visits;

    /// <summary>The drops that a search has passed, and the trips that it has reached, in order.</summary>
    private readonly NumberSet _passed = new(),
        _reached = new();

    /// <summary>By trip, the hop by which the search reached it.</summary>
    private Hop[] _hops = [];

    /// <summary>
    /// The first drop found from which a change can pass to its tank's end of horizon, and how much can pass.
    /// </summary>
    private (int Drop, int Amount) _end;

    /// <summary>The most trips whose drops one search scans.</summary>
    private int MostTripsScanned { get; set; } = ShiftTuning.FlowTripsInMove;

    /// <summary>
    /// Moves a trip's overload to trips with load to spare. Failing that, it lowers what tanks have left at the end.
    /// </summary>
    public void RelieveOverload(int trip)
    {
        for (bool spareIsGone = false; _visits[trip].Quantity < 0; )
        {
            if (Search(trip, Less, stopsAtEnd: spareIsGone))
            {
                continue;
            }

            if (_end.Drop == None)
            {
                return;
            }

            AugmentToEnd(trip, Less);
            spareIsGone = true;
        }
    }

    /// <summary>
    /// Uses a trip's spare load to relieve overloaded trips and then, if asked, to fill tanks that have room.
    /// </summary>
    public void UseSpareLoad(int trip, bool fillsTanks)
    {
        for (bool noneOverloaded = false; _visits[trip].Quantity > 0; )
        {
            noneOverloaded |= schedule.Totals.Overload == 0;
            if (noneOverloaded && !fillsTanks)
            {
                return;
            }

            if (Search(trip, More, stopsAtEnd: noneOverloaded))
            {
                continue;
            }

            if (_end.Drop == None || !fillsTanks)
            {
                return;
            }

            AugmentToEnd(trip, More);
            noneOverloaded = true;
        }
    }

    /// <summary>Relieves every overload and then uses all spare load, by longer paths than a move looks for.</summary>
    public void BalanceAll(bool fillsTanks)
    {
        int usual = MostTripsScanned;
        MostTripsScanned = ShiftTuning.FlowTripsBetweenRounds;
        for (int visit = 1; visit < _visits.Extent; visit++)
        {
            if (schedule.IsLoad(visit))
            {
                RelieveOverload(visit);
            }
        }

        for (int visit = 1; visit < _visits.Extent; visit++)
        {
            if (schedule.IsLoad(visit))
            {
                UseSpareLoad(visit, fillsTanks);
            }
        }

        MostTripsScanned = usual;
    }

    /// <summary>
    /// Searches for a trip with the opposite imbalance, and augments along the path to it. If there is none it returns
    /// false, and leaves any path to a tank's end in <see cref="_end"/>.
    /// </summary>
    /// <param name="root">The trip that is to give more or less.</param>
    /// <param name="sign"><see cref="More"/> or <see cref="Less"/>.</param>
    /// <param name="stopsAtEnd">Whether the first path to a tank's end is enough.</param>
    private bool Search(int root, int sign, bool stopsAtEnd)
    {
        Visit[] visits = _visits.Items;
        _hops = _hops.Length < visits.Length ? new Hop[visits.Length] : _hops;
        _passed.Clear();
        _reached.Clear();
        _reached.Add(root);
        (_hops[root].Amount, _end) = (Math.Abs(visits[root].Quantity), default);
        for (int next = 0; next < _reached.Count && next < MostTripsScanned; next++)
        {
            int trip = _reached[next];
            for (int drop = visits[trip].NextOfTrip; drop != None; drop = visits[drop].NextOfTrip)
            {
                schedule.Effort += ShiftEffort.FlowDrop;
                int amount = Math.Min(_hops[trip].Amount, RoomOfDrop(visits[drop], sign));
                if (amount > 0 && _passed.Add(drop) && FollowTank(drop, amount, sign) is int found and not None)
                {
                    Augment(root, found, Math.Min(_hops[found].Amount, Math.Abs(visits[found].Quantity)), sign);
                    return true;
                }

                if (stopsAtEnd && _end.Drop != None)
                {
                    return false;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Reaches the trips of the same tank's later and earlier drops, which can offset a change in this one. Returns the
    /// first with the opposite imbalance, or none.
    /// </summary>
    private int FollowTank(int drop, int amount, int sign)
    {
        Visit[] visits = _visits.Items;
        for (int at = drop, passing = amount; (passing = Math.Min(passing, RoomOfTotal(visits[at], sign))) > 0; )
        {
            at = visits[at].Later;
            if (at == None)
            {
                _end = _end.Drop == None ? (drop, passing) : _end;
                break;
            }

            if (!_passed.Add(at))
            {
                break;
            }

            if (ReachTrip(new Hop(drop, at, IsLater: true, passing), sign))
            {
                return visits[at].Trip;
            }
        }

        for (int at = visits[drop].Earlier, passing = amount; at != None; at = visits[at].Earlier)
        {
            if ((passing = Math.Min(passing, RoomOfTotal(visits[at], -sign))) <= 0 || !_passed.Add(at))
            {
                break;
            }

            if (ReachTrip(new Hop(drop, at, IsLater: false, passing), sign))
            {
                return visits[at].Trip;
            }
        }

        return None;
    }

    /// <summary>Records a hop to a trip not yet reached. True if that trip has the opposite imbalance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ReachTrip(Hop hop, int sign)
    {
        ref readonly Visit other = ref _visits[hop.To];
        int amount = Math.Min(hop.Amount, RoomOfDrop(other, -sign));
        if (amount <= 0 || !_reached.Add(other.Trip))
        {
            return false;
        }

        _hops[other.Trip] = hop with { Amount = amount };
        return sign * _visits[other.Trip].Quantity < 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RoomOfDrop(in Visit visit, int sign) =>
        sign == More ? visit.MaxDrop - visit.Quantity : visit.Quantity - visit.MinDrop;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RoomOfTotal(in Visit visit, int sign) =>
        sign == More ? visit.Most - visit.Total : visit.Total - visit.Least;

    private void AugmentToEnd(int root, int sign)
    {
        int change = sign * _end.Amount;
        _visits.Edit(_end.Drop).Quantity += change;
        AddToTotals(_end.Drop, None, change);
        schedule.Totals.Delivered += change;
        Retrace(root, _visits[_end.Drop].Trip, change);
    }

    private void Augment(int root, int found, int amount, int sign)
    {
        schedule.SetSpare(found, _visits[found].Quantity + (sign * amount));
        Retrace(root, found, sign * amount);
    }

    /// <summary>
    /// Applies a change to each hop on the path from a trip back to the root, and to the root's spare load.
    /// </summary>
    private void Retrace(int root, int trip, int change)
    {
        schedule.Effort += ShiftEffort.Augmentation;
        schedule.SetSpare(root, _visits[root].Quantity - change);
        for (; trip != root; trip = _visits[_hops[trip].From].Trip)
        {
            (int from, int to, bool isLater, _) = _hops[trip];
            _visits.Edit(from).Quantity += change;
            _visits.Edit(to).Quantity -= change;
            AddToTotals(isLater ? from : to, isLater ? to : from, isLater ? change : -change);
        }
    }

    private void AddToTotals(int from, int until, int change)
    {
        for (int drop = from; drop != until; drop = _visits[drop].Later)
        {
            _visits.Edit(drop).Total += change;
        }
    }

    /// <summary>
    /// A step from one trip's drop to another trip's drop at the same tank, with the most that the path up to it can
    /// carry.
    /// </summary>
    private record struct Hop(int From, int To, bool IsLater, int Amount);
}
