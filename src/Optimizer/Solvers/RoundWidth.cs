namespace Optimizer.Solvers;

/// <summary>
/// Decides how many reheats, which each anneal a part of the best plan again, run side by side in a round.
/// </summary>
/// <remarks>
/// They all start from the same plan, so one's gain is lost where it does not fit beside another's. The width grows while
/// few gains are lost, and shrinks otherwise. It follows the search and never the threads, so every machine finds the
/// same plan.
/// </remarks>
internal sealed class RoundWidth
{
    /// <summary>A round that time cuts short is wasted, so it takes at most the work so far divided by this.</summary>
    private const int WorkDivisor = 16;

    /// <summary>A round may lose one gain for so many that it keeps.</summary>
    private const int KeptPerLost = 3;

    private const int MostReheats = 32;

    private int _reheats = 1;

    /// <summary>The reheats of the next round, which is at least one.</summary>
    /// <param name="workSoFar">In the whole solve.</param>
    /// <param name="workEach">What a typical reheat takes.</param>
    /// <param name="wanted">The most reheats that the caller can use.</param>
    public int Next(long workSoFar, long workEach, long wanted) =>
        (int)Math.Clamp(Math.Min(wanted, workSoFar / WorkDivisor / workEach), 1, _reheats);

    /// <summary>Takes note of a round: its reheats, and how many of their gains it kept and lost.</summary>
    public void Note(int reheats, int kept, int lost) =>
        _reheats =
            lost * KeptPerLost > kept
                ? Math.Max(1, reheats / 2)
                : Math.Min(MostReheats, Math.Max(_reheats, 2 * reheats));
}
