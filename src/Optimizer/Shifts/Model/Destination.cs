using System.Runtime.CompilerServices;

namespace Optimizer.Shifts;

/// <summary>What a stop can be for: a source, a tank or one order. Quantities are in the model's units.</summary>
internal sealed class Destination
{
    /// <summary>Stands for an arrival that no window allows.</summary>
    public const int Never = -1;

    public required ServedSite Site { get; init; }

    public CallInOrder? Order { get; init; }

    /// <summary>Its site's place in the tables of travel.</summary>
    public required int Place { get; init; }

    public required int ServiceMinutes { get; init; }

    public bool IsSource { get; init; }

    public bool AllowsLayover { get; init; }

    /// <summary>By trailer, whether it may stop there.</summary>
    public required bool[] Admits { get; init; }

    /// <summary>The first minutes of the stretches in which service may begin, in order.</summary>
    public required int[] Opens { get; init; }

    /// <summary>Their last minutes.</summary>
    public required int[] Closes { get; init; }

    /// <summary>
    /// By step, the limits on cumulative deliveries. A last entry, after the steps, has the whole horizon's need.
    /// </summary>
    public StepLimit[] Limits { get; init; } = [];

    /// <summary>As <see cref="StepLimit.Need"/>, but without the hedge; null where there is none.</summary>
    public int[]? UnhedgedNeed { get; init; }

    public int MinDrop { get; init; }

    public int MaxDrop { get; init; }

    /// <summary>By period, the drops that a pin asks for; null where there is no pin.</summary>
    public PinnedDrops[]? Pinned { get; init; }

    /// <summary>The nearest tanks and orders, the nearest first.</summary>
    public int[] Neighbours { get; set; } = [];

    /// <summary>The crews that may go there.</summary>
    public CrewSet CrewSet { get; set; } = CrewSet.None;

    public Crew[] Crews => CrewSet.All;

    /// <summary>The mean cost of a shift from the base to it and back, with no stop to load.</summary>
    public double DirectCost { get; set; }

    /// <summary>The first arrival from a minute on, or <see cref="Never"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ArrivalFrom(int minute)
    {
        int window = FirstClosingFrom(minute);
        return window == Closes.Length ? Never : Math.Max(minute, Opens[window]);
    }

    /// <summary>The last arrival up to a minute, or <see cref="Never"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ArrivalUntil(int minute)
    {
        int window = FirstClosingFrom(minute);
        return window < Opens.Length && Opens[window] <= minute ? minute
            : window > 0 ? Closes[window - 1]
            : Never;
    }

    /// <summary>
    /// The first step before <paramref name="end"/> whose need is above some units, or else that end.
    /// </summary>
    public int FirstStepNeedingMore(int units, int end) => ~Limits.AsSpan(0, end).BinarySearch(new JustAbove(units));

    /// <summary>The first window that closes at or after a minute, or else the number of windows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstClosingFrom(int minute)
    {
        int[] closes = Closes;
        int first = 0;
        for (int count = closes.Length; count > 0; )
        {
            int half = count >> 1;
            bool before = closes[first + half] < minute;
            first += before ? half + 1 : 0;
            count = before ? count - half - 1 : half;
        }

        return first;
    }

    /// <summary>
    /// Sorts after each need up to some units and before all others, so a search ends between the two.
    /// </summary>
    private readonly struct JustAbove(int units) : IComparable<StepLimit>
    {
        public int CompareTo(StepLimit limit) => limit.Need > units ? -1 : 1;
    }
}

/// <summary>
/// The limits on a destination's cumulative deliveries at one step. Neither falls from one step to the next.
/// </summary>
/// <param name="Need">The least that must have come in earlier steps.</param>
/// <param name="Room">The most that may have come by its close.</param>
internal readonly record struct StepLimit(int Need, int Room);

/// <summary>The equal drops in which a pin is delivered in one period. Without a pin the count is 0.</summary>
/// <param name="Count">How many.</param>
/// <param name="Units">The size of each.</param>
/// <param name="Quantity">The same in the scenario's unit, exactly.</param>
internal readonly record struct PinnedDrops(int Count, int Units, double Quantity);

/// <summary>A driver with a trailer that the driver may pull.</summary>
internal readonly record struct Crew(int Driver, int Trailer);
