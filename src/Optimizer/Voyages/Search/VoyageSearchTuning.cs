namespace Optimizer.Voyages.Search;

/// <summary>The tuning values of the default method's search.</summary>
/// <remarks>
/// Temperatures and costs are multiples of <see cref="VoyageModel.TypicalVoyageCost"/> or of
/// <see cref="VoyageModel.TypicalTonneCost"/>, so they hold in any currency. A step is one ruin and recreate.
/// </remarks>
internal sealed record VoyageSearchTuning
{
    public static VoyageSearchTuning Default { get; } = new();

    // Epochs

    /// <summary>
    /// The annealers that run side by side. It is fixed, so that the plan does not depend on the threads.
    /// </summary>
    public int Annealers { get; init; } = 4;

    /// <summary>
    /// Each annealer's steps in a round. A round is one unit of work, and is dropped if time cuts it short.
    /// </summary>
    public int StepsPerRound { get; init; } = 250;

    /// <summary>The rounds of the first epoch. It is short, so that even a brief solve cools down once.</summary>
    public int FirstEpochRounds { get; init; } = 4;

    /// <summary>Epochs double up to this many steps, times the square of the number of cargoes.</summary>
    public long StepsPerCargoSquared { get; init; } = 30;

    /// <summary>
    /// The first epoch, counted from 0, that is followed by recombination and the tight bound. Those before it are left
    /// to annealing, so that a short time limit still gives a good plan.
    /// </summary>
    public int FirstRecombinationEpoch { get; init; } = 2;

    /// <summary>
    /// The rounds between re-optimisations within an epoch, since a limit may end a long one at any round.
    /// </summary>
    public int RoundsBetweenReoptimisations { get; init; } = 16;

    /// <summary>The search ends after this many epochs of full length in a row without a better plan.</summary>
    public int MaxStalledEpochs { get; init; } = 24;

    // Annealing

    /// <summary>
    /// The first temperature of half of the annealers, in voyage costs. It lets them move far from the incumbent.
    /// </summary>
    public double HotTemperature { get; init; } = 0.06;

    /// <summary>The first temperature of the others, which search near the incumbent.</summary>
    public double WarmTemperature { get; init; } = 0.025;

    /// <summary>The last temperature of both, at which hardly any worse schedule is accepted.</summary>
    public double FinalTemperature { get; init; } = 0.003;

    /// <summary>A cargo's first penalty weight, in tonne costs. Above 1, serving a typical tonne pays.</summary>
    public double InitialWeight { get; init; } = 2;

    /// <summary>The least weight. Below 1, the search can drop cargo on its way to another schedule.</summary>
    public double MinWeight { get; init; } = 0.7;

    /// <summary>
    /// The most weight, which stops that of a cargo that cannot be served from growing without limit.
    /// </summary>
    public double MaxWeight { get; init; } = 50;

    /// <summary>
    /// The steps between updates of the weights, each of which must price the current schedule again.
    /// </summary>
    public int StepsBetweenWeightUpdates { get; init; } = 20;

    /// <summary>An update's factor for a cargo that is unserved, which in time displaces another.</summary>
    public double WeightGrowth { get; init; } = 1.025;

    /// <summary>Its factor for a cargo that is served. It is nearer 1, so that a hard cargo keeps its weight.</summary>
    public double WeightDecay { get; init; } = 0.999;

    /// <summary>
    /// Every cargo's weight in a run with a fixed penalty. It is so high that tonnes served come before cost.
    /// </summary>
    public double FixedWeight { get; init; } = 1e4;

    /// <summary>
    /// The penalty for leaving any part of a cargo, in voyage costs and before its weight, so that a small remainder is
    /// not almost free.
    /// </summary>
    public double UnservedCargoPenalty { get; init; } = 0.03;

    // Ruin. One uniform draw u picks the move: it is the first whose threshold lies above u.

    /// <summary>
    /// Below this u, two ships first exchange voyages, which no insertion of a single cargo achieves.
    /// </summary>
    public double ExchangeThreshold { get; init; } = 0.15;

    /// <summary>Below this u, each target loses a call, a port, a grade or everything, with equal chances.</summary>
    public double RandomRemovalThreshold { get; init; } = 0.55;

    /// <summary>Below this u, the nearest target is emptied and the others make room for its cargo.</summary>
    public double EmptyNearestThreshold { get; init; } = 0.65;

    /// <summary>Below this u, the targets lose the seed's grade, so that it can be divided anew.</summary>
    public double OneGradeThreshold { get; init; } = 0.75;

    /// <summary>
    /// Below this u, they lose two grades, which can then change places. Above it they lose equal tonnes.
    /// </summary>
    public double TwoGradesThreshold { get; init; } = 0.90;

    /// <summary>Above this u, targets that carry the seed's grade are preferred, as the moves by grade need.</summary>
    public double PreferGradeThreshold { get; init; } = 0.4;

    /// <summary>
    /// The chance that the seed is an unserved cargo, if there is one, which makes room where it is needed.
    /// </summary>
    public double UnservedSeedChance { get; init; } = 0.5;

    /// <summary>The most target voyages. Few keep a step cheap and likely to be accepted.</summary>
    public int MaxTargets { get; init; } = 5;

    /// <summary>The hours apart, in median windows, that make one unit of a voyage's distance from the seed.</summary>
    public double WindowsPerDistance { get; init; } = 2;

    /// <summary>
    /// The most sailing time that counts in that distance, in median windows. A missing leg would make it infinite.
    /// </summary>
    public double MaxSailingWindows { get; init; } = 3;

    /// <summary>The distance added to a voyage without the seed's grade, where that grade is preferred.</summary>
    public double OtherGradeDistance { get; init; } = 1.5;

    /// <summary>The most random distance added, so that one seed gives many sets of targets.</summary>
    public double DistanceNoise { get; init; } = 2;

    /// <summary>The chance that an exchange is the whole ruin, so that it is also judged on its own.</summary>
    public double ExchangeOnlyChance { get; init; } = 0.6;

    /// <summary>The chance that it swaps the ends of the two routes, which keeps later voyages in sequence.</summary>
    public double TailExchangeChance { get; init; } = 0.4;

    /// <summary>
    /// Otherwise, the chance that a voyage is given in return although both might fit on the one ship.
    /// </summary>
    public double OptionalSwapChance { get; init; } = 0.2;

    /// <summary>
    /// The chance that an infeasible voyage is repaired in the one before it, which may have made it late.
    /// </summary>
    public double RepairEarlierChance { get; init; } = 0.3;

    // Recreate. Most of its settings are drawn anew for each step, so that one ruin can be repaired in many ways.

    /// <summary>How many times as likely a shuffled order of the cargoes is as each of the four sorted ones.</summary>
    public int ShuffledOrderWeight { get; init; } = 2;

    /// <summary>The least reward for an inserted tonne, in tonne costs. A low one favours cheap insertions.</summary>
    public double MinTonneReward { get; init; } = 0.3;

    /// <summary>
    /// The ratio of the highest reward, which favours large insertions, to the least. The draw is log-uniform.
    /// </summary>
    public double TonneRewardRange { get; init; } = 20;

    /// <summary>The chance that a step adds noise to its scores.</summary>
    public double NoiseChance { get; init; } = 0.3;

    /// <summary>The largest amplitude of that noise, in voyage costs. It reorders insertions of similar cost.</summary>
    public double MaxNoise { get; init; } = 0.1;

    /// <summary>The chance that an insertion is passed over, so that the greedy choice is not always made.</summary>
    public double BlinkChance { get; init; } = 0.02;

    /// <summary>
    /// The most unserved partners tried for a cargo. It caps the time of first filling a large schedule.
    /// </summary>
    public int MaxPartners { get; init; } = 12;

    /// <summary>A grid of quantities is used only if the largest ship holds at most this many of its units.</summary>
    public double MaxGridUnitsPerLoad { get; init; } = 32;

    /// <summary>The chance that a run with free splits keeps to that grid, whose parts fit together again.</summary>
    public double GridChance { get; init; } = 0.75;

    /// <summary>With coarse splits and no grid, the share of its ship that a part of a cargo must exceed.</summary>
    public double CoarseMinShare { get; init; } = 0.15;

    /// <summary>The chance that a run with free splits has such a share too, since small parts use up calls.</summary>
    public double MinShareChance { get; init; } = 0.5;

    /// <summary>The highest share that it then draws.</summary>
    public double MaxMinShare { get; init; } = 0.25;

    /// <summary>
    /// The chance that a split must leave the cargo's minimum quantity, without which no ship can finish it.
    /// </summary>
    public double LeaveMinimumChance { get; init; } = 0.8;

    // Recombination

    /// <summary>The most voyages in a pool, which caps its memory. A full pool drops its worse half.</summary>
    public int PoolCapacity { get; init; } = 20_000;

    /// <summary>The best voyages of the pool that are recombined. The routes grow as a power of their number.</summary>
    public int RecombinedVoyages { get; init; } = 600;

    /// <summary>The most routes made of them. Past it, a third of the voyages is dropped at a time.</summary>
    public int RecombinationRoutes { get; init; } = 2_000_000;

    /// <summary>The most steps on the prices. These only rank the routes, so they need not converge.</summary>
    public int RecombinationPriceSteps { get; init; } = 60;

    /// <summary>The routes of least reduced cost that SCIP gets, which caps the size of its programme.</summary>
    public int RecombinationShortlist { get; init; } = 1_000;

    /// <summary>SCIP's limit on nodes. It starts from the incumbent, and needs no proof of optimality.</summary>
    public int RecombinationNodes { get; init; } = 50;

    // The continuous model, where legs are missing. Its limits are low, because the search waits for it.

    /// <summary>The most sequences on a side.</summary>
    public int AssistSequences { get; init; } = 5_000;

    /// <summary>The most pairs of those, times the ships that they are tried on.</summary>
    public long AssistTrials { get; init; } = 200_000;

    /// <summary>The most routes.</summary>
    public int AssistRoutes { get; init; } = 200_000;

    /// <summary>The most shortlists that are solved.</summary>
    public int AssistRounds { get; init; } = 3;

    // The quick search, which no limit cuts short

    /// <summary>
    /// Its steps are this effort / (n + n² / c) for n cargoes, because a step takes longer as n grows.
    /// </summary>
    public int QuickEffort { get; init; } = 20_000;

    /// <summary>The c of that formula: the number of cargoes at which both terms are equal.</summary>
    public int QuickQuadraticFrom { get; init; } = 100;

    /// <summary>Its most steps, which is the limit for small scenarios.</summary>
    public int QuickMaxSteps { get; init; } = 300;

    /// <summary>Its first temperature. It is low, because so few steps could not recover from a high one.</summary>
    public double QuickInitialTemperature { get; init; } = 0.01;

    /// <summary>Its last temperature.</summary>
    public double QuickFinalTemperature { get; init; } = 0.001;
}
