using System.Runtime.CompilerServices;

namespace Optimizer.Flows;

/// <summary>
/// Potentials with which an empty flow can start near its optimum, and each node's shortest path to a node whose
/// potential was guessed.
/// </summary>
/// <remarks>
/// Dijkstra's search runs backwards from all guesses at once, and lowers any guess that a path undercuts. So no reduced cost is
/// negative however poor the guesses are, and they change only how long the flow takes to balance.
/// </remarks>
internal sealed class FirstPaths
{
    public const int NoSide = -1;

    /// <param name="graph">The nodes and arcs.</param>
    /// <param name="guesses">For some nodes, the cost of one more unit there.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FirstPaths(FlowGraph graph, IEnumerable<(int Node, double Potential)> guesses)
    {
        double[] potentials = Potentials = new double[graph.Nodes];
        Via = new int[graph.Nodes];
        Array.Fill(potentials, double.PositiveInfinity);
        Array.Fill(Via, NoSide);
        var queue = new PriorityQueue<int, double>();
        foreach ((int node, double potential) in guesses)
        {
            queue.Enqueue(node, potentials[node] = potential);
        }

        queue.Enqueue(FlowGraph.Root, potentials[FlowGraph.Root] = 0);
        while (queue.TryDequeue(out int node, out double potential))
        {
            if (potential > potentials[node])
            {
                continue;
            }

            NearestFirst.Add(node);
            for (int side = graph.First[node]; side < graph.First[node + 1]; side++)
            {
                (int tail, int inward) = (graph.Head[side], graph.Mate[side]);
                if (graph.Capacity[inward] > 0 && potential + graph.Cost[inward] < potentials[tail])
                {
                    Via[tail] = inward;
                    queue.Enqueue(tail, potentials[tail] = potential + graph.Cost[inward]);
                }
            }
        }

        // A node with no path has none to the others either, so any potential that is no lower than theirs will do.
        double root = potentials[FlowGraph.Root],
            highest = potentials[NearestFirst[^1]];
        for (int node = 0; node < potentials.Length; node++)
        {
            potentials[node] = Math.Min(potentials[node], highest) - root;
        }
    }

    /// <summary>By node. The root's is 0.</summary>
    public double[] Potentials { get; }

    /// <summary>By node, the side on which its path begins; <see cref="NoSide"/> where paths end.</summary>
    public int[] Via { get; }

    /// <summary>The nodes that have a path, each after all that lie on it.</summary>
    public List<int> NearestFirst { get; } = [];
}
