using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Rotations;
using Optimizer.Tankers.Search;

namespace Optimizer.Tankers;

/// <summary>The effort of a stage that builds a new schedule.</summary>
/// <param name="Iterations">The dual iterations that come first.</param>
/// <param name="MovesPerCell">The annealing moves for each site and period.</param>
/// <param name="RepairsOnly">Whether the moves only end hard violations.</param>
internal readonly record struct StartEffort(int Iterations, double MovesPerCell, bool RepairsOnly = false);

/// <summary>
/// The tuning of <see cref="LagrangianMethod"/>. It affects speed and quality, but never the validity of a plan or a
/// bound.
/// </summary>
internal sealed record LagrangianTuning
{
    public static LagrangianTuning Default { get; } = new();

    public BoundTuning Bound { get; init; } = new();

    public ScheduleTuning Search { get; init; } = new();

    public RotationTuning Rotations { get; init; } = new();

    /// <summary>
    /// The search's tuning where there are <see cref="SharedLimits"/>. They are so many that a run which may violate
    /// them cheaply nearly always ends with a violation, so it gets higher surcharges and is colder.
    /// </summary>
    public ScheduleTuning SearchWithSharedLimits { get; init; } =
        new()
        {
            ReheatSurcharge = new(30, 4),
            ReheatTemperature = new(0.025, 2),
            LastTemperature = 0.004,
        };

    /// <summary>
    /// The same for many sites and no such limits. Surcharges do not grow between rounds, because that routes most of
    /// the flows again. New tankers are drawn from all lanes, because the last hard violation takes a sailing that the
    /// prices do not favour.
    /// </summary>
    public ScheduleTuning SearchOfManySites { get; init; } = new() { RetrySurcharge = 1, PromisingShare = 0 };

    /// <summary>The start from an earlier plan. Its prices are already good, so few iterations are needed.</summary>
    public StartEffort WarmStart { get; init; } = new(22, 3);

    /// <summary>The first start is short, so that there is a plan early.</summary>
    public StartEffort QuickStart { get; init; } = new(40, 3);

    /// <summary>
    /// Among many sites the rounded dual solution is already cheap, and the first start only repairs it.
    /// </summary>
    public StartEffort QuickStartOfManySites { get; init; } = new(40, 1, RepairsOnly: true);

    /// <summary>The second start has better prices, which deserve more moves.</summary>
    public StartEffort SecondStart { get; init; } = new(64, 6);

    /// <summary>
    /// The last start gets the most, because the rest of the solve only improves parts of a schedule.
    /// </summary>
    public StartEffort LastStart { get; init; } = new(200, 30);

    /// <summary>The moves for each site and period with which one of the <see cref="Challengers"/> starts.</summary>
    public double ChallengerMovesPerCell { get; init; } = 10;

    /// <summary>A schedule has stalled after so many reheats with no gain for each site and period.</summary>
    public double IdleRoundsPerCell { get; init; } = 0.04;

    /// <summary>
    /// The factor by which the best schedule's allowance of such reheats grows with each challenger that it has beaten.
    /// </summary>
    public double PatienceGrowth { get; init; } = 1.5;

    /// <summary>The most sites that count as few: the search can then afford to visit each many times.</summary>
    public int FewSites { get; init; } = 32;

    /// <summary>The bound counts as rising while a dual phase gains more than the gap divided by this.</summary>
    public double RisingGapDivisor { get; init; } = 100;

    /// <summary>The dual iterations of an improvement cycle while the bound is rising.</summary>
    public int IterationsWhileRising { get; init; } = 200;

    /// <summary>The dual iterations once it is not, which leaves most of the work to the search.</summary>
    public int IterationsOnceFlat { get; init; } = 20;

    /// <summary>The bound counts as rising fast while a dual phase gains more than the gap divided by this.</summary>
    public double FastGapDivisor { get; init; } = 20;

    /// <summary>
    /// The units of work for reheating while the bound rises fast. Few, as work on the bound then closes the gap
    /// faster.
    /// </summary>
    public long ShortReheatWork { get; init; } = 30;

    /// <summary>The least units of work for reheating otherwise.</summary>
    public long LongReheatWork { get; init; } = 300;

    /// <summary>
    /// A long reheat also gets at least the work so far divided by this, so cycles grow with the solve.
    /// </summary>
    public long ReheatWorkDivisor { get; init; } = 4;

    /// <summary>
    /// A solve that only a gap limits ends after so many cycles with no better plan and a flat bound.
    /// </summary>
    public int MostIdleCycles { get; init; } = 4;

    /// <summary>
    /// The earlier plan counts as out of date once its backlog costs more than the bound divided by this.
    /// </summary>
    public double StaleBacklogDivisor { get; init; } = 100;

    /// <summary>
    /// The moves for each site and period on a schedule that comes from a plan and only needs repair.
    /// </summary>
    public double RepairMovesPerCell { get; init; } = 4;

    /// <summary>
    /// The further anneals that the fallback may spend on violations. Few, because it ignores the limits.
    /// </summary>
    public int MostRepairSweeps { get; init; } = 3;

    /// <summary>
    /// Up to so many possible sailings, the fallback is quick enough to run after the limits are spent.
    /// </summary>
    public int MostSailingsToRepair { get; init; } = 10_000;

    /// <summary>Up to so many possible sailings, a plan with violations is also handed to the MIP solver.</summary>
    public int MostMipSailings { get; init; } = 3000;

    /// <summary>
    /// The nodes for each of that solver's stages. Unlike a time limit, this repeats on every machine.
    /// </summary>
    public int MipNodes { get; init; } = 300;

    /// <summary>
    /// In <see cref="Rationing"/>, the price of a unit of shortage for a period, as a multiple of carrying and holding
    /// a unit. It is high so that shortage outweighs freight.
    /// </summary>
    public double ShortagePrice { get; init; } = 100;

    /// <summary>The share of the rental cost in a typical trip's cost, as one rental serves several trips.</summary>
    public double RentalSharePerTrip { get; init; } = 0.25;

    /// <summary>
    /// Where sailing is nearly free, a typical trip costs at least a load's holding cost divided by this.
    /// </summary>
    public double HoldingDivisor { get; init; } = 10;

    /// <summary>The periods of a load's backlog cost that are added to that least cost.</summary>
    public double BacklogPeriods { get; init; } = 0.01;

    /// <summary>
    /// The same under scarcity, as a share of the horizon: a load then saves backlog in many periods.
    /// </summary>
    public double ScarceBacklogShare { get; init; } = 0.125;

    /// <summary>
    /// The time kept back for building the plan, as a multiple of the time that pricing one plan takes.
    /// </summary>
    public double ReservedPricings { get; init; } = 3;

    /// <summary>A typical passage is at least so many of <see cref="Sailings.Stride"/>.</summary>
    public double StridesPerPassage { get; init; } = 2.5;

    /// <summary>The horizon is at least so many strides.</summary>
    public double LeastStrides { get; init; } = 12;

    /// <summary>
    /// In periods. A shorter stride would save little and make the moves less exact, so it counts as one period.
    /// </summary>
    public double LeastStride { get; init; } = 3;

    public ScheduleTuning SearchOf(Sailings sailings) =>
        sailings.Network.Limits.Any ? SearchWithSharedLimits
        : sailings.HasManySites ? SearchOfManySites
        : Search;
}
