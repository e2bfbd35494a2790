namespace Forecast.Adapter.Tables;

/// <summary>A row, with its number as a spreadsheet or an editor shows it.</summary>
internal sealed class Row(int number, Cell[] cells)
{
    public int Number => number;

    public Cell[] Cells => cells;

    public bool IsHidden { get; init; }

    /// <summary>The columns in which it has something.</summary>
    public IEnumerable<int> Filled => Enumerable.Range(0, cells.Length).Where(column => !cells[column].IsEmpty);

    public Cell this[int column] => column < cells.Length ? cells[column] : Cell.Empty;
}
