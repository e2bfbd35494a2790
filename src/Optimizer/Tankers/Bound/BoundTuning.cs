namespace Optimizer.Tankers.Bound;

/// <summary>The part of <see cref="LagrangianTuning"/> for the dual phase.</summary>
internal sealed record BoundTuning
{
    /// <summary>
    /// The step, as a share of each multiplier's scale, is FirstStep / (1 + age / StepAge) ^ StepDecay, where the age
    /// counts steps. It shrinks so that the prices settle.
    /// </summary>
    public double FirstStep { get; init; } = 0.1;

    /// <summary>See <see cref="FirstStep"/>. In steps.</summary>
    public double StepAge { get; init; } = 40;

    /// <summary>See <see cref="FirstStep"/>.</summary>
    public double StepDecay { get; init; } = 1.3;

    /// <summary>The <see cref="StepAge"/> where a fixed fleet is the bottleneck, and prices have further to climb.</summary>
    public double FixedFleetStepAge { get; init; } = 80;

    /// <summary>With such a fleet, the factor on every multiplier's scale if a good plan has no shortage.</summary>
    public double FixedFleetScale { get; init; } = 3;

    /// <summary>What is added to that factor where a good plan's cost is all shortage.</summary>
    public double ShortageScale { get; init; } = 200;

    /// <summary>With such a fleet, a multiplier's scale is also at least so many times its own size.</summary>
    public double FixedFleetGrowth { get; init; } = 1.5;

    /// <summary>
    /// The age at which warm prices start. They are near the best already, and a long step would lose them.
    /// </summary>
    public int WarmAge { get; init; } = 100;

    /// <summary>
    /// Step n has the weight r / (n + r) in the running mean, which so follows about the last 1 / r of them.
    /// </summary>
    public double MeanRecency { get; init; } = 8;

    /// <summary>The steps between evaluations of the running mean, each of which costs as much as a step.</summary>
    public int MeanInterval { get; init; } = 8;

    /// <summary>
    /// The mean moves more slowly as the ascent goes on, so the interval becomes this many steps for each whole
    /// <see cref="MeanIntervalEpoch"/> taken.
    /// </summary>
    public int MeanIntervalPerEpoch { get; init; } = 16;

    /// <summary>See <see cref="MeanIntervalPerEpoch"/>. In steps.</summary>
    public int MeanIntervalEpoch { get; init; } = 256;

    /// <summary>The scale of a hire price, as a share of a typical period at sea.</summary>
    public double HireScale { get; init; } = 0.25;

    /// <summary>The scale of the price of a minimum hire, as a share of a typical period at sea.</summary>
    public double MinHireScale { get; init; } = 0.1;

    /// <summary>The scale of a berth's price, in typical trips.</summary>
    public double BerthScale { get; init; } = 0.25;

    /// <summary>The scale of the price of a limit on oil, as a share of <see cref="Sailings.OilScale"/>.</summary>
    public double LimitScale { get; init; } = 0.5;

    /// <summary>The scale of an oil price, as a share of <see cref="Sailings.OilScale"/>.</summary>
    public double OilScale { get; init; } = 0.5;

    /// <summary>The scale of the price of a size of load at a source's tank, as a share of its oil's.</summary>
    public double LoadScale { get; init; } = 0.25;

    /// <summary>
    /// A source's tank that can give more than so many of its smallest load in one period gets no
    /// <see cref="SourceTankSubproblem"/>, and is relaxed to fractional loads.
    /// </summary>
    public double MostLoadsInSourceTank { get; init; } = 16;

    /// <summary>The cells across a source's tank on the coarse grid.</summary>
    public double SourceTankCells { get; init; } = 160;

    /// <summary>The scale of a tanker's price, in typical trips.</summary>
    public double TankerScale { get; init; } = 1.5;

    /// <summary>
    /// The last share of the horizon, whose warm prices are shaped by its end and so move with that end.
    /// </summary>
    public double WarmTailShare { get; init; } = 0.4;

    /// <summary>
    /// <see cref="CostBound"/> is only reported, so it gets a dual phase's iterations divided by this.
    /// </summary>
    public int CostIterationDivisor { get; init; } = 4;

    /// <summary>The most iterations that it gets at a time.</summary>
    public int MostCostIterations { get; init; } = 100;

    /// <summary>
    /// In tankers a period. A busier site starts from its rounded average even among many sites, because one
    /// iteration's choices there lie further from the average than its rounding does.
    /// </summary>
    public double BusySite { get; init; } = 3;

    /// <summary>The most cells across a tank on the coarse grid. An exact grid is taken if it needs no more.</summary>
    public double MostCoarseCells { get; init; } = 2560;

    /// <summary>
    /// The cells across a tank on a coarse grid that cannot be exact, and so gains less from more cells.
    /// </summary>
    public double InexactCoarseCells { get; init; } = 640;

    /// <summary>Such a grid takes more, up to its most, to give the smallest load this many cells.</summary>
    public double LeastCellsPerLoad { get; init; } = 8;

    /// <summary>The most cells across a tank on the fine grid, which is evaluated only once in a dual phase.</summary>
    public double MostFineCells { get; init; } = 16384;

    /// <summary>
    /// The most cells in the largest load on any grid, which limits the states where a tank is very small.
    /// </summary>
    public double MostCellsPerLoad { get; init; } = 65536;

    /// <summary>
    /// A grid's top is cut off, to save cells, where the tank takes over so many times the useful intake.
    /// </summary>
    public double VastTankInNeeds { get; init; } = 2;

    /// <summary>
    /// It must also take over so many of the largest loads, since a smaller tank has few cells to save.
    /// </summary>
    public double VastTankInLoads { get; init; } = 16;

    /// <summary>In vector operations. Below this, waking a thread for the sites costs more than it saves.</summary>
    public double ParallelSiteEffort { get; init; } = 100_000;

    /// <summary>The same for the tanker types, in possible sailings.</summary>
    public int ParallelFleetSailings { get; init; } = 25_000;

    /// <summary>The weight of a step, counted from 0, in the running mean.</summary>
    public double MeanWeightOf(int step) => MeanRecency / (step + MeanRecency);
}
