using Microsoft.AspNetCore.Components;
using Scheduler.Replanning.Backtests;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Charts;
using Scheduler.Web.Orders;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Reporting;

/// <summary>What a backtest's report compares, and its charts.</summary>
internal sealed class BacktestFigures(History history, IReadOnlyList<PolicyResult> results)
{
    public const int MostTanks = 12;

    public History History => history;

    public IReadOnlyList<PolicyResult> Results => results;

    public Ranking Ranking { get; } = new(results);

    public PlanView View { get; } = PlanView.OfFiles(history.Realised, results[0].Plan);

    /// <summary>What the others are measured against: what was really done, the spreadsheet's rule, or else the dearest.</summary>
    public PolicyResult Reference =>
        results.FirstOrDefault(result => result.Policy == Policies.Planner)
        ?? results.FirstOrDefault(result => result.Policy == Policies.Reorder)
        ?? results.MaxBy(result => result.Report.Cost)!;

    /// <summary>The indexes of the tanks that have demand, those that were short the most first.</summary>
    public int[] Sites =>
        field ??= [
            .. Enumerable
                .Range(0, results[0].Tanks.Count)
                .Where(site => results[0].Tanks[site].Demand.Max() > 0)
                .OrderByDescending(site =>
                    results.Sum(result => Enumerable.Range(1, history.Cycles).Sum(result.Tanks[site].ShortIn))
                ),
        ];

    public string SavingsTitle => results.Count == 1 ? "Cost so far" : $"Saved so far against {Reference.Policy}";

    private TimeScale Time => field ??= new TimeScale(View.Calendar);

    /// <summary>The causes that any policy spent on, the largest first.</summary>
    public static string[] CausesOf(IReadOnlyList<PolicyResult> results) =>
        [
            .. results
                .SelectMany(result => result.Report.CostBreakdown)
                .Where(cause => cause.Value >= LeastShown)
                .OrderByDescending(cause => cause.Value)
                .Select(cause => cause.Key)
                .Distinct(),
        ];

    public static string ColourOf(PolicyResult result) =>
        result.Policy switch
        {
            Policies.Warm => Palette.Blue,
            Policies.Cold => Palette.Sky,
            Policies.Hedged => Palette.Teal,
            Policies.Adaptive => Palette.Violet,
            Policies.Reorder => Palette.Amber,
            Policies.Planner => Palette.Ink,
            _ => Palette.Grey,
        };

    public MarkupString Savings(int width)
    {
        var chart = new Chart(width, 280, Chart.Dates(Time, 1, history.Cycles + 1, width), Chart.Values());
        double[][] totals = [.. results.Select(RunningTotal)];
        foreach ((PolicyResult result, double[] total) in results.Zip(totals))
        {
            chart.Line(
                total.Select((amount, passed) => (passed + 1.0, amount)),
                ColourOf(result),
                dashed: result.Policy == Policies.Hindsight
            );
        }

        for (int period = 1; period <= history.Cycles; period++)
        {
            chart.Tip(
                period,
                $"{View.Name(period)}: {string.Join(", ", results.Zip(totals, (result, total) => $"{result.Policy} {Number(total[period])}"))}"
            );
        }

        return chart.Draw(SavingsTitle);
    }

    public MarkupString Stock(int site)
    {
        TankOutlook[] courses =
        [
            .. results.Select(result => new TankOutlook(result.Tanks[site], 1, history.Cycles)
            {
                Openings = [result.Tanks[site].Opening],
            }),
        ];
        var chart = new StockChart(courses[0], Time, 1, Chart.Narrow, courses);
        foreach ((PolicyResult result, TankOutlook course) in results.Zip(courses).Reverse())
        {
            chart.With(course, ColourOf(result), 1.4);
        }

        return chart.Draw();
    }

    private double[] RunningTotal(PolicyResult result)
    {
        double total = 0;
        return
        [
            0,
            .. result.Report.PeriodCosts.Select(
                (cost, index) => total += results.Count == 1 ? cost : Reference.Report.PeriodCosts[index] - cost
            ),
        ];
    }
}
