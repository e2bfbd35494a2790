using System.Text.Json.Nodes;
using Forecast.Adapter.Measures;
using Optimizer.Files;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>
/// Turns cells into JSON for the readers that JSON files have, and those readers' faults back into places in the
/// sheets.
/// </summary>
internal sealed class CellJson(string source, TableOptions options, ICollection<string> notes)
{
    /// <summary>Stands between the entries of a list in one cell.</summary>
    public const string ListSeparator = "; ";

    private readonly Dictionary<string, (Sheet Sheet, Row Row, int? Column, Row? Header)> _places = [];

    private readonly Dictionary<string, string> _movedFrom = [];

    public FaultList Faults { get; } = new(source);

    /// <summary>
    /// Whether a time such as 46392, which is also a spreadsheet's number for a day, is a fault. Otherwise it is hours,
    /// with a note.
    /// </summary>
    public bool RefusesDayNumbers { get; init; }

    /// <summary>Converts the units that headings name. A workbook's own are known only once its settings are read.</summary>
    public UnitConverter Units { get; set; } = new(null, null);

    /// <summary>
    /// The place among a sheet's rows of the one that names the most fields; null if none names two, or the only one.
    /// </summary>
    public int? FindHeader(Sheet sheet, Shape item) =>
        Enumerable
            .Range(0, Math.Min(sheet.Rows.Count, TableLimits.RowsBeforeHeading))
            .Select(index => (Index: (int?)index, Fields: ColumnsOf(sheet.Rows[index], item).Count))
            .Where(row => row.Fields >= Math.Min(2, item.Fields.Count))
            .DefaultIfEmpty()
            .MaxBy(row => row.Fields)
            .Index;

    /// <summary>A sheet with a column for each field, as a list of objects.</summary>
    public JsonArray Table(Sheet sheet, Shape item, string path)
    {
        if (FindHeader(sheet, item) is not int index)
        {
            Faults.Add(
                sheet.Place(sheet.Rows[0]),
                null,
                "No row names the columns.",
                $"Head them: {string.Join(", ", item.Fields.Keys)}."
            );
            return [];
        }

        Row header = sheet.Rows[index];
        Dictionary<int, (string[] Steps, Shape Shape)> columns = ColumnsOf(header, item);
        CheckHeadings(sheet, header, item, columns);
        var kinds = new ListRowKinds(sheet, index, item, columns, options);
        List<Row> body = TableBody.Of(sheet, index, kinds.IsData, kinds.IsTotal, Faults, notes);
        bool IsName(int column, string text) =>
            Names.Key(text).EndsWith(Names.Key(columns[column].Steps[^1]), StringComparison.Ordinal);
        var units = new StatedUnits(sheet, index, body, IsName);
        TableBody.NoteOtherColumns(sheet, header, body, columns.Keys.Append(units.Column ?? -1).ToHashSet(), notes);
        Dictionary<int, string?> wanted = columns.ToDictionary(
            column => column.Key,
            column => item.UnitOf(path, column.Value.Steps)
        );
        JsonObject[] entries = [.. body.Select(_ => new JsonObject())];
        foreach ((int number, Row row) in body.Index())
        {
            _places[$"{path}[{number}]"] = (sheet, row, null, header);
        }

        Fill(
            sheet,
            [
                .. body.SelectMany(
                    (row, number) =>
                        columns.Select(column => new Slot(
                            entries[number],
                            $"{path}[{number}].",
                            column.Value.Steps,
                            column.Value.Shape,
                            row,
                            column.Key,
                            header
                        )
                        {
                            Wanted = wanted[column.Key],
                            Stated = units.Of(
                                wanted[column.Key] is FieldUnits.Quantity or FieldUnits.Flow ? row : null,
                                column.Key
                            ),
                        })
                ),
            ]
        );
        return [.. entries];
    }

    /// <summary>Reads cells of one sheet into their fields. An empty cell leaves its field out.</summary>
    public void Fill(Sheet sheet, List<Slot> slots)
    {
        var reader = new SlotReader(sheet, slots, this, options, notes);
        foreach (Slot slot in slots)
        {
            _places[slot.Prefix + string.Join('.', slot.Steps)] = (sheet, slot.Row, slot.Column, slot.Header);
            (JsonNode? value, CellFault? fault) = reader.Read(slot);
            JsonObject? owner = value is null
                ? null
                : slot.Steps[..^1]
                    .Aggregate(slot.Owner, (outer, step) => (outer[step] ??= new JsonObject()).AsObject());
            fault ??=
                owner?.TryAdd(slot.Steps[^1], value) == false
                    ? new("This field is given twice.", "Keep one of them.")
                    : null;
            sheet.Fault(Faults, slot.Row, slot.Column, slot.Header, fault);
        }
    }

    /// <summary>Notes that an entry of a table now has another path in the JSON.</summary>
    public void Moved(string from, string to) => _movedFrom[to] = from;

    /// <summary>Adds a fault at the cell or row that gave a path of the JSON.</summary>
    public void Fault(string path, string? value, string problem, string fix) =>
        Faults.Add(InSheets(new InputFault(source, path, value, problem, fix)).Field, value, problem, fix);

    /// <summary>Runs a reader of the JSON. Its faults are thrown with their places in the sheets.</summary>
    public T Validate<T>(Func<T> read)
    {
        Faults.ThrowIfAny();
        try
        {
            return read();
        }
        catch (BadInputException error) when (error.Faults.Count > 0)
        {
            throw InSheets(error.Faults);
        }
    }

    /// <summary>Faults of the JSON as one error, each with its place in the sheets.</summary>
    public BadInputException InSheets(IEnumerable<InputFault> faults) => new([.. faults.Select(InSheets)]);

    private Dictionary<int, (string[] Steps, Shape Shape)> ColumnsOf(Row header, Shape item)
    {
        string NameOf(int column) =>
            options.Columns.FirstOrDefault(mapped => Names.Key(mapped.Value) == Names.Key(header[column].Text)).Key
            ?? header[column].Text;
        Dictionary<int, (string[] Steps, Shape Shape)> columns = header
            .Filled.Select(column => (column, Field: item.Find(NameOf(column))))
            .Where(found => found.Field is not null)
            .ToDictionary(found => found.column, found => found.Field!.Value);

        // A unit in words, as in capacity_kg, counts only where the field has no column. "stock %" may be a planner's own.
        foreach (int column in header.Filled.Where(column => !columns.ContainsKey(column)))
        {
            if (
                item.Find(UnitSpelling.NameIn(header[column].Text)) is (string[] steps, { MayBeNumber: true } shape)
                && !columns.Values.Any(other => other.Steps.SequenceEqual(steps))
            )
            {
                columns[column] = (steps, shape);
            }
        }

        return columns;
    }

    // A misspelt optional column would otherwise be passed over, and its limit with it.
    private void CheckHeadings(
        Sheet sheet,
        Row header,
        Shape item,
        Dictionary<int, (string[] Steps, Shape Shape)> columns
    )
    {
        string[] absent =
        [
            .. item
                .Fields.Keys.Where(name => !item.Fields[name].IsTable)
                .Except(columns.Values.Select(column => column.Steps[0])),
        ];
        foreach (int column in header.Filled.Except(columns.Keys))
        {
            if (
                Spelling.Nearest(
                    header[column].Shown.Split('.')[0],
                    absent.Concat(
                        item.Fields.Keys.Where(name => item.Fields[name].Type is FieldType.Map or FieldType.Fields)
                    )
                )
                is string meant
            )
            {
                Faults.Add(
                    sheet.Place(header, column),
                    header[column].Shown,
                    "There is no such column.",
                    $"Did you mean \"{string.Join("\" or \"", item.Fields[meant].Type == FieldType.Map ? [$"{meant}.NAME"] : item.Fields[meant].HeadingsUnder(meant))}\"?"
                );
            }
        }
    }

    private InputFault InSheets(InputFault fault)
    {
        string path = fault.Field.Split(" (")[0];
        for (int end = path.Length; end > 0; end = path.LastIndexOfAny(['.', '['], end - 1))
        {
            if (_movedFrom.TryGetValue(path[..end], out string? origin))
            {
                return InSheets(fault with { Field = origin + path[end..] });
            }

            if (_places.TryGetValue(path[..end], out var at))
            {
                return fault with
                {
                    File = source,

                    // As the cell has it, and not with JSON's quotes and escapes.
                    Value =
                        fault.Value is not null && end == path.Length && at.Column is int own
                            ? at.Row[own].Shown
                            : fault.Value,
                    Field = at.Column is int column
                        ? at.Sheet.Place(at.Row, column, at.Header)
                        : $"{at.Sheet.Place(at.Row)}{(end < path.Length ? $", {path[(end + 1)..]}" : "")}",
                };
            }
        }

        return fault with
        {
            File = source,
        };
    }
}
