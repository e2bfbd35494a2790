using System.Globalization;
using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>A text table, or one sheet of a workbook, without its empty rows.</summary>
/// <param name="Name">Null for a text table.</param>
/// <param name="Rows">In the file's order.</param>
/// <param name="Separator">Null for a sheet of a workbook.</param>
internal sealed record Sheet(string? Name, List<Row> Rows, char? Separator = null)
{
    public IReadOnlyList<int> HiddenColumns { get; init; } = [];

    /// <summary>A column's letters, as a spreadsheet shows them.</summary>
    public static string Letters(int column) =>
        (column >= 26 ? Letters((column / 26) - 1) : "") + (char)('A' + (column % 26));

    public string Place(Row row) =>
        string.Create(CultureInfo.InvariantCulture, $"{(Name is null ? "" : $"sheet {Name}, ")}row {row.Number}");

    public string Place(Row row, int column, Row? header = null) =>
        $"{Place(row)}, column {Letters(column)}{(header?.Number < row.Number && header[column] is { IsEmpty: false } heading ? $" ({heading.Shown})" : "")}";

    /// <summary>Adds a cell's fault, if it has any, to the faults.</summary>
    public void Fault(FaultList faults, Row row, int column, Row? header, CellFault? fault)
    {
        if (fault is not null)
        {
            faults.Add(
                Place(row, column, header),
                row[column].IsEmpty ? null : row[column].Shown,
                fault.Problem,
                fault.Fix
            );
        }
    }
}
