using System.Runtime.CompilerServices;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Draws moves of a tanker or two at random: add one, drop one, shift one by a period, replace one, or exchange two
/// between sites. They use no prices, so they find gains that the prices miss, and together they reach any schedule.
/// </summary>
internal sealed class SmallMoves(SearchSpace space, LadenSchedule schedule, SplitMix random)
{
    private const int None = -1;

    private readonly double _promisingShare = space.Tuning.PromisingShare;
    private readonly double _exchangeShare = space.Tuning.ExchangeShare;

    // A uniform draw picks the move: drop, shift, replace and add lie in that order.
    private readonly double _dropBelow = space.Tuning.DropShare;
    private readonly double _shiftBelow = space.Tuning.DropShare + space.Tuning.ShiftShare;
    private readonly double _addAbove = 1 - space.Tuning.AddShare;

    /// <summary>
    /// Adds a move on the arrivals at a site near a period to the list, or nothing where the one drawn is impossible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose(int site, int period, List<SailingChange> changes)
    {
        // In the last period, half the moves go to the sailings that arrive after it.
        if (period == space.Periods - 1 && random.Chance(0.5))
        {
            period += 1 + random.Next(DrawLane(site).Lead);
        }

        period = NearestArrival(site, period);
        int old = DrawArriving(site, period);
        if (old != None && random.Chance(_exchangeShare))
        {
            Exchange(old, changes);
            return;
        }

        double draw = random.NextDouble();
        if (draw < _dropBelow)
        {
            Replace(old, None, changes);
        }
        else if (draw < _shiftBelow && old != None)
        {
            Replace(old, Shifted(old, (random.Chance(0.5) ? 1 : -1) * Reach()), changes);
        }
        else
        {
            Replace(draw > _addAbove ? None : old, DrawOpen(site, Near(period)), changes);
        }
    }

    /// <summary>
    /// The nearest period within half a stride in which a site's harbour has an arrival; failing that, the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NearestArrival(int site, int period)
    {
        for (int away = 0; 2 * away <= space.Stride && space.Stride > 1 && period < space.Periods; away++)
        {
            foreach (int near in (ReadOnlySpan<int>)[period - away, period + away])
            {
                if (near < space.Periods && schedule.HasArrivals(space.Network.Stores[site].Harbour, near))
                {
                    return near;
                }
            }
        }

        return period;
    }

    /// <summary>Adds a move that gives a waiting cargo another wait.</summary>
    public void ProposeWait(List<SailingChange> changes)
    {
        int index = random.Next(space.Network.WaitingCargoes.Count),
            now = schedule.Wait(index),
            other = random.Next(space.Network.WaitingCargoes[index].MostWait);
        changes.Add(new SailingChange(space.Sailings.Count + index, (other < now ? other : other + 1) - now));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Replace(int old, int added, List<SailingChange> changes)
    {
        if (old != added && old != None)
        {
            changes.Add(new SailingChange(old, -1));
        }

        if (old != added && added != None)
        {
            changes.Add(new SailingChange(added, 1));
        }
    }

    // Two sites swap tankers, each keeping its own period of arrival or its tanker's period of departure.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int one, List<SailingChange> changes)
    {
        LadenLane first = space.Lanes[one / space.Periods];
        LadenLane[] siblings = space.Outbound[first.Source];
        LadenLane sibling = siblings[random.Next(siblings.Length)];
        int departure = one - first.First,
            other = DrawArriving(sibling.Tank, NearestArrival(sibling.Tank, Near(departure + sibling.Lead)));
        if (other == None || sibling.Tank == first.Tank)
        {
            return;
        }

        LadenLane second = space.Lanes[other / space.Periods];
        int otherDeparture = other - second.First;
        bool keepArrival = random.Chance(0.5);
        int toSecond = CheapestAlike(first, second.Tank, keepArrival ? None : departure, otherDeparture + second.Lead);
        int toFirst = CheapestAlike(second, first.Tank, keepArrival ? None : otherDeparture, departure + first.Lead);
        if (toFirst != None && toSecond != None && toFirst != one)
        {
            changes.AddRange([
                new SailingChange(one, -1),
                new SailingChange(other, -1),
                new SailingChange(toFirst, 1),
                new SailingChange(toSecond, 1),
            ]);
        }
    }

    /// <summary>
    /// The cheapest sailing to a site with a lane's type and source: at the departure, or else at the arrival.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CheapestAlike(in LadenLane model, int site, int departure, int arrival)
    {
        double[] objective = space.Sailings.Objective;
        int found = None;
        foreach (ref readonly LadenLane lane in space.Inbound[site].AsSpan())
        {
            if (lane.Type != model.Type || lane.Source != model.Source || lane.Chartered != model.Chartered)
            {
                continue;
            }

            int sailing = Sailing(lane, departure != None ? departure : arrival - lane.Lead);
            if (sailing != None && (found == None || objective[sailing] < objective[found]))
            {
                found = sailing;
            }
        }

        return found;
    }

    /// <summary>One of the sailings in use that arrive then, each as likely as another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawArriving(int site, int arrival)
    {
        if (!schedule.HasArrivals(space.Network.Stores[site].Harbour, arrival))
        {
            return None;
        }

        int drawn = None,
            seen = 0;
        foreach (ref readonly LadenLane lane in space.Inbound[site].AsSpan())
        {
            int departure = arrival - lane.Lead;
            if (
                departure >= 0
                && departure < space.Periods
                && schedule.Tankers(lane.First + departure) > 0
                && (seen++ == 0 || random.Next(seen) == 0)
            )
            {
                drawn = lane.First + departure;
            }
        }

        return drawn;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Near(int period) => period + ((random.Next(3) - 1) * Reach());

    /// <summary>From 1 to a stride, and mostly little.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Reach() => space.Stride == 1 ? 1 : 1 + random.Next(1 + random.Next(space.Stride));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private LadenLane DrawLane(int site) => space.DrawLane(site, random);

    private int DrawOpen(int site, int arrival)
    {
        if (
            random.Chance(_promisingShare)
            && space.Promising.Draw(site, arrival, random) is not PromisingSailings.None and int promising
        )
        {
            return promising;
        }

        LadenLane lane = DrawLane(site);
        return Sailing(lane, arrival - lane.Lead);
    }

    private int Shifted(int sailing, int periods) =>
        Sailing(space.Lanes[sailing / space.Periods], (sailing % space.Periods) + periods);

    private int Sailing(in LadenLane lane, int departure) =>
        departure >= 0 && departure < space.Periods && space.Sailings.Decides(lane.First + departure)
            ? lane.First + departure
            : None;
}
