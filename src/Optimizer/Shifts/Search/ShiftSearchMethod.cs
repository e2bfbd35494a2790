using Optimizer.Shifts.Bound;
using Optimizer.Solvers;

namespace Optimizer.Shifts.Search;

/// <summary>Builds a schedule and cools it ever more slowly, beside a Lagrangian relaxation that proves a bound.</summary>
internal sealed class ShiftSearchMethod
{
    /// <summary>More than any solve does, and far from the end of 64 bits.</summary>
    private const long MostWork = 1L << 50;

    /// <summary>With no limit but a gap, a rung that gains less than this share ends the solve.</summary>
    private const double LeastGain = 1e-3;

    private readonly ShiftJob _job;
    private readonly Budget _budget;
    private readonly Annealer _annealer;
    private readonly ShiftDual _dual;

    /// <summary>The best schedule after no rung, after one, and so on.</summary>
    private readonly List<Incumbent> _afterRungs = [];
    private (Incumbent Best, long Work) _result;
    private double _workPerSecond = double.PositiveInfinity;

    public ShiftSearchMethod(ShiftJob job)
    {
        (_job, _budget, _dual) = (job, job.Budget, new ShiftDual(job));
        var prices = new SearchPrices(job.Model, job.ChurnPrices());
        _afterRungs.Add(new Incumbent(new Construction(job, prices).Build(), job.PerUnit));
        _annealer = new Annealer(job, prices, ShiftTuning.Lanes);
        _result = (_afterRungs[0], 0);
    }

    public ShiftPlan Solve()
    {
        Report();
        long limit = Math.Min(MostWork, _job.Options.WorkLimit ?? MostWork);
        bool climbs = _job.Model.Served.Length > 0 && _result.Best is not { Schedule.Lacking: 0, Score: 0 };
        while (climbs && !_budget.OutOfTime)
        {
            int rungs = _afterRungs.Count - 1;
            long affordable = CoolingLadder.LengthWithin(Math.Min(MostWork, _budget.SecondsLeft * _workPerSecond));
            long work = Math.Min(limit, CoolingLadder.WorkOf(rungs) + affordable);
            if (CoolingLadder.RungsIn(work) > rungs)
            {
                Incumbent before = _result.Best;
                climbs = Cool(rungs, CoolingLadder.Rung(rungs)) is Incumbent after && Climb(before, after);
                continue;
            }

            // The machine may have turned out slower than the last rung supposed, and then that rung is left aside.
            rungs = Enumerable
                .Range(0, rungs + 1)
                .Last(climbed => climbed == 0 || affordable >= CoolingLadder.Rung(climbed));
            work = Math.Min(affordable, limit - CoolingLadder.WorkOf(rungs));
            if (work > 0 && (rungs == _afterRungs.Count - 1 || work > CoolingLadder.Rung(rungs)))
            {
                Cool(rungs, work);
            }

            break;
        }

        if (ShiftTuning.E("Stat", 0) > 0)
            foreach (var (k, s) in Lane.S.OrderBy(p => p.Key))
                Console.Error.WriteLine(
                    $"{k, -16} n {s[0] / 1e3, 8:0}k acc {100 * s[1] / s[0], 5:0.00}% chg {100 * s[4] / s[0], 5:0.00}% ns {s[2] / s[0], 7:0} eff {s[3] / s[0], 7:0} time {s[2] / 1e9:0.00} mix/ms {s[5] / s[2] * 1e6:0.0}"
                );
        return BuildPlan();
    }

    private bool Climb(Incumbent before, Incumbent after)
    {
        _afterRungs.Add(after);
        bool stalled =
            after.Schedule.Lacking == before.Schedule.Lacking && after.Score > (1 - LeastGain) * before.Score;
        bool goodEnough =
            after.Schedule is { Lacking: 0, Totals.Churn: 0 } && _dual.IsCloseTo(after.Schedule.Totals, _budget);
        return !goodEnough && !(stalled && _budget.HasOnlyGapLimit && _afterRungs.Count > 4);
    }

    /// <summary>Runs a cooling after some rungs. Null if the clock has ended it.</summary>
    private Incumbent? Cool(int rungs, long work)
    {
        long length = CoolingLadder.LengthFor(work);
        _job.Report(SolvePhase.Dual, _dual, _result.Best);
        _dual.Improve(length);
        _job.Report(SolvePhase.Primal, _dual, _result.Best);
        (Incumbent best, double began) = (_afterRungs[rungs].Copy(), _budget.Seconds);
        long done = _annealer.Run(best, length, work, new SplitMix(_job.Options.Seed, rungs));
        _workPerSecond = done / (_budget.Seconds - began);
        long whole = CoolingLadder.WorkOf(rungs) + done;
        bool replays = done > 0 && CoolingLadder.RungsIn(whole) == rungs && CoolingLadder.LengthFor(done) == length;
        bool isWorse = best.IsWorseThan(_result.Best.Schedule);
        if (replays && !isWorse)
        {
            _result = (best, whole);
            Report();
        }

        return done == work ? best : null;
    }

    private void Report() => _job.Observer?.OnImproved(BuildPlan);

    private ShiftPlan BuildPlan()
    {
        _budget.Work = _result.Work;
        return ShiftPlanBuilder.Build(_job, _result.Best.Schedule, _dual);
    }
}
