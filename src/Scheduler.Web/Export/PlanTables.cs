using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Kinds;

namespace Scheduler.Web.Export;

/// <summary>A row of a table, without the period that heads it.</summary>
internal sealed record PeriodRow(int Period, object?[] Cells);

/// <summary>A plan as tables for people, with dates where the scenario has a calendar.</summary>
internal sealed class PlanTables(Scenario scenario, Plan plan)
{
    private readonly PlanView _view = PlanView.OfFiles(scenario, plan);

    /// <summary>
    /// A table in order of period, which begins with the columns "period" and, with a calendar, "date".
    /// </summary>
    public static Table ByPeriod(PlanView view, string name, string[] headings, IEnumerable<PeriodRow> rows)
    {
        object?[] Cells(PeriodRow row) =>
            view.Calendar is null ? [row.Period, .. row.Cells] : [row.Period, view.DayOf(row.Period), .. row.Cells];
        return new Table(
            name,
            view.Calendar is null ? ["period", .. headings] : ["period", "date", .. headings],
            [.. rows.OrderBy(row => row.Period).Select(Cells)]
        );
    }

    /// <summary>The heading of a column of dates, which is there only with a calendar.</summary>
    public static string[] DayHeading(PlanView view, string heading) => view.Calendar is null ? [] : [heading];

    /// <summary>That column's cell for a period of the scenario.</summary>
    public static object?[] DayCell(PlanView view, int? period) =>
        view.Calendar is null ? [] : [period is int known ? view.DayOf(known) : null];

    /// <summary>A summary, each type of decision, the stocks and the violations.</summary>
    public List<Table> All()
    {
        List<Table> tables = [new("summary", ["field", "value"], Summary()), .. Decisions()];
        if (ProblemKinds.Of(plan).Inventory is InventoryModel inventory)
        {
            tables.Add(
                ByPeriod(
                    _view,
                    "stocks",
                    ["site", "demand", "closing", "minStock", "maxStock"],
                    inventory.TanksOf(scenario, plan).SelectMany(Stocks)
                )
            );
        }

        object?[] Row(Violation broken) =>
            [broken.Rule, broken.Place, broken.Period, broken.Amount, broken.Cause, .. DayCell(_view, broken.Period)];
        tables.Add(
            new(
                "violations",
                ["rule", "place", "period", "amount", "cause", .. DayHeading(_view, "date")],
                [.. plan.Violations.Select(Row)]
            )
        );
        return tables;
    }

    /// <summary>Every decision in one table, with each column that any type of them has.</summary>
    public Table InOne()
    {
        IReadOnlyList<Table> tables = Decisions();
        string[] headings =
        [
            .. tables
                .SelectMany(table => table.Headings)
                .Distinct()
                .OrderBy(Presentations.Of(scenario).TrailingColumns.Contains),
        ];
        object?[] Widened(Table table, object?[] row) =>
            [table.Name, .. headings.Select(heading => row.ElementAtOrDefault(Array.IndexOf(table.Headings, heading)))];
        IEnumerable<object?[]> rows = tables.SelectMany(table => table.Rows, Widened);
        return new Table("decisions", ["decision", .. headings], [.. rows.OrderBy(row => row[1] as int?)]);
    }

    private static IEnumerable<PeriodRow> Stocks(TankCourse tank) =>
        tank.Closing.Select(
            (closing, offset) =>
                new PeriodRow(
                    offset + 1,
                    [tank.Id, tank.Demand[offset], closing, tank.Floors[offset], tank.Tops[offset]]
                )
        );

    private IReadOnlyList<Table> Decisions() => Presentations.Of(scenario).TablesOf(_view);

    private List<object?[]> Summary() =>
        [
            ["network", scenario.Name],
            ["status", plan.Status.ToString().ToLowerInvariant()],
            ["cost", plan.Cost],
            .. plan.CostBreakdown.Select(cause => new object?[] { $"cost: {cause.Key}", cause.Value }),
            ["lower bound", plan.LowerBound],
            ["gap (%)", plan.Gap],
            ["method", plan.Method],
            .. scenario.Units?.Select(unit => new object?[] { $"unit: {unit.Key}", unit.Value }) ?? [],
            .. plan.Warnings.Select(warning => new object?[] { "warning", warning }),
        ];
}
