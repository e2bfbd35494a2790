using System.Runtime.CompilerServices;
using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The part of an <see cref="OilGraph"/> that holds the shared limits on departures, and the pins on several lanes.
/// </summary>
/// <remarks>
/// Where the number of tankers fixes a limit's use, the limit is a node that they draw on: it gets up to its bound from
/// the root for nothing, and more only as a hard violation. A minimum starts with its bound, and sends what is left
/// back at the shortfall cost. The whole-load cuts are nodes too: three ships may pass a limit by only a few units, and
/// a cut shows that a whole ship must go.
/// <para>
/// With partial loads the flow chooses the quantities. A contract's oil then passes from the root through its windows,
/// from the longest to the shortest, and through one node in each period, its gate. A supply that sources share, and a
/// window that overlaps another only in part, fit no such tree: a maximum becomes a <see cref="SharedCapacity"/> of the
/// gates, and a minimum is one of the <see cref="MeasuredNodes"/>.
/// </para>
/// </remarks>
internal sealed class LimitArcs
{
    private const int None = -1;
    private readonly Network _network;
    private readonly List<FlowArc> _arcs;
    private readonly DualPrices _prices;
    private readonly double _oilSurcharge;
    private readonly double _tankerSurcharge;
    private readonly double _wholeLoadSurcharge;
    private readonly List<(int Node, double Amount)> _supplies = [];
    private readonly List<(SharedLimit Limit, int[] Gates)> _measured = [];

    // By limit: its node and first arc where the tankers draw on it.
    private readonly int[] _node;
    private readonly int[] _arc;

    // At [store * periods + period].
    private readonly SharedLimit[][] _drawnOn;
    private readonly int[] _gateNode;
    private readonly ILookup<int, int> _pinNodes;

    public LimitArcs(
        Sailings sailings,
        List<FlowArc> arcs,
        int firstNode,
        DualPrices prices,
        ScheduleTuning tuning,
        double pinPenalty
    )
    {
        (_network, _arcs, _prices, EndNode) = (sailings.Network, arcs, prices, firstNode);
        (_oilSurcharge, _tankerSurcharge) = (
            tuning.LimitSurcharge * sailings.OilScale,
            tuning.FleetSurcharge * sailings.TripCost.Average()
        );
        _wholeLoadSurcharge = tuning.WholeLoadSurcharge * sailings.OilScale;
        (_node, _arc) = (new int[_network.Limits.All.Count], new int[_network.Limits.All.Count]);
        foreach (SharedLimit limit in _network.Limits.All.Where(IsDrawnOn))
        {
            (_arc[limit.Index], _node[limit.Index]) = (_arcs.Count, AddNode(limit, FlowGraph.Root, drawnOn: true));
        }

        int cells = _network.Stores.Length * _network.Periods;
        _drawnOn =
        [
            .. Enumerable
                .Range(0, cells)
                .Select(cell =>
                    Array.FindAll(_network.Limits.OfLift(cell / _network.Periods, cell % _network.Periods), IsDrawnOn)
                ),
        ];
        _gateNode = [.. Enumerable.Repeat(None, cells)];
        _pinNodes = (
            from pin in _network.Targets.LanesPins
            let node = AddPin(pin, pinPenalty)
            from lane in pin.Lanes
            select (Sailing: (lane.Index * _network.Periods) + pin.Period, node)
        ).ToLookup(at => at.Sailing, at => at.node);
    }

    /// <summary>The node after its last.</summary>
    public int EndNode { get; private set; }

    public List<SharedCapacity> Shared { get; } = [];

    public IReadOnlyList<(int Node, double Amount)> Supplies => _supplies;

    /// <summary>Whether <see cref="ListMeasured"/> is needed to price a minimum.</summary>
    public bool IsMeasured => _measured.Count > 0;

    /// <summary>The limits that a tanker draws on as it leaves a source.</summary>
    public SharedLimit[] DrawnOn(int source, int period) => _drawnOn[(source * _network.Periods) + period];

    public int Node(SharedLimit limit) => _node[limit.Index];

    /// <summary>The nodes of the pins that count a sailing.</summary>
    public IEnumerable<int> PinsOn(int sailing) => _pinNodes[sailing];

    /// <summary>The node from which a source's partial loads come; null where nothing limits them.</summary>
    public int? Gate(int source, int period) =>
        _gateNode[(source * _network.Periods) + period] is not None and int node ? node : null;

    /// <summary>What it adds to a balanced flow's cost to draw so much more on a limit, or so much less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOfDrawing(IncrementalFlow flow, SharedLimit limit, double amount)
    {
        int free = _arc[limit.Index];
        double paid = flow.Flow(free + 1),
            past = paid - flow.Room(free);
        return limit.IsMinimum
            ? flow.Cost(free + 1) * (double.MaxNative(0, paid - flow.Flow(free) - amount) - paid)
            : flow.Cost(free + 1) * (double.MaxNative(0, past + amount) - paid);
    }

    /// <summary>Adds the windows and gates of a supply harbour's sources, for partial loads.</summary>
    /// <param name="stores">The sources.</param>
    /// <param name="nodeOf">A store's own node in a period.</param>
    public void AddGates(int[] stores, Func<int, int, int> nodeOf)
    {
        // For each limit that fits no source's tree: the arcs whose flows it counts.
        Dictionary<SharedLimit, List<int>> outsideTree = new(ReferenceEqualityComparer.Instance);
        foreach (int store in stores)
        {
            int[] parent = [.. Enumerable.Range(0, _network.Periods).Select(period => nodeOf(store, period))];
            HashSet<int> inTree = AddWindows(store, parent);
            for (int period = 0; period < _network.Periods; period++)
            {
                AddGate(store, period, parent[period], inTree, outsideTree);
            }
        }

        foreach ((SharedLimit limit, List<int> gates) in outsideTree)
        {
            AddOutsideTree(limit, [.. gates]);
        }
    }

    /// <summary>
    /// Gives, for a balanced flow, each measured node with the shortfall that it must carry, and the arc that does so.
    /// </summary>
    public void ListMeasured(IncrementalFlow flow, List<(int Node, int Arc, double Amount)> amounts)
    {
        foreach ((SharedLimit limit, int[] gates) in _measured)
        {
            amounts.Add((_node[limit.Index], _arc[limit.Index], Math.Max(0, limit.Bound - gates.Sum(flow.Flow))));
        }
    }

    public double MeasuredCost(IncrementalFlow flow) =>
        _measured.Sum(minimum => flow.Flow(_arc[minimum.Limit.Index]) * minimum.Limit.ShortfallCost!.Value);

    private bool IsDrawnOn(SharedLimit limit) =>
        limit.Sources.Length > 0 && (limit.Measure == Measure.Tankers || !_network.Partial);

    /// <summary>Nests a contract's windows, the longest first, and returns the indices of those that fit.</summary>
    /// <param name="store">The contract.</param>
    /// <param name="parent">By period, the node that its oil comes from. It becomes the innermost window's.</param>
    private HashSet<int> AddWindows(int store, int[] parent)
    {
        IEnumerable<SharedLimit> windows = _network.Limits.All.Where(limit =>
            limit is { Constraint: SharedLimit.WindowMax or SharedLimit.WindowMin } && limit.Sources[0] == store
        );
        HashSet<int> inTree = [];
        foreach (SharedLimit window in windows.OrderByDescending(window => window.Last - window.First))
        {
            Span<int> span = parent.AsSpan(window.First..(window.Last + 1));
            if (!span.ContainsAnyExcept(span[0]))
            {
                span.Fill(AddNode(window, span[0], drawnOn: false));
                inTree.Add(window.Index);
            }
        }

        return inTree;
    }

    // One arc carries the contract's limit for the period. Where limits outside the tree count the flow too, they get
    // an arc of their own before it, because they set that arc's capacity.
    private void AddGate(
        int store,
        int period,
        int parent,
        HashSet<int> inTree,
        Dictionary<SharedLimit, List<int>> outsideTree
    )
    {
        SharedLimit[] limits = Array.FindAll(_network.Limits.OfLift(store, period), limit =>
            limit.Measure == Measure.Quantity
        );
        if (limits.Length == 0)
        {
            return;
        }

        double most = Array.Find(limits, limit => limit.Constraint == SharedLimit.ContractLimit)?.Bound
            ?? double.PositiveInfinity;
        SharedLimit[] outside = Array.FindAll(limits, limit =>
            limit.Constraint != SharedLimit.ContractLimit && !inTree.Contains(limit.Index)
        );
        int gate = _gateNode[(store * _network.Periods) + period] = EndNode++,
            from = parent;
        if (outside.Length > 0)
        {
            foreach (SharedLimit limit in outside)
            {
                outsideTree.TryAdd(limit, []);
                outsideTree[limit].Add(_arcs.Count);
            }

            from = EndNode++;
            _arcs.Add(new FlowArc(parent, from, 0));
        }

        _arcs.Add(new FlowArc(from, gate, 0, most));
    }

    private void AddOutsideTree(SharedLimit limit, int[] gates)
    {
        if (limit.IsMinimum)
        {
            (_arc[limit.Index], _node[limit.Index]) = (_arcs.Count, EndNode);
            _arcs.Add(new FlowArc(FlowGraph.Root, EndNode++, limit.ShortfallCost!.Value));
            _measured.Add((limit, gates));
        }
        else
        {
            int place = ViolationPlaces.OfStore(_network, limit.Sources[0], limit.Last);
            Shared.Add(new SharedCapacity(gates, limit.Bound, limit, place));
        }
    }

    private int AddNode(SharedLimit limit, int parent, bool drawnOn)
    {
        int node = EndNode++;
        _arcs.Add(new FlowArc(parent, node, 0, limit.IsMinimum ? double.PositiveInfinity : limit.Bound));
        if (limit.ShortfallCost is double cost)
        {
            _arcs.Add(new FlowArc(node, parent, cost, limit.Bound));
            _supplies.AddRange([(node, limit.Bound), (parent, -limit.Bound)]);
        }
        else if (drawnOn)
        {
            int place = limit.Sources is [int source]
                ? ViolationPlaces.OfStore(_network, source, limit.Last)
                : ViolationPlaces.OfHarbour(_network, _network.Stores[limit.Sources[0]].Harbour, limit.Last);
            _arcs.Add(
                FlowArc.HardViolation(
                    parent,
                    node,
                    _prices.Of(limit),
                    limit.Measure switch
                    {
                        Measure.Tankers => _tankerSurcharge,
                        Measure.WholeLoads => _wholeLoadSurcharge * limit.Unit,
                        _ => _oilSurcharge,
                    },
                    place
                )
            );
        }

        return node;
    }

    private int AddPin(LanesPin pin, double penalty)
    {
        int node = EndNode++;
        _supplies.Add((node, pin.Reachable));
        _arcs.Add(new FlowArc(node, FlowGraph.Root, penalty, Kind: ArcKind.SoftViolation));
        _arcs.Add(
            pin.OrMore
                ? new FlowArc(FlowGraph.Root, node, 0)
                : new FlowArc(FlowGraph.Root, node, penalty, Kind: ArcKind.SoftViolation)
        );
        return node;
    }
}
