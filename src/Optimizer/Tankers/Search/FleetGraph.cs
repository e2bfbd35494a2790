using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// What the tankers of one type do between laden sailings, as a minimum-cost flow: sail empty, moor, be rented, be
/// returned.
/// </summary>
/// <remarks>Rentals come from its <see cref="HireArcs"/>, and returns go to them.</remarks>
internal sealed class FleetGraph
{
    private readonly Network _network;
    private readonly int _type;
    private readonly double _surchargeShare;

    // A harbour's node in period t is _firstNode[harbour] + t · _stride[harbour].
    private readonly int[] _firstNode;
    private readonly int[] _stride;
    private readonly List<FlowArc> _arcs = [];
    private readonly List<(int Arc, int Sailing)> _sailings = [];

    // The arc for returns follows the one for rentals.
    private readonly List<(int RentArc, int Cell)> _rentals = [];

    public FleetGraph(
        Sailings sailings,
        ViolationPenalties penalties,
        DualPrices dualPrices,
        int type,
        ScheduleTuning tuning
    )
    {
        (_network, _type, _surchargeShare) = (sailings.Network, type, tuning.FleetSurcharge);
        Hire = new HireArcs(_network, type, _arcs);
        int periods = _network.Periods,
            firstSite = HireNodes + (periods * sailings.LoadPorts.Length);
        _firstNode = new int[_network.Harbours.Length];
        _stride = new int[_firstNode.Length];
        foreach ((int index, int source) in sailings.LoadPorts.Index())
        {
            (_firstNode[source], _stride[source]) = (HireNodes + index, sailings.LoadPorts.Length);
        }

        foreach ((int index, int site) in sailings.DischargePorts.Index())
        {
            (_firstNode[site], _stride[site]) = (firstSite + (index * periods), 1);
        }

        for (int period = 0; period < periods; period++)
        {
            double priceOfLimit = Math.Max(0, dualPrices.Hire(type, period) - _network.HireCost(type, period));
            Hire.Add(period, penalties.Hire, priceOfLimit, _surchargeShare * sailings.PeriodCost[type]);
            AddHarbours(sailings, dualPrices, period);
        }

        AddSailings(sailings);
        TargetArcs = new TargetArcs(penalties.PinnedTanker);
        _sailings.ForEach(sailing => TargetArcs.Add(_arcs, sailing.Arc, _network.Targets.Sailings, sailing.Sailing));
        foreach ((int arc, int cell) in _rentals)
        {
            TargetArcs.Add(_arcs, arc, _network.Targets.Rented, cell);
            TargetArcs.Add(_arcs, arc + 1, _network.Targets.Returned, cell);
        }

        Graph = new FlowGraph(firstSite + (sailings.DischargePorts.Length * periods), HireNodes, _arcs);
        FirstPaths = new FirstPaths(Graph, GuessPotentials(dualPrices, sailings.LoadPorts));
        _arcs.Clear();
        _arcs.TrimExcess();
    }

    public FlowGraph Graph { get; }

    public FirstPaths FirstPaths { get; }

    public TargetArcs TargetArcs { get; }

    public HireArcs Hire { get; }

    /// <summary>The root and the nodes of the tankers on hire come before all harbours.</summary>
    public int HireNodes => Hire.Nodes;

    /// <summary>A harbour in a period; the root once the horizon has ended.</summary>
    public int Node(int harbour, int period) =>
        period < _network.Periods ? _firstNode[harbour] + (period * _stride[harbour]) : FlowGraph.Root;

    /// <summary>The tankers that the scenario starts with, as supplies at nodes.</summary>
    public IEnumerable<(int Node, double Amount)> Supplies()
    {
        foreach ((int Node, double Amount) hired in Hire.Supplies())
        {
            yield return hired;
        }

        for (int harbour = 0; harbour < _firstNode.Length; harbour++)
        {
            for (int period = 0; period < _network.Periods; period++)
            {
                yield return (Node(harbour, period), _network.TankersGiven[harbour][_type][period]);
            }
        }
    }

    /// <summary>Adds a balanced flow's sailings and rentals to the decisions.</summary>
    public void Read(IncrementalFlow flow, Decisions decisions)
    {
        foreach ((int arc, int sailing) in _sailings)
        {
            if (TargetArcs.Flow(flow, arc) is > 0 and double tankers)
            {
                decisions.Tankers[sailing] += (int)tankers;
                bool full = !_network.Partial && _network.Lanes[sailing / _network.Periods].Laden;
                decisions.Quantity[sailing] += full ? tankers * _network.Lanes[sailing / _network.Periods].Load : 0;
            }
        }

        foreach ((int arc, int cell) in _rentals)
        {
            decisions.Rented[cell] = (int)TargetArcs.Flow(flow, arc);
            decisions.Returned[cell] = (int)TargetArcs.Flow(flow, arc + 1);
        }
    }

    /// <summary>The potentials that the multipliers imply at the load ports, and at the nodes of the hire.</summary>
    /// <remarks>
    /// π is a tanker's value if it still has to pay η for each later period. In the flow that hire is paid on other
    /// arcs, so a tanker's potential is −(π + Σ η over the periods left).
    /// </remarks>
    private IEnumerable<(int Node, double Potential)> GuessPotentials(DualPrices prices, int[] loadPorts)
    {
        double later = 0;
        for (int period = _network.Periods - 1; period >= 0; period--)
        {
            later += prices.Hire(_type, period);
            yield return (Hire.Opening(period), -later);
            foreach (int port in loadPorts)
            {
                yield return (Node(port, period), -later - prices.Tanker(port, _type, period));
            }
        }
    }

    private void AddHarbours(Sailings sailings, DualPrices dualPrices, int period)
    {
        for (int harbour = 0; harbour < _firstNode.Length; harbour++)
        {
            int node = Node(harbour, period),
                next = Node(harbour, period + 1);
            _arcs.Add(new FlowArc(node, next, _network.MooringObjective(harbour, _type, period)));
            if (_network.IsSupply(harbour))
            {
                _rentals.Add((_arcs.Count, _network.FleetCell(harbour, _type, period)));
                _arcs.Add(new FlowArc(Hire.Closing(period), node, _network.Types[_type].RentalCost));
                _arcs.Add(new FlowArc(node, Hire.Opening(period), 0, _network.MostReturned(harbour, _type, period)));
            }
            else if (_network.IsLoadPort(harbour))
            {
                // A hard violation: an outlet with no tanker borrows one from its next period. It pays what that is
                // worth at the dual prices, this period's hire included.
                double gain =
                    dualPrices.Hire(_type, period)
                    + dualPrices.Tanker(harbour, _type, period)
                    - (next == FlowGraph.Root ? 0 : dualPrices.Tanker(harbour, _type, period + 1));
                double surcharge = _surchargeShare * sailings.TripCost[_type];
                int place = ViolationPlaces.OfTankers(_network, harbour, _type, period);
                _arcs.Add(FlowArc.HardViolation(next, node, Math.Max(0, gain), surcharge, place));
            }
        }
    }

    // The sailings that need neither oil nor a berth, so that any number of tankers may take them.
    private void AddSailings(Sailings sailings)
    {
        HashSet<string> routes = [];
        int periods = _network.Periods;
        foreach (
            (int index, Lane lane) in _network
                .Lanes.Index()
                .Where(lane => lane.Item.Type == _type && !lane.Item.Chartered)
        )
        {
            // Of the lanes that differ only in their cargo, the first serves a tanker that has none.
            bool unladen =
                _network.Partial
                && lane.Wait == 0
                && !(_network.IsSupply(lane.From) && _network.Berths(lane.From, 0) is not null)
                && routes.Add(lane.Route);
            bool mayBeEmpty = !lane.Laden || (unladen && _network.Berths(lane.To, 0) is null);
            bool freeWhenLate = unladen || sailings.TakesFreeOil(lane);
            for (int period = 0; period < periods; period++)
            {
                // A target is for a sailing's whole count, so the flow must not add to one that the search decides.
                int arrival = period + Math.Min(lane.Lead, periods),
                    sailing = (index * periods) + period;
                bool searchOnly =
                    (_network.Targets.Sailings.ContainsKey(sailing) || _network.Targets.IsInLanesPin(sailing))
                    && sailings.Decides(sailing);
                if (lane.Open[period] && !searchOnly && (mayBeEmpty || (freeWhenLate && arrival >= periods)))
                {
                    _sailings.Add((_arcs.Count, sailing));
                    _arcs.Add(
                        new FlowArc(Node(lane.From, period), Node(lane.To, arrival), sailings.Objective[sailing])
                    );
                }
            }
        }
    }
}
