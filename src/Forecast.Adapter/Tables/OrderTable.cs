using System.Text.Json;
using System.Text.Json.Nodes;
using Forecast.Adapter.Measures;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>A table with a row for each named order, such as a cargo.</summary>
/// <param name="Entries">The rows, as a message lists them.</param>
/// <param name="Revised">The scenario with them applied; null where the table was read for none.</param>
internal sealed record OrderTable(JsonArray Entries, Scenario? Revised)
{
    /// <summary>The kind whose orders some sheet has the columns of, or null. More columns tell more.</summary>
    public static ProblemKind? KindOf(List<Sheet> sheets, TableOptions options) =>
        ProblemKinds
            .All.Where(kind => kind.Orders is OrderList orders && sheets.Exists(sheet => Fits(sheet, orders, options)))
            .MaxBy(kind => kind.Orders!.TellingColumns.Count);

    /// <summary>Whether a table for a kind is one of orders. A kind that has tanks too takes tables of their figures.</summary>
    public static bool IsFor(ProblemKind kind, List<Sheet> sheets, TableOptions options) =>
        kind.Orders is OrderList orders
        && (
            kind.Inventory is null
            || sheets.Exists(sheet => Fits(sheet, orders, options) || LacksAColumn(sheet, orders, options))
        );

    /// <param name="sheets">The file's sheets.</param>
    /// <param name="source">What faults call the file.</param>
    /// <param name="kind">A kind that has orders.</param>
    /// <param name="scenario">Has the ids and the calendar; null to take any.</param>
    /// <param name="options">What a person says of the table.</param>
    /// <param name="notes">Told of all that is passed over.</param>
    /// <exception cref="BadInputException">The table has faults. It lists them all.</exception>
    public static OrderTable Read(
        List<Sheet> sheets,
        string source,
        ProblemKind kind,
        Scenario? scenario,
        TableOptions options,
        ICollection<string> notes
    )
    {
        OrderList orders = kind.Orders!;
        Shape row = RowOf(kind.Name, orders, scenario);
        var json = new CellJson(source, options, notes)
        {
            RefusesDayNumbers = scenario is null or { Calendar: not null },
            Units = new UnitConverter(scenario?.Units, PeriodCalendar.Of(scenario?.Calendar)),
        };
        bool HoldsThem(Sheet candidate) =>
            Fits(candidate, orders, options) && json.FindHeader(candidate, row) is not null;
        JsonArray entries = json.Table(
            SheetFile.Choose(sheets, source, options.Sheet, [orders.Field], HoldsThem, notes),
            row,
            orders.Field
        );
        return json.Validate(() =>
        {
            var faults = new FaultList(source);
            Scenario? revised = orders.Revise(
                scenario,
                new JsonField(JsonSerializer.SerializeToElement(entries), orders.Field, null, faults)
            );
            faults.ThrowIfAny();
            faults.Warnings.ToList().ForEach(notes.Add);
            return new OrderTable(entries, revised);
        });
    }

    private static bool Fits(Sheet sheet, OrderList orders, TableOptions options) =>
        sheet
            .Rows.Take(TableLimits.RowsBeforeHeading)
            .Any(row => orders.TellingColumns.All(name => new Headings(row, options).Find(name) is not null));

    // A table of figures has times, and no ids of its own.
    private static bool LacksAColumn(Sheet sheet, OrderList orders, TableOptions options)
    {
        var headings = new Headings(HeadingChecks.LikeliestHeader(sheet), options);
        return headings.Find("id") is not null
            && headings.Find(TableRequest.Quantity) is not null
            && orders.TellingColumns.Any(name => headings.Find(name) is not null)
            && (headings.FindAny("date") ?? headings.Find("period")) is null;
    }

    private static Shape RowOf(string kind, OrderList orders, Scenario? scenario)
    {
        Shape entry = Shape.OfScenario(kind).Fields[orders.Field].Item!;
        var fields = new OrderedDictionary<string, Shape>(
            entry.Fields.ExceptBy(orders.StateFields, field => field.Key)
        );
        if (scenario is not null)
        {
            foreach ((string field, IEnumerable<string> ids) in orders.IdsIn(scenario))
            {
                fields[field] = fields[field] with { Words = new Names(ids) };
            }
        }

        return new Shape(FieldType.Fields, fields, null, null) { Required = entry.Required };
    }
}
