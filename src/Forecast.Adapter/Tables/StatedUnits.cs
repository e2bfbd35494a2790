using Forecast.Adapter.Measures;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>Finds where a table states the unit of a figure: in a column of units, a row of them, or a heading.</summary>
internal sealed class StatedUnits
{
    private readonly Row _header;
    private readonly Row? _unitsRow;
    private readonly Dictionary<(int Column, string Unit), StatedUnit?> _found = [];

    /// <param name="sheet">The sheet.</param>
    /// <param name="headerIndex">The place of the headings among its rows.</param>
    /// <param name="body">Its rows of data.</param>
    public StatedUnits(Sheet sheet, int headerIndex, List<Row> body)
    {
        _header = sheet.Rows[headerIndex];
        Row? next = sheet.Rows.ElementAtOrDefault(headerIndex + 1);
        _unitsRow = next == body.FirstOrDefault() ? null : next;

        // "Units" as often heads a column of figures.
        Column =
            new Headings(_header, TableOptions.None).Find("unit") is int column
            && !body.Exists(row => row[column].Text.Any(char.IsAsciiDigit) && !row[column].Text.Any(char.IsLetter))
                ? column
                : null;
    }

    /// <summary>The column that gives each row's unit, if there is one.</summary>
    public int? Column { get; }

    /// <summary>Null where none is stated. One statement is always the same object.</summary>
    /// <param name="row">The figure's row; null where a column of units does not apply to it.</param>
    /// <param name="column">Its column.</param>
    /// <param name="headingIsName">Whether the whole heading is a name, however much it looks like a unit.</param>
    public StatedUnit? Of(Row? row, int column, bool headingIsName)
    {
        string ofRow = row is not null && Column is int units ? row[units].Text : "";
        return _found.TryGetValue((column, ofRow), out StatedUnit? known)
            ? known
            : _found[(column, ofRow)] = Find(ofRow.Length > 0 ? row : null, column, headingIsName);
    }

    private StatedUnit? Find(Row? row, int column, bool headingIsName)
    {
        WrittenUnit? inHeading = headingIsName ? null : UnitSpelling.InHeading(_header[column].Text, isOfColumn: true);
        (Row? where, int at) = row is null ? (_unitsRow, column) : (row, Column!.Value);
        WrittenUnit? apart = where?[at] is { IsEmpty: false } cell ? UnitSpelling.Parse(cell.Text) : null;

        // The row under the headings may as well hold descriptions.
        if (apart is null || (row is null && apart.IsRemark))
        {
            return inHeading is null ? null : new StatedUnit(inHeading, _header, column);
        }

        return new StatedUnit(apart.Under(inHeading), where!, at);
    }
}

/// <summary>A unit, and the cell that states it.</summary>
internal sealed record StatedUnit(WrittenUnit Unit, Row Row, int Column)
{
    /// <summary>The unit beside a figure in its own cell, or else the one that is stated for it elsewhere.</summary>
    public static StatedUnit? OfCell(Row row, int column, StatedUnit? elsewhere) =>
        UnitSpelling.InFigure(row[column].Text) is (_, WrittenUnit own)
            ? new(own.Under(elsewhere?.Unit), row, column)
            : elsewhere;
}
