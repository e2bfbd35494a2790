using System.Runtime.CompilerServices;

namespace Optimizer.Flows;

/// <summary>What one unit more, and one unit less, at each node of a balanced flow would cost.</summary>
/// <remarks>
/// Where a node's supply just meets its demand the two differ, and a potential is only some price between them. The
/// nodes below <paramref name="markets"/> are taken to trade any amount at their potentials, which keeps every path
/// short.
/// </remarks>
internal sealed class MarginalCosts(FlowGraph graph, int markets)
{
    /// <summary>A label must fall by this share of its cap to count as improved.</summary>
    private const double RelativeTolerance = 1e-9;

    private readonly int[] _queue = new int[graph.Nodes + 1];
    private readonly bool[] _queued = new bool[graph.Nodes];

    /// <summary>The cost of getting rid of a unit, by node.</summary>
    public double[] Giving { get; } = new double[graph.Nodes];

    /// <summary>The cost of getting a unit, by node.</summary>
    public double[] Taking { get; } = new double[graph.Nodes];

    /// <summary>Computes both costs for every node.</summary>
    /// <param name="flow">A balanced flow on the graph.</param>
    /// <param name="most">The most by which a cost may exceed the one that the potential gives.</param>
    public void Update(IncrementalFlow flow, double most)
    {
        FindDistances(flow, Taking, 1, most);
        FindDistances(flow, Giving, -1, most);
    }

    // Label-correcting shortest paths: away from the markets where the sign is 1, and towards them where it is −1.
    // Reduced costs are cut off at zero, because under huge penalties rounding can leave a negative cycle.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindDistances(IncrementalFlow flow, double[] labels, int sign, double most)
    {
        ReadOnlySpan<double> rooms = flow.Rooms,
            potentials = flow.Potentials,
            costs = flow.Costs;
        int[] first = graph.First,
            head = graph.Head,
            mate = graph.Mate,
            queue = _queue;
        bool[] queued = _queued;
        double tolerance = RelativeTolerance * most;
        Array.Fill(labels, most);
        Array.Clear(labels, 0, markets);
        int next = 0,
            end = 0;
        for (; end < markets; end++)
        {
            queue[end] = sign > 0 ? end : markets - 1 - end;
        }

        while (next != end)
        {
            int node = queue[next];
            next = next + 1 == queue.Length ? 0 : next + 1;
            queued[node] = false;
            for (int side = first[node], last = first[node + 1]; side < last; side++)
            {
                int other = head[side];
                double label =
                    labels[node] + double.MaxNative(0, sign * (costs[side] + potentials[other] - potentials[node]));
                if (label + tolerance < labels[other] && rooms[sign > 0 ? side : mate[side]] > 0)
                {
                    labels[other] = label;
                    if (!queued[other])
                    {
                        (queued[other], queue[end]) = (true, other);
                        end = end + 1 == queue.Length ? 0 : end + 1;
                    }
                }
            }
        }

        for (int node = 0; node < labels.Length; node++)
        {
            labels[node] -= sign * potentials[node];
        }
    }
}
