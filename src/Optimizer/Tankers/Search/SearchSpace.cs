using Optimizer.Flows;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>A laden lane. Its sailing in period t is <paramref name="First"/> + t.</summary>
internal readonly record struct LadenLane(int First, int Type, int From, int To, int Lead, double Capacity);

/// <summary>
/// What all schedules of one solve share: the flow graphs, and where each part of a schedule lies in its undoLog.
/// </summary>
internal sealed class SearchSpace
{
    public SearchSpace(Sailings sailings, DualPrices dualPrices)
    {
        Sailings = sailings;
        Network = sailings.Network;
        Periods = Network.Periods;
        Penalties = new ViolationPenalties(sailings);
        Lanes =
        [
            .. Network.Lanes.Select(
                (lane, index) =>
                    new LadenLane(
                        index * Periods,
                        lane.Type,
                        lane.From,
                        lane.To,
                        Math.Min(lane.Lead, Periods),
                        sailings.Capacity[lane.Type]
                    )
            ),
        ];
        Inbound =
        [
            .. sailings.LadenTo.Select(lanes =>
                lanes
                    .Select(lane => Lanes[lane])
                    .OrderBy(lane => (Network.Partial ? lane.From : 0, lane.Capacity, lane.Type, lane.From))
                    .ToArray()
            ),
        ];
        Outbound =
        [
            .. Network.LanesFrom.Select(lanes =>
                lanes.Where(lane => Network.Lanes[lane].Laden).Select(lane => Lanes[lane]).ToArray()
            ),
        ];
        ReachableSites = [.. sailings.Sites.Where(site => Inbound[site].Length > 0)];
        Fleets =
        [
            .. Enumerable
                .Range(0, Network.Types.Length)
                .Select(type => new FleetGraph(sailings, Penalties, dualPrices, type)),
        ];
        Oil = new OilGraph(sailings, Penalties, dualPrices);
        int cells = Network.Harbours.Length * Periods;
        StockCosts = new StockCost[cells];
        Berths = new int[cells];
        for (int cell = 0; cell < cells; cell++)
        {
            StockCosts[cell] = StockCost.Of(sailings, cell / Periods, cell % Periods);
            Berths[cell] = Network.BerthsLeft(cell / Periods, cell % Periods);
        }

        if (Network.Targets.Sailings.Count > 0)
        {
            Targets = new DecisionTarget[sailings.Objective.Length];
            foreach (
                (int sailing, DecisionTarget aim) in Network.Targets.Sailings.Where(aim => sailings.Decides(aim.Key))
            )
            {
                Targets[sailing] = aim.Pinned ? aim with { Weight = Penalties.PinnedTanker } : aim;
            }
        }

        CountsAt = IncrementalFlow.TotalEntries;
        ArrivalsAt = CountsAt + sailings.Objective.Length;
        StocksAt = ArrivalsAt + cells;
        FlowsAt = StocksAt + cells;
        Size = FlowsAt + Fleets.Sum(fleet => IncrementalFlow.SizeOf(fleet.Graph)) + IncrementalFlow.SizeOf(Oil.Graph);
        AmpleOil = Math.Ceiling(Network.OilGiven.Sum(given => given.Sum(Math.Abs)) + (100 * sailings.Capacity.Sum()));
        OilTolerance = Math.Clamp(1e-13 * sailings.UnservedStock.Max(stocks => stocks.Max(Math.Abs)), 1e-9, 1e-5);
    }

    public Sailings Sailings { get; }

    public Network Network { get; }

    public int Periods { get; }

    public ViolationPenalties Penalties { get; }

    /// <summary>By the network's lane index. Only the laden ones are used.</summary>
    public LadenLane[] Lanes { get; }

    /// <summary>By harbour of arrival, with the lanes that compete for one offer side by side.</summary>
    public LadenLane[][] Inbound { get; }

    /// <summary>By harbour of departure.</summary>
    public LadenLane[][] Outbound { get; }

    /// <summary>The customers and inlets that a laden tanker can reach.</summary>
    public int[] ReachableSites { get; }

    public FleetGraph[] Fleets { get; }

    public OilGraph Oil { get; }

    /// <summary>At [harbour * periods + period].</summary>
    public StockCost[] StockCosts { get; }

    /// <summary>The laden arrivals that a plan may add, at [harbour * periods + period].</summary>
    public int[] Berths { get; }

    /// <summary>
    /// By sailing, for those that the search decides, with pins weighted by their penalty. Null where there are none.
    /// </summary>
    public DecisionTarget[]? Targets { get; }

    public int CountsAt { get; }

    public int ArrivalsAt { get; }

    public int StocksAt { get; }

    public int FlowsAt { get; }

    public int Size { get; }

    /// <summary>More than a sensible plan moves.</summary>
    public double AmpleOil { get; }

    /// <summary>Quantities up to this are rounding noise.</summary>
    public double OilTolerance { get; }

    public bool IsOpen(int sailing) => double.IsFinite(Sailings.Objective[sailing]);
}
