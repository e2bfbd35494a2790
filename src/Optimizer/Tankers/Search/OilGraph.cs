using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The quantities that are left to choose once the tankers are, as a minimum-cost flow: pumping, and with partial loads
/// every load.
/// </summary>
/// <remarks>
/// Each stock starts at its cheapest level. Arcs to the next period raise it and arcs back from there lower it, one arc
/// for each slope of its cost. With full loads a customer has nothing to choose and is left out.
/// </remarks>
internal sealed class OilGraph
{
    public const int None = -1;

    private readonly double _surcharge;
    private readonly Sailings _sailings;
    private readonly Network _network;
    private readonly int[] _firstNode;
    private readonly List<FlowArc> _arcs = [];
    private readonly Level[] _levels;
    private readonly int _firstPumpArc;

    public OilGraph(Sailings sailings, ViolationPenalties penalties, DualPrices dualPrices, ScheduleTuning tuning)
    {
        (_sailings, _network, _surcharge) = (sailings, sailings.Network, tuning.OilSurcharge * sailings.UnitCost);
        int periods = _network.Periods,
            nodes = 1,
            trunkNodes = 1;
        _firstNode = new int[_network.Harbours.Length];
        foreach (int harbour in Enumerable.Range(0, _firstNode.Length).OrderBy(IsCustomer))
        {
            bool present = IsCustomer(harbour) ? _network.Partial : !sailings.HasUnlimitedSupply(harbour);
            _firstNode[harbour] = present ? nodes : FlowGraph.Root;
            nodes += present ? periods : 0;
            trunkNodes = IsCustomer(harbour) ? trunkNodes : nodes;
        }

        _levels = new Level[nodes];
        for (int harbour = 0; harbour < _firstNode.Length; harbour++)
        {
            for (int period = 0; period < periods && Has(harbour); period++)
            {
                if (_network.IsSupply(harbour))
                {
                    AddSupply(harbour, period, dualPrices);
                }
                else
                {
                    AddStock(harbour, period, penalties, dualPrices);
                }
            }
        }

        _firstPumpArc = _arcs.Count;
        foreach (Pipe pipe in _network.Pipes)
        {
            for (int period = 0; period < periods; period++)
            {
                int to = Node(pipe.To, period + Math.Min(pipe.Lead, periods));
                _arcs.Add(new FlowArc(Node(pipe.From, period), to, pipe.Toll, pipe.Capacity(period)));
            }
        }

        LoadArc = _network.Partial ? AddLoads() : [];
        TargetArcs = new TargetArcs(penalties.PinnedUnit);
        foreach (int flow in _network.Targets.Pumped.Keys)
        {
            TargetArcs.Add(_arcs, _firstPumpArc + flow, _network.Targets.Pumped, flow);
        }

        Graph = new FlowGraph(nodes, trunkNodes, _arcs);
    }

    public FlowGraph Graph { get; }

    public TargetArcs TargetArcs { get; }

    /// <summary>The cost of the stocks at their cheapest levels, to which the flow's cost adds.</summary>
    public double BaseCost { get; private set; }

    /// <summary>
    /// With partial loads, the arc whose capacity each sailing adds to, or <see cref="None"/>. Sailings with the same
    /// ends share one.
    /// </summary>
    public int[] LoadArc { get; }

    public bool Has(int harbour) => _firstNode[harbour] != FlowGraph.Root;

    /// <summary>
    /// The root stands for unlimited supply, for a customer that is left out, and for the time after the horizon.
    /// </summary>
    public int Node(int harbour, int period) =>
        Has(harbour) && period < _network.Periods ? _firstNode[harbour] + period : FlowGraph.Root;

    public int PumpArc(int pipe, int period) => _firstPumpArc + (pipe * _network.Periods) + period;

    public double Stock(IncrementalFlow flow, int harbour, int period)
    {
        Level level = _levels[Node(harbour, period)];
        double stock = level.Cheapest;
        for (int arc = level.FirstUp; arc < level.End; arc++)
        {
            stock += arc < level.FirstDown ? flow.Flow(arc) : -flow.Flow(arc);
        }

        return stock;
    }

    /// <summary>What each tank has over in each period if its stock stays at the cheapest levels.</summary>
    public IEnumerable<(int Node, double Amount)> Supplies()
    {
        foreach (int harbour in Enumerable.Range(0, _firstNode.Length).Where(at => Has(at) && !_network.IsSupply(at)))
        {
            for (int period = 0, node = _firstNode[harbour]; period < _network.Periods; period++, node++)
            {
                double opening = period > 0 ? _levels[node - 1].Cheapest : 0;
                yield return (node, _network.OilGiven[harbour][period] + opening - _levels[node].Cheapest);
            }
        }
    }

    private bool IsCustomer(int harbour) => _network.Harbours[harbour].Role == HarbourRole.Customer;

    private void AddSupply(int harbour, int period, DualPrices dualPrices)
    {
        _arcs.Add(new FlowArc(FlowGraph.Root, Node(harbour, period), 0, _network.SupplyLimit(harbour, period)));
        if (!_network.Partial)
        {
            AddHardViolation(FlowGraph.Root, Node(harbour, period), dualPrices.Oil(harbour, period), harbour, period);
        }
    }

    // An inlet or outlet may not be driven further past a limit than it would go by itself: that would ship oil which
    // is not there.
    private void AddStock(int harbour, int period, ViolationPenalties penalties, DualPrices dualPrices)
    {
        var cost = StockCost.Of(_sailings, harbour, period);
        double unserved = _sailings.UnservedStock[harbour][period];
        double least = IsCustomer(harbour) ? double.NegativeInfinity : Math.Min(cost.Floor, unserved);
        double most = IsCustomer(harbour) ? double.PositiveInfinity : Math.Max(cost.Top, unserved);
        double cheapest = Math.Clamp(cost.HasEnding ? cost.Ending : cost.Expected?.Cheapest ?? 0, cost.Floor, cost.Top);
        BaseCost += cost.At(cheapest, penalties, out _);
        double[] allKinks = [least, cost.Floor, 0, cost.Top, most, .. cost.Expected?.Knots ?? []];
        double[] kinks = [.. allKinks.Where(kink => kink >= least && kink <= most).Distinct().Order()];
        bool last = period == _network.Periods - 1;
        double gain = !_network.IsSource(harbour)
            ? 0
            : dualPrices.Oil(harbour, period) - (last ? 0 : dualPrices.Oil(harbour, period + 1));
        int node = Node(harbour, period),
            next = Node(harbour, period + 1),
            firstUp = _arcs.Count;
        AddSlopes(node, next, cheapest, kinks.Where(kink => kink > cheapest), 1, Math.Max(0, -gain));
        int firstDown = _arcs.Count;
        AddSlopes(next, node, cheapest, kinks.Where(kink => kink < cheapest).Reverse(), -1, Math.Max(0, gain));
        _levels[node] = new Level(cheapest, firstUp, firstDown, _arcs.Count);

        void AddSlopes(int from, int to, double level, IEnumerable<double> ends, int direction, double priceOfLimit)
        {
            double slope = 0;
            foreach (double end in ends)
            {
                double inside = double.IsFinite(end) ? (level + end) / 2 : level + (direction * (1 + Math.Abs(level)));
                slope = direction * cost.Slope(inside, penalties);
                bool breach = inside < cost.Floor || inside > cost.Top || cost.HasEnding;
                _arcs.Add(new FlowArc(from, to, slope, Math.Abs(end - level), breach ? ArcKind.Breach : ArcKind.Plain));
                level = end;
            }

            if (double.IsFinite(level))
            {
                AddHardViolation(from, to, slope + priceOfLimit, harbour, period);
            }
        }
    }

    private void AddHardViolation(int from, int to, double cost, int harbour, int period) =>
        _arcs.Add(FlowArc.Forbidden(from, to, cost, _surcharge, (harbour * _network.Periods) + period));

    private int[] AddLoads()
    {
        int periods = _network.Periods;
        int[] arcOf = new int[_sailings.Objective.Length];
        var shared = new Dictionary<(int, int), int>();
        for (int sailing = 0; sailing < arcOf.Length; sailing++)
        {
            Lane lane = _network.Lanes[sailing / periods];
            int period = sailing % periods,
                from = Node(lane.From, period),
                to = Node(lane.To, period + Math.Min(lane.Lead, periods));
            if (!lane.Laden || !lane.Open[period] || from == to)
            {
                arcOf[sailing] = None;
            }
            else if (!shared.TryGetValue((from, to), out arcOf[sailing]))
            {
                arcOf[sailing] = shared[(from, to)] = _arcs.Count;
                _arcs.Add(new FlowArc(from, to, 0, 0));
            }
        }

        return arcOf;
    }

    /// <summary>The stock at which a node's flow is zero, and the ranges of the arcs that raise and lower it.</summary>
    private readonly record struct Level(double Cheapest, int FirstUp, int FirstDown, int End);
}
