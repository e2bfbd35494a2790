namespace Optimizer.Shifts.Search;

/// <summary>
/// Divides a solve's work among coolings, so that the total work alone determines each cooling's length.
/// </summary>
/// <remarks>
/// <para>
/// A cooling needs its length in advance, to set its temperatures. Yet a solve with a time limit must be repeatable
/// from the work that it reports.
/// </para>
/// <para>
/// So a solve first runs coolings of fixed, geometrically growing lengths, called rungs, which also measure the
/// machine's speed. One last cooling gets the work that is left. Its length is rounded up to a coarse geometric scale.
/// If the clock stops it a little early, the work done still rounds up to the same length, so a solve limited to that
/// work repeats it.
/// </para>
/// </remarks>
internal static class CoolingLadder
{
    /// <summary>Lengths on the scale for each doubling. With three, a cooling may end up to a fifth early.</summary>
    private const int LengthsPerDoubling = 3;

    /// <summary>The scale ends before its lengths overflow 64 bits.</summary>
    private const int Doublings = 62;

    /// <summary>The length of a rung, counted from 0.</summary>
    public static long Rung(int rung) => (long)(ShiftTuning.FirstRung * Math.Pow(ShiftTuning.RungGrowth, rung));

    /// <summary>The work of so many rungs.</summary>
    public static long WorkOf(int rungs) => Enumerable.Range(0, rungs).Sum(Rung);

    /// <summary>
    /// How many rungs a solve of some work runs before its last cooling, which must be left at least the work of the
    /// next rung.
    /// </summary>
    public static int RungsIn(long work)
    {
        int rungs = 0;
        while (work / 2 >= Rung(rungs) && work >= WorkOf(rungs + 2))
        {
            rungs++;
        }

        return rungs;
    }

    /// <summary>The shortest length on the scale that is no less than some work.</summary>
    public static long LengthFor(long work) => Lengths().First(length => length >= work);

    /// <summary>The longest length on the scale that passes a test, or 0.</summary>
    public static long LongestThat(Func<long, bool> fits) => Lengths().LastOrDefault(fits);

    private static IEnumerable<long> Lengths() =>
        Enumerable
            .Range(0, Doublings * LengthsPerDoubling)
            .Select(step => (long)Math.Round(Math.Pow(2, (double)step / LengthsPerDoubling)));
}
