using System.Runtime.CompilerServices;
using Optimizer.Files;
using Optimizer.Flows;
using Optimizer.Solvers;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>A laden lane. Its sailing in period t is <paramref name="First"/> + t.</summary>
internal readonly record struct LadenLane(
    int First,
    int Type,
    int From,
    int To,
    int Lead,
    double Capacity,
    int Source,
    int Tank,
    bool Chartered,
    double QualityCost,
    int Wait
);

/// <summary>
/// The arrivals at one site from period <paramref name="Start"/> up to, but not including, <paramref name="End"/>.
/// </summary>
internal readonly record struct ArrivalWindow(int Site, int Start, int End);

/// <summary>
/// What all schedules of one primal phase share: the flow graphs, and where each part of a schedule's state lies.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>More tankers than any plan has.</summary>
    public const double AmpleTankers = 1e6;

    // AmpleOil is all the oil that the scenario gives or uses, and so many loads of each type.
    private const double AmpleLoads = 100;

    // OilTolerance is this share of the largest stock, kept between the next two.
    private const double RelativeOilTolerance = 1e-13;
    private const double LeastOilTolerance = 1e-9;
    private const double MostOilTolerance = 1e-5;

    public SearchSpace(Sailings sailings, DualPrices dualPrices, ScheduleTuning tuning, int threads)
    {
        (Sailings, Network, Periods) = (sailings, sailings.Network, sailings.Network.Periods);
        (Tuning, FirstPrices) = (tuning, dualPrices);
        Penalties = new ViolationPenalties(sailings, tuning);
        Lanes = [.. Network.Lanes.Select(AsLaden)];
        Inbound = [.. Network.LiftsTo.Select(InOfferOrder)];
        Outbound = [.. Network.LiftsFrom.Select(LadenAmong)];
        ReachableSites = [.. sailings.Sites.Where(site => Inbound[site].Length > 0)];
        InboundByWait = [.. Inbound.Select(ByWait)];
        Stride = sailings.Stride;
        Fleets = new FleetGraph[Network.Types.Length];
        Workers.For(Fleets.Length, threads, (type, _) =>
            Fleets[type] = new FleetGraph(sailings, Penalties, dualPrices, type, tuning)
        );
        Oil = new OilGraph(sailings, Penalties, dualPrices, tuning);
        int cells = Network.Stores.Length * Periods;
        StockCosts =
        [
            .. Enumerable.Range(0, cells).Select(cell => StockCost.Of(sailings, cell / Periods, cell % Periods)),
        ];
        Berths =
        [
            .. Enumerable
                .Range(0, Network.Harbours.Length * Periods)
                .Select(cell =>
                    (Network.Berths(cell / Periods, cell % Periods) ?? InputLimits.WholeNumber)
                    - Network.BerthsTaken[cell / Periods][cell % Periods]
                ),
        ];
        OilPrices =
        [
            .. Enumerable.Range(0, cells).Select(cell => Network.Stores[cell / Periods].Price(cell % Periods)),
        ];

        if (Network.Targets.Sailings.Count > 0)
        {
            Targets = new DecisionTarget[sailings.Count];
            foreach (
                (int sailing, DecisionTarget target) in Network.Targets.Sailings.Where(at => sailings.Decides(at.Key))
            )
            {
                Targets[sailing] = target.Pinned ? target with { Weight = Penalties.PinnedTanker } : target;
            }
        }

        CountsAt = IncrementalFlow.TotalEntries;
        ArrivalsAt = CountsAt + Decided;
        MovedAt = ArrivalsAt + Berths.Length;
        StocksAt = MovedAt + Berths.Length;
        FlowsAt = StocksAt + cells;
        Size = FlowsAt + Fleets.Sum(fleet => IncrementalFlow.SizeOf(fleet.Graph)) + IncrementalFlow.SizeOf(Oil.Graph);
        AmpleOil = Math.Ceiling(
            Network.OilGiven.Sum(given => given.Sum(Math.Abs)) + (AmpleLoads * sailings.Capacity.Sum())
        );
        LargestLoad = sailings.Capacity.DefaultIfEmpty(1).Max();
        OilTolerance = Math.Clamp(
            RelativeOilTolerance * sailings.UnservedStock.Max(stocks => stocks.Max(Math.Abs)),
            LeastOilTolerance,
            MostOilTolerance
        );
        Promising = new PromisingSailings(this, dualPrices);
    }

    public Sailings Sailings { get; }

    public Network Network { get; }

    public int Periods { get; }

    public ScheduleTuning Tuning { get; }

    /// <summary>The prices at which the graphs charge for hard violations, before any surcharge.</summary>
    public DualPrices FirstPrices { get; }

    /// <summary>At the latest prices. It is replaced only between rounds.</summary>
    public PromisingSailings Promising { get; set; }

    public ViolationPenalties Penalties { get; }

    /// <summary>By the network's lane index. Only the laden ones are used.</summary>
    public LadenLane[] Lanes { get; }

    /// <summary>By tank, with the lanes that compete for one offer side by side.</summary>
    public LadenLane[][] Inbound { get; }

    /// <summary>At [tank][w]: those of <see cref="Inbound"/> that wait w + 1 periods, or not at all.</summary>
    public LadenLane[][][] InboundByWait { get; }

    /// <inheritdoc cref="Sailings.Stride"/>
    public int Stride { get; }

    /// <summary>By source.</summary>
    public LadenLane[][] Outbound { get; }

    /// <summary>The tanks that a laden tanker can reach.</summary>
    public int[] ReachableSites { get; }

    public FleetGraph[] Fleets { get; }

    public OilGraph Oil { get; }

    /// <summary>At [store * periods + period].</summary>
    public StockCost[] StockCosts { get; }

    /// <summary>The price of a contract's oil, at [store * periods + period].</summary>
    public double[] OilPrices { get; }

    /// <summary>
    /// How many numbers a schedule decides: the tankers on each sailing, and the wait of each waiting cargo.
    /// </summary>
    public int Decided => Sailings.Count + Network.WaitingCargoes.Count;

    /// <summary>
    /// Where the change that waiting makes in the tankers at the berths begins, by harbour * periods + period.
    /// </summary>
    public int MovedAt { get; }

    /// <summary>
    /// The berths less the tankers at sea that would take them if none waited, at [harbour * periods + period].
    /// </summary>
    public int[] Berths { get; }

    /// <summary>
    /// By sailing, for those that the search decides, with pins weighted by their penalty. Null where there are none.
    /// </summary>
    public DecisionTarget[]? Targets { get; }

    /// <summary>Where a state's tankers begin, by sailing. The wait of each waiting cargo follows.</summary>
    public int CountsAt { get; }

    /// <summary>Where its laden arrivals begin, by harbour * periods + period.</summary>
    public int ArrivalsAt { get; }

    /// <summary>Where the stocks of the tanks outside the oil's flow begin, by store * periods + period.</summary>
    public int StocksAt { get; }

    /// <summary>Where its flows begin: each fleet's, and then the oil's.</summary>
    public int FlowsAt { get; }

    /// <summary>The length of a state.</summary>
    public int Size { get; }

    public double LargestLoad { get; }

    /// <summary>More oil than a sensible plan moves.</summary>
    public double AmpleOil { get; }

    /// <summary>Quantities up to this are rounding noise.</summary>
    public double OilTolerance { get; }

    public bool IsOpen(int sailing) => double.IsFinite(Sailings.Objective[sailing]);

    /// <summary>A lane to a tank. All lengths of wait together are as likely as none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LadenLane DrawLane(int site, SplitMix random)
    {
        LadenLane[][] byWait = InboundByWait[site];
        LadenLane[] lanes = byWait[byWait.Length > 1 ? random.Next(byWait.Length) : 0];
        return lanes[random.Next(lanes.Length)];
    }

    /// <summary>The cost of each unit aboard a sailing.</summary>
    public double OilCost(in LadenLane lane, int departure) =>
        OilPrices[(lane.Source * Periods) + departure] + lane.QualityCost;

    private static LadenLane[][] ByWait(LadenLane[] lanes) =>
        [
            .. Enumerable
                .Range(1, lanes.Select(lane => lane.Wait).Append(1).Max())
                .Select(wait => Array.FindAll(lanes, lane => lane.Wait == 0 || lane.Wait == wait)),
        ];

    private LadenLane AsLaden(Lane lane) =>
        new(
            lane.Index * Periods,
            lane.Type,
            lane.From,
            lane.To,
            Math.Min(lane.Lead, Periods),
            lane.Laden ? Sailings.MostAboard(lane) : lane.Load,
            lane.Source,
            lane.Tank,
            lane.Chartered,
            lane.QualityCost,
            lane.Wait
        );

    private LadenLane[] LadenAmong(int[] lanes) =>
        [.. lanes.Where(lane => Network.Lanes[lane].Laden).Select(lane => Lanes[lane])];

    private LadenLane[] InOfferOrder(int[] lanes) =>
        [.. LadenAmong(lanes).OrderBy(lane => (Network.Partial ? lane.From : 0, lane.Capacity, lane.Type, lane.From))];
}
