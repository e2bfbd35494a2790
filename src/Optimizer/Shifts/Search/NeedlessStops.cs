namespace Optimizer.Shifts.Search;

/// <summary>Leaves out each stop that a schedule is no worse without.</summary>
/// <remarks>A stop costs nothing where the driver would wait anyway, so a cooling adds such stops as readily as it removes them.</remarks>
internal static class NeedlessStops
{
    /// <summary>The share of the cost that rounding may add to a schedule's value.</summary>
    private const double Rounding = 1e-10;

    public static Incumbent Without(ShiftJob job, Incumbent best)
    {
        var bench = new Workbench(job.Model, new SearchPrices(job.Model, job.ChurnPrices));
        Schedule schedule = bench.Schedule;
        schedule.CopyFrom(best.Schedule);
        bench.Prices.Rate = job.PerUnit ? best.Rate : 0;
        bench.Prices.Reprice(schedule);
        for (int visit = schedule.FirstVisit; visit < schedule.Visits.Extent; visit++)
        {
            if (schedule.Visits[visit].Tour == Schedule.None)
            {
                continue;
            }

            ScheduleMark mark = schedule.Mark();
            bench.Proposal.Clear().Concerns(visit);
            bench.Proposal.Rewrite(schedule.Visits[visit].Tour).Before(visit).After(visit);
            if (
                bench.Trial.Try(bench.Proposal, bench.Trial.Value + (Rounding * schedule.Totals.Cost))
                && !best.IsBetterThan(schedule)
            )
            {
                schedule.Commit();
            }
            else
            {
                schedule.Undo(mark);
            }
        }

        return new Incumbent(schedule, job.PerUnit);
    }
}
