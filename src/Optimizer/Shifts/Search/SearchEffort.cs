namespace Optimizer.Shifts.Search;

/// <summary>What each operation adds to <see cref="Schedule.Effort"/>, in a nanosecond or two each.</summary>
/// <remarks>
/// The count stands in for time and is the same on every machine. These weights define the unit of work, so a change to
/// one changes the plan that a work limit gives.
/// </remarks>
internal static class SearchEffort
{
    /// <summary>One unit of a solve's work.</summary>
    public const long PerWork = 1_000_000;

    /// <summary>Drawing a move, whether or not it makes a proposal.</summary>
    public const int Draw = 80;

    public const int Pricing = 80;

    public const int Timing = 120;

    public const int TimedStop = 15;

    /// <summary>Each stop of a shift that has waits, and so is swept four more times.</summary>
    public const int WaitingStop = 30;

    public const int RewiredStop = 40;

    public const int LimitedDrop = 25;

    public const int FlowDrop = 20;

    public const int Augmentation = 60;

    /// <summary>Each position that is priced for an insertion.</summary>
    public const int Position = 10;

    /// <summary>Each pair of insertions that might follow each other.</summary>
    public const int Succession = 6;
}
