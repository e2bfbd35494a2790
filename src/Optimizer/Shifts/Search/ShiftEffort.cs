namespace Optimizer.Shifts.Search;

/// <summary>
/// What each operation adds to <see cref="Schedule.Effort"/>. One unit of effort takes a nanosecond or two.
/// </summary>
/// <remarks>
/// The count stands in for time and is the same on every machine. These weights define the unit of work, so a change to
/// one changes the plan that a work limit gives.
/// </remarks>
internal static class ShiftEffort
{
    /// <summary>One unit of a solve's work.</summary>
    public const long PerWork = 1_000_000;

    /// <summary>Drawing a move, whether or not it makes a proposal.</summary>
    public const int Draw = 80;

    /// <summary>Pricing the routes of a proposal or of a candidate drop.</summary>
    public const int Pricing = 80;

    /// <summary>Timing a draft, beside what its stops add.</summary>
    public const int Timing = 120;

    /// <summary>Each stop of that draft.</summary>
    public const int TimedStop = 15;

    /// <summary>Each stop of a shift that has waits, and so is swept four more times.</summary>
    public const int WaitingStop = 30;

    /// <summary>Each stop that is written into the schedule.</summary>
    public const int WrittenStop = 40;

    /// <summary>Each drop whose limits are set.</summary>
    public const int LimitedDrop = 25;

    /// <summary>Each drop that a search for an augmenting path scans.</summary>
    public const int FlowDrop = 20;

    /// <summary>Applying such a path.</summary>
    public const int Augmentation = 60;

    /// <summary>Each position that is priced for an insertion.</summary>
    public const int Position = 10;

    /// <summary>Each pair of candidate drops that might follow each other on a path.</summary>
    public const int Succession = 6;
}
