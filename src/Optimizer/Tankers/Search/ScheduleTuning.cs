namespace Optimizer.Tankers.Search;

/// <summary>
/// The range from centre / factor to centre · factor, from which a value is drawn evenly in its logarithm.
/// </summary>
internal readonly record struct LogRange(double Centre, double Factor)
{
    /// <param name="uniform">From 0 to 1.</param>
    public double At(double uniform) => Centre * Math.Pow(Factor, (2 * uniform) - 1);
}

/// <summary>The part of <see cref="LagrangianTuning"/> for the primal phase.</summary>
/// <remarks>
/// Money is measured in trips, which are multiples of <see cref="Sailings.TripCost"/>, so that no value depends on the
/// scenario's currency. A cell is one site in one period. A sweep anneals a whole new schedule, and a reheat anneals a
/// few periods of the best one again.
/// </remarks>
internal sealed record ScheduleTuning
{
    /// <summary>
    /// The runs of a sweep or a reheat. It does not follow the threads, so that every machine finds the same plan.
    /// </summary>
    public int Runs { get; init; } = 2;

    /// <summary>The moves of each of them that make one unit of work.</summary>
    public int MovesPerUnit { get; init; } = 100;

    /// <summary>
    /// A sweep's first temperature, in trips. It is low, to keep what the prices have given the schedule.
    /// </summary>
    public double SweepTemperature { get; init; } = 0.03;

    /// <summary>A sweep's least surcharge, as a multiple of the graphs' own.</summary>
    public double SweepSurcharge { get; init; } = 2;

    /// <summary>The same for a sweep that only repairs. A much higher one drives it to break floors instead.</summary>
    public double RepairSurcharge { get; init; } = 30;

    /// <summary>The factor by which either grows with each round that ends with a hard violation.</summary>
    public double RetrySurcharge { get; init; } = 3;

    /// <summary>The surcharge, likewise, under which no saving pays for passing a hard limit.</summary>
    public double StrictSurcharge { get; init; } = 1e6;

    /// <summary>
    /// A sweep counts at most this times the square root of the cells, so a large network has a plan soon.
    /// </summary>
    public double SweepCellsPerRoot { get; init; } = 20;

    /// <summary>A sweep has at least so many moves, since fewer cool too fast and would save hardly any time.</summary>
    public int LeastSweepMoves { get; init; } = 1000;

    /// <summary>Or so many for each cell, where that is fewer.</summary>
    public double AmpleMovesPerCell { get; init; } = 8;

    /// <summary>Beyond so many sites, the count of cells also falls in proportion to the sites.</summary>
    public double SweepSites { get; init; } = 50;

    /// <summary>
    /// The most rounds of a sweep that still has a hard violation. After that, better prices help more.
    /// </summary>
    public int MostSweepRounds { get; init; } = 12;

    /// <summary>
    /// The share of the first round's moves in each later one, which only has to end the hard violations.
    /// </summary>
    public double RetryShare { get; init; } = 0.25;

    /// <summary>
    /// A reheat's first temperature, in trips. It is drawn, like the next three, as no value suits all networks.
    /// </summary>
    public LogRange ReheatTemperature { get; init; } = new(0.045, 1.7);

    /// <summary>A reheat's least surcharge, as a multiple of the graphs' own.</summary>
    public LogRange ReheatSurcharge { get; init; } = new(3, 3);

    /// <summary>The periods that one run reheats.</summary>
    public LogRange ReheatPeriods { get; init; } = new(7, 1.5);

    /// <summary>A reheat's moves for each cell.</summary>
    public LogRange ReheatMovesPerCell { get; init; } = new(12, 1.5);

    /// <summary>A reheat takes at least so many sites, if there are as many. More sites get no more moves.</summary>
    public int ReheatSites { get; init; } = 16;

    /// <summary>
    /// It takes the sites divided by this where that is more, so that a few reheats cover a large network.
    /// </summary>
    public int ReheatSiteDivisor { get; init; } = 8;

    /// <summary>Fewer sites than this get the moves of this many, so that a run is long enough to cool.</summary>
    public int LeastCountedSites { get; init; } = 8;

    /// <summary>
    /// The temperature at which every run ends, in trips. Few moves that cost more are then accepted.
    /// </summary>
    public double LastTemperature { get; init; } = 0.01;

    /// <summary>
    /// The small moves after each reoptimisation of a site. They need no programme, and so cost much less.
    /// </summary>
    public int SmallMoves { get; init; } = 15;

    /// <summary>The share of small moves that exchange tankers between two sites, where one arrives at all.</summary>
    public double ExchangeShare { get; init; } = 0.5;

    /// <summary>Of the other small moves, the share that only drop a tanker.</summary>
    public double DropShare { get; init; } = 0.1;

    /// <summary>The share that shift a tanker by one period.</summary>
    public double ShiftShare { get; init; } = 0.3;

    /// <summary>The share that only add a tanker. The rest replace one.</summary>
    public double AddShare { get; init; } = 0.1;

    /// <summary>The share of new tankers that are drawn from the <see cref="PromisingSailings"/>, and not from all lanes.</summary>
    public double PromisingShare { get; init; } = 0.8;

    /// <summary>In trips: a sailing that is so much dearer than another is drawn e times less often.</summary>
    public double PromisingSpread { get; init; } = 0.1;

    /// <summary>The fewest periods of arrivals that one reoptimisation may change.</summary>
    public int ShortestWindow { get; init; } = 3;

    /// <summary>
    /// The most. A longer window takes more work, and its prices hold less well for its many changes.
    /// </summary>
    public int LongestWindow { get; init; } = 16;

    /// <summary>
    /// The share of reoptimisations that force one tanker in or out, to leave a site's local optimum.
    /// </summary>
    public double PerturbedShare { get; init; } = 0.4;

    /// <summary>
    /// The widest spread of the noise on the sailings' prices, in trips, so that sailings of nearly equal price are all
    /// tried.
    /// </summary>
    public double MostNoise { get; init; } = 0.25;

    /// <summary>
    /// The least weight of the marginal costs in <see cref="BlendedPrices"/>. Each weight is drawn from here to 1.
    /// </summary>
    public double LeastMarginalWeight { get; init; } = 0.6;

    /// <summary>
    /// In trips: how far a marginal cost may differ from its multiplier, so that no penalty swamps the prices.
    /// </summary>
    public double PriceReach { get; init; } = 0.5;

    /// <summary>
    /// In trips: how far a marginal cost may pass the flow's potential. It limits the search that finds it.
    /// </summary>
    public double MostAbovePotential { get; init; } = 0.4;

    /// <summary>
    /// Marginal costs take a pass over a whole graph, so they may lag by one change for each so many harbour periods.
    /// </summary>
    public int CellsPerStaleChange { get; init; } = 200;

    /// <summary>Of one period's tankers, so many may be dropped or replaced in one proposal. Each is a stage.</summary>
    public int MostReplaced { get; init; } = 4;

    /// <summary>Of one period's free berths, so many may be filled in one proposal. Each is a stage.</summary>
    public int MostAdded { get; init; } = 2;

    /// <summary>In the largest loads: the most by which a proposal changes a stock. It limits the states.</summary>
    public double MostChangeInLoads { get; init; } = 1.5;

    /// <summary>
    /// In the largest loads: how much further it may stray between the berths of one period, to swap tankers.
    /// </summary>
    public int MostDetourInLoads { get; init; } = 2;

    /// <summary>
    /// The most states of a proposal in the largest load. Few will do, because the schedule prices it exactly.
    /// </summary>
    public double MostStatesPerLoad { get; init; } = 60;

    /// <summary>
    /// With partial loads, the fewest states in the largest load, so that a part of it can be expressed.
    /// </summary>
    public double LeastStatesPerPartialLoad { get; init; } = 10;

    /// <summary>
    /// The least surcharge on a tanker beyond a hard limit, as a share of a typical trip or period of one.
    /// </summary>
    public double FleetSurcharge { get; init; } = 0.1;

    /// <summary>
    /// The least surcharge on oil beyond a hard limit, as a share of the typical cost of carrying it.
    /// </summary>
    public double OilSurcharge { get; init; } = 0.05;

    /// <summary>
    /// The least surcharge on oil beyond a contract's limit, as a share of <see cref="Sailings.OilScale"/>.
    /// </summary>
    public double LimitSurcharge { get; init; } = 0.1;

    /// <summary>The same on whole loads beyond what a limit holds, for each unit of such a load.</summary>
    public double WholeLoadSurcharge { get; init; } = 0.03;

    /// <summary>The share of a run after which it turns from exploring to ending its hard violations.</summary>
    public double LateShare { get; init; } = 0.6;

    /// <summary>Until then, the rise in the logarithm of a surcharge that is being paid, for a whole run.</summary>
    public double EarlyRise { get; init; } = 8;

    /// <summary>The same afterwards. It is steep, so that the run ends with no hard violation.</summary>
    public double LateRise { get; init; } = 30;

    /// <summary>
    /// The fall in the logarithm of one that is not being paid, at first. It fades to 0 at <see cref="LateShare"/>.
    /// </summary>
    public double IdleFall { get; init; } = 4;

    /// <summary>
    /// The moves between updates of the surcharges. A short run updates sooner, to have about as many updates.
    /// </summary>
    public int SurchargeInterval { get; init; } = 20;

    /// <summary>About the most updates in a long run, since each re-optimises the flows.</summary>
    public int MostSurchargeUpdates { get; init; } = 300;

    /// <summary>
    /// The highest surcharge, as a multiple of the dearest penalty over the whole horizon. A hard violation then costs
    /// more than any soft one that it could avoid.
    /// </summary>
    public double SurchargeCeiling { get; init; } = 100;

    /// <summary>Late in a run with a hard violation, the share of moves that are made near one.</summary>
    public double FocusedShare { get; init; } = 0.7;

    /// <summary>
    /// The share of those on a lane of the violated harbour. The rest go to any site, which may hold its tankers.
    /// </summary>
    public double AtViolationShare { get; init; } = 0.8;

    /// <summary>The share of the former on a lane that is in use just then. Among many sites, few are.</summary>
    public double InUseShare { get; init; } = 0.7;

    /// <summary>Such a move may lie so many periods earlier too, because an earlier sailing can be the cause.</summary>
    public int FocusedPeriodsBefore { get; init; } = 2;

    /// <summary>
    /// The factor between the penalties of one kind of soft violation and the next, which orders them.
    /// </summary>
    public double PenaltyStep { get; init; } = 30;

    /// <summary>
    /// The penalties assume that delivering a unit costs at most so many typical passages, plus holding it over the
    /// whole horizon.
    /// </summary>
    public double PassagesPerUnit { get; init; } = 10;
}
