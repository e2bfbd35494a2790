using System.Runtime.CompilerServices;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Rotations;

/// <summary>
/// Times the liftings of a rotation one after another. Each loads and discharges as early as a ship, the oil, the room
/// and a berth allow, and no earlier than the liftings before it at the same harbours.
/// </summary>
/// <remarks>
/// An earlier load never fills its source further, and an earlier discharge never empties its tank further. So for a
/// given order these times leave the least shortage, and what remains is traded at the last moment.
/// </remarks>
internal sealed class FleetTimetable(RotationModel model)
{
    private readonly FreeShip[] _ships = [.. model.Ships];
    private readonly LastCall[] _calls = new LastCall[model.Network.Harbours.Length];

    // By store: all that has passed through it.
    private readonly double[] _passed = new double[model.Throughputs.Length];

    /// <summary>The first period that is not planned. A rotation is built over a horizon that grows.</summary>
    public int Horizon { get; private set; }

    /// <summary>
    /// A hash of the state that does not tell ships of a type apart. Where two timetables have the same, all later
    /// liftings have the same times and costs in both.
    /// </summary>
    public ulong Fingerprint { get; private set; }

    public void Restart(int horizon)
    {
        model.Ships.CopyTo(_ships, 0);
        Array.Clear(_calls);
        Array.Clear(_passed);
        (Horizon, Fingerprint) = (horizon, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyFrom(FleetTimetable other)
    {
        other._ships.AsSpan().CopyTo(_ships);
        other._calls.AsSpan().CopyTo(_calls);
        other._passed.AsSpan().CopyTo(_passed);
        (Horizon, Fingerprint) = (other.Horizon, other.Fingerprint);
    }

    /// <summary>
    /// Times and prices the next lifting. False, with nothing changed, where it cannot leave within the horizon.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Add(ref Lifting lifting)
    {
        Trip trip = model.Trips[lifting.Trip];
        Lane lane = trip.Lane;
        BallastLeg[] ballast = model.Ballast[lane.Type][lane.From];
        Span<FreeShip> ships = lane.Chartered
            ? []
            : _ships.AsSpan(model.FirstShip[lane.Type]..model.FirstShip[lane.Type + 1]);
        int departure = lane.Chartered ? 0 : FreeShip.Never;
        foreach (FreeShip ship in ships)
        {
            departure = Math.Min(departure, ship.Period + ballast[ship.Harbour].Periods);
        }

        int discharge = Time(trip, ref departure),
            periods = model.Network.Periods;
        if (departure >= Horizon)
        {
            return false;
        }

        bool late = discharge >= Horizon;
        int wait = discharge - departure - lane.Lead;
        (lifting.Sailing, lifting.Cost) = late
            ? trip.Late[departure + periods - Horizon]
            : new PricedSailing(
                ((lane.Index + wait) * periods) + departure,
                trip.DepartureCosts[departure] + (wait * trip.Demurrage) + ((periods - discharge) * trip.Holding)
            );
        if (double.IsInfinity(lifting.Cost))
        {
            return false;
        }

        // The late sailing may be on another route, with another draught.
        double loaded = late ? model.Network.Lanes[lifting.Sailing / periods].Load : lane.Load;
        lifting.Shortage = Call(lane.From, lane.Source, departure, loaded);
        lifting.Shortage += late ? 0 : Call(lane.To, lane.Tank, discharge, lane.Load);
        if (!lane.Chartered)
        {
            ref FreeShip ship = ref ships[CheapestBy(departure, ships, ballast)];
            lifting.Cost += ballast[ship.Harbour].Cost;
            Move(ref ship, lane.Type, late ? FreeShip.Busy : new FreeShip(lane.To, discharge));
        }

        lifting.Back = late || lane.Chartered ? FreeShip.Never : discharge + ballast[lane.To].Periods;
        (lifting.Period, lifting.Fingerprint) = (departure, Fingerprint);
        return true;
    }

    /// <summary>The cost of the shortage that is left at the horizon, and of where the ships then lie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ClosingCost()
    {
        double cost = 0;
        for (int store = 0; store < _passed.Length; store++)
        {
            Throughput limits = model.Throughputs[store];
            double shortage = limits.Least[Horizon - 1] - _passed[store];
            cost += shortage > TankerRules.Tolerance ? limits.CostOf(shortage, Horizon - 1) : 0;
        }

        for (int type = 0; type < model.Network.Types.Length && model.Network.Terminal.Any; type++)
        {
            foreach (FreeShip ship in _ships.AsSpan(model.FirstShip[type]..model.FirstShip[type + 1]))
            {
                cost += ship.Period < FreeShip.Never ? model.Network.Terminal.OfMoored(ship.Harbour, type) : 0;
            }
        }

        return cost;
    }

    // Any ship that is there in time serves as well as another, so the cheapest goes first. Ties go by the ships'
    // states and not by their places in the list, which the fingerprint does not see.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CheapestBy(int departure, ReadOnlySpan<FreeShip> ships, BallastLeg[] ballast)
    {
        (int cheapest, double least) = (0, double.PositiveInfinity);
        for (int index = 0; index < ships.Length; index++)
        {
            (FreeShip ship, BallastLeg leg) = (ships[index], ballast[ships[index].Harbour]);
            if (
                ship.Period + leg.Periods <= departure
                && (leg.Cost < least || (leg.Cost == least && ship.IsLaterThan(ships[cheapest])))
            )
            {
                (cheapest, least) = (index, leg.Cost);
            }
        }

        return cheapest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Hash(int place, int first, long second) =>
        SplitMix.Mix((((ulong)(uint)place << 32) | (uint)first) + (0x9E3779B97F4A7C15 * (ulong)second));

    /// <summary>
    /// Puts a departure off until the trip can be made, and returns its discharge. Either may be the horizon.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Time(Trip trip, ref int departure)
    {
        Lane lane = trip.Lane;
        while ((departure = Earliest(lane.From, lane.Source, departure, lane.Load)) < Horizon)
        {
            int discharge = Earliest(lane.To, lane.Tank, departure + lane.Lead, lane.Load),
                soonest = double.IsInfinity(trip.DepartureCosts[departure])
                    ? departure + 1
                    : discharge - lane.Lead - trip.MostWait;
            if (soonest <= departure || discharge >= Horizon)
            {
                return discharge;
            }

            departure = soonest;
        }

        return Horizon;
    }

    /// <summary>The first period, from a given one on, in which a harbour can handle a load; at least the horizon if none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Earliest(int harbour, int store, int period, double load)
    {
        LastCall last = _calls[harbour];
        int[] berths = model.Arrivals.Berths[harbour];
        double[] most = model.Throughputs[store].Most;
        double passed = _passed[store] + load - TankerRules.Tolerance;
        period = Math.Max(period, last.Period);
        while (
            period < Horizon
            && (most[period] < passed || berths[period] - (period == last.Period ? last.Tankers : 0) < 1)
        )
        {
            period++;
        }

        return period;
    }

    /// <summary>Handles a load, and returns the cost of the store's shortage until then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Call(int harbour, int store, int period, double load)
    {
        Throughput limits = model.Throughputs[store];
        LastCall last = _calls[harbour],
            next = new(period, 1 + (period == last.Period ? last.Tankers : 0));
        double before = _passed[store],
            shortage = period > 0 ? limits.Least[period - 1] - before : 0,
            after = before + Math.Max(0, shortage) + load;
        (_calls[harbour], _passed[store]) = (next, after);
        Fingerprint += Hash(harbour, next.Period, next.Tankers) - Hash(harbour, last.Period, last.Tankers);
        Fingerprint += Hash(store, -1, BitConverter.DoubleToInt64Bits(after));
        Fingerprint -= Hash(store, -1, BitConverter.DoubleToInt64Bits(before));
        return shortage > TankerRules.Tolerance ? limits.CostOf(shortage, period - 1) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move(ref FreeShip ship, int type, FreeShip to)
    {
        Fingerprint += Hash(~type, to.Period, to.Harbour) - Hash(~type, ship.Period, ship.Harbour);
        ship = to;
    }

    /// <summary>The latest period in which a harbour has handled laden tankers, and how many.</summary>
    private readonly record struct LastCall(int Period, int Tankers);
}
