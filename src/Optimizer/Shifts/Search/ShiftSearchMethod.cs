using Optimizer.Shifts.Bound;
using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>Builds a schedule and cools it ever more slowly, beside a Lagrangian relaxation that proves a bound.</summary>
internal sealed class ShiftSearchMethod
{
    /// <summary>More than any solve does, and far from the end of 64 bits.</summary>
    private const long MostWork = 1L << 40;

    /// <summary>With no limit but a gap, a rung that gains less than this share ends the solve, once so many are climbed.</summary>
    private const double LeastGain = 1e-3,
        FewestRungs = 4;

    private readonly ShiftJob _job;
    private readonly Budget _budget;
    private readonly ShiftDual _dual;

    /// <summary>The best schedule after no rung, after one, and so on.</summary>
    private readonly List<Incumbent> _afterRungs = [];

    /// <summary>The best schedule so far, and the work that gives it.</summary>
    private (Incumbent Best, long Work) _result;

    /// <summary>The seconds that a core took for a unit of work in the last cooling.</summary>
    private double _pace;

    public ShiftSearchMethod(ShiftJob job)
    {
        (_job, _budget, _dual) = (job, job.Budget, new ShiftDual(job));
        _afterRungs.Add(new Incumbent(new Construction(job).Build(), job.PerUnit));
        _result = (_afterRungs[0], 0);
    }

    private int Climbed => _afterRungs.Count - 1;

    public ShiftPlan Solve()
    {
        _job.Observer?.OnImproved(BuildPlan);
        long limit = Math.Min(MostWork, _job.Options.WorkLimit ?? MostWork);
        bool goesOn = _job.Model.Served.Length > 0 && _result.Best is not { Schedule.Lacking: 0, Score: 0 };
        while (goesOn && CoolingLadder.RungsIn(Math.Min(limit, CoolingLadder.WorkOf(Climbed) + Affordable())) > Climbed)
        {
            goesOn = Climb();
        }

        // The machine may have turned out slower than the last rung supposed, and then that rung is left aside.
        long affordable = Affordable();
        int rungs = Enumerable
            .Range(0, Climbed + 1)
            .Last(climbed => climbed == 0 || affordable >= CoolingLadder.Rung(climbed));
        long work = Math.Min(affordable, limit - CoolingLadder.WorkOf(rungs));
        if (goesOn && work > (rungs == Climbed ? 0 : CoolingLadder.Rung(rungs)))
        {
            Cool(rungs, work);
        }

        return BuildPlan();
    }

    private int CoresFor(long length) =>
        Math.Min(Math.Min(_budget.Threads, Environment.ProcessorCount), Cooling.ChainsFor(length, _result.Best));

    /// <summary>The longest cooling that the time left allows.</summary>
    private long Affordable() =>
        _budget.OutOfTime
            ? 0
            : CoolingLadder.LongestThat(length =>
                length <= MostWork && length * _pace / CoresFor(length) <= _budget.SecondsLeft
            );

    /// <summary>Climbs a rung. False if the solve is to end with it.</summary>
    private bool Climb()
    {
        Incumbent before = _afterRungs[^1];
        if (Cool(Climbed, CoolingLadder.Rung(Climbed)) is not Incumbent after)
        {
            return false;
        }

        _afterRungs.Add(after);
        bool stalled =
            after.Schedule.Lacking == before.Schedule.Lacking && after.Score > (1 - LeastGain) * before.Score;
        bool goodEnough =
            after.Schedule is { Lacking: 0, Totals.Churn: 0 } && _dual.IsCloseTo(after.Schedule.Totals, _budget);
        return !goodEnough && !(stalled && _budget.HasOnlyGapLimit && Climbed >= FewestRungs);
    }

    /// <summary>Runs a cooling after some rungs. Null if the clock has ended it.</summary>
    private Incumbent? Cool(int rungs, long work)
    {
        long length = CoolingLadder.LengthFor(work);
        _job.Report(SolvePhase.Dual, _dual, _result.Best);
        _dual.Improve(length);
        _job.Report(SolvePhase.Primal, _dual, _result.Best);
        double began = _budget.Seconds;
        (Incumbent best, long done) = new Cooling(_job, _afterRungs[rungs], length).Run(
            work,
            new SplitMix(_job.Options.Seed, rungs)
        );
        _pace = (_budget.Seconds - began) * CoresFor(length) / Math.Max(1, done);
        long whole = CoolingLadder.WorkOf(rungs) + done;
        bool replays = done > 0 && CoolingLadder.RungsIn(whole) == rungs && CoolingLadder.LengthFor(done) == length;
        if (replays && !best.IsWorseThan(_result.Best.Schedule))
        {
            _result = (best, whole);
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
