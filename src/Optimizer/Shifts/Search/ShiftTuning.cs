namespace Optimizer.Shifts.Search;

/// <summary>The numbers of the search's coolings, penalties and trials. Penalties are in typical costs per unit.</summary>
internal static class ShiftTuning
{
    /// <summary>The first rung's work. It builds on the first schedule within a few hundredths of a second.</summary>
    public const int FirstRung = 16;

    /// <summary>From rung to rung. The rungs before the last cooling then take a quarter of the work at most.</summary>
    public const int RungGrowth = 4;

    /// <summary>The first temperature, in the cost of an average stop. Whole shifts must still come and go at it.</summary>
    public const double Hot = 0.8;

    /// <summary>The last. Below it hardly a move is taken.</summary>
    public const double Cold = 0.015;

    /// <summary>The fewest rounds of a cooling that has the work for them, so that its penalties have time to settle.</summary>
    public const int FewestRounds = 400;

    /// <summary>The most work of one chain in a round, after which the clock is looked at.</summary>
    public const int LongestRound = 4;

    public const int FewestChains = 2;

    public const int MostChains = 64;

    /// <summary>The work for each stop beyond which a chain gains less from cooling longer than from more company.</summary>
    public const long ChainWorkPerStop = 40;

    /// <summary>How often in a cooling the worse chains join the better.</summary>
    public const int Selections = 20;

    /// <summary>What every penalty begins at.</summary>
    public const double FirstPenalty = 10;

    /// <summary>The lowest penalty as a cooling begins. It is low so that the search can pass through plans that fall short.</summary>
    public const double LeastPenaltyHot = 1.3;

    /// <summary>The same as it ends.</summary>
    public const double LeastPenaltyCold = 20;

    /// <summary>At this penalty the last unit that is lacking pays for a good part of a shift.</summary>
    public const double HighestPenalty = 1e5;

    /// <summary>The natural logarithm of how far a penalty could rise over a whole cooling, if each round raised it.</summary>
    public const double PenaltySweep = 100;

    /// <summary>The limits of a penalty's growth in one round.</summary>
    public const double LeastGrowth = 1.05,
        MostGrowth = 2;

    /// <summary>How fast a shortage's penalty falls while there is none, as a share of how fast it rises.</summary>
    public const double PenaltyDecay = 0.35;

    /// <summary>The same for an overload's.</summary>
    public const double OverloadDecay = 0.5;

    /// <summary>The share of shifts that may be overloaded as a cooling begins. It falls to none.</summary>
    public const double OverloadsHot = 0.12;

    /// <summary>Any shortage at all costs as much as this share of a largest drop would.</summary>
    public const double LateStep = 0.05;

    /// <summary>The most that this step costs, in shifts for that destination alone. Beyond it the amount decides.</summary>
    public const double MostLateStep = 3;

    /// <summary>How much more a shortage below the safety level counts than one within the hedge.</summary>
    public const int UnhedgedWeight = 9;

    /// <summary>How much more a unit counts that a pin asks for, since a planner has said so.</summary>
    public const int PinWeight = 100;

    /// <summary>The minutes of waiting that are worth moving a shift's start by one. A start far off makes other tanks late.</summary>
    public const double WaitPerMinuteMoved = 0.06;

    /// <summary>The trips that a search for better quantities looks into. Longer paths are found between rounds.</summary>
    public const int FlowReach = 8;

    /// <summary>The same between rounds. Without a limit, that takes time by the square of the trips.</summary>
    public const int FarFlowReach = 256;

    /// <summary>The effort of moves that must follow each unit of effort on those longer paths.</summary>
    public const int MovesPerBalancing = 2;

    /// <summary>How many other shifts one proposal may push aside.</summary>
    public const int MostPushed = 2;

    /// <summary>By how many minutes at most.</summary>
    public const int LongestPush = 400;

    /// <summary>The parts into which a reinsertion cuts its stretch of time, for each drop that is needed.</summary>
    public const int BucketsPerDrop = 4;

    /// <summary>The most parts in all.</summary>
    public const int MostBuckets = 2_000;

    /// <summary>The chances in each part that are kept.</summary>
    public const int ChancesPerBucket = 2;

    /// <summary>The chances before each that a path may come from: those of six drops.</summary>
    public const int MostPredecessors = 48;

    /// <summary>The most by which a chance's cost is raised at random, so that reinsertions differ.</summary>
    public const double InsertionNoise = 0.2;

    /// <summary>What a path's stock in hand is worth when two paths to one chance are compared.</summary>
    public const double StockWorth = 0.3;
}
