using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// The part of <see cref="TankerRelaxation"/> that is in no site or fleet: the bounds of supplies and shared limits,
/// the sources' tanks, and oil that leaves to arrive after the horizon.
/// </summary>
internal sealed class SourceSubproblem(
    Sailings sailings,
    PriceLayout layout,
    RelaxedLimits limits,
    CargoPrices cargo,
    FleetSubproblem[] fleets
)
{
    private readonly Network _network = sailings.Network;
    private readonly bool[] _buysWithoutLimit =
    [
        .. sailings.Network.Stores.Select(store => BuysWithoutLimit(sailings.Network, store)),
    ];

    // By store.
    private readonly Lane[][] _lifts =
    [
        .. sailings.Network.LiftsFrom.Select(lanes => lanes.Select(lane => sailings.Network.Lanes[lane]).ToArray()),
    ];
    private readonly int[] _longestLead =
    [
        .. sailings.Network.LiftsFrom.Select(lanes =>
            lanes.Select(lane => sailings.Network.Lanes[lane].Lead).DefaultIfEmpty(0).Max()
        ),
    ];

    /// <summary>
    /// Whether no amount limits what can leave a tank. Its oil then has no price below 0, and its late sailings count
    /// as empty ones.
    /// </summary>
    public static bool BuysWithoutLimit(Network network, OilStore store) =>
        store.SpotSign > 0 && Enumerable.Range(0, network.Periods).Any(store.TradesWithoutLimit);

    /// <summary>Returns this share of the dual value, and adds its own to the subgradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] prices, double[] subgradient)
    {
        double value = 0;
        foreach (int source in sailings.Sources)
        {
            OilStore store = _network.Stores[source];
            for (int period = 0, at = layout.Oil(source); period < _network.Periods; period++, at++)
            {
                if (store.HasStock && !layout.PricesLoads(source))
                {
                    value +=
                        Tank(store, period, prices, subgradient)
                        + LateSailings(store, period, subgradient)
                        + Spot(store, period, prices, subgradient);
                }
                else if (store.HasStock || store.Contract is not null)
                {
                    value += LateSailings(store, period, subgradient);
                }
                else if (store.SupplyLimit(period) is < double.PositiveInfinity and double limit)
                {
                    value -= prices[at] * limit;
                    subgradient[at] -= limit;
                }
            }
        }

        foreach (SharedLimit limit in _network.Limits.All)
        {
            double bound = limit.IsMinimum ? limit.Bound : -limits.Shared[limit.Index];
            value += prices[layout.Of(limit)] * bound;
            subgradient[layout.Of(limit)] += bound;
        }

        return value;
    }

    // The priced balance is loaded − pumped in − traded in − given + stock(t) − stock(t − 1) = 0.
    private double Tank(OilStore tank, int period, double[] prices, double[] subgradient)
    {
        int store = tank.Index,
            at = layout.Oil(store) + period;
        bool last = period == _network.Periods - 1;
        double carry = prices[at] - (last ? 0 : prices[at + 1]),
            floor = limits.Floor[store][period],
            top = limits.Top[store][period];
        double holding = tank.HoldingCost + carry,
            backlog = _network.BacklogPrice(store, period) - carry;
        Reserve reserve = _network.Terminal.ReserveOf(store, period);

        // The cost is convex, with kinks at 0 and at the reserve.
        double stock =
            holding < 0 ? top
            : holding < reserve.Price ? Math.Clamp(reserve.Level, floor, top)
            : backlog + reserve.Price < 0 ? floor
            : Math.Clamp(0, floor, top);
        subgradient[at] += stock - _network.OilGiven[store][period];
        if (!last)
        {
            subgradient[at + 1] -= stock;
        }

        return (stock > 0 ? holding * stock : -backlog * stock)
            + reserve.CostAt(stock)
            - (prices[at] * _network.OilGiven[store][period]);
    }

    // The range of ν leaves an unlimited trade no gain.
    private double Spot(OilStore tank, int period, double[] prices, double[] subgradient)
    {
        int at = layout.Oil(tank.Index) + period;
        double net = tank.SpotCost(period) - (tank.SpotSign * prices[at]),
            traded = net < 0 ? tank.SpotLimit(period) : 0;
        subgradient[at] -= tank.SpotSign * traded;
        return net * traded;
    }

    // Sailings that end after the horizon are in no site's subproblem. Where one has a negative price for each unit,
    // the cheapest takes the most that could gain by leaving in this period, in fractions of a tanker if need be.
    private double LateSailings(OilStore source, int period, double[] subgradient)
    {
        double most = _longestLead[source.Index] >= _network.Periods - period ? MostLate(source, period) : 0,
            least = 0;
        Lane? best = null;
        foreach (Lane lane in most > 0 ? _lifts[source.Index] : [])
        {
            if (lane.Lead >= _network.Periods - period)
            {
                int sailing = (lane.Index * _network.Periods) + period;
                double tanker = lane.Chartered
                    ? sailings.Objective[sailing]
                    : fleets[lane.Type].Price(sailing, lane.From, lane.To, period, _network.Periods);
                double perUnit =
                    ((tanker + cargo.PerTanker[cargo.FirstPerTanker(lane) + period]) / lane.Load)
                    + cargo.PerUnit[cargo.FirstPerUnit(lane) + period]
                    + lane.QualityCost;
                (least, best) = perUnit < least ? (perUnit, lane) : (least, best);
            }
        }

        if (best is null)
        {
            return 0;
        }

        cargo.AddUse(best, period, most / best.Load, most, subgradient);
        if (!best.Chartered)
        {
            fleets[best.Type].AddLaden(best, period, most / best.Load, subgradient);
        }

        return least * most;
    }

    // The most oil that could gain by leaving on such sailings. From a contract that is only what counts towards a
    // minimum, because any more costs no less than an empty sailing.
    private double MostLate(OilStore source, int period)
    {
        int store = source.Index;
        if (source.HasStock)
        {
            double opening = period > 0 ? limits.Top[store][period - 1] - limits.Highest[store][period - 1] : 0;
            return _buysWithoutLimit[store]
                ? 0
                : Math.Max(0, opening + limits.Highest[store][period] - limits.Floor[store][period]);
        }

        double owed = 0,
            allowed = double.PositiveInfinity;
        foreach (SharedLimit limit in _network.Limits.OfLift(store, period))
        {
            owed = limit.IsMinimum ? Math.Max(owed, limit.Bound) : owed;
            allowed = limit is { IsMinimum: false, Measure: Measure.Quantity }
                ? Math.Min(allowed, limit.Bound)
                : allowed;
        }

        return Math.Min(owed, allowed);
    }
}
