namespace Optimizer.Shifts.Search;

/// <summary>Leaves out each stop that a schedule is no worse without.</summary>
/// <remarks>
/// A stop costs nothing where the driver would wait anyway, so a cooling adds such stops as readily as it removes them.
/// </remarks>
internal static class NeedlessStops
{
    /// <summary>The share of the cost that rounding may add to a schedule's value.</summary>
    private const double RelativeTolerance = 1e-10;

    public static ShiftIncumbent Without(ShiftJob job, ShiftIncumbent best)
    {
        var context = new MoveContext(job.Model, new SearchPrices(job.Model, job.ChurnPrices));
        Schedule schedule = context.Schedule;
        schedule.CopyFrom(best.Schedule);
        context.Prices.Rate = job.PerUnit ? best.Rate : 0;
        context.Prices.Reprice(schedule);
        for (int visit = schedule.FirstVisit; visit < schedule.Visits.Extent; visit++)
        {
            if (schedule.Visits[visit].Shift == Schedule.None)
            {
                continue;
            }

            ScheduleMark mark = schedule.Mark();
            context.Proposal.Clear().AllowForVisit(visit);
            context.Proposal.Rewrite(schedule.Visits[visit].Shift).Before(visit).After(visit);
            if (
                context.Trial.Try(context.Proposal, context.Trial.Value + (RelativeTolerance * schedule.Totals.Cost))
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

        return new ShiftIncumbent(schedule, job.PerUnit);
    }
}
