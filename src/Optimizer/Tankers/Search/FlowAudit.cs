using Optimizer.Flows;
using Optimizer.Solvers;

namespace Optimizer.Tankers.Search;

/// <summary>
/// Proves, for <see cref="ScheduleSelfCheck"/>, that an incremental flow is the optimum for given sailings.
/// </summary>
/// <remarks>
/// A flow is optimal if it keeps the capacities, balances every node but the root, and leaves room on no side of an arc
/// whose reduced cost is negative. That takes one pass, where solving again would take many.
/// </remarks>
internal sealed class FlowAudit
{
    // Less room than this is rounding noise.
    private const double LeastRoom = StockCost.Tolerance;

    private readonly FlowGraph _graph;
    private readonly double _fixedCost;
    private readonly double[] _givenSupply;

    // With the sailings: by node, and by side.
    private readonly double[] _supply;
    private readonly double[] _capacity;

    public FlowAudit(FlowGraph graph, IEnumerable<(int Node, double Amount)> supplies, TargetArcs targets)
    {
        (_graph, _fixedCost) = (graph, targets.FixedCosts().Sum());
        (_givenSupply, _supply, _capacity) = (new double[graph.Nodes], new double[graph.Nodes], [.. graph.Capacity]);
        foreach ((int node, double amount) in supplies.Concat(targets.Supplies()))
        {
            _givenSupply[node] += amount;
        }
    }

    /// <summary>Forgets the sailings.</summary>
    public void Reset()
    {
        _givenSupply.CopyTo(_supply, 0);
        _graph.Capacity.CopyTo(_capacity, 0);
    }

    public void Move(int from, int to, double amount)
    {
        _supply[from] -= amount;
        _supply[to] += amount;
    }

    public void AddCapacity(int arc, double amount) => _capacity[_graph.ForwardSide(arc)] += amount;

    /// <summary>Takes the shares of a capacity as the flow has them, and checks that they are within it.</summary>
    public void TakeShares(IncrementalFlow flow, SharedCapacity shared)
    {
        Array.ForEach(shared.Arcs, arc => _capacity[_graph.ForwardSide(arc)] = flow.Flow(arc) + flow.Room(arc));
        SelfCheck.Bounds("a shared capacity", shared.Arcs.Sum(arc => _capacity[_graph.ForwardSide(arc)]), shared.Bound);
    }

    /// <summary>Checks the flow, and adds its cost and violations to the totals.</summary>
    public void Check(IncrementalFlow flow, double costScale, ref ScheduleSelfCheck.Totals totals)
    {
        totals.Value += _fixedCost;
        for (int arc = 0; arc < _graph.Head.Length / 2; arc++)
        {
            int side = _graph.ForwardSide(arc),
                from = _graph.Head[_graph.Mate[side]],
                to = _graph.Head[side];
            double amount = flow.Flow(arc),
                room = flow.Room(arc),
                cost = flow.Costs[side],
                reduced = cost + flow.Potential(to) - flow.Potential(from);
            SelfCheck.Equal("an arc's capacity", amount + room, _capacity[side]);
            SelfCheck.Equal("an arc's flow outside its limits", Math.Min(0, Math.Min(amount, room)), 0);
            double gain = Math.Max(room > LeastRoom ? -reduced : 0, amount > LeastRoom ? reduced : 0);
            SelfCheck.Equal("the gain from changing an arc's flow", 0, Math.Max(0, gain), costScale);

            Move(from, to, amount);
            totals.Value += cost * amount;
            totals.SoftViolation += _graph.Kind[side] == ArcKind.SoftViolation ? amount : 0;
            totals.HardViolation += _graph.Kind[side] == ArcKind.HardViolation ? amount : 0;
        }

        for (int node = FlowGraph.Root + 1; node < _graph.Nodes; node++)
        {
            SelfCheck.Equal("a node's excess", 0, _supply[node]);
        }
    }
}
