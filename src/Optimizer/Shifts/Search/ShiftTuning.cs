namespace Optimizer.Shifts.Search;

/// <summary>
/// The tuning values of the search's coolings, penalties and trials. Any change to one changes the plans.
/// </summary>
/// <remarks>Penalties are multiples of <see cref="ShiftModel.TypicalRate"/>, so they hold in any units.</remarks>
internal static class ShiftTuning
{
    /// <summary>
    /// The work of the first rung of <see cref="CoolingLadder"/>. It is small, so that a better plan than the first
    /// comes within a few hundredths of a second.
    /// </summary>
    public const int FirstRung = 16;

    /// <summary>
    /// The factor on work from rung to rung. The rungs before the last cooling then take a quarter of the work at most.
    /// </summary>
    public const int RungGrowth = 4;

    /// <summary>
    /// The first temperature, in costs of an average stop. It must be high enough for whole shifts to be added and
    /// removed.
    /// </summary>
    public const double InitialTemperature = 0.8;

    /// <summary>The last temperature, at which hardly any worse schedule is accepted.</summary>
    public const double FinalTemperature = 0.015;

    /// <summary>
    /// The fewest rounds of a cooling that has the work for them, so that its penalties have time to settle.
    /// </summary>
    public const int FewestRounds = 400;

    /// <summary>The most work of one chain in a round, after which the clock is looked at.</summary>
    public const int LongestRound = 4;

    public const int FewestChains = 2;

    public const int MostChains = 64;

    /// <summary>
    /// A chain's work, for each stop of the schedule, beyond which more chains gain more than longer ones.
    /// </summary>
    public const long ChainWorkPerStop = 40;

    /// <summary>How many times in a cooling the worse half of the chains are replaced by the better half.</summary>
    public const int Selections = 20;

    /// <summary>What every penalty begins at.</summary>
    public const double FirstPenalty = 10;

    /// <summary>
    /// The lowest penalty as a cooling begins. It is low so that the search can pass through plans that fall short.
    /// </summary>
    public const double InitialLeastPenalty = 1.3;

    /// <summary>The same as it ends.</summary>
    public const double FinalLeastPenalty = 20;

    /// <summary>The highest penalty. At it, a single unit of shortage costs a good part of a shift.</summary>
    public const double HighestPenalty = 1e5;

    /// <summary>
    /// The natural logarithm of how far a penalty could rise over a whole cooling, if each round raised it.
    /// </summary>
    public const double PenaltySweep = 100;

    /// <summary>The limits of a penalty's growth in one round.</summary>
    public const double LeastGrowth = 1.05,
        MostGrowth = 2;

    /// <summary>How fast a shortage's penalty falls while there is none, as a share of how fast it rises.</summary>
    public const double PenaltyDecay = 0.35;

    /// <summary>The same for an overload's.</summary>
    public const double OverloadDecay = 0.5;

    /// <summary>The share of shifts that may be overloaded as a cooling begins. It falls to none.</summary>
    public const double InitialOverloadedShare = 0.12;

    /// <summary>
    /// The fixed charge on any shortage, as the penalty on this share of the destination's largest drop.
    /// </summary>
    public const double ShortageCharge = 0.05;

    /// <summary>The most that this charge can be, in costs of a direct shift to that destination.</summary>
    public const double MostShortageCharge = 3;

    /// <summary>How much more a shortage below the safety level counts than one within the hedge.</summary>
    public const int UnhedgedWeight = 9;

    /// <summary>
    /// The weight of a unit that a pin asks for and does not get. It is high, so that a planner's decision comes before
    /// other shortages.
    /// </summary>
    public const int PinWeight = 100;

    /// <summary>
    /// Moving a shift's start by a minute counts as this many minutes of waiting, since a start far from the wanted one
    /// makes tanks late.
    /// </summary>
    public const double WaitPerMinuteMoved = 0.06;

    /// <summary>
    /// The most trips that a move's search for an augmenting path scans. Longer paths are found between rounds.
    /// </summary>
    public const int FlowTripsInMove = 8;

    /// <summary>The same between rounds. Without a limit, the time would grow with the square of the trips.</summary>
    public const int FlowTripsBetweenRounds = 256;

    /// <summary>
    /// The effort spent on moves for each unit spent on those longer paths, which so take a third of the time at most.
    /// </summary>
    public const int MovesPerBalancing = 2;

    /// <summary>How many other shifts one proposal may push aside.</summary>
    public const int MostPushed = 2;

    /// <summary>By how many minutes at most.</summary>
    public const int LongestPush = 400;

    /// <summary>The buckets into which a reinsertion cuts its gap, for each drop that is needed.</summary>
    public const int BucketsPerDrop = 4;

    /// <summary>The most buckets in all.</summary>
    public const int MostBuckets = 2_000;

    /// <summary>The candidate drops in existing shifts that are kept in each bucket.</summary>
    public const int CandidatesPerBucket = 2;

    /// <summary>How many earlier candidates a path may come from. That is the buckets of about six drops.</summary>
    public const int MostPredecessors = 48;

    /// <summary>
    /// The largest share by which a candidate's cost is raised at random, so that reinsertions differ.
    /// </summary>
    public const double InsertionNoise = 0.2;

    /// <summary>
    /// When two paths to one candidate are compared, what each unit that they can deliver is worth, in typical rates.
    /// </summary>
    public const double StockWorth = 0.3;
}
