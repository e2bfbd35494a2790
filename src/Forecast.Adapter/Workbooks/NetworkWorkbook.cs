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
        var series = new Names(SeriesIn(shape).Distinct());
        var lists = new Names(
            shape
                .Fields.Where(field => field.Value.IsTable || field.Value.Holds == Holds.Matrix)
                .Select(field => field.Key)
        );
        foreach (Sheet sheet in sheets.Where(sheet => sheet != settings && series.Find(sheet.Name!) is null))
        {
            if (lists.Find(sheet.Name!) is string name)
            {
                _root[name] = shape.Fields[name].IsTable
                    ? json.Table(sheet, shape.Fields[name].Item!, name)
                    : ReadMatrix(sheet, name, json);
            }
            else if (
                Spelling.Nearest(
                    sheet.Name!,
                    lists
                        .All.Concat(series.All)
                        .Where(known => !sheets.Exists(other => Names.Key(other.Name!) == Names.Key(known)))
                )
                is string meant
            )
            {
                json.Faults.Add($"sheet {sheet.Name}", null, "There is no such sheet.", $"Did you mean \"{meant}\"?");
            }
            else
            {
                _notes.Add($"Sheet {sheet.Name} was passed over.");
            }
        }

        foreach (Sheet sheet in sheets.Where(sheet => series.Find(sheet.Name!) is not null))
        {
            ReadSeries(sheet, series.Find(sheet.Name!)!, shape, json);
        }

        ScenarioReadResult read = json.Validate(() => ScenarioFile.Parse(_root.ToJsonString(), source));
        return read with
        {
            Warnings = [.. _notes.Select(note => Printable.Line($"{source}: {note}")), .. read.Warnings],
        };
    }

    private static bool IsSettings(Sheet sheet) => Names.Key(sheet.Name ?? "") == NetworkSheets.Settings;

    private static IEnumerable<string> SeriesIn(Shape shape) =>
        shape.Fields.SelectMany(field =>
            field.Value.Holds == Holds.Series
                ? [field.Key]
                : SeriesIn(field.Value.IsTable ? field.Value.Item! : field.Value)
        );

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
                .Fields.SelectMany(field =>
                    field.Value.Fields.Keys.Select(inner => $"{field.Key}.{inner}").DefaultIfEmpty(field.Key)
                )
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

    private void ReadSeries(Sheet sheet, string field, Shape shape, CellJson json)
    {
        Dictionary<string, JsonObject> owners = [];
        foreach (
            (string name, Shape part) in shape.Fields.Where(part =>
                (part.Value.Item ?? part.Value).Fields.GetValueOrDefault(field)?.Holds == Holds.Series
            )
        )
        {
            foreach (
                JsonObject owner in (
                    part.IsTable ? _root[name]?.AsArray().AsEnumerable() ?? [] : [_root[name]]
                ).OfType<JsonObject>()
            )
            {
                owners.TryAdd(NetworkSheets.LabelOf(owner, name), owner);
            }
        }

        var request = new TableRequest(
            source,
            new Names(owners.Keys),
            Calendar(),
            1,
            InputLimits.ListLength,
            TableOptions.None
        )
        {
            AllowsBlanks = true,
        };
        try
        {
            foreach (
                IGrouping<string, DemandPoint> points in SiteTable
                    .Read([sheet], request, _notes)
                    .GroupBy(point => point.Site)
            )
            {
                int gap = points
                    .Select((point, offset) => point.Period == offset + 1 ? 0 : offset + 1)
                    .FirstOrDefault(period => period > 0);
                if (
                    gap > 0
                    || !owners[points.Key]
                        .TryAdd(field, new JsonArray([.. points.Select(point => (JsonNode)point.Quantity)]))
                )
                {
                    json.Faults.Add(
                        $"sheet {sheet.Name}",
                        points.Key,
                        gap > 0
                            ? $"It has no figure for period {gap}, but has later ones."
                            : $"Its {field} is also given as one number, on another sheet.",
                        gap > 0 ? "Fill in every period from the first." : "Keep one of them."
                    );
                }
            }
        }
        catch (BadInputException error)
        {
            error.Faults.ToList().ForEach(fault => json.Faults.Add(fault.Field, fault.Value, fault.Problem, fault.Fix));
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
