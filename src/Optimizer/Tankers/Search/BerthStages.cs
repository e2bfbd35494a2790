using System.Runtime.CompilerServices;
using Optimizer.Lagrangian;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Adds one period's arrivals to the programme of a <see cref="SiteReoptimiser"/>. Each stage is a berth, whose tanker
/// stays, goes or is replaced, or which is free and may be filled.
/// </summary>
internal sealed class BerthStages(
    SearchSpace space,
    LadenSchedule schedule,
    BlendedPrices prices,
    SplitMix random,
    StageChain chain
)
{
    private readonly ArrivalCandidates _candidates = new(space, schedule, prices, random);
    private readonly bool _partial = space.Network.Partial;
    private readonly int _mostAdded = space.Tuning.MostAdded;
    private readonly int _mostDetour = space.Tuning.MostDetourInLoads;

    /// <param name="grid">The site's states.</param>
    /// <param name="site">The site.</param>
    /// <param name="period">The period of arrival.</param>
    /// <param name="low">The lowest state worth keeping after the last berth.</param>
    /// <param name="high">The highest.</param>
    /// <param name="perturbed">Whether one tanker must go, or else one drawn at random must come.</param>
    /// <param name="noise">The spread of random errors in the prices, in typical costs of a trip.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(StockChangeGrid grid, int site, int period, int low, int high, bool perturbed, double noise)
    {
        _candidates.Collect(site, period, noise);
        ReadOnlySpan<PricedTanker> scheduled = _candidates.Scheduled;
        int free = Math.Min(_mostAdded, schedule.FreeBerths(space.Network.Stores[site].Harbour, period)),
            first = 0;
        bool firstMustGo = perturbed && scheduled.Length > 0 && random.Chance(0.5);
        if (firstMustGo)
        {
            _candidates.BanOne();
        }
        else if (perturbed && _candidates.Draw(site, period) is { } forced && (free > 0 || scheduled.Length > 0))
        {
            PricedTanker old = PricedTanker.None;
            if (free > 0)
            {
                free--;
            }
            else
            {
                (old, first) = (scheduled[0], 1);
            }

            chain.Offer(grid.Cells(forced.Capacity - old.Load), 0, forced.Sailing);
            chain.TakeOne(int.MinValue, int.MaxValue, old.Sailing);
        }

        // With partial loads one berth takes any quantity: that of a tanker with room to spare, or else the last.
        int berths = scheduled.Length + (_candidates.Offers.IsEmpty ? 0 : free),
            flexible = Math.Min(berths - 1, Math.Max(first, scheduled.Length - 1));
        for (int berth = first; berth < berths; berth++)
        {
            PricedTanker old = berth < scheduled.Length ? scheduled[berth] : PricedTanker.None;
            OfferBerth(grid, old, mayStay: !(firstMustGo && berth == 0), anyLoad: _partial && berth == flexible);

            // A state outside the range is kept while the later berths could bring it back.
            int mayGo = Math.Min(_mostDetour, Math.Max(0, scheduled.Length - berth - 1)),
                mayCome = Math.Min(_mostDetour, berths - berth - 1);
            chain.TakeOne(low - (mayCome * grid.LargestLoad), high + (mayGo * grid.LargestLoad), old.Sailing);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferBerth(StockChangeGrid grid, in PricedTanker old, bool mayStay, bool anyLoad)
    {
        if (mayStay)
        {
            chain.Offer(0, 0);
        }

        if (old.Sailing != PricedTanker.NoSailing)
        {
            chain.Offer(grid.Cells(-old.Load), -old.Cost, PricedTanker.NoSailing);
            if (anyLoad && mayStay)
            {
                OfferAnyLoad(grid, old, old, StageChain.Nothing);
            }
        }

        foreach (ref readonly PricedTanker offer in _candidates.Offers)
        {
            if (offer.Sailing == old.Sailing)
            {
                continue;
            }

            if (anyLoad)
            {
                OfferAnyLoad(grid, offer, old, offer.Sailing);
            }
            else
            {
                chain.Offer(grid.Cells(offer.Capacity - old.Load), offer.Cost - old.Cost, offer.Sailing);
            }
        }
    }

    /// <summary>Offers a tanker in place of the old one, with any load from none to its capacity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferAnyLoad(StockChangeGrid grid, in PricedTanker tanker, in PricedTanker old, int tag)
    {
        int least = grid.Cells(-old.Load),
            most = grid.Cells(tanker.Capacity - old.Load);
        double slope = tanker.Oil / grid.CellsPerUnit,
            costEmpty = tanker.Price + (tanker.Oil * old.Load) + (least * slope) - old.Cost;
        chain.Offer(new Choice(least, costEmpty, tag, 0, most - least, slope));
    }
}
