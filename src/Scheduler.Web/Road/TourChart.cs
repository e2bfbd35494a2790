using Microsoft.AspNetCore.Components;
using Optimizer.Road;
using OxyPlot.Axes;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Charts;
using Scheduler.Web.Orders;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Road;

/// <summary>The tours of each period against the vehicles there are.</summary>
internal static class TourChart
{
    public static MarkupString Draw(PlanView view, RoadScenario network, RoadPlan plan, int width)
    {
        ILookup<int, double> loads = plan.Tours.ToLookup(
            tour => tour.Period,
            tour => tour.Stops.Sum(stop => stop.Quantity)
        );
        int[] periods = [.. Enumerable.Range(1, network.Periods)];
        double most = periods.Max(period => loads[period].Count());

        // A count far above every period's need stands for no limit.
        double Vehicles(int period) => Math.Min(network.Vehicles.Count[period], 1e9);
        LinearAxis count = Chart.Values(
            0,
            1.08 * Math.Max(1, Math.Max(most, Math.Min(4 * most, periods.Max(Vehicles))))
        );
        count.MinimumMajorStep = 1;
        var chart = new Chart(
            width,
            220,
            Chart.Dates(new TimeScale(view.Calendar), view.FirstPeriod, view.FirstPeriod + network.Periods, width),
            count
        );
        foreach (int period in periods)
        {
            double full = loads[period].Sum() / network.Vehicles.Capacity,
                at = view.Absolute(period);
            chart.Box((at + 0.15, at + 0.85), (0, full), Palette.Blue);
            chart.Box((at + 0.15, at + 0.85), (full, loads[period].Count()), Palette.Sky);
            chart.Tip(
                at,
                $"{view.Name(period)}: {Count(loads[period].Count(), "tour")} with {Number(loads[period].Sum())}, of {Count(Vehicles(period), "vehicle")}"
            );
        }

        chart.Line(
            periods.SelectMany(period =>
                new[]
                {
                    (view.Absolute(period) + 0.0, Vehicles(period)),
                    (view.Absolute(period) + 1.0, Vehicles(period)),
                }
            ),
            Palette.Amber
        );
        return chart.Draw("Tours by period");
    }
}
