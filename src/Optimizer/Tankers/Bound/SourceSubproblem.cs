using System.Runtime.CompilerServices;

namespace Optimizer.Tankers.Bound;

/// <summary>
/// The sources' part of <see cref="TankerRelaxation"/>: supply limits, the outlets' tanks, and oil that leaves an
/// outlet to arrive after the horizon.
/// </summary>
internal sealed class SourceSubproblem(
    Sailings sailings,
    PriceLayout layout,
    RelaxedLimits limits,
    FleetSubproblem[] fleets
)
{
    private readonly Network _network = sailings.Network;

    /// <summary>Returns the sources' share of the dual value, and adds theirs to the subgradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] prices, double[] subgradient)
    {
        double value = 0;
        foreach (int source in sailings.Sources)
        {
            for (int period = 0, at = layout.Oil(source); period < _network.Periods; period++, at++)
            {
                if (!_network.IsSupply(source))
                {
                    value +=
                        Tank(source, period, prices, subgradient) + LateSailings(source, period, prices, subgradient);
                }
                else if (_network.SupplyLimit(source, period) is < double.PositiveInfinity and double limit)
                {
                    value -= prices[at] * limit;
                    subgradient[at] -= limit;
                }
            }
        }

        return value;
    }

    // The priced balance is loaded − pumped in − given + stock(t) − stock(t − 1) = 0.
    private double Tank(int outlet, int period, double[] prices, double[] subgradient)
    {
        int at = layout.Oil(outlet) + period;
        bool last = period == _network.Periods - 1;
        double carry = prices[at] - (last ? 0 : prices[at + 1]),
            floor = limits.Floor[outlet][period],
            top = limits.Top[outlet][period];
        double holding = _network.Harbours[outlet].HoldingCost + carry,
            backlog = sailings.BacklogPrice(outlet, period) - carry;
        double stock =
            holding < 0 ? top
            : backlog < 0 ? floor
            : Math.Clamp(0, floor, top);
        subgradient[at] += stock - _network.OilGiven[outlet][period];
        if (!last)
        {
            subgradient[at + 1] -= stock;
        }

        return (stock > 0 ? holding * stock : -backlog * stock) - (prices[at] * _network.OilGiven[outlet][period]);
    }

    // Sailings that end after the horizon are in no site's subproblem. Where one has a negative price for each unit,
    // the cheapest takes the most that could leave the outlet in this period, in fractions of a tanker if need be.
    private double LateSailings(int outlet, int period, double[] prices, double[] subgradient)
    {
        double least = 0;
        Lane? best = null;
        foreach (int index in _network.LanesFrom[outlet])
        {
            Lane lane = _network.Lanes[index];
            if (lane.Laden && lane.Lead >= _network.Periods - period)
            {
                double tanker = fleets[lane.Type]
                    .Price((index * _network.Periods) + period, outlet, lane.To, period, _network.Periods);
                double perUnit = (tanker / sailings.Capacity[lane.Type]) + prices[layout.Oil(outlet) + period];
                (least, best) = perUnit < least ? (perUnit, lane) : (least, best);
            }
        }

        if (best is null)
        {
            return 0;
        }

        double opening = period > 0 ? limits.Top[outlet][period - 1] - limits.Highest[outlet][period - 1] : 0;
        double most = Math.Max(0, opening + limits.Highest[outlet][period] - limits.Floor[outlet][period]);
        subgradient[layout.Oil(outlet) + period] += most;
        fleets[best.Type].AddLaden(best, period, most / sailings.Capacity[best.Type], subgradient);
        return least * most;
    }
}
