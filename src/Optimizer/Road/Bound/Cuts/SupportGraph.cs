namespace Optimizer.Road.Bound.Cuts;

/// <summary>The edges that a solution drives in a window, searched for sets that too few vehicles enter.</summary>
/// <remarks>
/// A set is grown from each customer in turn, always by the customer that leaves it shortest of vehicles. That may miss
/// a set, which only weakens the bound.
/// </remarks>
internal sealed class SupportGraph
{
    // Less than this is the simplex method's rounding.
    private const double Zero = 1e-6;

    private readonly CuttingPlaneTuning _tuning = CuttingPlaneTuning.Default;

    // By customer, summed over the window.
    private readonly double[] _stops;
    private readonly List<(int Other, double Legs)>[] _neighbours;

    public SupportGraph(EdgeRelaxation relaxation, Window window, EdgeSolution solution)
    {
        double StopsAt(int customer) =>
            window.Periods.Sum(period => solution.Values[relaxation.Stops[relaxation.Cell(customer, period)]]);

        _stops = [.. Enumerable.Range(0, relaxation.Customers).Select(StopsAt)];
        _neighbours = [.. _stops.Select(_ => new List<(int, double)>())];
        foreach ((Edge edge, double legs) in solution.Driven.Where(each => window.Contains(each.Edge.Period)))
        {
            _neighbours[edge.One].Add((edge.Other, legs));
            _neighbours[edge.Other].Add((edge.One, legs));
        }
    }

    /// <summary>How many vehicles must enter a set, given its first customer and the sum of its loads.</summary>
    public delegate double Requirement(int first, double load);

    /// <summary>The customers looked at so far.</summary>
    public long Operations { get; private set; }

    /// <summary>
    /// Sets that differ from each other, the most promising first. Each begins with the customer it grew from.
    /// </summary>
    /// <param name="loads">By customer, in vehicle loads.</param>
    /// <param name="required">What a set needs.</param>
    /// <param name="most">How many sets to return at most.</param>
    public List<int[]> ShortSets(double[] loads, Requirement required, int most)
    {
        bool Alike(int[] one, int[] other) =>
            one.Intersect(other).Count() >= _tuning.MaxOverlap * Math.Max(one.Length, other.Length);

        List<int[]> chosen = [];
        IEnumerable<int[]> ranked = Enumerable
            .Range(0, _stops.Length)
            .Where(first => required(first, loads[first]) > Zero)
            .Select(first => Grow(first, loads, required))
            .Where(grown => grown.Set.Length > 0)
            .OrderByDescending(grown => grown.Depth)
            .Select(grown => grown.Set);
        foreach (int[] set in ranked)
        {
            if (chosen.Count < most && !chosen.Exists(other => Alike(set, other)))
            {
                chosen.Add(set);
            }
        }

        return chosen;
    }

    /// <summary>
    /// The set on the way with the greatest depth: violation / √size, which is about how far its cut lies from the
    /// solution. It is empty where none is short of vehicles.
    /// </summary>
    private (int[] Set, double Depth) Grow(int first, double[] loads, Requirement required)
    {
        // By customer: its legs to the set. Entries into a set are its stops less the legs within it.
        double[] joined = new double[_stops.Length];
        bool[] inside = new bool[_stops.Length];
        List<int> order = [];
        (double entries, double load, double bestDepth, int bestSize) = (0, 0, 0, 0);
        for (int next = first; next >= 0; next = BestToAdd(loads, joined, inside))
        {
            order.Add(next);
            inside[next] = true;
            entries += _stops[next] - joined[next];
            load += loads[next];
            double violation = required(first, load) - entries;
            double depth = violation / Math.Sqrt(order.Count);
            if (violation > _tuning.MinViolation && depth > bestDepth)
            {
                (bestDepth, bestSize) = (depth, order.Count);
            }

            foreach ((int other, double legs) in _neighbours[next])
            {
                joined[other] += legs;
            }
        }

        Operations += order.Count * _stops.Length;
        return ([.. order.Take(bestSize)], bestDepth);
    }

    /// <summary>
    /// The customer that adds the fewest entries net of its load; -1 if none has a load or a leg to the set.
    /// </summary>
    private int BestToAdd(double[] loads, double[] joined, bool[] inside)
    {
        (double least, int best) = (double.PositiveInfinity, -1);
        for (int customer = 0; customer < _stops.Length; customer++)
        {
            double rise = _stops[customer] - joined[customer] - loads[customer];
            if (rise < least && !inside[customer] && joined[customer] + loads[customer] > Zero)
            {
                (least, best) = (rise, customer);
            }
        }

        return best;
    }
}
