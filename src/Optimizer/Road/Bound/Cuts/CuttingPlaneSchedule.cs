using Optimizer.Solvers;

namespace Optimizer.Road.Bound.Cuts;

/// <summary>Runs the rounds of a solve's <see cref="CuttingPlaneBound"/>s beside its search.</summary>
/// <remarks>
/// A round runs on one of the solve's threads, and its result is taken only once the search's work count reaches a
/// figure that was fixed as the round began. So the bounds after some work are the same at any speed and on any number
/// of threads, and the rounds count as no work of their own.
/// </remarks>
internal sealed class CuttingPlaneSchedule(RoadJob job) : IDisposable
{
    // Where driving is less than this share of a plan's objective, the cuts have nothing to raise.
    private const double MinDrivingShare = 1e-3;

    private readonly CuttingPlaneTuning _tuning = CuttingPlaneTuning.Default;
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(
        job.Budget.Cancellation
    );

    // For the objective, and then for the cost if that differs. A running round has them to itself.
    private CuttingPlaneBound[] _bounds = [];
    private Task? _round;
    private long _dueAtWork;
    private double _effort;
    private double? _lastRoundEffort;
    private bool _finished;

    /// <summary>The bound on the objective; minus infinity until the first round is taken.</summary>
    public double ObjectiveBound { get; private set; } = double.NegativeInfinity;

    /// <summary>The same on the cost alone.</summary>
    public double CostBound { get; private set; } = double.NegativeInfinity;

    /// <summary>The threads that are left to the search just now.</summary>
    public int FreeThreads => Math.Max(1, job.Budget.Threads - (_round is { IsCompleted: false } ? 1 : 0));

    /// <summary>Takes the round that is due, if any, and starts the next.</summary>
    /// <param name="best">The best plan so far.</param>
    /// <param name="dualBound">What <see cref="RoadDual"/> proves of its objective.</param>
    /// <returns>Whether the bound on the objective has risen, and lies above that.</returns>
    public bool Advance(RoadEvaluation best, double dualBound)
    {
        if (job.Budget.Work < Math.Max(_tuning.StartWork, _dueAtWork))
        {
            return false;
        }

        double before = Math.Max(ObjectiveBound, dualBound);
        TakeRound();
        if (!job.Budget.Spent && best.Objective > dualBound * (1 + (_tuning.MinGap / 100)))
        {
            StartRound(best);
        }

        return ObjectiveBound > before;
    }

    /// <summary>
    /// For a search that has stalled: runs rounds until the gap limit is proven, or they have used as much as it did.
    /// </summary>
    public void CatchUp(RoadEvaluation best)
    {
        TakeRound();
        while (_effort < job.Budget.Work && !job.Budget.GoodEnough(best.Objective, ObjectiveBound) && StartRound(best))
        {
            TakeRound();
        }
    }

    /// <summary>Interrupts a round that is still running, and drops its result.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        try
        {
            if (_round is { Status: not TaskStatus.Created })
            {
                _round.GetAwaiter().GetResult();
            }
        }
        finally
        {
            Array.ForEach(_bounds, bound => bound.Dispose());
            _stop.Dispose();
        }
    }

    // Where only loads pay for distance, edges are free, and the programme knows little that the dual does not.
    private bool Suits(RoadEvaluation best) =>
        best.Violations.Count == 0
        && job.Model.DistanceRate > 0
        && job.Model.Customers <= _tuning.MaxSize.Customers
        && job.Model.Periods <= _tuning.MaxSize.Periods
        && job.Model.Cells <= _tuning.MaxSize.Cells
        && (
            _bounds.Length > 0
            || CuttingPlaneBound.DrivingCost(job.Model, best.Tours) > MinDrivingShare * best.Objective
        );

    private bool StartRound(RoadEvaluation best)
    {
        if (_finished || !Suits(best))
        {
            return false;
        }

        // The round is due when the search has done 1 / WorkShare times its effort, estimated as that of the last.
        _dueAtWork = job.Budget.Work + (long)((_lastRoundEffort ?? _tuning.FirstRoundEffort) / _tuning.WorkShare);

        // With one thread the round waits until it is due, so that none is run in vain.
        _round = new Task(() => RunRound(best), TaskCreationOptions.LongRunning);
        if (job.Budget.Threads > 1)
        {
            _round.Start(TaskScheduler.Default);
        }

        return true;
    }

    private void RunRound(RoadEvaluation best)
    {
        if (_bounds.Length == 0)
        {
            _bounds = [.. job.ModelsToBound.Select(model => new CuttingPlaneBound(model, best.Tours, OwnBudget()))];
        }

        foreach ((CuttingPlaneBound bound, double value) in _bounds.Zip([best.Objective, best.Cost]))
        {
            if (!bound.Finished)
            {
                bound.Step(value);
            }
        }
    }

    // The solver expires its budget when it is cut short, and that must not end the search.
    private Budget OwnBudget()
    {
        double seconds = job.Budget.SecondsLeft;
        TimeSpan? left = seconds < int.MaxValue ? TimeSpan.FromSeconds(Math.Max(0, seconds)) : null;
        return new Budget(new SolveOptions { TimeLimit = left, WorkLimit = long.MaxValue }, _stop.Token);
    }

    private void TakeRound()
    {
        if (_round is not Task round)
        {
            return;
        }

        _round = null;
        if (round.Status == TaskStatus.Created)
        {
            round.RunSynchronously(TaskScheduler.Default);
        }

        round.GetAwaiter().GetResult();
        double effort = _bounds.Sum(bound => bound.Effort);
        (_lastRoundEffort, _effort) = (effort - _effort, effort);
        (ObjectiveBound, CostBound) = (_bounds[0].Bound, _bounds[^1].Bound);
        _finished = Array.TrueForAll(_bounds, bound => bound.Finished);
    }
}
