using Microsoft.AspNetCore.Components;
using Optimizer;
using OxyPlot.Axes;

namespace Scheduler.Web.Charts;

/// <summary>The best plan and the bound over the seconds of a search.</summary>
internal sealed class ConvergenceChart(Plan plan)
{
    public (double Seconds, double Value)[] Best => field ??= Course(point => point.Objective);

    public (double Seconds, double Value)[] Bound => field ??= Course(point => point.Bound);

    public MarkupString Draw(int width)
    {
        // The first plans and bounds are far off, and would hide the end.
        double high = (Best.Length > 0 ? Best : Bound)[^1].Value,
            low = Math.Min(high, (Bound.Length > 0 ? Bound : Best)[^1].Value);
        double reach = Math.Max(Math.Max(3 * (high - low), 0.01 * high), 1e-3),
            end = Math.Max(plan.Progress[^1].Seconds, 1e-3);
        LinearAxis seconds = Chart.Values(0, 1.02 * end);
        (seconds.IntervalLength, seconds.MajorGridlineStyle, seconds.LabelFormatter) = (
            70,
            OxyPlot.LineStyle.None,
            value => $"{value:0.####} s"
        );
        var chart = new Chart(width, 220, seconds, Chart.Values(Math.Max(0, low - reach), high + reach));
        foreach (((double, double)[] course, string colour) in new[] { (Bound, Palette.Teal), (Best, Palette.Blue) })
        {
            chart.Line(course, colour, stepped: true);
            chart.Dots(course.TakeLast(1), colour, 3);
        }

        return chart.Draw("Cost and bound over the search");
    }

    private (double, double)[] Course(Func<ProgressPoint, double?> value) =>
        [
            .. plan
                .Progress.Where(point => value(point) is not null)
                .Select(point => (point.Seconds, value(point)!.Value)),
        ];
}
