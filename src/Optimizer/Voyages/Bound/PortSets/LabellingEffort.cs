using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>Counts the work of one ship's labelling, in lots looked at, and says when it must stop.</summary>
/// <param name="maxBranching">The most that branching may take.</param>
/// <param name="budget">Its time applies.</param>
internal sealed class LabellingEffort(long maxBranching, Budget budget)
{
    /// <summary>Reading the clock takes as long as looking at several lots.</summary>
    private const int LotsBetweenClockChecks = 10_000;

    private long _branching;
    private long _nextClockCheck;

    public long Total { get; private set; }

    /// <summary>Whether the labelling must stop. Its labels then prove nothing.</summary>
    public bool IsSpent { get; private set; }

    /// <summary>Counts work that no tolerance would avoid.</summary>
    public void Scan(long lots)
    {
        Total += lots;
        if (Total >= _nextClockCheck)
        {
            _nextClockCheck = Total + LotsBetweenClockChecks;
            IsSpent |= budget.OutOfTime;
        }
    }

    public void Branch(long lots)
    {
        _branching += lots;
        IsSpent |= _branching > maxBranching;
        Scan(lots);
    }
}
