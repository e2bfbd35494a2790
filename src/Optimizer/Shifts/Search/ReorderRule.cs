namespace Optimizer.Shifts.Search;

/// <summary>
/// A dispatcher's rule, with which a backtest compares the search: the tank that runs short soonest gets the cheapest drops
/// that keep it supplied, and nothing that has been placed is moved.
/// </summary>
internal static class ReorderRule
{
    public static ShiftPlan Solve(ShiftJob job)
    {
        var prices = new SearchPrices(job.Model, new double[]?[job.Model.Destinations.Length]);
        return ShiftPlanBuilder.Build(job, new Construction(job, prices).Build(), dual: null);
    }
}
