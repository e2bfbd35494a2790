using System.Text.Json;
using System.Text.Json.Nodes;
using Forecast.Adapter.Tables;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Workbooks;

/// <summary>Reads a whole network from a workbook that is laid out as <see cref="NetworkSheets"/> does it.</summary>
internal sealed class NetworkWorkbook(string source, List<Sheet> sheets)
{
    private readonly List<string> _notes = [];
    private readonly JsonObject _root = [];

    /// <summary>Reads a scenario in any of its forms: a workbook, JSON or a DIMACS instance.</summary>
    /// <exception cref="BadInputException">The file cannot be read, or has faults. It lists them all.</exception>
    public static ScenarioReadResult ReadAny(string path) =>
        IsNamedAsOne(path) ? new NetworkWorkbook(path, SheetFile.Read(path)).Read() : ScenarioFile.Read(path);

    public static bool IsNamedAsOne(string path) =>
        Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xlsm" or ".xls";

    public static bool HoldsOne(List<Sheet> sheets) => sheets.Exists(IsSettings);

    public ScenarioReadResult Read()
    {
        Sheet settings = sheets.Find(IsSettings)
            ?? throw BadInputException.In(
                source,
                $"It has no sheet called {NetworkSheets.Settings}, so it holds no scenario.",
                "\"scheduler init --xlsx DIR\" writes one to start from."
            );
        var json = new CellJson(source, TableOptions.None, _notes);
        Shape shape = ReadSettings(settings, json);
        HashSet<Sheet> unread = [.. sheets.Where(sheet => sheet != settings)];
        List<string> absent = [];
        void ReadSheet(string name, Action<Sheet> read)
        {
            Sheet[] found = [.. unread.Where(sheet => Names.Key(sheet.Name!) == Names.Key(name))];
            unread.ExceptWith(found);
            absent.AddRange(found.Length == 0 ? [name] : []);
            Array.ForEach(found, read);
        }

        foreach (
            (string name, Shape field) in shape.Fields.Where(field =>
                field.Value.IsTable || field.Value.Holds == Holds.Matrix
            )
        )
        {
            ReadSheet(name, sheet =>
                _root[name] = field.IsTable ? json.Table(sheet, field.Item!, name) : ReadMatrix(sheet, name, json)
            );
        }

        foreach (NestedList list in shape.NestedLists)
        {
            ReadSheet(list.Name, sheet => ReadNested(sheet, list, json));
        }

        var request = new TableRequest(source, null, Calendar(), 1, InputLimits.ListLength, TableOptions.None);
        foreach (IGrouping<string, SeriesField> fields in SeriesField.In(_root, shape).ToLookup(field => field.Sheet))
        {
            ReadSheet(fields.Key, sheet => SeriesSheet.Read(sheet, fields, request, json.Faults, _notes));
        }

        foreach (Sheet sheet in sheets.Where(unread.Contains))
        {
            if (Spelling.Nearest(sheet.Name!, absent) is string meant)
            {
                json.Faults.Add($"sheet {sheet.Name}", null, "There is no such sheet.", $"Did you mean \"{meant}\"?");
            }
            else
            {
                _notes.Add($"Sheet {sheet.Name} was passed over.");
            }
        }

        ScenarioReadResult read = json.Validate(() => ScenarioFile.Parse(_root.ToJsonString(), source));
        return read with
        {
            Warnings = [.. _notes.Select(note => Printable.Line($"{source}: {note}")), .. read.Warnings],
        };
    }

    private static bool IsSettings(Sheet sheet) => Names.Key(sheet.Name ?? "") == NetworkSheets.Settings;

    private Shape ReadSettings(Sheet sheet, CellJson json)
    {
        (Row? row, int column) = sheet
            .Rows.SelectMany(row => row.Filled.Take(1).Select(column => (row, column)))
            .FirstOrDefault(cell => Names.Key(cell.row[cell.column].Text) == "kind");
        string kind = (row is null ? null : new Names(ProblemKinds.Names).Find(row[column + 1].Text))
            ?? throw BadInputException.In(
                source,
                "The kind of scenario is missing or unknown.",
                $"Write kind, and beside it one of: {string.Join(", ", ProblemKinds.Names)}.",
                row is null ? $"sheet {sheet.Name}" : sheet.Place(row, column + 1)
            );
        Shape shape = Shape.OfScenario(kind);
        string[] known =
        [
            .. shape
                .Fields.SelectMany(field => field.Value.HeadingsUnder(field.Key))
                .Where(name => name[0] != '$' && shape.Find(name) is not null),
        ];
        List<CellJson.Slot> slots = [];
        foreach (Row setting in sheet.Rows.Where(setting => !setting[column].IsEmpty))
        {
            if (shape.Find(setting[column].Text) is (string[] steps, Shape field))
            {
                slots.Add(new CellJson.Slot(_root, "", steps, field, setting, column + 1, null));
            }
            else if (slots.Count > 0 && !setting[column + 1].IsEmpty)
            {
                json.Faults.Add(
                    sheet.Place(setting, column),
                    setting[column].Shown,
                    "There is no such field.",
                    Spelling.Advice(setting[column].Shown, known)
                );
            }
        }

        json.Fill(sheet, slots);
        return shape;
    }

    private static JsonObject ReadMatrix(Sheet sheet, string name, CellJson json)
    {
        Row header = sheet
            .Rows.Take(TableLimits.RowsBeforeHeading)
            .First(row =>
                row.Filled.Count() > 1
                || row == sheet.Rows[Math.Min(sheet.Rows.Count, TableLimits.RowsBeforeHeading) - 1]
            );
        Row[] body = [.. sheet.Rows.SkipWhile(row => row != header).Skip(1)];
        int labels = body.Select(row => row.Filled.First()).DefaultIfEmpty().Min();
        (JsonObject matrix, var number) = (new JsonObject(), new Shape(Holds.Number, [], null, null));
        json.Fill(
            sheet,
            [
                .. body.SelectMany(row =>
                    header
                        .Filled.Where(column => column > labels)
                        .Select(column => new CellJson.Slot(
                            matrix,
                            $"{name}.",
                            [row[labels].Text, header[column].Text],
                            number,
                            row,
                            column,
                            header
                        ))
                ),
            ]
        );
        return matrix;
    }

    private void ReadNested(Sheet sheet, NestedList list, CellJson json)
    {
        Dictionary<string, (int Index, JsonObject Entry)> owners = [];
        foreach ((int index, JsonNode? owner) in (_root[list.Outer]?.AsArray() ?? []).Index())
        {
            owners.TryAdd(owner!["id"]?.ToString() ?? "", (index, owner.AsObject()));
        }

        var ids = new Names(owners.Keys);
        foreach ((int number, JsonNode? row) in json.Table(sheet, list.Row, list.Name).Index())
        {
            (string path, JsonObject entry) = ($"{list.Name}[{number}]", row!.DeepClone().AsObject());
            string? named = entry.Remove(list.OwnerColumn, out JsonNode? cell) ? cell!.ToString() : null;
            if (named is null || ids.Find(named) is not string id)
            {
                json.Fault(
                    $"{path}.{list.OwnerColumn}",
                    named,
                    named is null ? $"The row names no {list.OwnerColumn}." : $"Sheet {list.Outer} has no such row.",
                    named is null
                        ? $"Write it in every row, in a column \"{list.OwnerColumn}\"."
                        : Spelling.Advice(named, ids.All)
                );
                continue;
            }

            JsonArray entries = (owners[id].Entry[list.Name] ??= new JsonArray()).AsArray();
            json.Moved(path, $"{list.Outer}[{owners[id].Index}].{list.Name}[{entries.Count}]");
            entries.Add(entry);
        }
    }

    /// <summary>Null where there is none, or it has faults, which the scenario's reader reports.</summary>
    private PeriodCalendar? Calendar()
    {
        var faults = new FaultList(source);
        CalendarDefinition? calendar = _root["calendar"] is JsonNode node
            ? new JsonField(JsonSerializer.SerializeToElement(node), "", null, faults).Object(CalendarReader.Read)
            : null;
        return calendar is null || faults.Faults.Count > 0 ? null : new PeriodCalendar(calendar);
    }
}
