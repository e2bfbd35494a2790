namespace Optimizer.Shifts.Search;

/// <summary>How a solve's work is divided among coolings, so that the work alone says what was done.</summary>
/// <remarks>
/// A cooling must know its length as it begins, and a cycle must replay from its work. So a solve climbs rungs of growing
/// length, which also show how fast the machine is, and gives all that is left to one last cooling. Its length is the next
/// on a coarse scale. A last cooling that the clock ends a little early is then still what that much work would give.
/// </remarks>
internal static class CoolingLadder
{
    /// <summary>Lengths on the scale for each doubling. With three, a cooling may end up to a fifth early.</summary>
    private const int LengthsPerDoubling = 3;

    /// <summary>The length of a rung, counted from 0.</summary>
    public static long Rung(int rung) => (long)(ShiftTuning.FirstRung * Math.Pow(ShiftTuning.RungGrowth, rung));

    /// <summary>The work of so many rungs.</summary>
    public static long WorkOf(int rungs) => Enumerable.Range(0, rungs).Sum(Rung);

    /// <summary>How many rungs some work climbs before its last cooling, which is at least as long as the next.</summary>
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
            .Range(0, 62 * LengthsPerDoubling)
            .Select(step => (long)Math.Round(Math.Pow(2, (double)step / LengthsPerDoubling)));
}
