using Optimizer.Shifts.Bound;
using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>
/// The default method: a constructed schedule, and then ever longer runs of simulated annealing, beside a Lagrangian
/// bound.
/// </summary>
/// <remarks>
/// Each run is a <see cref="Cooling"/>, and starts from the best schedule of the one before.
/// <see cref="CoolingLadder"/> sets their lengths, and explains the rungs.
/// </remarks>
internal sealed class ShiftSearchMethod
{
    /// <summary>
    /// The work limit of a solve that has none. No solve reaches it, and sums of it stay within 64 bits.
    /// </summary>
    private const long MostWork = 1L << 40;

    /// <summary>
    /// A solve with only a gap to reach ends at a rung that lowers the score by less than this share.
    /// </summary>
    private const double LeastGain = 1e-3;

    /// <summary>
    /// It runs at least so many rungs, since the first are too short to show that the search has stalled.
    /// </summary>
    private const int FewestRungs = 4;

    private readonly ShiftJob _job;
    private readonly Budget _budget;
    private readonly ShiftDual _dual;

    /// <summary>The best schedule after no rung, after one, and so on.</summary>
    private readonly List<ShiftIncumbent> _afterRungs = [];

    /// <summary>The best schedule so far, and the work that gives it.</summary>
    private (ShiftIncumbent Best, long Work) _result;

    /// <summary>The seconds that a core took for a unit of work in the last cooling.</summary>
    private double _secondsPerWork;

    public ShiftSearchMethod(ShiftJob job)
    {
        (_job, _budget, _dual) = (job, job.Budget, new ShiftDual(job));
        _afterRungs.Add(new ShiftIncumbent(new Construction(job).Build(), job.PerUnit));
        _result = (_afterRungs[0], 0);
    }

    private int RungsDone => _afterRungs.Count - 1;

    public ShiftPlan Solve()
    {
        _job.Observer?.OnImproved(BuildPlan);
        long limit = Math.Min(MostWork, _job.Options.WorkLimit ?? MostWork);
        bool goesOn = _job.Model.Servable.Length > 0 && _result.Best is not { Schedule.TotalViolation: 0, Score: 0 };
        while (
            goesOn
            && CoolingLadder.RungsIn(Math.Min(limit, CoolingLadder.WorkOf(RungsDone) + AffordableWork())) > RungsDone
        )
        {
            goesOn = RunNextRung();
        }

        // The last cooling must be at least as long as the rung that would come next. If the time left is too short for
        // that, it starts from an earlier rung's result, and the later rungs do not count as work.
        long affordable = AffordableWork();
        int rungs = Enumerable
            .Range(0, RungsDone + 1)
            .Last(done => done == 0 || affordable >= CoolingLadder.Rung(done));
        long work = Math.Min(affordable, limit - CoolingLadder.WorkOf(rungs));
        if (goesOn && work > (rungs == RungsDone ? 0 : CoolingLadder.Rung(rungs)))
        {
            Cool(rungs, work);
        }

        return BuildPlan();
    }

    private int CoresFor(long length) =>
        Math.Min(Math.Min(_budget.Threads, Environment.ProcessorCount), Cooling.ChainsFor(length, _result.Best));

    /// <summary>The longest cooling that the time left allows.</summary>
    private long AffordableWork() =>
        _budget.OutOfTime
            ? 0
            : CoolingLadder.LongestThat(length =>
                length <= MostWork && length * _secondsPerWork / CoresFor(length) <= _budget.SecondsLeft
            );

    /// <summary>Runs the next rung. False if the solve is to end with it.</summary>
    private bool RunNextRung()
    {
        ShiftIncumbent before = _afterRungs[^1];
        if (Cool(RungsDone, CoolingLadder.Rung(RungsDone)) is not ShiftIncumbent after)
        {
            return false;
        }

        _afterRungs.Add(after);
        bool stalled =
            after.Schedule.TotalViolation == before.Schedule.TotalViolation
            && after.Score > (1 - LeastGain) * before.Score;
        bool goodEnough =
            after.Schedule is { TotalViolation: 0, Totals.Churn: 0 }
            && _dual.ProvesGapOf(after.Schedule.Totals, _budget);
        return !goodEnough && !(stalled && _budget.HasOnlyGapLimit && RungsDone >= FewestRungs);
    }

    /// <summary>Runs a cooling after some rungs. Null if the clock has ended it.</summary>
    private ShiftIncumbent? Cool(int rungs, long work)
    {
        long length = CoolingLadder.LengthFor(work);
        _job.Report(SolvePhase.Dual, _dual, _result.Best);
        _dual.Improve(length);
        _job.Report(SolvePhase.Primal, _dual, _result.Best);
        double began = _budget.Seconds;
        (ShiftIncumbent best, long done) = new Cooling(_job, _afterRungs[rungs], length).Run(
            work,
            new SplitMix(_job.Options.Seed, rungs)
        );
        _secondsPerWork = (_budget.Seconds - began) * CoresFor(length) / Math.Max(1, done);

        // A result is kept only if a solve limited to its total work would run the same coolings, and so repeat it.
        long totalWork = CoolingLadder.WorkOf(rungs) + done;
        bool replays = done > 0 && CoolingLadder.RungsIn(totalWork) == rungs && CoolingLadder.LengthFor(done) == length;
        if (replays && !best.IsWorseThan(_result.Best.Schedule))
        {
            _result = (best, totalWork);
            _job.Observer?.OnImproved(BuildPlan);
        }

        return done == work ? best : null;
    }

    private ShiftPlan BuildPlan()
    {
        _budget.Work = _result.Work;
        return ShiftPlanBuilder.Build(_job, _result.Best.Schedule, _dual);
    }
}
