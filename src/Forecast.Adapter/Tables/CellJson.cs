using System.Globalization;
using System.Text.Json.Nodes;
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

    private static readonly string[] Yes = ["true", "yes", "y", "x", "1"];
    private static readonly string[] No = ["false", "no", "n", "0"];

    private readonly Dictionary<string, (Sheet Sheet, Row Row, int? Column, Row? Header)> _places = [];

    private readonly Dictionary<string, string> _movedFrom = [];

    public FaultList Faults { get; } = new(source);

    /// <summary>
    /// Whether a time such as 46392, which is also a spreadsheet's number for a day, is a fault. Otherwise it is hours,
    /// with a note.
    /// </summary>
    public bool RefusesDayNumbers { get; init; }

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
        bool IsData(Row row) =>
            row.Filled.Count() >= Math.Min(2, item.Fields.Count)
            && !row.Cells.SequenceEqual(header.Cells)
            && !(TableBody.IsTotal(row) && row.Filled.Count() < columns.Count / 2)
            && !columns.Any(column =>
                column.Value.Shape.Holds == Holds.Number
                && row[column.Key].Text is [char first, ..]
                && (char.IsLetter(first) || first is '(' or '[')
            );
        List<Row> body = TableBody.Of(sheet, index, IsData, Faults, notes);
        TableBody.NoteOtherColumns(sheet, header, body, columns.Keys.ToHashSet(), notes);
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
                        ))
                ),
            ]
        );
        return [.. entries];
    }

    /// <summary>Reads cells of one sheet into their fields. An empty cell leaves its field out.</summary>
    public void Fill(Sheet sheet, List<Slot> slots)
    {
        static bool MayBeDate(Slot slot) =>
            slot.Shape.Holds is Holds.Time or Holds.Minute or Holds.Period && TableLayout.IsDate(slot.Cell.Text);
        static bool IsDate(Slot slot) =>
            MayBeDate(slot) && !double.TryParse(slot.Cell.Text, CultureInfo.InvariantCulture, out _);
        static bool IsDayNumber(Slot slot) => MayBeDate(slot) && !IsDate(slot);
        if (!RefusesDayNumbers && slots.Find(IsDayNumber) is Slot doubtful)
        {
            notes.Add(
                $"{sheet.Place(doubtful.Row, doubtful.Column, doubtful.Header)}: {doubtful.Cell.Shown} and its like were read as {UnitOf(doubtful.Shape)}. If they are dates, format their cells as dates."
            );
        }

        var numbers = new NumberReader(
            sheet,
            slots
                .Where(slot =>
                    slot.Shape.Holds is Holds.Number or Holds.Series or Holds.Time or Holds.Minute or Holds.Period
                )
                .Select(slot => slot.Cell),
            options
        );
        var dates = new DateReader(slots.Where(IsDate).Select(slot => slot.Cell.Text), options, calendar: null, notes);
        foreach (Slot slot in slots)
        {
            _places[slot.Prefix + string.Join('.', slot.Steps)] = (sheet, slot.Row, slot.Column, slot.Header);
            (JsonNode? value, Trouble? trouble) =
                slot.Cell.IsEmpty ? default
                : RefusesDayNumbers && IsDayNumber(slot)
                    ? (
                        null,
                        new(
                            $"This may be {UnitOf(slot.Shape)}, or a spreadsheet's number for a day.",
                            "Write it as 2026-01-05 06:00, or format the cell as a date."
                        )
                    )
                : IsDate(slot) && dates.Read(slot.Cell.Text) is var date ? (date.Date?.Iso, date.Trouble)
                : ValueOf(slot.Cell, slot.Shape, numbers);
            JsonObject? owner = value is null
                ? null
                : slot.Steps[..^1]
                    .Aggregate(slot.Owner, (outer, step) => (outer[step] ??= new JsonObject()).AsObject());
            trouble ??=
                owner?.TryAdd(slot.Steps[^1], value) == false
                    ? new("This field is given twice.", "Keep one of them.")
                    : null;
            if (trouble is not null)
            {
                Faults.Add(
                    sheet.Place(slot.Row, slot.Column, slot.Header),
                    slot.Cell.Shown,
                    trouble.Problem,
                    trouble.Fix
                );
            }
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
            throw new BadInputException([.. error.Faults.Select(InSheets)]);
        }
    }

    private static string UnitOf(Shape time) =>
        time.Holds switch
        {
            Holds.Time => "hours",
            Holds.Minute => "minutes",
            _ => "periods",
        };

    private static (JsonNode?, Trouble?) ValueOf(Cell cell, Shape shape, NumberReader numbers)
    {
        if (shape.Holds == Holds.List)
        {
            (JsonNode? Value, Trouble? Trouble)[] items =
            [
                .. cell
                    .Text.Split(
                        shape.Item!.Holds is Holds.Number or Holds.Period ? [';', ',', ' '] : [';'],
                        StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
                    )
                    .Select(item => ValueOf(new Cell(item), shape.Item, numbers)),
            ];
            return (
                new JsonArray([.. items.Select(item => item.Value)]),
                items.Select(item => item.Trouble).FirstOrDefault(trouble => trouble is not null)
            );
        }

        return shape.Holds switch
        {
            Holds.Text => (shape.Words?.Find(cell.Text) ?? cell.Text, null),

            // The scenario's reader judges a duration or a date.
            Holds.Period when numbers.Read(cell) is (_, not null) => (cell.Text, null),
            Holds.Flag when Yes.Contains(Names.Key(cell.Text)) || No.Contains(Names.Key(cell.Text)) => (
                Yes.Contains(Names.Key(cell.Text)),
                null
            ),
            Holds.Flag => (null, new("This must be yes or no.", "Write one of those words.")),
            _ => numbers.Read(cell) switch
            {
                (_, not null) when shape.Holds is Holds.Time or Holds.Minute => (
                    null,
                    new($"This is neither a number of {UnitOf(shape)} nor a date.", "Write it as 2026-01-05 06:00.")
                ),
                (double number, var trouble) => (number, trouble),
            },
        };
    }

    private Dictionary<int, (string[] Steps, Shape Shape)> ColumnsOf(Row header, Shape item)
    {
        string NameOf(int column) =>
            options.Columns.FirstOrDefault(mapped => Names.Key(mapped.Value) == Names.Key(header[column].Text)).Key
            ?? header[column].Text;
        return header
            .Filled.Select(column => (column, Field: item.Find(NameOf(column))))
            .Where(found => found.Field is not null)
            .ToDictionary(found => found.column, found => found.Field!.Value);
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
                    absent.Concat(item.Fields.Keys.Where(name => item.Fields[name].Holds is Holds.Map or Holds.Fields))
                )
                is string meant
            )
            {
                Faults.Add(
                    sheet.Place(header, column),
                    header[column].Shown,
                    "There is no such column.",
                    $"Did you mean \"{string.Join("\" or \"", item.Fields[meant].Holds == Holds.Map ? [$"{meant}.NAME"] : item.Fields[meant].HeadingsUnder(meant))}\"?"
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

    /// <summary>A cell and the field that it fills.</summary>
    internal sealed record Slot(
        JsonObject Owner,
        string Prefix,
        string[] Steps,
        Shape Shape,
        Row Row,
        int Column,
        Row? Header
    )
    {
        public Cell Cell => Row[Column];
    }
}
