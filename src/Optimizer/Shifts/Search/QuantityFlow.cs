using System.Runtime.CompilerServices;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>Keeps the quantities the best for the drops' times, by augmenting paths from what has changed.</summary>
/// <remarks>
/// Quantities are a flow from trips through drops into tanks, and along each tank to the horizon's end. Only its ends have
/// prices: an overload costs, and what is left in a tank earns. So any path will do, and a breadth-first search finds one.
/// A path goes from trip to trip: one gives a tank more, and another gives the same tank that much less.
/// </remarks>
internal sealed class QuantityFlow(Schedule schedule)
{
    private const int More = 1,
        Less = -1;

    private readonly UndoableList<Visit> _visits = schedule.Visits;

    /// <summary>The drops that a search has passed, and the trips that it has reached, in order.</summary>
    private readonly NumberSet _passed = new(),
        _reached = new();

    /// <summary>By trip, how the search came to it.</summary>
    private Hop[] _hops = [];

    /// <summary>The drop through which the search first came to a tank's end, and how much can pass.</summary>
    private (int Drop, int Amount) _end;

    /// <summary>How many trips one search looks into.</summary>
    private int Reach { get; set; } = ShiftTuning.FlowReach;

    /// <summary>Takes an overload to trips with something to spare, and failing that off what tanks have left at the end.</summary>
    public void Relieve(int trip)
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

    /// <summary>Gives what a trip has to spare to overloaded trips, and then if asked to tanks that have room.</summary>
    public void Spend(int trip, bool onTanks)
    {
        for (bool noneOverloaded = false; _visits[trip].Quantity > 0; )
        {
            noneOverloaded |= schedule.Totals.Overload == 0;
            if (noneOverloaded && !onTanks)
            {
                return;
            }

            if (Search(trip, More, stopsAtEnd: noneOverloaded))
            {
                continue;
            }

            if (_end.Drop == None || !onTanks)
            {
                return;
            }

            AugmentToEnd(trip, More);
            noneOverloaded = true;
        }
    }

    /// <summary>Balances every trip, by longer paths than a move looks for.</summary>
    public void BalanceAll(bool onTanks)
    {
        int reach = Reach;
        Reach = ShiftTuning.FarFlowReach;
        for (int pass = 0; pass < 2; pass++)
        {
            for (int visit = 1; visit < _visits.Extent; visit++)
            {
                if (schedule.IsLoad(visit) && pass == 0)
                {
                    Relieve(visit);
                }
                else if (schedule.IsLoad(visit))
                {
                    Spend(visit, onTanks);
                }
            }
        }

        Reach = reach;
    }

    /// <summary>True if it has found another trip that wants the change, and has made it.</summary>
    /// <param name="root">The trip that is to give more or less.</param>
    /// <param name="sign">Which.</param>
    /// <param name="stopsAtEnd">Whether the first path to a tank's end is enough.</param>
    private bool Search(int root, int sign, bool stopsAtEnd)
    {
        Visit[] visits = _visits.Items;
        _hops = _hops.Length < visits.Length ? new Hop[visits.Length] : _hops;
        _passed.Clear();
        _reached.Clear();
        _reached.Add(root);
        (_hops[root].Amount, _end) = (Math.Abs(visits[root].Quantity), default);
        for (int next = 0; next < _reached.Count && next < Reach; next++)
        {
            int trip = _reached[next];
            for (int drop = visits[trip].NextOfTrip; drop != None; drop = visits[drop].NextOfTrip)
            {
                schedule.Effort += SearchEffort.FlowDrop;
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

    /// <summary>Reaches the trips whose drops can make up for a change in one. Returns any that wants to.</summary>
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

    private void Retrace(int root, int trip, int change)
    {
        schedule.Effort += SearchEffort.Augmentation;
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

    /// <summary>From a drop of one trip to the same tank's drop of another, and how much can come so far.</summary>
    private record struct Hop(int From, int To, bool IsLater, int Amount);
}
