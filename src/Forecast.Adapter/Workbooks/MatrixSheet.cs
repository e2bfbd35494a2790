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

    public static JsonObject Read(Sheet sheet, string name, CellJson json)
    {
        Row[] top = [.. sheet.Rows.Take(TableLimits.RowsBeforeHeading)];
        Row header = Array.Find(top, row => row.Filled.Count() > 1) ?? top[^1];
        Row[] body = [.. sheet.Rows.SkipWhile(row => row != header).Skip(1)];
        int labels = body.Select(row => row.Filled.First()).DefaultIfEmpty().Min();
        StatedUnit? stated = top.TakeWhile(row => row != header)
            .Select(row => (Row: row, Column: row.Filled.First()))
            .Append((Row: header, Column: labels))
            .Select(cell =>
                UnitSpelling.InHeading(cell.Row[cell.Column].Text) is { IsUnderstood: true } unit
                    ? new StatedUnit(unit, cell.Row, cell.Column)
                    : null
            )
            .LastOrDefault(found => found is not null);
        (JsonObject matrix, string? wanted) = ([], FieldUnits.Of([name]));
        ILookup<bool, Slot> closed = body.SelectMany(row =>
                header
                    .Filled.Where(column => column > labels)
                    .Select(column => new Slot(
                        matrix,
                        $"{name}.",
                        [row[labels].Text, header[column].Text],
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
}
