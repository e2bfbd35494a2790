namespace Optimizer.Shifts.Search;

/// <summary>The tuning values of the moves. Any change to one changes the plans.</summary>
/// <remarks>
/// An allowance is an optimistic estimate of what a move may gain once its quantities and penalties are known. A move
/// whose routes cost more than its limit plus its allowances is given up before that is worked out.
/// </remarks>
internal static class MoveTuning
{
    /// <summary>Shares of the draws for the small moves, which take about a microsecond each.</summary>
    public const double RelocateShare = 30,
        ExchangeShare = 20,
        TailsShare = 8,
        ReorderShare = 8,
        AddShare = 10,
        RemoveShare = 6,
        ReloadShare = 4,
        RescheduleShare = 8,
        SwapShare = 3;

    /// <summary>The same for the moves of several steps, which take 5 to 30 times as long.</summary>
    public const double OpenShare = 2,
        ReinsertShare = 0.6,
        LateShare = 0.3,
        RuinShare = 0.15;

    /// <summary>The nearest destinations among which a move looks for a partner.</summary>
    public const int Neighbours = 25;

    /// <summary>
    /// A moved drop's arrival is not known until its shift is timed. It is taken to be up to this many minutes nearer
    /// to its old time than the stop beside it.
    /// </summary>
    public const int ArrivalUncertainty = 120;

    /// <summary>The least and the most minutes by which a shift is moved: up to nearly three days.</summary>
    public const int LeastOffset = 10,
        LongestOffset = 4_000;

    /// <summary>The chance that a move takes one stop, and not a stretch.</summary>
    public const double SingleStop = 0.7;

    /// <summary>
    /// The chance that a shift is kept when a move leaves it only a load. Such a shift is seldom of use.
    /// </summary>
    public const double LoneLoadKept = 0.3;

    /// <summary>The chance that an exchange of tails appends one whole shift to the other.</summary>
    public const double JoinsShifts = 0.15;

    /// <summary>The chance that a new drop takes the place of another.</summary>
    public const double ReplacesDrop = 0.3;

    /// <summary>The chance that a load is added, and not moved.</summary>
    public const double AddsLoad = 0.3;

    /// <summary>The chance that a rescheduled shift gets another crew.</summary>
    public const double ChangesCrew = 0.5;

    /// <summary>
    /// The chance that a shift with a new crew begins with a load, since its new trailer may arrive empty.
    /// </summary>
    public const double LoadsFirst = 0.3;

    /// <summary>The chance that a shift with a new crew keeps its time.</summary>
    public const double KeepsTime = 0.3;

    /// <summary>The chance that a moved stretch of stops is driven backwards.</summary>
    public const double Reverses = 0.3;

    /// <summary>The chance that a rescheduled shift tries its layover on another leg.</summary>
    public const double MovesLayover = 0.3;

    /// <summary>The chances that a new shift loads first, and last.</summary>
    public const double NewShiftLoads = 0.7,
        LoadsLast = 0.2;

    /// <summary>How many times a new shift tries to add a drop near one of its own.</summary>
    public const int NearbyDropAttempts = 12;

    /// <summary>The chance that it takes over a neighbour's drop, and does not add one.</summary>
    public const double TakesOver = 0.6;

    /// <summary>The most drops of one destination that are reinserted together.</summary>
    public const int MostReinserted = 3;

    /// <summary>The new shifts that are tried for each drop that a late destination needs.</summary>
    public const int NewShiftsForLate = 4;

    /// <summary>
    /// The chance that a late destination is served around its first shortage, and not around a random minute.
    /// </summary>
    public const double ServesFirstShortage = 0.8;

    /// <summary>The chance that a ruin takes a whole shift.</summary>
    public const double RuinsShift = 0.3;

    /// <summary>Otherwise the most stops that it cuts from each shift.</summary>
    public const int LongestCut = 4;

    /// <summary>The allowance for a move that makes a tank late, in costs of a direct shift to that tank.</summary>
    public const double LateAllowance = 0.3;

    /// <summary>The allowance for a new drop on a trip with no load to spare, as a share of the drop's worth.</summary>
    public const double FullTripAllowance = 0.3;

    /// <summary>The allowance for a further load, as a share of a full trailer's worth.</summary>
    public const double LoadAllowance = 0.5;

    /// <summary>The allowance for each reinserted destination, as a share of its largest drop's worth.</summary>
    public const double ReinsertionAllowance = 0.4;
}
