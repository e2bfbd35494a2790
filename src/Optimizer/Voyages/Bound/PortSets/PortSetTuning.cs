namespace Optimizer.Voyages.Bound;

/// <summary>The tuning values of the port-set bound and of its cuts. None affects its validity.</summary>
/// <remarks>Effort is counted in lots looked at, of which a core manages about 30 million in a second.</remarks>
internal sealed record PortSetTuning
{
    public static PortSetTuning Default { get; } = new();

    /// <summary>
    /// The values of its column generation. The box starts small, since each round begins at good prices. It grows more
    /// readily than by default, since a new cut's price must climb from 0 to most of a voyage's cost. With many ships,
    /// more columns slow the master by more than they save in steps.
    /// </summary>
    public VoyageBoundTuning Master { get; init; } =
        new()
        {
            InitialBox = 0.02,
            GoodStepShare = 0.3,
            ColumnsPerShip = 5,
            RebuildsMaster = true,
        };

    /// <summary>
    /// It begins only while the plan exceeds the bound by this share. Call sets usually come closer than that where
    /// they apply, and port sets would then add little.
    /// </summary>
    public double MinGap { get; init; } = 0.02;

    /// <summary>
    /// The effort allowed for each round of annealing. It leaves most of the time to the search for plans.
    /// </summary>
    public double EffortPerAnnealingRound { get; init; } = 500_000;

    /// <summary>The effort that a solve of the master counts as, for each row times each route.</summary>
    public double EffortPerMasterEntry { get; init; } = 8;

    /// <summary>The most walks on a side, which are all kept in memory.</summary>
    public int MaxWalks { get; init; } = 50_000;

    /// <summary>The most trades × ships × voyages, which caps the time of one step.</summary>
    public long MaxTradeTrials { get; init; } = 10_000_000;

    /// <summary>
    /// About the effort of one such trial. The first step waits until that much is allowed, so that a long one cannot
    /// take the time of a short solve.
    /// </summary>
    public double EffortPerTradeTrial { get; init; } = 15;

    /// <summary>
    /// The most lots × ports, and the most port sets × ports. Each thread keeps tables of those sizes, at some 30 bytes
    /// for each entry.
    /// </summary>
    public long MaxTableEntries { get; init; } = 1_000_000;

    /// <summary>The most effort of branching in one labelling of a ship. Past it, the tolerance grows.</summary>
    public long MaxBranchingPerShip { get; init; } = 2_000_000;

    /// <summary>The first tolerance, in typical voyage costs. It weakens the bound by about this share.</summary>
    public double LeastTolerance { get; init; } = 0.002;

    /// <summary>
    /// The largest, in the same unit. With more, single lots would be as tight, so the pricer gives up.
    /// </summary>
    public double MaxTolerance { get; init; } = 0.2;

    /// <summary>The factor by which a tolerance grows. It is large, since each failed labelling is wasted.</summary>
    public double ToleranceGrowth { get; init; } = 3;

    /// <summary>The factor by which it shrinks in each step. It is small for the same reason.</summary>
    public double ToleranceDecay { get; init; } = 1.2;

    /// <summary>A round ends when the master promises no more than this share of the bound, as it tails off.</summary>
    public double RoundTolerance { get; init; } = 2e-4;

    /// <summary>The most rounds. Each can add an interval, and pricing takes time for each of those.</summary>
    public int MaxRounds { get; init; } = 8;

    /// <summary>A round that raises the bound by less than this share has stalled.</summary>
    public double MinRoundGain { get; init; } = 1e-3;

    /// <summary>The rounds end when so many in a row have stalled. One alone may have tried a useless hour.</summary>
    public int MaxStalledRounds { get; init; } = 2;

    /// <summary>How many of each ship's best routes a round hands on, so that the next master starts well.</summary>
    public int RoutesCarriedOver { get; init; } = 60;

    /// <summary>The most cuts that a round adds. Few of them get a price, and each slows the master.</summary>
    public int CutsPerRound { get; init; } = 40;

    /// <summary>
    /// The most hours that are tried as the new end of an interval, which caps the time of separation.
    /// </summary>
    public int CutHours { get; init; } = 100;

    /// <summary>The most sizes of ship that are tried as a cut's load, for the same reason.</summary>
    public int CutLoads { get; init; } = 8;

    /// <summary>
    /// A cut's least last load, as a share of its load. It is a divisor, so a small one upsets the master.
    /// </summary>
    public double MinLastLoad { get; init; } = 0.02;

    /// <summary>
    /// The least violation of a new cut, in voyages. The master evades a smaller one at almost no cost.
    /// </summary>
    public double MinViolation { get; init; } = 0.05;
}
