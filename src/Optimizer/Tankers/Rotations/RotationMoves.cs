using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Rotations;

/// <summary>Draws changes to the head of a list of liftings.</summary>
internal sealed class RotationMoves(RotationModel model, RotationTuning tuning, SplitMix random)
{
    /// <summary>The result of a draw that is impossible, or would change nothing.</summary>
    public const int None = -1;

    // Each is drawn as often as it is listed.
    private static readonly Move[] Mix =
    [
        Move.Insert,
        Move.Remove,
        Move.NewTank,
        Move.NewTank,
        Move.NewCarrier,
        Move.NewCarrierLater,
        Move.SwapTanks,
        Move.SwapTanks,
        Move.SwapTanks,
        Move.SwapCarriers,
        Move.SwapCarriers,
        Move.SwapCarriers,
        Move.SwapPlaces,
        Move.SwapPlaces,
        Move.PutOff,
        Move.PutOff,
        Move.BringForward,
        Move.BringForward,
        Move.SwapCarriersOfTank,
        Move.SwapTanksOfCarrier,
        Move.CycleTanks,
        Move.CycleCarriers,
    ];

    private readonly int[][] _byTank = Alike(model, trip => trip.Lane.Tank);
    private readonly int[][] _byCarrier = Alike(model, trip => trip.Carrier);

    private enum Move
    {
        Insert,
        Remove,
        NewTank,
        NewCarrier,
        NewCarrierLater,
        SwapTanks,
        SwapCarriers,
        SwapPlaces,
        PutOff,
        BringForward,
        SwapCarriersOfTank,
        SwapTanksOfCarrier,
        CycleTanks,
        CycleCarriers,
    }

    /// <summary>Fills the list with new liftings, and returns how many of the first ones they replace, or <see cref="None"/>.</summary>
    /// <param name="rest">The rotation from the place of the move on.</param>
    /// <param name="reach">How many places apart two liftings of the move lie at most.</param>
    /// <param name="changed">The list.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Draw(ReadOnlySpan<Lifting> rest, int reach, List<Lifting> changed)
    {
        changed.Clear();
        if (!rest.IsEmpty && random.Chance(tuning.ExchangeShare))
        {
            return ExchangeShips(rest, Near(reach), changed);
        }

        Move move = rest.IsEmpty ? Move.Insert : Mix[random.Next(Mix.Length)];
        if (move == Move.Insert)
        {
            changed.Add(new Lifting(random.Next(model.Trips.Length)));
            return 0;
        }

        int near = Near(reach);
        int last = move switch
        {
            Move.Remove or Move.NewTank or Move.NewCarrier => 0,
            Move.SwapCarriersOfTank or Move.SwapTanksOfCarrier => NextAlike(rest, move == Move.SwapCarriersOfTank),
            Move.CycleTanks or Move.CycleCarriers => near + Near(reach),
            _ => near,
        };
        if (last >= rest.Length)
        {
            return None;
        }

        changed.AddRange(move == Move.Remove ? [] : rest[..(last + 1)]);
        return Make(move, CollectionsMarshal.AsSpan(changed), near) ? last + 1 : None;
    }

    /// <summary>By trip: all trips with the same key.</summary>
    private static int[][] Alike(RotationModel model, Func<Trip, int> key)
    {
        Dictionary<int, int[]> groups = Enumerable
            .Range(0, model.Trips.Length)
            .GroupBy(trip => key(model.Trips[trip]))
            .ToDictionary(group => group.Key, group => group.ToArray());
        return [.. model.Trips.Select(trip => groups[key(trip)])];
    }

    private static bool PutOff(Span<Lifting> liftings)
    {
        Lifting first = liftings[0];
        liftings[1..].CopyTo(liftings);
        liftings[^1] = first;
        return true;
    }

    private static bool BringForward(Span<Lifting> liftings)
    {
        Lifting last = liftings[^1];
        liftings[..^1].CopyTo(liftings[1..]);
        liftings[0] = last;
        return true;
    }

    private static bool SwapPlaces(ref Lifting one, ref Lifting other)
    {
        (one, other) = (other, one);
        return one.Trip != other.Trip;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Make(Move move, Span<Lifting> liftings, int middle) =>
        move switch
        {
            Move.NewTank => Redraw(ref liftings[0], _byCarrier),
            Move.NewCarrier => Redraw(ref liftings[0], _byTank),
            Move.NewCarrierLater => Redraw(ref liftings[0], _byTank) && PutOff(liftings),
            Move.SwapTanks or Move.SwapTanksOfCarrier => Swap(ref liftings[0], ref liftings[^1], tanks: true),
            Move.SwapCarriers or Move.SwapCarriersOfTank => Swap(ref liftings[0], ref liftings[^1], tanks: false),
            Move.SwapPlaces => SwapPlaces(ref liftings[0], ref liftings[^1]),
            Move.PutOff => PutOff(liftings),
            Move.BringForward => BringForward(liftings),
            Move.CycleTanks or Move.CycleCarriers => Cycle(liftings, middle, tanks: move == Move.CycleTanks),
            _ => true,
        };

    /// <summary>From 1 to the reach, and mostly little.</summary>
    private int Near(int reach) => 1 + random.Next(1 + random.Next(reach));

    /// <summary>
    /// Two ships swap their liftings, or just their tanks, and then each takes over the other's later voyages. Each
    /// comes back about when the other would have, so the rest of the rotation still finds its ships in time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ExchangeShips(ReadOnlySpan<Lifting> rest, int second, List<Lifting> changed)
    {
        if (second >= rest.Length || _byCarrier[rest[0].Trip] == _byCarrier[rest[second].Trip])
        {
            return None;
        }

        changed.AddRange(rest[..(second + 1)]);
        Span<Lifting> pair = CollectionsMarshal.AsSpan(changed);
        bool possible = Swap(ref pair[0], ref pair[second], tanks: random.Next(3) == 0);
        for (int one = 0, other = second; possible && Math.Min(one, other) < rest.Length; )
        {
            (one, other) = (NextOfShip(rest, one), NextOfShip(rest, other));
            possible = HandOver(rest, one, rest[second].Trip, changed) && HandOver(rest, other, rest[0].Trip, changed);
            if (!random.Chance(tuning.ExchangeGoesOn))
            {
                break;
            }
        }

        return possible ? changed.Count : None;
    }

    /// <summary>The place of the first lifting that a lifting's ship is back in time for; the end if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextOfShip(ReadOnlySpan<Lifting> rest, int place)
    {
        if (place == rest.Length || rest[place].Back >= FreeShip.Never)
        {
            return rest.Length;
        }

        (int back, int[] carrier) = (rest[place].Back, _byCarrier[rest[place].Trip]);
        do
        {
            place++;
        } while (place < rest.Length && (rest[place].Period < back || _byCarrier[rest[place].Trip] != carrier));
        return place;
    }

    /// <summary>Gives the lifting at a place, if there is one, the carrier of a trip. False where that cannot make it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HandOver(ReadOnlySpan<Lifting> rest, int place, int trip, List<Lifting> changed)
    {
        if (place == rest.Length)
        {
            return true;
        }

        changed.AddRange(rest[changed.Count..Math.Max(changed.Count, place + 1)]);
        changed[place] = new Lifting(model.WithCarrierOf(rest[place].Trip, trip));
        return changed[place].Trip != RotationModel.NoTrip;
    }

    /// <summary>The place of the next lifting with the first one's tank, or else its carrier.</summary>
    private int NextAlike(ReadOnlySpan<Lifting> rest, bool sameTank)
    {
        int[][] groups = sameTank ? _byTank : _byCarrier;
        int place = 1;
        while (place < rest.Length && groups[rest[place].Trip] != groups[rest[0].Trip])
        {
            place++;
        }

        return place;
    }

    private bool Redraw(ref Lifting lifting, int[][] groups)
    {
        int before = lifting.Trip;
        lifting.Trip = groups[before][random.Next(groups[before].Length)];
        return lifting.Trip != before;
    }

    private bool Cycle(Span<Lifting> liftings, int middle, bool tanks)
    {
        (int second, int third) = random.Chance(0.5) ? (middle, liftings.Length - 1) : (liftings.Length - 1, middle);
        return Swap(ref liftings[0], ref liftings[second], tanks) && Swap(ref liftings[0], ref liftings[third], tanks);
    }

    private bool Swap(ref Lifting one, ref Lifting other, bool tanks)
    {
        (int first, int second) = (one.Trip, other.Trip);
        (one.Trip, other.Trip) = tanks
            ? (model.WithTankOf(first, second), model.WithTankOf(second, first))
            : (model.WithCarrierOf(first, second), model.WithCarrierOf(second, first));
        return one.Trip != first && one.Trip != RotationModel.NoTrip && other.Trip != RotationModel.NoTrip;
    }
}
