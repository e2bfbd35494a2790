using System.Runtime.CompilerServices;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Draws changes of a tanker or two. They need no prices, so they reach what prices hide, and between them they reach
/// any schedule.
/// </summary>
internal sealed class SmallMoves(SearchSpace space, LadenSchedule schedule, SplitMix random)
{
    private const int None = -1;

    private const double ExchangeShare = 0.5;

    /// <summary>
    /// Adds a move on the arrivals at a site near a period to the list, or nothing where the one drawn is impossible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propose(int site, int period, List<SailingChange> changes)
    {
        // In the last period, half the moves go to the sailings that arrive after it.
        period +=
            period == space.Periods - 1 && random.Chance(0.5)
                ? 1 + random.Next(space.Inbound[site][random.Next(space.Inbound[site].Length)].Lead)
                : 0;
        int old = DrawArriving(site, period);
        if (old != None && random.Chance(ExchangeShare))
        {
            Exchange(old, changes);
            return;
        }

        double draw = random.NextDouble();
        int added =
            draw < 0.1 ? None
            : draw < 0.4 && old != None ? Shifted(old, random.Chance(0.5) ? 1 : -1)
            : DrawOpen(site, period + random.Next(3) - 1);
        old = draw > 0.9 ? None : old;
        if (old != added)
        {
            Add(changes, old, -1);
            Add(changes, added, 1);
        }
    }

    private static void Add(List<SailingChange> changes, int sailing, int tankers)
    {
        if (sailing != None)
        {
            changes.Add(new SailingChange(sailing, tankers));
        }
    }

    // Two sites swap tankers, each keeping its own period of arrival or its tanker's period of departure.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int one, List<SailingChange> changes)
    {
        LadenLane first = space.Lanes[one / space.Periods];
        LadenLane[] siblings = space.Outbound[first.From];
        LadenLane sibling = siblings[random.Next(siblings.Length)];
        int departure = one - first.First,
            other = DrawArriving(sibling.To, departure + sibling.Lead + random.Next(3) - 1);
        if (other == None || sibling.To == first.To)
        {
            return;
        }

        LadenLane second = space.Lanes[other / space.Periods];
        int otherDeparture = other - second.First;
        bool keepArrival = random.Chance(0.5);
        int toSecond = Like(first, second.To, keepArrival ? None : departure, otherDeparture + second.Lead);
        int toFirst = Like(second, first.To, keepArrival ? None : otherDeparture, departure + first.Lead);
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
    /// A sailing to a site with the type and source of a model, at a departure or else at an arrival.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Like(in LadenLane model, int site, int departure, int arrival)
    {
        int found = None;
        foreach (ref readonly LadenLane lane in space.Inbound[site].AsSpan())
        {
            int sailing =
                lane.Type == model.Type && lane.From == model.From
                    ? Sailing(lane, departure != None ? departure : arrival - lane.Lead)
                    : None;
            found =
                sailing != None
                && (found == None || space.Sailings.Objective[sailing] < space.Sailings.Objective[found])
                    ? sailing
                    : found;
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawArriving(int site, int arrival)
    {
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

    private int DrawOpen(int site, int arrival)
    {
        LadenLane lane = space.Inbound[site][random.Next(space.Inbound[site].Length)];
        return Sailing(lane, arrival - lane.Lead);
    }

    private int Shifted(int sailing, int periods) =>
        Sailing(space.Lanes[sailing / space.Periods], (sailing % space.Periods) + periods);

    private int Sailing(in LadenLane lane, int departure) =>
        departure >= 0 && departure < space.Periods && space.Sailings.Decides(lane.First + departure)
            ? lane.First + departure
            : None;
}
