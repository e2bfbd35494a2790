using System.Runtime.CompilerServices;

namespace Optimizer.Flows;

/// <summary>A minimum-cost flow that is re-optimised after each small change, by successive shortest paths.</summary>
/// <remarks>
/// A potential is the cost of one more unit at a node, so the reduced cost, cost + potential(head) − potential(tail),
/// is never negative on a side with residual capacity. The value is the flow's cost + Σ excess · potential: a lower
/// bound that only rises while excess is routed, and ends as the optimum. So a trial can stop as soon as its value
/// passes a limit. OR-Tools' flow has neither potentials nor a warm start.
/// All state lives in an <see cref="UndoLog"/>, whose first three entries are totals that several flows add to. From
/// its offset, a flow holds residual capacities and costs by side, and then excesses and potentials by node.
/// </remarks>
internal sealed class IncrementalFlow
{
    public const int ValueEntry = 0;
    public const int SoftViolationEntry = 1;
    public const int HardViolationEntry = 2;
    public const int TotalEntries = 3;

    private const int PathsBetweenStopChecks = 16;
    private const int StepGrowth = 4;

    private readonly FlowGraph _graph;
    private readonly UndoLog _undoLog;
    private readonly double[] _state;
    private readonly PathSearch _search;
    private readonly List<int> _unbalanced = [];
    private readonly int _roomOffset;
    private readonly int _costOffset;
    private readonly int _excessOffset;
    private readonly int _potentialOffset;
    private readonly double _tolerance;

    /// <param name="graph">The nodes and arcs.</param>
    /// <param name="undoLog">Holds the state.</param>
    /// <param name="offset">Where in the log this flow's <see cref="SizeOf"/> entries begin.</param>
    /// <param name="tolerance">Amounts up to this are rounding noise.</param>
    public IncrementalFlow(FlowGraph graph, UndoLog undoLog, int offset, double tolerance)
    {
        _graph = graph;
        _undoLog = undoLog;
        _state = undoLog.Values;
        _tolerance = tolerance;
        _roomOffset = offset;
        _costOffset = _roomOffset + graph.Head.Length;
        _excessOffset = _costOffset + graph.Head.Length;
        _potentialOffset = _excessOffset + graph.Nodes;
        graph.Capacity.CopyTo(_state, _roomOffset);
        graph.Cost.CopyTo(_state, _costOffset);
        _search = new PathSearch(graph, _state, _roomOffset, _costOffset, _excessOffset, _potentialOffset, tolerance);
    }

    /// <summary>The residual capacity, by side.</summary>
    public ReadOnlySpan<double> Rooms => _state.AsSpan(_roomOffset, _graph.Head.Length);

    /// <summary>By side.</summary>
    public ReadOnlySpan<double> Costs => _state.AsSpan(_costOffset, _graph.Head.Length);

    public ReadOnlySpan<double> Potentials => _state.AsSpan(_potentialOffset, _graph.Nodes);

    public static int SizeOf(FlowGraph graph) => 2 * (graph.Head.Length + graph.Nodes);

    public double Potential(int node) => _state[_potentialOffset + node];

    public double Flow(int arc) => _state[_roomOffset + _graph.Mate[_graph.ForwardSide(arc)]];

    /// <summary>The cost of a unit on an arc, with its present surcharge.</summary>
    public double Cost(int arc) => _state[_costOffset + _graph.ForwardSide(arc)];

    /// <summary>What one more unit of an arc's capacity would save, by the potentials.</summary>
    public double Gain(int arc) => -ReducedCost(_graph.ForwardSide(arc));

    /// <summary>The capacity that an arc's flow leaves unused.</summary>
    public double Room(int arc) => _state[_roomOffset + _graph.ForwardSide(arc)];

    /// <summary>Adds supply at a node, or demand where negative. The next balancing routes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddExcess(int node, double amount)
    {
        if (node != FlowGraph.Root && amount != 0)
        {
            _undoLog.Add(_excessOffset + node, amount);
            _undoLog.Add(ValueEntry, amount * Potential(node));
            _unbalanced.Add(node);
        }
    }

    /// <summary>Changes an arc's capacity, and empties or fills it as far as its reduced cost requires.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCapacity(int arc, double amount)
    {
        int forward = _graph.ForwardSide(arc),
            backward = _graph.Mate[forward];
        double flow = _state[_roomOffset + backward],
            capacity = Math.Max(0, flow + _state[_roomOffset + forward] + amount);
        if (flow > capacity)
        {
            Force(backward, flow - capacity);
        }

        _undoLog.Set(_roomOffset + forward, Math.Max(0, capacity - flow));
        if (capacity > flow && ReducedCost(forward) < 0)
        {
            Force(forward, capacity - flow);
        }
    }

    /// <summary>
    /// Scales the surcharges of a balanced flow's hard-violation arcs, balances it again and commits. False where it
    /// was told to stop.
    /// </summary>
    /// <param name="inUse">The factor for those that carry flow.</param>
    /// <param name="idle">The factor for the others.</param>
    /// <param name="floor">The lowest surcharge, as a multiple of the one that the arc began with.</param>
    /// <param name="ceiling">The highest surcharge.</param>
    /// <param name="step">A small amount, such as one tanker, with which a cheaper arc is first tried.</param>
    /// <param name="stop">Polled between paths.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ScaleSurcharges(double inUse, double idle, double floor, double ceiling, double step, Func<bool> stop)
    {
        foreach ((int forward, double cost, double least, _) in _graph.HardViolationArcs)
        {
            int backward = _graph.Mate[forward];
            double flow = _state[_roomOffset + backward],
                before = _state[_costOffset + forward];
            double after =
                cost + Math.Max(floor * least, Math.Min(ceiling, (before - cost) * (flow > _tolerance ? inUse : idle)));
            if (after != before)
            {
                Force(backward, flow);
                _undoLog.Set(_costOffset + forward, after);
                _undoLog.Set(_costOffset + backward, -after);

                if (!Reopen(forward, after < before, step, stop))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Adds the places of the hard-violation arcs in use to the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ListHardViolations(List<int> places)
    {
        foreach (HardViolationArc arc in _graph.HardViolationArcs)
        {
            if (_state[_roomOffset + _graph.Mate[arc.Side]] > _tolerance)
            {
                places.Add(arc.Place);
            }
        }
    }

    /// <summary>
    /// Routes all excess. It gives up, leaving a state that must be undone, once the value must pass the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Balance(double limit)
    {
        bool within = true;
        for (int index = 0; index < _unbalanced.Count && within; index++)
        {
            while (within && Math.Abs(_state[_excessOffset + _unbalanced[index]]) > _tolerance)
            {
                within = RouteOnePath(_unbalanced[index], limit);
            }
        }

        _unbalanced.Clear();
        return within && _state[ValueEntry] <= limit;
    }

    /// <summary>
    /// Gives a flow that carries nothing yet its potentials, and sends all excess to the ends of the paths. The excess
    /// gathers there, so that one search can then route what would have taken one for each unit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StartAlong(FirstPaths paths)
    {
        for (int node = 0; node < _graph.Nodes; node++)
        {
            _undoLog.Set(_potentialOffset + node, paths.Potentials[node]);
            _undoLog.Add(ValueEntry, _state[_excessOffset + node] * paths.Potentials[node]);
            _undoLog.Commit();
        }

        for (int index = paths.NearestFirst.Count - 1; index >= 0; index--)
        {
            int node = paths.NearestFirst[index];
            if (paths.Via[node] is not FirstPaths.NoSide and int side && _state[_excessOffset + node] > _tolerance)
            {
                Force(side, Math.Min(_state[_excessOffset + node], _state[_roomOffset + side]));
                _undoLog.Commit();
            }
        }
    }

    /// <summary>Routes all excess, with no limit on the value, and commits. False where it was told to stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool BalanceAndCommit(Func<bool> stop)
    {
        // Highest node first: where nodes are numbered by period, most excess then finds a deficit close by.
        _unbalanced.Sort();
        for (int index = _unbalanced.Count - 1, paths = 0; index >= 0; index--)
        {
            while (Math.Abs(_state[_excessOffset + _unbalanced[index]]) > _tolerance)
            {
                if (
                    (++paths % PathsBetweenStopChecks == 0 && stop())
                    || !RouteOnePath(_unbalanced[index], double.PositiveInfinity)
                )
                {
                    _unbalanced.Clear();
                    return false;
                }

                _undoLog.Commit();
            }
        }

        _unbalanced.Clear();
        _undoLog.Commit();
        return true;
    }

    /// <summary>Forgets the changes of a trial that the log has undone.</summary>
    public void Abandon() => _unbalanced.Clear();

    /// <summary>Balances the flow after an emptied arc of unlimited capacity has had its cost changed.</summary>
    /// <remarks>
    /// A cheaper arc may have a negative reduced cost, which only a full arc may have. So it gets a small capacity and
    /// is filled, and that capacity grows until the balanced flow leaves some unused. A huge amount at once would first
    /// be sent down every tied path to the root.
    /// </remarks>
    private bool Reopen(int forward, bool cheaper, double step, Func<bool> stop)
    {
        for (double amount = step; cheaper && ReducedCost(forward) < 0; amount *= StepGrowth)
        {
            _undoLog.Set(_roomOffset + forward, amount);
            Force(forward, amount);
            if (!BalanceAndCommit(stop))
            {
                return false;
            }

            cheaper = _state[_roomOffset + forward] <= _tolerance;
        }

        _undoLog.Set(_roomOffset + forward, double.PositiveInfinity);
        return BalanceAndCommit(stop);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RouteOnePath(int node, double limit)
    {
        double excess = _state[_excessOffset + node];
        int sign = excess > 0 ? 1 : -1,
            end = _search.Find(node, sign, (limit - _state[ValueEntry]) / Math.Abs(excess));
        if (end >= 0)
        {
            MovePotentials(sign, _search.Distance(end));
            Augment(node, end, sign);
        }

        return end >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MovePotentials(int sign, double length)
    {
        double gain = 0;
        foreach (int node in _search.Settled)
        {
            double move = sign * (length - _search.Distance(node));
            if (move != 0)
            {
                _undoLog.Add(_potentialOffset + node, move);
                gain += move * _state[_excessOffset + node];
            }
        }

        _undoLog.Add(ValueEntry, gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Augment(int start, int end, int sign)
    {
        int[] mate = _graph.Mate,
            head = _graph.Head;
        double amount = Math.Min(
            Math.Abs(_state[_excessOffset + start]),
            end == FlowGraph.Root ? double.PositiveInfinity : Math.Abs(_state[_excessOffset + end])
        );
        for (int node = end; node != start; node = head[mate[_search.Via(node)]])
        {
            amount = Math.Min(amount, _state[_roomOffset + (sign > 0 ? _search.Via(node) : mate[_search.Via(node)])]);
        }

        for (int node = end; node != start; node = head[mate[_search.Via(node)]])
        {
            Push(sign > 0 ? _search.Via(node) : mate[_search.Via(node)], amount);
        }

        _undoLog.Add(_excessOffset + start, -sign * amount);
        if (end != FlowGraph.Root)
        {
            _undoLog.Add(_excessOffset + end, sign * amount);
        }
    }

    private double ReducedCost(int side) =>
        _state[_costOffset + side] + Potential(_graph.Head[side]) - Potential(_graph.Head[_graph.Mate[side]]);

    /// <summary>Sends flow along one side, whatever excess that leaves at its ends.</summary>
    private void Force(int side, double amount)
    {
        Push(side, amount);
        _undoLog.Add(ValueEntry, amount * _state[_costOffset + side]);
        AddExcess(_graph.Head[side], amount);
        AddExcess(_graph.Head[_graph.Mate[side]], -amount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int side, double amount)
    {
        _undoLog.Add(_roomOffset + side, -amount);
        _undoLog.Add(_roomOffset + _graph.Mate[side], amount);
        if (_graph.Kind[side] != ArcKind.Plain)
        {
            _undoLog.Add(
                _graph.Kind[side] == ArcKind.SoftViolation ? SoftViolationEntry : HardViolationEntry,
                Math.CopySign(amount, _state[_costOffset + side])
            );
        }
    }
}
