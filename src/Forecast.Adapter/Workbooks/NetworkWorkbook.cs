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
        var json = new CellJson(source, NoOptions, _notes);
        Shape shape = ReadSettings(settings, json);
        HashSet<Sheet> unread = [.. sheets.Where(sheet => sheet != settings)];
        List<string> absent = [];
        void ReadSheet(string name, Action<Sheet> read)
        {
            Sheet[] found = [.. unread.Where(sheet => Names.Key(sheet.Name!) == Names.Key(name))];
            unread.ExceptWith(found);
            if (found.Length == 0)
            {
                absent.Add(name);
            }

            Array.ForEach(found, read);
        }

        foreach (
            (string name, Shape field) in shape.Fields.Where(field =>
                field.Value.IsTable || field.Value.Type == FieldType.Matrix
            )
        )
        {
            ReadSheet(name, sheet =>
                _root[name] = field.IsTable ? json.Table(sheet, field.Item!, name) : MatrixSheet.Read(sheet, name, json)
            );
        }

        foreach (NestedList list in shape.NestedLists)
        {
            ReadSheet(list.Name, sheet => ReadNested(sheet, list, json));
        }

        var request = new TableRequest(source, null, Calendar(), 1, InputLimits.ListLength, NoOptions)
        {
            Units = json.Units,
        };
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
        var settings = new SettingsSheet(sheet, source);

        // The units and the calendar say what the other figures are converted into.
        ILookup<bool, Slot> first = settings
            .SlotsIn(_root, json.Faults)
            .ToLookup(slot => slot.Steps[0] is "units" or "calendar");
        json.Fill(sheet, [.. first[true]]);
        json.Units = new UnitConverter(_root["units"]?.Deserialize<Dictionary<string, string>>(), Calendar());
        json.Fill(sheet, [.. first[false]]);
        return settings.Shape;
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
