namespace Optimizer.Shifts.Search;

/// <summary>How the search draws its moves. A hope is a gain that a move is granted before its quantities are known.</summary>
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

    /// <summary>By how many minutes a moved drop may miss the time of its partner, before the shift has been timed.</summary>
    public const int TimeDoubt = 120;

    /// <summary>The least and the most minutes by which a shift is moved: up to nearly three days.</summary>
    public const int LeastOffset = 10,
        LongestOffset = 4_000;

    /// <summary>The chance that a move takes one stop, and not a stretch.</summary>
    public const double SingleStop = 0.7;

    /// <summary>The chance that a shift which would only load is kept. Mostly it is of no use.</summary>
    public const double LoneLoadKept = 0.3;

    /// <summary>The chance that an exchange of ends joins two whole shifts.</summary>
    public const double JoinsShifts = 0.15;

    /// <summary>The chance that a new drop takes the place of another.</summary>
    public const double ReplacesDrop = 0.3;

    /// <summary>The chance that a load is added, and not moved.</summary>
    public const double AddsLoad = 0.3;

    /// <summary>The chance that a rescheduled shift gets another crew.</summary>
    public const double ChangesCrew = 0.5;

    /// <summary>The chance that a move of whole shifts has them load first, since the trailer's earlier load is another.</summary>
    public const double LoadsFirst = 0.3;

    /// <summary>The chance that a shift with a new crew keeps its time.</summary>
    public const double KeepsTime = 0.3;

    /// <summary>The chance that a stretch is driven backwards in its new place, or that a layover tries another leg.</summary>
    public const double Turns = 0.3;

    /// <summary>The chances that a new shift loads first, and last.</summary>
    public const double NewShiftLoads = 0.7,
        LoadsLast = 0.2;

    /// <summary>How many neighbours a new shift tries to gather.</summary>
    public const int GatheringTurns = 12;

    /// <summary>The chance that it takes over a neighbour's drop, and does not add one.</summary>
    public const double TakesOver = 0.6;

    /// <summary>The most drops of one destination that are reinserted together.</summary>
    public const int MostReinserted = 3;

    /// <summary>The new shifts that are tried for each drop that a late destination needs.</summary>
    public const int NewShiftsForLate = 4;

    /// <summary>The chance that a late destination is served where it first lacks something, and not anywhere.</summary>
    public const double ServesFirstLack = 0.8;

    /// <summary>The chance that a ruin takes a whole shift.</summary>
    public const double RuinsShift = 0.3;

    /// <summary>Otherwise the most stops that it cuts from each shift.</summary>
    public const int LongestCut = 4;

    /// <summary>What a move that makes a tank late may save, in shifts for that tank alone.</summary>
    public const double LateHope = 0.3;

    /// <summary>The share of a new drop that may be a gain where its trip has nothing to spare.</summary>
    public const double FullTripHope = 0.3;

    /// <summary>The share of a trailer that a further load may gain.</summary>
    public const double LoadHope = 0.5;

    /// <summary>The share of a largest drop that each reinserted tank may gain.</summary>
    public const double ReinsertionHope = 0.4;
}
