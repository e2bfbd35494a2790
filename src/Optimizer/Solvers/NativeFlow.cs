using Google.OrTools.Graph;

namespace Optimizer.Solvers;

/// <summary>A minimum-cost circulation with whole flows and real costs, solved by OR-Tools.</summary>
/// <remarks>
/// The native solver takes whole costs and no lower limits, and reading a flow after a failed solve ends the process.
/// </remarks>
internal sealed class NativeFlow(int nodes)
{
    /// <summary>
    /// The limit on scaled cost · nodes², because the solver multiplies costs by the nodes more than once.
    /// </summary>
    private const double CostRange = 1e17;

    /// <summary>The limit on a scaled cost in a small network.</summary>
    private const double MaxScaledCost = 1e11;

    private readonly List<(int From, int To, double Least, double Most, double Cost)> _arcs = [];

    public int Count => _arcs.Count;

    /// <returns>The arc's index.</returns>
    public int Add(int from, int to, double least, double most, double cost)
    {
        if (!double.IsFinite(cost) || !(least <= most && most < long.MaxValue / 2))
        {
            throw new ArgumentException(
                FormattableString.Invariant($"An arc cannot carry {least} to {most} at a cost of {cost}."),
                nameof(cost)
            );
        }

        _arcs.Add((from, to, least, most, cost));
        return _arcs.Count - 1;
    }

    /// <summary>
    /// Each arc's flow, and a proven lower bound on the cost, slightly below it because costs are rounded down. Null
    /// where there is no solution.
    /// </summary>
    public (double[] Flows, double Bound)? Solve()
    {
        double largest = _arcs.Select(arc => Math.Abs(arc.Cost)).DefaultIfEmpty().Max();
        double scale =
            largest == 0 ? 1 : Math.ScaleB(1, Math.ILogB(Math.Min(MaxScaledCost, CostRange / nodes / nodes) / largest));
        long[] supplies = new long[nodes];
        using var solver = new MinCostFlow(nodes, _arcs.Count);
        foreach ((int from, int to, double least, double most, double cost) in _arcs)
        {
            solver.AddArcWithCapacityAndUnitCost(from, to, (long)(most - least), (long)Math.Floor(cost * scale));
            supplies[from] -= (long)least;
            supplies[to] += (long)least;
        }

        for (int node = 0; node < nodes; node++)
        {
            solver.SetNodeSupply(node, supplies[node]);
        }

        if (solver.Solve() != MinCostFlowBase.Status.OPTIMAL)
        {
            return null;
        }

        double[] flows = [.. _arcs.Select((arc, index) => arc.Least + solver.Flow(index))];
        return (flows, _arcs.Select((arc, index) => flows[index] * Math.Floor(arc.Cost * scale)).Sum() / scale);
    }
}
