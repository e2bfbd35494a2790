using System.Text.Json.Nodes;
using Forecast.Adapter.Measures;
using Forecast.Adapter.Tables;
using Optimizer.Files;
using Optimizer.Kinds;

namespace Forecast.Adapter.Workbooks;

/// <summary>The sheet of a scenario's single fields. The place of its kind shows where names and values stand.</summary>
internal sealed class SettingsSheet
{
    private readonly Sheet _sheet;
    private readonly List<(Row NameRow, int NameColumn, Row Row, int Column)> _settings;

    /// <exception cref="BadInputException">It names no kind.</exception>
    public SettingsSheet(Sheet sheet, string source)
    {
        _sheet = sheet;
        var kinds = new Names(ProblemKinds.Names);
        (Row? row, int names) = sheet
            .Rows.SelectMany(row => row.Filled.Select(column => (row, column)))
            .FirstOrDefault(cell => Names.Key(cell.row[cell.column].Text) == "kind");
        Row? below = sheet.Rows.SkipWhile(other => other != row).ElementAtOrDefault(1);
        if (row?.Filled.Where(column => kinds.Find(row[column].Text) is not null).ToArray() is [int values, ..])
        {
            Shape = Shape.OfScenario(kinds.Find(row[values].Text)!);
            _settings = [.. sheet.Rows.Where(each => !each[names].IsEmpty).Select(each => (each, names, each, values))];
        }
        else if (below is not null && kinds.Find(below[names].Text) is string kind)
        {
            Shape = Shape.OfScenario(kind);
            _settings = [.. row!.Filled.Select(column => (row, column, below, column))];
        }
        else
        {
            throw BadInputException.In(
                source,
                "The kind of scenario is missing or unknown.",
                $"Write kind, and beside it one of: {string.Join(", ", ProblemKinds.Names)}.",
                row is null
                    ? $"sheet {sheet.Name}"
                    : sheet.Place(row, names == row.Filled.Last() && names > row.Filled.First() ? names - 1 : names + 1)
            );
        }
    }

    /// <summary>The shape of a scenario of its kind.</summary>
    public Shape Shape { get; }

    /// <summary>A slot in the scenario for each field. A name that is none is a fault, unless it is a title or a note.</summary>
    public List<Slot> SlotsIn(JsonObject scenario, FaultList faults)
    {
        string[] known =
        [
            .. Shape
                .Fields.SelectMany(field => field.Value.HeadingsUnder(field.Key))
                .Where(name => name[0] != '$' && Shape.Find(name) is not null),
        ];
        int? units = new StatedUnits(_sheet, _sheet.Rows.IndexOf(_settings[0].NameRow), []).Column;
        List<Slot> slots = [];
        foreach ((Row nameRow, int nameColumn, Row row, int column) in _settings)
        {
            Cell name = nameRow[nameColumn];
            if (Shape.Find(name.Text) is (string[] steps, Shape field))
            {
                StatedUnit? stated =
                    units is int beside && !row[beside].IsEmpty ? new(UnitSpelling.Parse(row[beside].Text), row, beside)
                    : UnitSpelling.InBrackets(name.Text) is WrittenUnit unit ? new(unit, nameRow, nameColumn)
                    : null;
                string? wanted = field.MayBeNumber ? Shape.UnitOf("", steps) : null;
                slots.Add(new Slot(scenario, "", steps, field, row, column, null) { Stated = stated, Wanted = wanted });
            }
            else if (slots.Count > 0 && !row[column].IsEmpty && Names.Key(name.Text) != "field")
            {
                _sheet.Fault(
                    faults,
                    nameRow,
                    nameColumn,
                    null,
                    new("There is no such field.", Spelling.Advice(name.Shown, known))
                );
            }
        }

        return slots;
    }
}
