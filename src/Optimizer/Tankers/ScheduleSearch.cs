using Optimizer.Solvers;
using Optimizer.Tankers.Rotations;
using Optimizer.Tankers.Search;

namespace Optimizer.Tankers;

/// <summary>
/// The primal side of a <see cref="LagrangianMethod"/>: it builds, anneals and reheats schedules, goes on with the
/// best, and offers each plan to the state.
/// </summary>
internal sealed class ScheduleSearch(TankerJob job, Sailings sailings, LagrangianState state, LagrangianTuning tuning)
{
    private readonly Budget _budget = job.Budget;
    private readonly Challengers _challengers = new(sailings, tuning);

    // The schedule that reheats work on.
    private PrimalPhase? _primal;
    private ScheduleScore? _lastOffered;
    private int _restarts;

    /// <summary>Null where the network does not suit them.</summary>
    public RotationPhase? Rotations { get; } =
        RotationModel.Suits(sailings, tuning.Rotations) ? new RotationPhase(sailings, tuning, job) : null;

    /// <summary>Whether any annealing or rotation has ended with no hard violation.</summary>
    public bool HasReachedPlan => _lastOffered is not null;

    /// <summary>A new schedule at the latest prices, which is offered as it is; null once the solve is done.</summary>
    public PrimalPhase? Begin(int[] tankers)
    {
        if (state.Done)
        {
            return null;
        }

        state.Report(SolvePhase.Primal);
        var space = new SearchSpace(sailings, state.Dual.BestPrices(), tuning.SearchOf(sailings), _budget.Threads);
        PrimalPhase? fresh = PrimalPhase.From(tankers, space, job, stream: _restarts++);
        if (fresh is { Score.IsPlan: true })
        {
            state.Offer(fresh.ToDecisions());
        }

        return fresh;
    }

    /// <summary>Anneals a new schedule, and goes on with it if it turns out better than the one so far.</summary>
    public void Sweep(PrimalPhase? fresh, double movesPerCell, bool repairsOnly = false)
    {
        if (fresh is null || state.Done)
        {
            return;
        }

        state.Report(SolvePhase.Primal);
        long before = _budget.Work;
        fresh.Sweep(movesPerCell, repairsOnly);

        // A first round that time cut short must look like one that a work limit never let begin.
        if (_budget.Work > before)
        {
            Adopt(fresh);
            Rotations?.CompareWith(fresh.Score);
        }
    }

    public void Restart(int[] tankers, double movesPerCell) => Sweep(Begin(tankers), movesPerCell);

    /// <summary>Anneals the best schedule again, up to so many times while the best plan has violations.</summary>
    public void SweepWhileViolated(int mostSweeps)
    {
        for (int sweep = 0; sweep < mostSweeps && !state.Best.Feasible; sweep++)
        {
            if (_primal is not { } primal || !primal.Sweep(tuning.RepairMovesPerCell))
            {
                break;
            }

            Offer(primal);
        }
    }

    /// <summary>Anneals parts of the best schedule, at the latest prices, for so many units of work.</summary>
    public void Reheat(long work)
    {
        if (state.Done || _primal is null)
        {
            return;
        }

        _primal.Reprice(state.Dual.BestPrices());
        state.Report(SolvePhase.Primal);
        long end = _budget.Work + work;
        while (
            _budget.Work < end
            && !state.Done
            && _primal is { } running
            && running.Reheat(end - _budget.Work, _challengers.ReheatsLeft(running))
        )
        {
            Offer(running);
            if (state.StartsAreOver && _challengers.ReheatsLeft(running) <= 0)
            {
                _primal = _challengers.After(running);
            }

            if (_primal is null)
            {
                Restart(state.Dual.Average.Rounded(), tuning.ChallengerMovesPerCell);
            }
        }
    }

    /// <summary>Gives a fleet that cannot grow its turn of rotations, after the other phases have done so much work.</summary>
    public void Rotate(long otherWork)
    {
        if (Rotations is null || state.Done)
        {
            return;
        }

        state.Dual.ScaleFor(Rotations.IsFarAhead ? Rotations.ShortageShare : null);
        state.Report(SolvePhase.Primal);
        foreach (
            PrimalPhase found in Rotations.Turn(otherWork, state.Best.Pricing, state.Dual.BestPrices, () => state.Done)
        )
        {
            state.HasSearched = true;
            Adopt(found);
        }
    }

    /// <summary>Offers a schedule, and goes on with it if it is better than the one so far.</summary>
    private void Adopt(PrimalPhase found)
    {
        Offer(found);
        _primal = _primal is null || found.Score.Beats(_primal.Score) ? found : _primal;
    }

    private void Offer(PrimalPhase primal)
    {
        state.HasSearched |= primal.IsAnnealed;
        if (primal.Score.IsPlan && primal.Score != _lastOffered)
        {
            _lastOffered = primal.Score;
            state.Offer(primal.ToDecisions());
            state.Report(SolvePhase.Primal);
        }
    }
}
