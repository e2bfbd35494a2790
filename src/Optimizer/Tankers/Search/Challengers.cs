namespace Optimizer.Tankers.Search;

/// <summary>
/// Decides when the search sets its best schedule aside for a new one. Where sources are scarce, good plans lie so far
/// apart that no reheat leads from one to another.
/// </summary>
/// <remarks>
/// A schedule has stalled once reheats have covered it a few times with no gain. A new schedule, the challenger, is
/// then built and reheated until it stalls too, and the better of the two goes on. Each challenger that loses makes the
/// next one wait longer.
/// </remarks>
internal sealed class Challengers(Sailings sailings, LagrangianTuning tuning)
{
    private readonly double _idleRounds =
        tuning.IdleRoundsPerCell
        * sailings.Network.Periods
        / sailings.Stride
        * Math.Max(tuning.Search.LeastCountedSites, sailings.Sites.Length);
    private PrimalPhase? _champion;
    private double _patience = 1;

    /// <summary>How many more reheats with no gain make a schedule stall; 0 or less where it has.</summary>
    public int ReheatsLeft(PrimalPhase running) =>
        (int)Math.Ceiling((_idleRounds * (_champion is null ? _patience : 1)) - running.IdleRounds);

    /// <summary>The schedule to go on with after one has stalled; null for a new one.</summary>
    public PrimalPhase? After(PrimalPhase stalled)
    {
        if (_champion is not { } champion)
        {
            _champion = stalled;
            return null;
        }

        bool lost = !stalled.Score.Beats(champion.Score);
        (_champion, _patience) = (null, _patience * (lost ? tuning.PatienceGrowth : 1));
        PrimalPhase winner = lost ? champion : stalled;
        winner.IdleRounds = 0;
        return winner;
    }
}
