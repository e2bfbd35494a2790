using System.Text.Json.Nodes;
using Forecast.Adapter.Measures;
using Forecast.Adapter.Tables;

namespace Forecast.Adapter.Workbooks;

/// <summary>Reads a sheet with places along the top and down the side, such as the distances.</summary>
internal static class MatrixSheet
{
    /// <summary>What a cell holds where JSON has null. An empty cell takes the figure of the other direction.</summary>
    public const string NoRoad = "no road";

    private static readonly string[] NoRoadKeys = [Names.Key(NoRoad), "null", "none", "inf", "infinity"];
    private static readonly Shape Number = new(FieldType.Number, [], null, null);

    /// <param name="sheet">The sheet.</param>
    /// <param name="name">The scenario's field that it fills.</param>
    /// <param name="ids">The workbook's ids, which show where the headings and the labels are.</param>
    /// <param name="json">Reads the cells.</param>
    /// <param name="notes">Told of the rows and columns that are passed over.</param>
    public static JsonObject Read(Sheet sheet, string name, Names ids, CellJson json, ICollection<string> notes)
    {
        (Row header, int labels, int[] columns, List<Row> rows, List<Row> otherRows) = FindLayout(sheet, ids);
        TableBody.NoteOtherRows(sheet, otherRows, notes);
        TableBody.NoteOtherColumns(sheet, header, rows, columns.Append(labels).ToHashSet(), notes);

        JsonObject matrix = [];
        (StatedUnit? stated, string? wanted) = (UnitOf(sheet, header, labels, otherRows), FieldUnits.Of([name]));
        string IdOf(Cell label) => ids.Find(label.Text) ?? label.Text;
        ILookup<bool, Slot> closed = rows.SelectMany(row =>
                columns.Select(column => new Slot(
                    matrix,
                    $"{name}.",
                    [IdOf(row[labels]), IdOf(header[column])],
                    Number,
                    row,
                    column,
                    header
                )
                {
                    Stated = stated,
                    Wanted = wanted,
                })
            )
            .ToLookup(slot => !slot.Cell.IsNumber && NoRoadKeys.Contains(Names.Key(slot.Cell.Text)));
        json.Fill(sheet, [.. closed[false]]);
        foreach (Slot slot in closed[true])
        {
            (matrix[slot.Steps[0]] ??= new JsonObject())[slot.Steps[1]] = null;
        }

        return matrix;
    }

    private static MatrixLayout FindLayout(Sheet sheet, Names ids)
    {
        bool IsId(Cell cell) => !cell.IsEmpty && ids.Find(cell.Text) is not null;
        Row[] top = [.. sheet.Rows.Take(TableLimits.RowsBeforeHeading)];
        Row header = Array.Find(top, row => row.Cells.Count(IsId) > 1)
            ?? Array.Find(top, row => row.Filled.Count() > 1)
            ?? top[^1];
        Row[] below = [.. sheet.Rows.SkipWhile(row => row != header).Skip(1)];

        // Ids may be numbers, which a distance can equal. So a column that is headed by an id never holds the labels.
        int first = below.Select(row => row.Filled.First()).DefaultIfEmpty().Min();
        int labels = header
            .Filled.Where(column => !IsId(header[column]))
            .Prepend(first)
            .MaxBy(column => below.Count(row => IsId(row[column])));

        // A row or a column that names no place is kept if it has figures, so that its name is reported.
        bool IsOfPlace(Cell label, IEnumerable<Cell> cells) =>
            IsId(label) || (!TableBody.IsTotal(label.Text) && cells.Any(cell => cell.Text is [>= '0' and <= '9', ..]));
        ILookup<bool, Row> rows = below.ToLookup(row => IsOfPlace(row[labels], row.Cells));
        int[] columns =
        [
            .. header.Filled.Where(column =>
                column != labels && IsOfPlace(header[column], rows[true].Select(row => row[column]))
            ),
        ];
        return new MatrixLayout(header, labels, columns, [.. rows[true]], [.. rows[false]]);
    }

    /// <summary>The unit in a title, in the corner, or in a row under the headings. The last of those counts.</summary>
    private static StatedUnit? UnitOf(Sheet sheet, Row header, int corner, IEnumerable<Row> otherRows) =>
        sheet
            .Rows.TakeWhile(row => row != header)
            .Select(row => (Row: row, Column: row.Filled.First()))
            .Append((Row: header, Column: corner))
            .Concat(
                otherRows
                    .Where(row => row.Number == header.Number + 1)
                    .Select(row => (Row: row, Column: row.Filled.Last()))
            )
            .Select(cell =>
                UnitSpelling.InHeading(cell.Row[cell.Column].Text) is { IsRemark: false } unit
                    ? new StatedUnit(unit, cell.Row, cell.Column)
                    : null
            )
            .LastOrDefault(found => found is not null);

    /// <param name="Header">The row that names the places along the top.</param>
    /// <param name="Labels">The column that names the places down the side.</param>
    /// <param name="Columns">The columns of figures.</param>
    /// <param name="Rows">The rows of figures.</param>
    /// <param name="OtherRows">The other rows below the header, such as units and totals.</param>
    private sealed record MatrixLayout(Row Header, int Labels, int[] Columns, List<Row> Rows, List<Row> OtherRows);
}
