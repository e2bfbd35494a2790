using Optimizer;
using Optimizer.Insight;
using OxyPlot.Axes;
using Scheduler.Replanning.Operations;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Pages;

/// <summary>What any kind of plan costs, how its search went, and how it differs from another.</summary>
internal static class CostCards
{
    public static Html ByCause(PlanView view)
    {
        KeyValuePair<string, double>[] causes =
        [
            .. view.Report.CostBreakdown.Where(cause => cause.Value >= 0.005).OrderByDescending(cause => cause.Value),
        ];
        if (causes.Length == 0)
        {
            return Layout.Card("cost", "Cost by cause", "", Layout.Nothing("The plan costs nothing."), 5);
        }

        var chart = new Chart(
            520,
            14 + (34 * causes.Length),
            new LinearAxis
            {
                Minimum = 0,
                Maximum = 1.42 * causes[0].Value,
                IsAxisVisible = false,
            },
            Chart.Names([.. causes.Select((cause, row) => (row + 0.5, cause.Key))], causes.Length)
        );
        foreach ((int row, (string cause, double amount)) in causes.Index())
        {
            chart.Box((0, amount), (row + 0.18, row + 0.82), cause == "backlog" ? Palette.Red : Palette.Blue);
            chart.Text(
                amount,
                row + 0.5,
                $"{Number(amount)} · {100 * amount / view.Report.Cost:0}%",
                Palette.Ink,
                size: 12
            );
        }

        return Layout.Card(
            "cost",
            "Cost by cause",
            $"Over the whole horizon{PlanView.In(view.Money)}.",
            chart.Draw("Cost by cause"),
            5
        );
    }

    public static Html Convergence(PlanView view, int columns)
    {
        Plan plan = view.Plan;
        string note =
            $"The best plan so far, and the proof that none is cheaper, by seconds of search.{(plan.Objective is null ? "" : " Both include what the solver adds to the cost.")}";
        (double X, double Y)[] Course(Func<ProgressPoint, double?> value) =>
            [
                .. plan
                    .Progress.Where(point => value(point) is not null)
                    .Select(point => (point.Seconds, value(point)!.Value)),
            ];
        (double X, double Y)[] best = Course(point => point.Objective),
            bound = Course(point => point.Bound);
        if (best.Length + bound.Length == 0)
        {
            return Layout.Card(
                "convergence",
                "Cost and bound converging",
                note,
                Layout.Nothing("This plan holds no record of its search."),
                columns
            );
        }

        // The first plans and bounds are far off, and would hide the end.
        double high = (best.Length > 0 ? best : bound)[^1].Y,
            low = Math.Min(high, (bound.Length > 0 ? bound : best)[^1].Y);
        double reach = Math.Max(Math.Max(3 * (high - low), 0.01 * high), 1e-3),
            end = Math.Max(plan.Progress[^1].Seconds, 1e-3);
        LinearAxis seconds = Chart.Values(0, 1.02 * end);
        (seconds.IntervalLength, seconds.MajorGridlineStyle, seconds.LabelFormatter) = (
            70,
            OxyPlot.LineStyle.None,
            value => $"{value:0.####} s"
        );
        var chart = new Chart(
            columns == 12 ? Chart.Full : 520,
            280,
            seconds,
            Chart.Values(Math.Max(0, low - reach), high + reach)
        );
        foreach (
            ((double X, double Y)[] course, string colour) in new[] { (bound, Palette.Teal), (best, Palette.Blue) }
        )
        {
            chart.Line(course, colour, stepped: true);
            chart.Dots(course.TakeLast(1), colour, 3);
        }

        Html legend = Layout.Legend(
            ($"Best plan {Number(best.Length > 0 ? high : null)}", Palette.Blue),
            ($"Lower bound {Number(bound.Length > 0 ? low : null)}", Palette.Teal)
        );
        return Layout.Card(
            "convergence",
            "Cost and bound converging",
            note,
            $"{legend}{chart.Draw("Cost and bound over the search")}",
            columns
        );
    }

    public static Html Changes(PlanView view, PlanDifference difference, string title, int columns) =>
        Layout.Card(
            "changes",
            title,
            $"{Count(difference.Changes.Count, "decision")} changed, and {Number(difference.Unchanged)} stayed.",
            difference.Changes.Count == 0
                ? Layout.Nothing("Nothing changed.")
                : Layout.Table(
                    ["#Period", "", "Decision", "#Before", "#Now"],
                    difference.Changes.Select(change =>
                        new object?[]
                        {
                            change.Subject.Period is int period ? Period(view.Absolute(period), view.Calendar) : null,
                            change.Before is null ? Layout.Badge("new", Tone.Good)
                            : change.After is null ? Layout.Badge("dropped", Tone.Bad)
                            : Layout.Badge("changed", Tone.Warn),
                            Of(change.Subject),
                            Of(change.Before),
                            Of(change.After),
                        }
                    )
                ),
            columns
        );
}
