using Optimizer.Files;
using Scheduler.Replanning.Backtests;
using Scheduler.Web.Export;
using Scheduler.Web.Reporting;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Worker.Commands.Backtests;

/// <summary>
/// The folder of a backtest. It is brought up to date after each policy, so an interrupted run keeps what it had.
/// </summary>
internal sealed class BacktestOutput
{
    private const string Summary = "summary.json";
    private const string Report = "report.html";
    private const string Periods = "periods.csv";
    private const string Realised = "realised.scenario.json";

    private readonly string _folder;
    private readonly History _history;
    private readonly PeriodCalendar? _calendar;
    private readonly Dictionary<string, OutputFile> _files;
    private readonly List<PolicyResult> _results = [];

    /// <exception cref="BadInputException">Nothing can be written there.</exception>
    public BacktestOutput(string folder, History history, string[] policies, string[] inputs)
    {
        (_folder, _history) = (folder, history);
        _calendar = PeriodCalendar.Of(history.Forecast.Calendar);
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException([
                new InputFault(
                    folder,
                    "--out",
                    null,
                    $"The folder cannot be made: {error.Message}",
                    "Name one that you may write to."
                ),
            ]);
        }

        _files = policies
            .Select(PlanOf)
            .Concat([Summary, Report, Periods, Realised])
            .ToDictionary(name => name, name => OutputFile.Prepare(Path.Combine(folder, name), "--out", inputs));
    }

    public void Add(PolicyResult result)
    {
        _results.Add(result);
        _files[PlanOf(result.Policy)].Write(PlanFile.Write(result.Plan));
        _files[Realised].Write(ScenarioFile.Write(_history.Realised));
        _files[Summary].Write(Terminal.Json(_results.ToDictionary(each => each.Policy, SummaryOf)));
        _files[Periods]
            .Write(
                Csv.Write(
                    [
                        "policy",
                        "period",
                        "cost",
                        "shortage",
                        "churn",
                        "iterations",
                        "seconds",
                        "gap",
                        .. _calendar is null ? [] : (string[])["date"],
                    ],
                    _results.SelectMany(RowsOf)
                )
            );
        _files[Report].Write(Reports.OfBacktest(_history, _results));
    }

    public void Print(TextWriter writer)
    {
        var ranking = new Ranking(_results);
        Terminal.WriteTable(
            writer,
            [
                "Policy",
                "#Rank",
                "#Cost",
                "#End value",
                "#Net, against first",
                "#Shortage",
                "#Served",
                "#Violations",
                "#Churn",
                "#Iterations",
                "#Seconds",
            ],
            _results.Select(result =>
                new[]
                {
                    result.Policy,
                    Number(ranking.Of(result)),
                    Number(result.Report.Cost),
                    Number(result.EndValue.Total),
                    Above(result.NetCost, (ranking.First ?? result).NetCost),
                    Number(result.Shortage),
                    Percent(result.ServedPercent),
                    $"{result.Plan.Violations.Count}",
                    Number(result.Churn),
                    $"{result.Plan.Iterations:N0}",
                    $"{result.Plan.Seconds:0.0}",
                }
            )
        );
        writer.WriteLine(ranking.Verdict is string verdict ? $"\n{verdict}\n" : "");
        Terminal.WriteTable(
            writer,
            ["Cause", .. _results.Select(result => $"#{result.Policy}")],
            BacktestFigures
                .CausesOf(_results)
                .Select(cause =>
                    _results
                        .Select(result => Number(result.Report.CostBreakdown.GetValueOrDefault(cause)))
                        .Prepend(cause)
                        .ToArray()
                )
        );
        PlanSummary.WriteWarnings(
            Console.Error,
            [
                .. _results
                    .Where(result => result.Solves.Any(solve => solve.Degraded))
                    .Select(result =>
                        $"{result.Solves.Count(solve => solve.Degraded)} plan(s) of {result.Policy} are degraded: the solver failed, or its limits cut the search short."
                    ),
            ]
        );
        writer.WriteLine($"\nThe report is {Printable.Line(Path.Combine(_folder, Report))}.");
    }

    private static string PlanOf(string policy) => $"{policy}.plan.json";

    private object SummaryOf(PolicyResult result) =>
        new
        {
            result.Report.Cost,
            result.Report.CostBreakdown,
            EndValue = result.EndValue.Total,
            EndStockValue = result.EndValue.Stock,
            EndShipCost = result.EndValue.Carriers,
            result.NetCost,
            Rank = new Ranking(_results).Of(result),
            result.Shortage,
            result.ServedPercent,
            Violations = result.Plan.Violations.Count,
            result.Churn,
            HorizonChurn = result.Solves.Sum(solve => solve.HorizonChurn),
            result.Plan.Iterations,
            result.Plan.Seconds,
            MeanGap = result.Solves.Average(solve => solve.Gap),
            Degraded = result.Solves.Count(solve => solve.Degraded),
            Cycles = result.Report.PeriodCosts.Count,
            result.Forecasts,
        };

    private IEnumerable<object?[]> RowsOf(PolicyResult result) =>
        result.Report.PeriodCosts.Select(
            (cost, index) =>
            {
                SolveRecord? solve = result.Solves.FirstOrDefault(each => each.Period == index + 1);
                return (object?[])
                    [
                        result.Policy,
                        index + 1,
                        cost,
                        result.ShortageIn(index + 1),
                        solve?.Churn,
                        solve?.Iterations,
                        solve?.Seconds,
                        solve?.Gap,
                        .. _calendar is null ? [] : (object[])[_calendar.StartOf(index + 1).DateTime],
                    ];
            }
        );
}
