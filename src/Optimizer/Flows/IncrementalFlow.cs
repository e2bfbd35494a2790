using System.Runtime.CompilerServices;

namespace Optimizer.Flows;

/// <summary>A minimum-cost flow that is re-optimised after each small change, by successive shortest paths.</summary>
/// <remarks>
/// A potential is the cost of one more unit at a node, so cost + potential(head) − potential(tail) is never negative on
/// a side with room. The value is the flow's cost + Σ excess · potential: a lower bound that only rises while excess is
/// routed, and ends as the optimum. That lets a hopeless trial stop early. OR-Tools' flow has neither potentials nor a
/// warm start.
/// All state lives in a <see cref="UndoLog"/>, whose first three entries are totals that several flows add to.
/// </remarks>
internal sealed class IncrementalFlow
{
    public const int ValueEntry = 0;
    public const int BreachEntry = 1;
    public const int ForbiddenEntry = 2;
    public const int TotalEntries = 3;

    private readonly FlowGraph _graph;
    private readonly UndoLog _undoLog;
    private readonly double[] _state;
    private readonly PathSearch _search;
    private readonly List<int> _unbalanced = [];
    private readonly int _room;
    private readonly int _cost;
    private readonly int _excess;
    private readonly int _potential;
    private readonly double _dust;

    /// <param name="graph">The nodes and arcs.</param>
    /// <param name="undoLog">Holds the state.</param>
    /// <param name="offset">Where in the undoLog this flow's <see cref="SizeOf"/> entries begin.</param>
    /// <param name="dust">Amounts up to this are rounding noise.</param>
    public IncrementalFlow(FlowGraph graph, UndoLog undoLog, int offset, double dust)
    {
        _graph = graph;
        _undoLog = undoLog;
        _state = undoLog.Values;
        _dust = dust;
        _room = offset;
        _cost = _room + graph.Head.Length;
        _excess = _cost + graph.Head.Length;
        _potential = _excess + graph.Nodes;
        graph.Capacity.CopyTo(_state, _room);
        graph.Cost.CopyTo(_state, _cost);
        _search = new PathSearch(graph, _state, _room, _cost, _excess, _potential, dust);
    }

    /// <summary>The unused capacity, by side.</summary>
    public ReadOnlySpan<double> Rooms => _state.AsSpan(_room, _graph.Head.Length);

    /// <summary>By side.</summary>
    public ReadOnlySpan<double> Costs => _state.AsSpan(_cost, _graph.Head.Length);

    public ReadOnlySpan<double> Potentials => _state.AsSpan(_potential, _graph.Nodes);

    public static int SizeOf(FlowGraph graph) => 2 * (graph.Head.Length + graph.Nodes);

    public double Potential(int node) => _state[_potential + node];

    public double Flow(int arc) => _state[_room + _graph.Mate[_graph.ForwardSide(arc)]];

    /// <summary>The capacity that an arc's flow leaves unused.</summary>
    public double Room(int arc) => _state[_room + _graph.ForwardSide(arc)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddExcess(int node, double amount)
    {
        if (node != FlowGraph.Root && amount != 0)
        {
            _undoLog.Add(_excess + node, amount);
            _undoLog.Add(ValueEntry, amount * Potential(node));
            _unbalanced.Add(node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddCapacity(int arc, double amount)
    {
        int forward = _graph.ForwardSide(arc),
            backward = _graph.Mate[forward];
        double flow = _state[_room + backward],
            capacity = Math.Max(0, flow + _state[_room + forward] + amount);
        if (flow > capacity)
        {
            Force(backward, flow - capacity);
        }

        _undoLog.Set(_room + forward, Math.Max(0, capacity - flow));
        if (capacity > flow && ReducedCost(forward) < 0)
        {
            Force(forward, capacity - flow);
        }
    }

    /// <summary>
    /// Scales the surcharges of a balanced flow's forbidden arcs, and balances it again for good. False where it was
    /// told to stop.
    /// </summary>
    /// <param name="inUse">The factor for those that carry flow.</param>
    /// <param name="idle">The factor for the others.</param>
    /// <param name="floor">The lowest surcharge, as a multiple of the one that the arc began with.</param>
    /// <param name="ceiling">The highest surcharge.</param>
    /// <param name="plenty">More than any arc would carry if it became the cheapest way.</param>
    /// <param name="stop">Asked now and then.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ScaleSurcharges(double inUse, double idle, double floor, double ceiling, double plenty, Func<bool> stop)
    {
        foreach ((int forward, double cost, double least, _) in _graph.Forbidden)
        {
            int backward = _graph.Mate[forward];
            double flow = _state[_room + backward],
                before = _state[_cost + forward];
            double after =
                cost + Math.Max(floor * least, Math.Min(ceiling, (before - cost) * (flow > _dust ? inUse : idle)));
            if (after != before)
            {
                Force(backward, flow);
                _undoLog.Set(_cost + forward, after);
                _undoLog.Set(_cost + backward, -after);

                // Sending too much and routing it back moves the potentials to where the cheaper arc fits them.
                Force(forward, after < before && ReducedCost(forward) < 0 ? plenty : 0);
                if (!BalanceAndCommit(stop))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Adds the places of the forbidden arcs in use to the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ListForbidden(List<int> places)
    {
        foreach (ForbiddenArc arc in _graph.Forbidden)
        {
            if (_state[_room + _graph.Mate[arc.Side]] > _dust)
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
            while (within && Math.Abs(_state[_excess + _unbalanced[index]]) > _dust)
            {
                within = RouteOnePath(_unbalanced[index], limit);
            }
        }

        _unbalanced.Clear();
        return within && _state[ValueEntry] <= limit;
    }

    /// <summary>Routes all excess for good, however much there is. False where it was told to stop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool BalanceAndCommit(Func<bool> stop)
    {
        // Latest first: most excess then meets a shortage that is already next door.
        _unbalanced.Sort();
        for (int index = _unbalanced.Count - 1, paths = 0; index >= 0; index--)
        {
            while (Math.Abs(_state[_excess + _unbalanced[index]]) > _dust)
            {
                if ((++paths % 16 == 0 && stop()) || !RouteOnePath(_unbalanced[index], double.PositiveInfinity))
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

    /// <summary>Forgets the changes of a trial that the undoLog has undone.</summary>
    public void Abandon() => _unbalanced.Clear();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RouteOnePath(int node, double limit)
    {
        double excess = _state[_excess + node];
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
                _undoLog.Add(_potential + node, move);
                gain += move * _state[_excess + node];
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
            Math.Abs(_state[_excess + start]),
            end == FlowGraph.Root ? double.PositiveInfinity : Math.Abs(_state[_excess + end])
        );
        for (int node = end; node != start; node = head[mate[_search.Via(node)]])
        {
            amount = Math.Min(amount, _state[_room + (sign > 0 ? _search.Via(node) : mate[_search.Via(node)])]);
        }

        for (int node = end; node != start; node = head[mate[_search.Via(node)]])
        {
            Push(sign > 0 ? _search.Via(node) : mate[_search.Via(node)], amount);
        }

        _undoLog.Add(_excess + start, -sign * amount);
        if (end != FlowGraph.Root)
        {
            _undoLog.Add(_excess + end, sign * amount);
        }
    }

    private double ReducedCost(int side) =>
        _state[_cost + side] + Potential(_graph.Head[side]) - Potential(_graph.Head[_graph.Mate[side]]);

    /// <summary>Sends flow along one side, whatever excess that leaves at its ends.</summary>
    private void Force(int side, double amount)
    {
        Push(side, amount);
        _undoLog.Add(ValueEntry, amount * _state[_cost + side]);
        AddExcess(_graph.Head[side], amount);
        AddExcess(_graph.Head[_graph.Mate[side]], -amount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Push(int side, double amount)
    {
        _undoLog.Add(_room + side, -amount);
        _undoLog.Add(_room + _graph.Mate[side], amount);
        if (_graph.Kind[side] != ArcKind.Plain)
        {
            _undoLog.Add(
                _graph.Kind[side] == ArcKind.Breach ? BreachEntry : ForbiddenEntry,
                Math.CopySign(amount, _state[_cost + side])
            );
        }
    }
}
