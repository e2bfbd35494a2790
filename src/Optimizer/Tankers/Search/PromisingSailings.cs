using System.Runtime.CompilerServices;
using Optimizer.Solvers;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>Draws sailings that the multipliers favour, for the moves that bring a tank a new tanker.</summary>
/// <remarks>
/// Most of a tank's lanes are far too dear to be in any good plan. Each size of load is as likely as another, and within a
/// size a sailing's chance falls as exp(−(its price − the least) / spread).
/// </remarks>
internal sealed class PromisingSailings
{
    public const int None = -1;

    // A sailing that is less likely than this, beside the cheapest of its size, is left out.
    private const double LeastWeight = 0.02;

    private readonly int _periods;

    // At [store * periods + period of arrival]: where its sailings begin in the lists.
    private readonly int[] _first;
    private readonly List<int> _sailings = [];

    // The running sum of their weights, for each tank and period.
    private readonly List<double> _weights = [];

    public PromisingSailings(SearchSpace space, DualPrices prices)
    {
        _periods = space.Periods;
        _first = new int[(space.Inbound.Length * _periods) + 1];
        double spread = space.Tuning.PromisingSpread * space.Sailings.TripCost.DefaultIfEmpty(1).Average();
        foreach ((int site, LadenLane[] lanes) in space.Inbound.Index())
        {
            LadenLane[][] sizes = [.. lanes.GroupBy(lane => lane.Capacity).Select(size => size.ToArray())];
            for (int arrival = 0; arrival < _periods; arrival++)
            {
                int cell = (site * _periods) + arrival;
                foreach (LadenLane[] size in sizes)
                {
                    Add(size, arrival, prices, spread, _sailings.Count > _first[cell] ? _weights[^1] : 0);
                }

                _first[cell + 1] = _sailings.Count;
            }
        }
    }

    /// <summary><see cref="None"/> where none arrives then, as outside the horizon.</summary>
    public int Draw(int site, int arrival, SplitMix random)
    {
        int cell = (site * _periods) + arrival;
        if (arrival < 0 || arrival >= _periods || _first[cell] == _first[cell + 1])
        {
            return None;
        }

        int drawn = _first[cell],
            last = _first[cell + 1] - 1;
        for (double weight = random.NextDouble() * _weights[last]; drawn < last && _weights[drawn] < weight; )
        {
            drawn++;
        }

        return _sailings[drawn];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(LadenLane[] lanes, int arrival, DualPrices prices, double spread, double sum)
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly LadenLane lane in lanes.AsSpan())
        {
            least = lane.Lead <= arrival ? Math.Min(least, prices.Laden(lane.First + arrival - lane.Lead)) : least;
        }

        (int first, double total) = (_sailings.Count, 0);
        foreach (ref readonly LadenLane lane in lanes.AsSpan())
        {
            int sailing = lane.First + arrival - lane.Lead;
            if (
                lane.Lead <= arrival
                && Math.Exp((least - prices.Laden(sailing)) / spread) is >= LeastWeight and double weight
            )
            {
                _sailings.Add(sailing);
                _weights.Add(total += weight);
            }
        }

        for (int index = first; index < _weights.Count; index++)
        {
            _weights[index] = sum + (_weights[index] / total);
        }
    }
}
