using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Bound;

/// <summary>A laden sailing at the dual prices.</summary>
/// <param name="Sailing">Its number in <see cref="Sailings"/>.</param>
/// <param name="Tanker">The price of one tanker on it: P, and its use of the shared limits.</param>
/// <param name="Oil">The price of each unit aboard.</param>
/// <param name="Capacity">A full load.</param>
/// <param name="Down">A full load in the grid's cells, rounded down.</param>
/// <param name="Up">The same, rounded up.</param>
internal readonly record struct ArrivalOffer(int Sailing, double Tanker, double Oil, double Capacity, int Down, int Up)
{
    public double Full => Tanker + (Oil * Capacity);
}

/// <summary>The sailings that a site's subproblem chooses from, for one period of arrival at a time.</summary>
/// <remarks>
/// An offer is left out where another of the same full load is no dearer, both empty and full, and so at any load. With
/// full loads only the full price counts.
/// </remarks>
internal sealed class ArrivalOffers
{
    // In place of a tanker type, for a lane whose ships are no part of a fleet.
    private const int Chartered = -1;

    private readonly FleetSubproblem[] _fleets;
    private readonly CargoPrices _cargo;
    private readonly double[] _objective;
    private readonly int _harbour;
    private readonly bool _partial;

    // The lanes that compete for one offer lie side by side.
    private readonly InboundLane[] _inbound;
    private readonly ArrivalOffer[] _offers;

    public ArrivalOffers(Sailings sailings, CargoPrices cargo, FleetSubproblem[] fleets, int site, SiteGrid grid)
    {
        Network network = sailings.Network;
        (_fleets, _cargo, _objective, _harbour, _partial) = (
            fleets,
            cargo,
            sailings.Objective,
            network.Stores[site].Harbour,
            network.Partial
        );
        InboundLane Describe(Lane lane)
        {
            (int down, int up) = grid.Cells(sailings.MostAboard(lane));
            return new InboundLane(
                lane.Index * network.Periods,
                lane.Chartered ? Chartered : lane.Type,
                lane.From,
                lane.Lead,
                cargo.FirstPerUnit(lane),
                cargo.FirstPerTanker(lane),
                lane.QualityCost,
                sailings.MostAboard(lane),
                down,
                up
            );
        }

        IEnumerable<Lane> lanes = network.LiftsTo[site].Select(lane => network.Lanes[lane]);
        _inbound = [.. lanes.OrderBy(lane => (sailings.MostAboard(lane), lane.Type, lane.Source)).Select(Describe)];
        _offers = new ArrivalOffer[_inbound.Length];
        LargestLoad = _inbound.Select(lane => lane.Up).DefaultIfEmpty(0).Max();
    }

    /// <summary>In cells, rounded up.</summary>
    public int LargestLoad { get; }

    public int Count { get; private set; }

    /// <summary>Those of the period last collected.</summary>
    public ReadOnlySpan<ArrivalOffer> Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_offers, 0, Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(double[] prices, int period)
    {
        double berth = _cargo.Berth(prices, _harbour, period);
        (double[] perUnit, double[] perTanker) = (_cargo.PerUnit, _cargo.PerTanker);
        int count = 0,
            firstOfLoad = 0;
        foreach (ref readonly InboundLane lane in _inbound.AsSpan())
        {
            int departure = period - lane.Lead,
                sailing = lane.FirstSailing + departure;
            double tanker =
                departure < 0 ? double.PositiveInfinity
                : lane.Fleet == Chartered ? _objective[sailing]
                : _fleets[lane.Fleet].Price(sailing, lane.From, _harbour, departure, period);
            if (!double.IsFinite(tanker))
            {
                continue;
            }

            var offer = new ArrivalOffer(
                sailing,
                tanker + perTanker[lane.FirstPerTanker + departure] + berth,
                perUnit[lane.FirstPerUnit + departure] + lane.Quality,
                lane.Capacity,
                lane.Down,
                lane.Up
            );
            if (count == 0 || _offers[firstOfLoad].Capacity != lane.Capacity)
            {
                _offers[firstOfLoad = count++] = offer;
            }
            else if (_partial)
            {
                count = KeepUndominated(offer, firstOfLoad, count);
            }
            else if (offer.Full < _offers[firstOfLoad].Full)
            {
                _offers[firstOfLoad] = offer;
            }
        }

        Count = count;
    }

    public void RaiseOilPrice(double rise)
    {
        for (int index = 0; index < Count; index++)
        {
            _offers[index] = _offers[index] with { Oil = _offers[index].Oil + rise };
        }
    }

    /// <summary>
    /// The mean, over the periods with an offer, of the cheapest price of a unit delivered; at least 0.
    /// </summary>
    public double TypicalUnitPrice(double[] prices, int periods)
    {
        double sum = 0;
        int served = 0;
        for (int period = 0; period < periods; period++)
        {
            Collect(prices, period);
            double least = double.PositiveInfinity;
            foreach (ref readonly ArrivalOffer offer in Current)
            {
                least = Math.Min(least, offer.Full / offer.Capacity);
            }

            if (Count > 0)
            {
                sum += least;
                served++;
            }
        }

        return served > 0 ? Math.Max(0, sum / served) : 0;
    }

    /// <summary>
    /// Adds an offer to those of its load, which run from <paramref name="first"/> up to <paramref name="count"/>.
    /// Returns the new count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int KeepUndominated(in ArrivalOffer offer, int first, int count)
    {
        for (int index = first; index < count; index++)
        {
            if (_offers[index].Tanker <= offer.Tanker && _offers[index].Full <= offer.Full)
            {
                return count;
            }
        }

        int kept = first;
        for (int index = first; index < count; index++)
        {
            if (_offers[index].Tanker < offer.Tanker || _offers[index].Full < offer.Full)
            {
                _offers[kept++] = _offers[index];
            }
        }

        _offers[kept] = offer;
        return kept + 1;
    }

    private readonly record struct InboundLane(
        int FirstSailing,
        int Fleet,
        int From,
        int Lead,
        int FirstPerUnit,
        int FirstPerTanker,
        double Quality,
        double Capacity,
        int Down,
        int Up
    );
}
