using Optimizer.Solvers;
using Optimizer.Tankers.Bound;

namespace Optimizer.Tankers.Search;

/// <summary>What one run made of the schedule that it started from.</summary>
/// <param name="Run">Its place in the round.</param>
/// <param name="Score">The best that it saw.</param>
/// <param name="Changes">What turns the start into that.</param>
internal sealed record AnnealingResult(int Run, ScheduleScore Score, SailingChange[] Changes)
{
    /// <summary>With no tolerance and no ties, so that the winner of a round does not depend on who finishes first.</summary>
    public bool RanksBefore(AnnealingResult other) =>
        Score.Feasibility != other.Score.Feasibility ? Score.Feasibility < other.Score.Feasibility
        : Score.Value != other.Score.Value ? Score.Value < other.Score.Value
        : Run < other.Run;
}

/// <summary>Spreads the runs of a round over the threads, each of which has one <see cref="ScheduleAnnealer"/>.</summary>
internal sealed class AnnealingTeam(SearchSpace space, Budget budget, bool selfChecking)
{
    private readonly Lock _lock = new();
    private readonly EquippedWorkers<ScheduleAnnealer> _workers = new(budget.Threads, () => new(space, selfChecking));
    private double[]? _winningState;

    /// <summary>
    /// The best result of the last round; null where the schedule had no hard violation and no run beat it.
    /// </summary>
    public AnnealingResult? Winner { get; private set; }

    public ReadOnlySpan<double> WinningState => _winningState;

    /// <summary>The result of each run from the same schedule. Null where time ran out.</summary>
    public AnnealingResult[]? Run(LadenSchedule start, ScheduleAnnealingRun[] runs, DualPrices prices)
    {
        Winner = null;
        var results = new AnnealingResult[runs.Length];
        bool Anneal(int index, ScheduleAnnealer annealer)
        {
            if (!annealer.Run(start, runs[index], prices, budget))
            {
                return false;
            }

            results[index] = new AnnealingResult(index, annealer.Best, [.. annealer.Result]);
            if (!start.Score.IsPlan || annealer.Best.Beats(start.Score))
            {
                KeepIfWinning(results[index], annealer.BestState);
            }

            return true;
        }

        return _workers.All(runs.Length, Anneal) ? results : null;
    }

    private void KeepIfWinning(AnnealingResult result, ReadOnlySpan<double> state)
    {
        lock (_lock)
        {
            if (Winner is null || result.RanksBefore(Winner))
            {
                Winner = result;
                state.CopyTo(_winningState ??= new double[state.Length]);
            }
        }
    }
}
