using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>
/// The quantities that are left to choose once the tankers are, as a minimum-cost flow: pumping, spot trades, and with
/// partial loads every load.
/// </summary>
/// <remarks>
/// Each stock starts at its cheapest level. Arcs to the next period raise it and arcs back from there lower it, one arc
/// for each slope of its cost. With full loads a customer that buys no spot has nothing to choose and is left out.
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
    private readonly int[] _firstSpotArc;

    public OilGraph(Sailings sailings, ViolationPenalties penalties, DualPrices dualPrices, ScheduleTuning tuning)
    {
        (_sailings, _network, _surcharge) = (sailings, sailings.Network, tuning.OilSurcharge * sailings.UnitCost);
        int periods = _network.Periods,
            nodes = 1,
            trunkNodes = 1;
        _firstNode = new int[_network.Stores.Length];
        foreach (OilStore store in _network.Stores.OrderBy(IsCustomer))
        {
            bool present = IsCustomer(store) ? _network.Partial || store.SpotSign != 0 : !store.IsBottomless;
            _firstNode[store.Index] = present ? nodes : FlowGraph.Root;
            nodes += present ? periods : 0;
            trunkNodes = IsCustomer(store) ? trunkNodes : nodes;
        }

        _levels = new Level[nodes];
        foreach (OilStore store in _network.Stores.Where(store => Has(store.Index)))
        {
            for (int period = 0; period < periods; period++)
            {
                if (store.HasStock)
                {
                    AddStock(store, period, penalties, dualPrices);
                }
                else
                {
                    AddSupply(store, period, dualPrices);
                }
            }
        }

        _firstSpotArc = [.. _network.Stores.Select(AddSpot)];
        _firstPumpArc = _arcs.Count;
        foreach (Pipe pipe in _network.Pipes)
        {
            for (int period = 0; period < periods; period++)
            {
                int to = Node(pipe.To, period + Math.Min(pipe.Lead, periods));
                _arcs.Add(new FlowArc(Node(pipe.From, period), to, pipe.Toll, pipe.Capacity(period)));
            }
        }

        Limits = new LimitArcs(sailings, _arcs, nodes, dualPrices, tuning, penalties.PinnedTanker);
        foreach (int port in sailings.LoadPorts.Where(port => _network.Partial && _network.IsSupply(port)))
        {
            Limits.AddGates(_network.StoresAt[port], Node);
        }

        CapacityShares = new CapacityShares([.. Limits.Shared, .. SharedPipelines()], _arcs, dualPrices, _surcharge);
        LoadArc = _network.Partial ? AddLoads() : [];
        TargetArcs = new TargetArcs(penalties.PinnedUnit);
        foreach (int flow in _network.Targets.Pumped.Keys)
        {
            TargetArcs.Add(_arcs, _firstPumpArc + flow, _network.Targets.Pumped, flow);
        }

        Graph = new FlowGraph(Limits.EndNode, trunkNodes, _arcs);
    }

    public LimitArcs Limits { get; }

    public CapacityShares CapacityShares { get; }

    public FlowGraph Graph { get; }

    public TargetArcs TargetArcs { get; }

    /// <summary>The cost of the stocks at their cheapest levels, to which the flow's cost adds.</summary>
    public double BaseCost { get; private set; }

    /// <summary>
    /// With partial loads, the arc whose capacity each sailing adds to, or <see cref="None"/>. Sailings with the same
    /// ends and cost share one.
    /// </summary>
    public int[] LoadArc { get; }

    public bool Has(int store) => _firstNode[store] != FlowGraph.Root;

    /// <summary>
    /// The root stands for unlimited supply, for a customer that is left out, and for the time after the horizon.
    /// </summary>
    public int Node(int store, int period) =>
        Has(store) && period < _network.Periods ? _firstNode[store] + period : FlowGraph.Root;

    public int PumpArc(int pipe, int period) => _firstPumpArc + (pipe * _network.Periods) + period;

    /// <summary>Only for a tank that trades.</summary>
    public int SpotArc(int store, int period) => _firstSpotArc[store] + period;

    public double Stock(IncrementalFlow flow, int store, int period)
    {
        Level level = _levels[Node(store, period)];
        double stock = level.Cheapest;
        for (int arc = level.FirstUp; arc < level.End; arc++)
        {
            stock += arc < level.FirstDown ? flow.Flow(arc) : -flow.Flow(arc);
        }

        return stock;
    }

    /// <summary>Each tank's surplus in each period if its stock stays at the cheapest levels.</summary>
    public IEnumerable<(int Node, double Amount)> Supplies()
    {
        foreach (
            int store in Enumerable.Range(0, _firstNode.Length).Where(at => Has(at) && _network.Stores[at].HasStock)
        )
        {
            for (int period = 0, node = _firstNode[store]; period < _network.Periods; period++, node++)
            {
                double opening = period > 0 ? _levels[node - 1].Cheapest : 0;
                yield return (node, _network.OilGiven[store][period] + opening - _levels[node].Cheapest);
            }
        }

        foreach ((int Node, double Amount) owed in Limits.Supplies)
        {
            yield return owed;
        }
    }

    private static bool IsCustomer(OilStore store) => store.Role == HarbourRole.Customer;

    private void AddSupply(OilStore source, int period, DualPrices dualPrices)
    {
        int store = source.Index;
        _arcs.Add(new FlowArc(FlowGraph.Root, Node(store, period), 0, source.SupplyLimit(period)));
        if (!_network.Partial)
        {
            AddHardViolation(FlowGraph.Root, Node(store, period), dualPrices.Oil(store, period), store, period);
        }
    }

    private int AddSpot(OilStore tank)
    {
        int first = _arcs.Count;
        for (int period = 0; period < _network.Periods && tank.SpotSign != 0; period++)
        {
            int node = Node(tank.Index, period);
            double most = tank.TradesWithoutLimit(period) ? double.PositiveInfinity : tank.SpotLimit(period);
            _arcs.Add(
                tank.SpotSign > 0
                    ? new FlowArc(FlowGraph.Root, node, tank.SpotCost(period), most)
                    : new FlowArc(node, FlowGraph.Root, tank.SpotCost(period), most)
            );
        }

        return first;
    }

    // A grade that is pinned has just its pin of the capacity, and the others share the rest.
    private List<SharedCapacity> SharedPipelines()
    {
        List<SharedCapacity> shared = [];
        IEnumerable<int> cells = Enumerable.Range(0, _network.Pipes.Length * _network.Periods);
        foreach (
            IGrouping<SharedLimit?, int> grades in cells
                .GroupBy(cell => _network.Limits.OfPumping(cell / _network.Periods, cell % _network.Periods))
                .Where(grades => grades.Key is not null)
        )
        {
            double left = grades.Key!.Bound;
            foreach (int cell in grades.Where(_network.Targets.Pumped.ContainsKey))
            {
                double pinned = Math.Min(left, _network.Targets.Pumped[cell].Amount);
                (_arcs[_firstPumpArc + cell], left) = (
                    _arcs[_firstPumpArc + cell] with
                    {
                        Capacity = pinned,
                    },
                    left - pinned
                );
            }

            int[] free =
            [
                .. grades
                    .Where(cell => !_network.Targets.Pumped.ContainsKey(cell))
                    .Select(cell => _firstPumpArc + cell),
            ];
            shared.Add(
                new SharedCapacity(
                    free,
                    left,
                    grades.Key,
                    ViolationPlaces.OfStore(
                        _network,
                        _network.Pipes[grades.First() / _network.Periods].To,
                        grades.Key.First
                    )
                )
            );
        }

        return shared;
    }

    // A tank that is not a customer's may not be driven further past a limit than it would go by itself: that would
    // ship oil which is not there.
    private void AddStock(OilStore tank, int period, ViolationPenalties penalties, DualPrices dualPrices)
    {
        int store = tank.Index;
        var cost = StockCost.Of(_sailings, store, period);
        double unserved = _sailings.UnservedStock[store][period];
        double least = IsCustomer(tank) ? double.NegativeInfinity : Math.Min(cost.Floor, unserved);
        double most = IsCustomer(tank) ? double.PositiveInfinity : Math.Max(cost.Top, unserved);
        double wanted = cost.Reserve.Price > cost.Holding ? cost.Reserve.Level : cost.Expected?.Cheapest ?? 0;
        double cheapest = Math.Clamp(cost.HasEnding ? cost.Ending : wanted, cost.Floor, cost.Top);
        BaseCost += cost.At(cheapest, penalties, out _) + cost.Reserve.CostAt(cheapest);
        double[] allKinks = [least, cost.Floor, 0, cost.Reserve.Level, cost.Top, most, .. cost.Expected?.Knots ?? []];
        double[] kinks = [.. allKinks.Where(kink => kink >= least && kink <= most).Distinct().Order()];
        bool last = period == _network.Periods - 1;
        double gain = !tank.IsSource
            ? 0
            : dualPrices.Oil(store, period) - (last ? 0 : dualPrices.Oil(store, period + 1));
        int node = Node(store, period),
            next = Node(store, period + 1),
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
                bool violates = inside < cost.Floor || inside > cost.Top || cost.HasEnding;
                _arcs.Add(
                    new FlowArc(
                        from,
                        to,
                        slope,
                        Math.Abs(end - level),
                        violates ? ArcKind.SoftViolation : ArcKind.Plain
                    )
                );
                level = end;
            }

            if (double.IsFinite(level))
            {
                AddHardViolation(from, to, slope + priceOfLimit, store, period);
            }
        }
    }

    private void AddHardViolation(int from, int to, double cost, int store, int period) =>
        _arcs.Add(FlowArc.HardViolation(from, to, cost, _surcharge, ViolationPlaces.OfStore(_network, store, period)));

    private int[] AddLoads()
    {
        int periods = _network.Periods;
        int[] arcOf = new int[_sailings.Objective.Length];
        var shared = new Dictionary<(int, int, double), int>();
        for (int sailing = 0; sailing < arcOf.Length; sailing++)
        {
            (Lane lane, int period) = (_network.Lanes[sailing / periods], sailing % periods);
            if (!lane.Laden || !_sailings.Decides(sailing))
            {
                arcOf[sailing] = None;
                continue;
            }

            int from = Limits.Gate(lane.Source, period) ?? Node(lane.Source, period),
                to = Node(lane.Tank, period + Math.Min(lane.Lead, periods));
            double cost = _network.OilCost(lane, period);
            if (from == to)
            {
                arcOf[sailing] = None;
            }
            else if (!shared.TryGetValue((from, to, cost), out arcOf[sailing]))
            {
                arcOf[sailing] = shared[(from, to, cost)] = _arcs.Count;
                _arcs.Add(new FlowArc(from, to, cost, 0));
            }
        }

        return arcOf;
    }

    /// <summary>The stock at which a node's flow is zero, and the ranges of the arcs that raise and lower it.</summary>
    private readonly record struct Level(double Cheapest, int FirstUp, int FirstDown, int End);
}
