using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Forecast.Adapter.Measures;
using Forecast.Adapter.Tables;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Workbooks;

/// <summary>Reads a whole network from a workbook that is laid out as <see cref="NetworkSheets"/> does it.</summary>
internal sealed class NetworkWorkbook(string source, List<Sheet> sheets)
{
    private static readonly TableOptions NoOptions = new() { AreFixed = true };

    // Faults quote values from the JSON, so it keeps letters of every script unescaped.
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private readonly List<Sheet> _unread = [.. sheets];
    private readonly List<string> _absent = [];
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
        _unread.Remove(settings);
        var json = new CellJson(source, NoOptions, _notes);
        (Shape shape, PeriodCalendar? calendar) = ReadSettings(settings, json);
        Names ids = ReadLists(shape, json);
        foreach (string name in shape.Fields.Keys.Where(name => shape.Fields[name].Type == FieldType.Matrix))
        {
            ReadSheet(name, sheet => _root[name] = MatrixSheet.Read(sheet, name, ids, json, _notes));
        }

        var request = new TableRequest(source, null, calendar, 1, InputLimits.ListLength, NoOptions)
        {
            Units = json.Units,
        };
        foreach (IGrouping<string, SeriesField> fields in SeriesField.In(_root, shape).ToLookup(field => field.Sheet))
        {
            ReadSheet(fields.Key, sheet => SeriesSheet.Read(sheet, fields, request, json.Faults, _notes));
        }

        ReportUnreadSheets(json.Faults);
        ScenarioReadResult read = json.Validate(() => ScenarioFile.Parse(_root.ToJsonString(Readable), source));
        return read with
        {
            Warnings = [.. _notes.Select(note => Printable.Line($"{source}: {note}")), .. read.Warnings],
        };
    }

    private static bool IsSettings(Sheet sheet) => Names.Key(sheet.Name ?? "") == NetworkSheets.Settings;

    private void ReadSheet(string name, Action<Sheet> read)
    {
        List<Sheet> found = _unread.FindAll(sheet => Names.Key(sheet.Name!) == Names.Key(name));
        if (found.Count == 0)
        {
            _absent.Add(name);
        }

        _unread.RemoveAll(found.Contains);
        found.ForEach(read);
    }

    private void ReportUnreadSheets(FaultList faults)
    {
        foreach (Sheet sheet in _unread)
        {
            if (Spelling.Nearest(sheet.Name!, _absent) is string meant)
            {
                faults.Add($"sheet {sheet.Name}", null, "There is no such sheet.", $"Did you mean \"{meant}\"?");
            }
            else
            {
                _notes.Add($"Sheet {sheet.Name} was passed over.");
            }
        }
    }

    /// <summary>Returns the ids that they define.</summary>
    private Names ReadLists(Shape shape, CellJson json)
    {
        string[] lists = [.. shape.Fields.Keys.Where(name => shape.Fields[name].IsTable)];
        foreach (string name in lists)
        {
            ReadSheet(name, sheet => _root[name] = json.Table(sheet, shape.Fields[name].Item!, name));
        }

        foreach (NestedList list in shape.NestedLists)
        {
            ReadSheet(list.Name, sheet => ReadNested(sheet, list, json));
        }

        Names ids = WorkbookIds.In(_root);
        foreach (string name in lists.Where(_root.ContainsKey))
        {
            WorkbookIds.Respell(_root[name]!, shape.Fields[name], name, ids, json);
        }

        return ids;
    }

    private (Shape Shape, PeriodCalendar? Calendar) ReadSettings(Sheet sheet, CellJson json)
    {
        var settings = new SettingsSheet(sheet, source);

        // The units and the calendar say what the other figures are converted into.
        ILookup<bool, Slot> first = settings
            .SlotsIn(_root, json.Faults)
            .ToLookup(slot => slot.Steps[0] is "units" or "calendar");
        json.Fill(sheet, [.. first[true]]);
        PeriodCalendar? calendar = ReadCalendar(json);
        json.Units = new UnitConverter(_root["units"]?.Deserialize<Dictionary<string, string>>(), calendar);
        json.Fill(sheet, [.. first[false]]);
        return (settings.Shape, calendar);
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

    /// <summary>Null where there is none. A fault in it ends the reading, since every date would then be a fault too.</summary>
    private PeriodCalendar? ReadCalendar(CellJson json)
    {
        if (_root["calendar"] is not JsonNode node)
        {
            return null;
        }

        var faults = new FaultList(source);
        CalendarDefinition? calendar = new JsonField(
            JsonSerializer.SerializeToElement(node),
            "calendar",
            null,
            faults
        ).Object(CalendarReader.Read);
        if (faults.Faults.Count > 0)
        {
            json.Faults.ThrowIfAny();
            throw json.InSheets(faults.Faults);
        }

        return PeriodCalendar.Of(calendar);
    }
}
