using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Bound;

/// <summary>A laden sailing at the dual prices.</summary>
/// <param name="Sailing">Its number in <see cref="Sailings"/>.</param>
/// <param name="Tanker">P, the price of one tanker on it.</param>
/// <param name="Oil">ν, the price of each unit aboard.</param>
/// <param name="Capacity">A full load.</param>
/// <param name="Down">A full load in the grid's cells, rounded down.</param>
/// <param name="Up">The same, rounded up.</param>
internal readonly record struct ArrivalOffer(int Sailing, double Tanker, double Oil, double Capacity, int Down, int Up)
{
    public double Full => Tanker + (Oil * Capacity);
}

/// <summary>The sailings that a site's subproblem chooses from, for one period of arrival at a time.</summary>
/// <remarks>
/// Only the cheapest of each tanker type is kept; with partial loads, of each type and source. The others bring the
/// same loads at a higher price, so leaving them out loses nothing.
/// </remarks>
internal sealed class ArrivalOffers
{
    private readonly FleetSubproblem[] _fleets;
    private readonly int _harbour;
    private readonly bool _partial;

    // The lanes that compete for one offer lie side by side.
    private readonly InboundLane[] _inbound;
    private readonly ArrivalOffer[] _offers;

    public ArrivalOffers(Sailings sailings, PriceLayout layout, FleetSubproblem[] fleets, int harbour, SiteGrid grid)
    {
        Network network = sailings.Network;
        (_fleets, _harbour, _partial) = (fleets, harbour, network.Partial);
        InboundLane Describe(int index)
        {
            Lane lane = network.Lanes[index];
            double capacity = sailings.Capacity[lane.Type];
            (int down, int up) = grid.Cells(capacity);
            int first = index * network.Periods;
            return new InboundLane(first, lane.Type, lane.From, lane.Lead, layout.Oil(lane.From), capacity, down, up);
        }

        IEnumerable<InboundLane> lanes = sailings.LadenTo[harbour].Select(Describe);
        _inbound = [.. lanes.OrderBy(lane => (_partial ? lane.From : 0, lane.Capacity, lane.Type, lane.From))];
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
        int count = 0,
            type = -1,
            from = -1;
        foreach (ref readonly InboundLane lane in _inbound.AsSpan())
        {
            int departure = period - lane.Lead,
                sailing = lane.FirstSailing + departure;
            double tanker =
                departure < 0
                    ? double.PositiveInfinity
                    : _fleets[lane.Type].Price(sailing, lane.From, _harbour, departure, period);
            if (double.IsFinite(tanker))
            {
                double oil = prices[lane.FirstOilPrice + departure];
                var offer = new ArrivalOffer(sailing, tanker, oil, lane.Capacity, lane.Down, lane.Up);
                if (lane.Type != type || (lane.From != from && _partial))
                {
                    _offers[count++] = offer;
                }
                else if (offer.Full < _offers[count - 1].Full)
                {
                    _offers[count - 1] = offer;
                }

                (type, from) = (lane.Type, lane.From);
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

    private readonly record struct InboundLane(
        int FirstSailing,
        int Type,
        int From,
        int Lead,
        int FirstOilPrice,
        double Capacity,
        int Down,
        int Up
    );
}
