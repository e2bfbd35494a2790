namespace Optimizer.Road.Search;

/// <summary>The tuning values of the default method's search. Any change to one changes the plans.</summary>
/// <remarks>
/// Costs are multiples of the model's <see cref="RoadMagnitudes"/>, so they hold in any units. Effort is counted as in
/// <see cref="SearchEffort"/>. Progress is the share of an annealing run that is done, from 0 to 1.
/// </remarks>
internal sealed record RoadSearchTuning
{
    public static RoadSearchTuning Default { get; } = new();

    // ---- The solve as a whole

    /// <summary>Dual iterations in one unit of work. The limits are read only between units.</summary>
    public int DualIterationsPerWork { get; init; } = 20;

    /// <summary>
    /// The leading run's tours are evaluated once in 1 + cells / this steps, because evaluating a large plan takes as
    /// long as a step.
    /// </summary>
    public int CellsEvaluatedPerStep { get; init; } = 200;

    /// <summary>
    /// Brackets in a row with no gain that end a solve which has only a gap to reach. A weak bound may never prove it.
    /// </summary>
    public int MaxStalledBrackets { get; init; } = 2;

    /// <summary>
    /// The <see cref="InsertionWeights.Sharing"/> of a first plan with splits, whose tours end up full.
    /// </summary>
    public double ConstructionSharing { get; init; } = 0.9;

    // ---- Successive halving

    /// <summary>The first bracket's effort for each run, by customer. It is small, so that a plan comes soon.</summary>
    public double InitialEffortPerCustomer { get; init; } = 2e5;

    /// <summary>
    /// The most customers for which starts are diversified. That takes many runs, and a run's effort grows with the
    /// customers.
    /// </summary>
    public int MaxCustomersToDiversify { get; init; } = 400;

    /// <summary>
    /// The runs that open each bracket after the first, and the factor on effort from one to the next.
    /// </summary>
    public (int Runs, double EffortGrowth) PlainBracket { get; init; } = (4, 2.5);

    /// <summary>The same where starts are diversified, for which many short runs beat a few long ones.</summary>
    public (int Runs, double EffortGrowth) DiversifiedBracket { get; init; } = (16, 1.5);

    /// <summary>
    /// From bracket First, counted from 0, the runs double once in Every brackets, at most Times. Late brackets are
    /// reached only with much time or many cores.
    /// </summary>
    public (int First, int Every, int Times) Widening { get; init; } = (5, 2, 3);

    /// <summary>The most runs in a round, and so the most cores in use.</summary>
    public int MaxRuns { get; init; } = 32;

    /// <summary>The bracket after which effort stops growing, which keeps it finite.</summary>
    public int LastGrowingBracket { get; init; } = 20;

    // ---- Cooling

    /// <summary>The first temperature of a run from nothing, in move costs. Most usual moves then pass.</summary>
    public double ColdStartTemperature { get; init; } = 1.5;

    /// <summary>That of a run from given tours, in move costs. It is lower, to keep most of their structure.</summary>
    public double ReheatTemperature { get; init; } = 0.5;

    /// <summary>The last temperature, in move costs. A run then ends nearly as a descent.</summary>
    public double FinalTemperature { get; init; } = 0.035;

    /// <summary>The effort of a long run's step: a few milliseconds, so that time limits are kept closely.</summary>
    public double EffortPerStep { get; init; } = 1e6;

    /// <summary>The fewest steps of a run. Temperature and penalty change only between steps.</summary>
    public int MinSteps { get; init; } = 16;

    /// <summary>The progress from which a run with splits uses the flow, which is slow for them.</summary>
    public double FlowStartWithSplits { get; init; } = 0.85;

    /// <summary>The progress by which the slack bonus has faded to 0. It must be gone when the flow starts.</summary>
    public double SlackBonusEnd { get; init; } = 0.8;

    // ---- Diversified starts

    /// <summary>The chance that a period gets <see cref="QuietSurcharge"/>. Others get up to one move cost.</summary>
    public double QuietPeriodChance { get; init; } = 0.3;

    /// <summary>
    /// The surcharge on each stop of a quiet period, in move costs. It drives stops to other periods.
    /// </summary>
    public double QuietSurcharge { get; init; } = 10;

    /// <summary>The progress after which surcharges go, so that most of the run is guided by true costs.</summary>
    public double SurchargeEnd { get; init; } = 0.15;

    /// <summary>The chance that customers are first inserted in random order, and not furthest first.</summary>
    public double ShuffledStartChance { get; init; } = 0.5;

    // ---- The penalty on shortage

    /// <summary>
    /// Without splits it may fall, since passing through shortages leads from one tight packing to another.
    /// </summary>
    public ShortagePenaltyRule PenaltyWithoutSplits { get; init; } =
        new(Initial: 10, FeasibleShare: 0.7, Decrease: 0.9);

    /// <summary>With splits any free capacity can be used, so shortages are of no help and it never falls.</summary>
    public ShortagePenaltyRule PenaltyWithSplits { get; init; } = new(Initial: 100, FeasibleShare: 0.99, Decrease: 1);

    /// <summary>The factor on the penalty after a step with too few solutions free of shortage.</summary>
    public double PenaltyIncrease { get; init; } = 1.2;

    /// <summary>
    /// The factor while a run has found no solution free of shortage, or is about to end in one that is not.
    /// </summary>
    public double UrgentPenaltyIncrease { get; init; } = 4;

    /// <summary>The progress after which a run counts as about to end.</summary>
    public double UrgencyStart { get; init; } = 0.9;

    /// <summary>The least penalty, in capacity costs, so that a few increases make it bite again.</summary>
    public double MinPenalty { get; init; } = 0.1;

    // ---- The choice of ruin operator

    /// <summary>
    /// The ranges of how many customers an operator removes. Small ruins are quick, large ones go further.
    /// </summary>
    public IReadOnlyList<(int Min, int Max)> RuinSizes { get; init; } = [(1, 3), (4, 7), (8, 14)];

    /// <summary>The share of an operator's record that outlasts a step, so that weights follow the cooling.</summary>
    public double OperatorMemory { get; init; } = 0.97;

    /// <summary>
    /// The share of effort that every operator gets, beside the 1 that it earns by gaining at the mean rate. It keeps
    /// all of them in use.
    /// </summary>
    public double BaseOperatorShare { get; init; } = 1;

    // ---- Ruin

    /// <summary>While there is a shortage, the chance that a ruin is centred on a customer who has one.</summary>
    public double ShortageSeedChance { get; init; } = 0.3;

    /// <summary>The chance of removing strings of stops, which frees capacity, and not the nearest customers.</summary>
    public double StringRemovalChance { get; init; } = 0.7;

    /// <summary>The chance that radial removal takes each neighbour, so that ruins of one seed differ.</summary>
    public double NeighbourRemovalChance { get; init; } = 0.8;

    /// <summary>The most stops in a string, so that a large ruin spreads over several tours.</summary>
    public int MaxStringLength { get; init; } = 8;

    /// <summary>The chance that the first string is a whole tour, whose fixed cost may then be saved.</summary>
    public double WholeTourChance { get; init; } = 0.02;

    /// <summary>The most stops of a tour that is removed whole, which limits the effort of putting them back.</summary>
    public int MaxWholeTourStops { get; init; } = 30;

    /// <summary>The chance that a later string may come from another period than the first.</summary>
    public double OtherPeriodChance { get; init; } = 0.2;

    // ---- Recreate

    /// <summary>
    /// The weights of the orders in which removed customers go back. Those hard to fit mostly go first.
    /// </summary>
    public (int Random, int Largest, int Furthest, int Nearest) OrderWeights { get; init; } = (5, 3, 2, 1);

    /// <summary>The most by which a requirement is inflated at random when the largest go first, as a share.</summary>
    public double OrderNoise { get; init; } = 0.2;

    /// <summary>The chance that an insertion overlooks a tour, so that the same ruin can end differently.</summary>
    public double BlinkChance { get; init; } = 0.01;

    /// <summary>
    /// The range of the price of overloading, in capacity costs. What the flow will pay to make room is not known
    /// beforehand, so each iteration draws a price, uniformly in its logarithm.
    /// </summary>
    public (double Min, double Max) OverloadPrice { get; init; } = (0.05, 5);

    /// <summary>Sharing fades over this many of the last customers, who have ever fewer to share with.</summary>
    public double SharingFadeCustomers { get; init; } = 3;

    /// <summary>
    /// With sharing, the parts of a new tour's fixed and distance costs at which capacity on an existing tour is
    /// priced. They are below 1, so that it is used first.
    /// </summary>
    public (double Fixed, double Distance) SpareCapacityShare { get; init; } = (0.8, 0.55);

    /// <summary>
    /// The most tours that an insertion looks at one by one. Of more it samples, to limit its effort.
    /// </summary>
    public int MaxToursForFullScan { get; init; } = 160;

    /// <summary>A sample has the tours of this many nearest customers, and as many tours drawn at random.</summary>
    public int SampleSize { get; init; } = 16;

    /// <summary>
    /// The stop candidates kept for a period; at most 32. Pricing a split takes time in their square.
    /// </summary>
    public int MaxStopCandidates { get; init; } = 6;

    /// <summary>How many of the best candidates suggest a quantity that just fills their tour.</summary>
    public int CandidatesToFill { get; init; } = 3;

    /// <summary>
    /// About how many later requirements a delivery may be sized to. Each adds a label to every label.
    /// </summary>
    public int MaxLevels { get; init; } = 6;

    /// <summary>The most labels that an insertion generates in a period, which sizes its arrays.</summary>
    public int MaxLabelsGenerated { get; init; } = 64;

    /// <summary>The most that it carries to the next period. Its effort is in proportion.</summary>
    public int MaxLabelsKept { get; init; } = 6;

    // ---- Tour moves

    /// <summary>Tour moves tried after each ruin. Most are refused at their price, which takes constant time.</summary>
    public int TourMovesPerRuin { get; init; } = 4;

    /// <summary>A move joins a stop to one of this many nearest customers, since long legs seldom pay.</summary>
    public int MoveNeighbours { get; init; } = 12;

    /// <summary>
    /// The chance that a move is an or-opt. Otherwise it is a 2-opt within a tour, or a 2-opt* between two.
    /// </summary>
    public double OrOptChance { get; init; } = 0.4;

    /// <summary>The most stops that an or-opt moves.</summary>
    public int MaxOrOptStops { get; init; } = 3;

    /// <summary>The chance that a 2-opt* keeps both tours' directions.</summary>
    public double TailSwapChance { get; init; } = 0.5;
}

/// <summary>How the penalty on shortage starts and adapts.</summary>
/// <param name="Initial">The first penalty, in capacity costs.</param>
/// <param name="FeasibleShare">The share of a step's iterations that should end free of shortage.</param>
/// <param name="Decrease">The factor on the penalty after a step that reaches that share.</param>
internal readonly record struct ShortagePenaltyRule(double Initial, double FeasibleShare, double Decrease);
