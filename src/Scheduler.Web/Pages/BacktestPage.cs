using Optimizer.Insight;
using Scheduler.Replanning.Backtests;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Pages;

/// <summary>The report of a backtest: which policy cost least, why, and at what risk.</summary>
internal sealed class BacktestPage(History history, IReadOnlyList<PolicyResult> results)
{
    private const int MostTanks = 12;

    private readonly PlanView _view = PlanView.OfFiles(history.Realised, results[0].Plan);

    /// <summary>What the others are measured against: the spreadsheet's rule, or else the dearest.</summary>
    private PolicyResult Yardstick =>
        results.FirstOrDefault(result => result.Policy == Policies.Reorder)
        ?? results.MaxBy(result => result.Report.Cost)!;

    private Html Legend => Layout.Legend(results.Select(result => (result.Policy, ColourOf(result))));

    /// <summary>The causes that any policy spent on, the largest first.</summary>
    public static string[] CausesOf(IReadOnlyList<PolicyResult> results) =>
        [
            .. results
                .SelectMany(result => result.Report.CostBreakdown)
                .Where(cause => cause.Value >= 0.005)
                .OrderByDescending(cause => cause.Value)
                .Select(cause => cause.Key)
                .Distinct(),
        ];

    public string Write()
    {
        string period = _view.StartOf(1) is string start ? $", {start} to {_view.StartOf(history.Cycles + 1)}" : "";
        Html?[] parts =
        [
            Layout.Tiles(results.Select(Tile)),
            Layout.Notice(Count(history.Warnings.Count, "warning"), history.Warnings, Tone.Warn),
            Layout.Card(
                "policies",
                "Policies",
                "Every policy's committed decisions, priced at the demand that really came.",
                Table()
            ),
            Savings(),
            Causes(),
            Stocks(),
        ];
        return Layout.Page(
            $"Backtest of {history.Forecast.Name}",
            $"<p>{Count(history.Cycles, "cycle")}, each looking {Count(history.Horizon, "period")} ahead{period}</p>",
            $"{parts}"
        );
    }

    private static string ColourOf(PolicyResult result) =>
        result.Policy switch
        {
            Policies.Warm => Palette.Blue,
            Policies.Cold => Palette.Sky,
            Policies.Hedged => Palette.Teal,
            Policies.Reorder => Palette.Amber,
            _ => Palette.Grey,
        };

    private static string Meaning(string policy) =>
        policy switch
        {
            Policies.Warm => "Trusts the forecast",
            Policies.Cold => "Trusts the forecast, starts afresh",
            Policies.Hedged => "Plans for the forecast's errors",
            Policies.Reorder => "Orders up to a safety stock",
            _ => "Knows all demand in advance",
        };

    private Html Tile(PolicyResult result)
    {
        bool best =
            results.Count > 1
            && result == results.Where(each => each.Policy != Policies.Hindsight).MinBy(each => each.Report.Cost);
        string note =
            result == Yardstick
                ? _view.Money
                : $"{Above(result.Report.Cost, Yardstick.Report.Cost)} against {Yardstick.Policy}";
        return Layout.Tile(result.Policy, Number(result.Report.Cost), note, best ? Tone.Good : Tone.Plain);
    }

    private Html Table() =>
        Layout.Table(
            [
                "Policy",
                "",
                $"#Realised cost{PlanView.In(_view.Money)}",
                "#Shortage",
                "#Served on time",
                "#Limits broken",
                "#Churn",
                "#Iterations",
                "#Solver time",
            ],
            results.Select(result =>
                new object?[]
                {
                    Html.Of($"<b>{result.Policy}</b>"),
                    Meaning(result.Policy),
                    Number(result.Report.Cost),
                    Number(result.Shortage),
                    Percent(result.ServedPercent),
                    result.Plan.Violations.Count,
                    Number(result.Churn),
                    $"{result.Plan.Iterations:N0}",
                    $"{result.Plan.Seconds:0.0} s",
                }
            )
        );

    private Html Savings()
    {
        bool alone = results.Count == 1;
        var chart = new Chart(Chart.Half, 300, Chart.Whole(0, history.Cycles + 0.5), Chart.Values());
        double[][] totals =
        [
            .. results.Select(result =>
            {
                double total = 0;
                return result
                    .Report.PeriodCosts.Select(
                        (cost, index) => total += alone ? cost : Yardstick.Report.PeriodCosts[index] - cost
                    )
                    .Prepend(0)
                    .ToArray();
            }),
        ];
        foreach ((PolicyResult result, double[] total) in results.Zip(totals))
        {
            chart.Line(
                total.Select((amount, period) => ((double)period, amount)),
                ColourOf(result),
                dashed: result.Policy == Policies.Hindsight
            );
        }

        for (int period = 1; period <= history.Cycles; period++)
        {
            chart.Tip(
                period,
                $"{_view.Name(period)}: {string.Join(", ", results.Zip(totals, (result, total) => $"{result.Policy} {Number(total[period])}"))}"
            );
        }

        string title = alone ? "Cost so far" : $"Saved so far against {Yardstick.Policy}";
        return Layout.Card(
            "savings",
            title,
            $"By period{PlanView.In(_view.Money)}.",
            $"{Legend}{chart.Draw(title)}",
            6
        );
    }

    private Html Causes()
    {
        string[] causes = CausesOf(results);
        var chart = new Chart(
            Chart.Half,
            300,
            Chart.Values(0, 1.02 * Math.Max(1e-3, results.Max(result => result.Report.Cost))),
            Chart.Names([.. results.Select((result, row) => (row + 0.5, result.Policy))], results.Count)
        );
        foreach ((int row, PolicyResult result) in results.Index())
        {
            double total = 0;
            foreach ((int index, string cause) in causes.Index())
            {
                chart.Box(
                    (total, total += result.Report.CostBreakdown.GetValueOrDefault(cause)),
                    (row + 0.2, row + 0.8),
                    Palette.Series(index),
                    $"{cause}: {Number(result.Report.CostBreakdown.GetValueOrDefault(cause))}"
                );
            }
        }

        Html table = Layout.Table(
            ["Cause", .. results.Select(result => $"#{result.Policy}")],
            causes.Select(cause =>
                results
                    .Select(result => Number(result.Report.CostBreakdown.GetValueOrDefault(cause)))
                    .Prepend(cause)
                    .ToArray<object?>()
            )
        );
        Html legend = Layout.Legend(causes.Select((cause, index) => (cause, Palette.Series(index))));
        return Layout.Card(
            "cost",
            "Cost by cause",
            $"Over all cycles{PlanView.In(_view.Money)}.",
            $"{legend}{chart.Draw("Cost by cause")}{Layout.Folded("The figures", table)}",
            6
        );
    }

    private Html Stocks()
    {
        int[] sites =
        [
            .. Enumerable
                .Range(0, results[0].Tanks.Count)
                .Where(site => results[0].Tanks[site].Demand.Max() > 0)
                .OrderByDescending(site =>
                    results.Sum(result => Enumerable.Range(1, history.Cycles).Sum(result.Tanks[site].ShortIn))
                ),
        ];
        Html Figure(int site)
        {
            TankCourse tank = results[0].Tanks[site];
            Chart chart = StockCards.Frame(
                tank,
                [tank.Opening, .. results.SelectMany(result => result.Tanks[site].Closing)],
                1
            );
            foreach (PolicyResult result in results.Reverse())
            {
                chart.Line(StockCards.Course(result.Tanks[site], 1), ColourOf(result), 1.4);
            }

            return $"<figure><figcaption>{tank.Id}</figcaption>{chart.Draw($"Stock at {tank.Id}")}</figure>";
        }

        return Layout.Card(
            "stock",
            "Stock as it turned out",
            $"Between the dashed limits of each tank{PlanView.In(_view.Quantity)}. {(sites.Length > MostTanks ? $"The {MostTanks} of {sites.Length} sites that were short the most." : "")}",
            $"""{Legend}<div class="multiples">{sites.Take(MostTanks).Select(Figure)}</div>"""
        );
    }
}
