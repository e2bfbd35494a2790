using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// What the tankers of one type do between laden sailings, as a minimum-cost flow: sail empty, moor, be rented, be
/// returned.
/// </summary>
/// <remarks>
/// The tankers on hire flow backwards in time, through two nodes per period. Those on hire as a period closes were
/// either rented in it or kept; those on hire as it opens were kept or returned in it. So no tanker is returned in the
/// period that rents it.
/// </remarks>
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
        int periods = _network.Periods,
            firstSite = HireNodes + (periods * sailings.Sources.Length);
        _firstNode = new int[_network.Harbours.Length];
        _stride = new int[_firstNode.Length];
        foreach ((int index, int source) in sailings.Sources.Index())
        {
            (_firstNode[source], _stride[source]) = (HireNodes + index, sailings.Sources.Length);
        }

        foreach ((int index, int site) in sailings.Sites.Index())
        {
            (_firstNode[site], _stride[site]) = (firstSite + (index * periods), 1);
        }

        for (int period = 0; period < periods; period++)
        {
            double priceOfLimit = Math.Max(0, dualPrices.Hire(type, period) - _network.Types[type].HireCost);
            AddHire(period, penalties, priceOfLimit, _surchargeShare * sailings.PeriodCost[type]);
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

        Graph = new FlowGraph(firstSite + (sailings.Sites.Length * periods), HireNodes, _arcs);
        _arcs.Clear();
        _arcs.TrimExcess();
    }

    public FlowGraph Graph { get; }

    public TargetArcs TargetArcs { get; }

    /// <summary>The root and the nodes of the tankers on hire come before all harbours.</summary>
    public int HireNodes => 1 + (2 * _network.Periods);

    /// <summary>A harbour in a period; the root once the horizon has ended.</summary>
    public int Node(int harbour, int period) =>
        period < _network.Periods ? _firstNode[harbour] + (period * _stride[harbour]) : FlowGraph.Root;

    /// <summary>The tankers that the scenario starts with, as supplies at nodes.</summary>
    public IEnumerable<(int Node, double Amount)> Supplies()
    {
        yield return (Opening(0), -_network.OpeningHire[_type]);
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
                decisions.Quantity[sailing] += full ? tankers * _network.Types[_type].Capacity : 0;
            }
        }

        foreach ((int arc, int cell) in _rentals)
        {
            decisions.Rented[cell] = (int)TargetArcs.Flow(flow, arc);
            decisions.Returned[cell] = (int)TargetArcs.Flow(flow, arc + 1);
        }
    }

    private int Opening(int period) => period < _network.Periods ? 1 + (2 * period) : FlowGraph.Root;

    private static int Closing(int period) => 2 + (2 * period);

    private void AddHire(int period, ViolationPenalties penalties, double priceOfLimit, double surcharge)
    {
        TankerType tanker = _network.Types[_type];
        int from = Opening(period + 1),
            to = Closing(period);
        _arcs.Add(new FlowArc(to, Opening(period), 0));
        _arcs.Add(new FlowArc(from, to, tanker.HireCost, tanker.MaxRented ?? double.PositiveInfinity));
        if (tanker.MaxRented is int limit)
        {
            // Only tankers that were on hire at the start may pass the limit in a plan.
            int committed = _network.OpeningHire[_type] - limit;
            double cost = tanker.HireCost + (committed > 0 ? penalties.Hire : 0);
            if (committed > 0)
            {
                _arcs.Add(new FlowArc(from, to, cost, committed, ArcKind.Breach));
            }

            int place = (_firstNode.Length * _network.Periods) + period;
            _arcs.Add(FlowArc.Forbidden(from, to, cost + priceOfLimit, surcharge, place));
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
                _rentals.Add((_arcs.Count, (((harbour * _network.Types.Length) + _type) * _network.Periods) + period));
                _arcs.Add(new FlowArc(Closing(period), node, _network.Types[_type].RentalCost));
                _arcs.Add(new FlowArc(node, Opening(period), 0));
            }
            else if (_network.IsSource(harbour))
            {
                // A hard violation: an outlet with no tanker borrows one from its next period. It pays what that is
                // worth at the dual prices, this period's hire included.
                double gain =
                    dualPrices.Hire(_type, period)
                    + dualPrices.Tanker(harbour, _type, period)
                    - (next == FlowGraph.Root ? 0 : dualPrices.Tanker(harbour, _type, period + 1));
                double surcharge = _surchargeShare * sailings.TripCost[_type];
                int place = (harbour * _network.Periods) + period;
                _arcs.Add(FlowArc.Forbidden(next, node, Math.Max(0, gain), surcharge, place));
            }
        }
    }

    // The sailings that need neither oil nor a berth, so that any number of tankers may take them.
    private void AddSailings(Sailings sailings)
    {
        int periods = _network.Periods;
        foreach ((int index, Lane lane) in _network.Lanes.Index().Where(lane => lane.Item.Type == _type))
        {
            bool mayBeEmpty = !lane.Laden || (_network.Partial && _network.Harbours[lane.To].Berths is null);
            bool freeWhenLate = _network.Partial || sailings.HasUnlimitedSupply(lane.From);
            for (int period = 0; period < periods; period++)
            {
                // A target is for a sailing's whole count, so the flow must not add to one that the search decides.
                int arrival = period + Math.Min(lane.Lead, periods),
                    sailing = (index * periods) + period;
                bool searchOnly = _network.Targets.Sailings.ContainsKey(sailing) && sailings.Decides(sailing);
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
