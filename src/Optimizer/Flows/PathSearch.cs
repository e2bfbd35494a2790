using System.Runtime.CompilerServices;

namespace Optimizer.Flows;

/// <summary>
/// Dijkstra's search on reduced costs, from a node with excess to the nearest deficit, or backwards from a deficit.
/// </summary>
/// <remarks>
/// The root ends any search and is never passed through, which keeps the search for a local change local.
/// Most reduced costs near an optimum are zero; nodes at the current distance skip the heap.
/// </remarks>
internal sealed class PathSearch(
    FlowGraph graph,
    double[] state,
    int room,
    int cost,
    int excess,
    int potential,
    double tolerance
)
{
    /// <summary>A reduced cost below this share of the potential is rounding error, and counts as 0.</summary>
    private const double RelativeTolerance = 1e-13;

    private readonly Label[] _labels = new Label[graph.Nodes];
    private readonly int[] _settled = new int[graph.Nodes];

    // Nodes at the current distance, first in first out. Trunk nodes are settled before the rest.
    private readonly int[] _trunkQueue = new int[graph.TrunkNodes];
    private readonly int[] _restQueue = new int[graph.Nodes];
    private HeapEntry[] _heap = new HeapEntry[64];
    private int _heapCount;
    private int _settledCount;
    private int _round;

    /// <summary>The nodes whose distance the last search made final, without the one that it ended at.</summary>
    public ReadOnlySpan<int> Settled => _settled.AsSpan(0, _settledCount);

    public double Distance(int node) => _labels[node].Distance;

    /// <summary>The side, pointing away from the start, by which a node was reached.</summary>
    public int Via(int node) => _labels[node].Via;

    /// <summary>
    /// The nearest node whose excess has the other sign, or the root; −1 where none lies within the radius.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(int start, int sign, double radius)
    {
        int[] first = graph.First,
            head = graph.Head,
            mate = graph.Mate;
        double[] values = state;
        Label[] labels = _labels;
        int round = NextRound(),
            end = -1,
            trunkIn = 0,
            trunkOut = 0,
            restIn = 0,
            restOut = 0;
        int rooms = room,
            costs = cost,
            potentials = potential,
            trunkNodes = graph.TrunkNodes;
        double current = 0,
            negligible = tolerance;
        _settledCount = _heapCount = 0;
        labels[start] = new Label(0, -1, round);
        for (int node = start; node >= 0; )
        {
            _settled[_settledCount++] = node;
            double own = values[potentials + node];
            for (int side = first[node], last = first[node + 1]; side < last; side++)
            {
                if (values[rooms + (sign > 0 ? side : mate[side])] <= negligible)
                {
                    continue;
                }

                int next = head[side];
                double reduced = sign * (values[costs + side] + values[potentials + next] - own);
                double distance = reduced > RelativeTolerance * Math.Abs(own) ? current + reduced : current;
                ref Label label = ref labels[next];
                if (distance > radius || (label.Round == round && label.Distance <= distance))
                {
                    continue;
                }

                label = new Label(distance, side, round);
                if (next == FlowGraph.Root || sign * values[excess + next] < -negligible)
                {
                    (end, radius) = (next, distance);
                    if (distance == current)
                    {
                        return end;
                    }
                }
                else if (distance > current)
                {
                    Push(distance, next);
                }
                else if (next < trunkNodes)
                {
                    _trunkQueue[trunkIn++] = next;
                }
                else
                {
                    _restQueue[restIn++] = next;
                }
            }

            if (trunkOut < trunkIn)
            {
                node = _trunkQueue[trunkOut++];
            }
            else if (restOut < restIn)
            {
                node = _restQueue[restOut++];
            }
            else
            {
                node = PopNearest(radius, ref current);
            }
        }

        return end;
    }

    /// <summary>A label is valid only in the round that wrote it, so no search has to clear the labels.</summary>
    private int NextRound()
    {
        if (_round == int.MaxValue)
        {
            Array.Clear(_labels);
            _round = 0;
        }

        return ++_round;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(double distance, int node)
    {
        if (_heapCount == _heap.Length)
        {
            Array.Resize(ref _heap, 2 * _heapCount);
        }

        HeapEntry[] heap = _heap;
        int at = _heapCount++;
        for (; at > 0 && heap[(at - 1) >> 1].Distance > distance; at = (at - 1) >> 1)
        {
            heap[at] = heap[(at - 1) >> 1];
        }

        heap[at] = new HeapEntry(distance, node);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int PopNearest(double radius, ref double current)
    {
        HeapEntry[] heap = _heap;
        while (_heapCount > 0 && heap[0].Distance < radius)
        {
            HeapEntry top = heap[0],
                moved = heap[--_heapCount];
            int at = 0;
            for (int child = 1; child < _heapCount; at = child, child = (2 * at) + 1)
            {
                child += child + 1 < _heapCount && heap[child + 1].Distance < heap[child].Distance ? 1 : 0;
                if (heap[child].Distance >= moved.Distance)
                {
                    break;
                }

                heap[at] = heap[child];
            }

            heap[at] = moved;
            if (top.Distance == _labels[top.Node].Distance)
            {
                current = top.Distance;
                return top.Node;
            }
        }

        return -1;
    }

    private readonly record struct Label(double Distance, int Via, int Round);

    private readonly record struct HeapEntry(double Distance, int Node);
}
