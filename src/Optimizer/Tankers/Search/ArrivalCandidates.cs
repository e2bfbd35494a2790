using System.Runtime.CompilerServices;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Search;

/// <summary>One tanker on a sailing, with its <paramref name="Price"/> and that of each unit of oil aboard.</summary>
internal readonly record struct PricedTanker(int Sailing, double Price, double Oil, double Capacity, double Load)
{
    /// <summary>
    /// It differs from <see cref="Lagrangian.StageChain.Nothing"/>, so that dropping a tanker is reported.
    /// </summary>
    public const int NoSailing = -2;

    /// <summary>What a free berth holds.</summary>
    public static PricedTanker None => new(NoSailing, 0, 0, 0, 0);

    public double Cost => Price + (Oil * Load);
}

/// <summary>
/// For one site and period at a time: the tankers that arrive now and may go, and those that may come.
/// </summary>
internal sealed class ArrivalCandidates(
    SearchSpace space,
    LadenSchedule schedule,
    BlendedPrices prices,
    SplitMix random
)
{
    private readonly bool _partial = space.Network.Partial;
    private readonly PricedTanker[] _scheduled = new PricedTanker[space.Tuning.MostReplaced];
    private readonly PricedTanker[] _offers = new PricedTanker[space.Inbound.Max(lanes => lanes.Length)];
    private int _scheduledCount;
    private int _offerCount;

    /// <summary>
    /// A random sample of the tankers that arrive now. One with room to spare, if any has, is the last.
    /// </summary>
    public ReadOnlySpan<PricedTanker> Scheduled
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_scheduled, 0, _scheduledCount);
    }

    /// <summary>
    /// The cheapest that could arrive of each type and load; with partial loads, from each harbour too.
    /// </summary>
    public ReadOnlySpan<PricedTanker> Offers
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_offers, 0, _offerCount);
    }

    /// <param name="site">The site.</param>
    /// <param name="period">The period of arrival.</param>
    /// <param name="noise">The spread of random errors in the offers' prices, in typical costs of a trip.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(int site, int period, double noise)
    {
        _scheduledCount = _offerCount = 0;
        int most = _scheduled.Length,
            type = -1,
            from = -1,
            seen = 0,
            spareArc = OilGraph.None;

        // Of many lengths of wait, one is offered at a time.
        LadenLane[][] byWait = space.InboundByWait[site];
        int wait = byWait.Length > 1 ? 1 + random.Next(byWait.Length) : 1;
        bool isBusy = schedule.HasArrivals(space.Network.Stores[site].Harbour, period);
        foreach (ref readonly LadenLane lane in (isBusy ? space.Inbound[site] : byWait[wait - 1]).AsSpan())
        {
            int departure = period - lane.Lead,
                sailing = lane.First + departure;
            if (
                departure < 0
                || (lane.Wait != 0 && lane.Wait != wait && schedule.Tankers(sailing) == 0)
                || !space.IsOpen(sailing)
            )
            {
                continue;
            }

            double oil = prices.Oil(lane, departure);
            for (int tanker = Math.Min(schedule.Tankers(sailing), most - 1); tanker > 0; tanker--)
            {
                // All the unused room of a load arc counts as its first tanker's.
                double load = lane.Capacity;
                int arc = _partial ? space.Oil.LoadArc[sailing] : spareArc;
                if (arc != spareArc && schedule.Oil.Room(arc) > space.OilTolerance)
                {
                    spareArc = arc;
                    load = Math.Max(0, load - schedule.Oil.Room(arc));
                }

                // Reservoir sampling.
                seen++;
                int slot = seen <= most ? seen - 1 : random.Next(seen);
                if (slot < most)
                {
                    _scheduled[slot] = new PricedTanker(
                        sailing,
                        prices.Dropping(lane, departure),
                        oil,
                        lane.Capacity,
                        load
                    );
                }
            }

            double error = noise * space.Sailings.TripCost[lane.Type] * (random.NextDouble() - 0.5);
            var offer = new PricedTanker(
                sailing,
                prices.Adding(lane, departure) + error,
                oil,
                lane.Capacity,
                lane.Capacity
            );
            if (
                lane.Type != type
                || (lane.From != from && _partial)
                || lane.Capacity != _offers[_offerCount - 1].Capacity
            )
            {
                _offers[_offerCount++] = offer;
            }
            else if (offer.Cost < _offers[_offerCount - 1].Cost)
            {
                _offers[_offerCount - 1] = offer;
            }

            (type, from) = (lane.Type, lane.From);
        }

        _scheduledCount = Math.Min(seen, most);
        for (int index = 0, last = _scheduledCount - 1; index < last; index++)
        {
            if (_scheduled[index].Load < _scheduled[index].Capacity)
            {
                (_scheduled[index], _scheduled[last]) = (_scheduled[last], _scheduled[index]);
            }
        }
    }

    /// <summary>
    /// Moves a scheduled tanker drawn at random to the front, and withdraws the offer of its sailing.
    /// </summary>
    public void BanOne()
    {
        int drawn = random.Next(_scheduledCount);
        (_scheduled[0], _scheduled[drawn]) = (_scheduled[drawn], _scheduled[0]);
        for (int index = _offerCount - 1; index >= 0; index--)
        {
            if (_offers[index].Sailing == _scheduled[0].Sailing)
            {
                _offers[index] = _offers[--_offerCount];
            }
        }
    }

    /// <summary>
    /// A full tanker, with no price, on a lane drawn at random; null where that lane cannot deliver then.
    /// </summary>
    public PricedTanker? Draw(int site, int period)
    {
        int promising = random.Chance(space.Tuning.PromisingShare)
            ? space.Promising.Draw(site, period, random)
            : PromisingSailings.None;
        LadenLane lane =
            promising == PromisingSailings.None ? space.DrawLane(site, random) : space.Lanes[promising / space.Periods];
        return period >= lane.Lead && space.IsOpen(lane.First + period - lane.Lead)
            ? new PricedTanker(lane.First + period - lane.Lead, 0, 0, lane.Capacity, lane.Capacity)
            : null;
    }
}
