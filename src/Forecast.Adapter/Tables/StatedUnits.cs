using Forecast.Adapter.Measures;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>Finds where a table states the unit of a figure: in a column of units, a row of them, or a heading.</summary>
internal sealed class StatedUnits
{
    private readonly Row _header;
    private readonly Row? _unitsRow;
    private readonly Func<int, string, bool> _isName;
    private readonly Dictionary<(int Column, string Unit), StatedUnit?> _found = [];

    /// <param name="sheet">The sheet.</param>
    /// <param name="headerIndex">The place of the headings among its rows.</param>
    /// <param name="body">Its rows of data.</param>
    /// <param name="isName">Whether a text is a column's name, however much it looks like a unit, as "miles" does.</param>
    public StatedUnits(Sheet sheet, int headerIndex, List<Row> body, Func<int, string, bool>? isName = null)
    {
        _isName = isName ?? ((_, _) => false);
        _header = sheet.Rows[headerIndex];
        Row? next = sheet.Rows.ElementAtOrDefault(headerIndex + 1);
        _unitsRow = next == body.FirstOrDefault() ? null : next;

        // "Units" as often heads a column of figures.
        Column =
            new Headings(_header, TableOptions.None).FindAny("unit") is int column
            && !body.Exists(row => row[column].Text.Any(char.IsAsciiDigit) && !row[column].Text.Any(char.IsLetter))
                ? column
                : null;
    }

    /// <summary>The column that gives each row's unit, if there is one.</summary>
    public int? Column { get; }

    /// <summary>Null where none is stated. One statement is always the same object.</summary>
    /// <param name="row">The figure's row; null where a column of units does not apply to it.</param>
    /// <param name="column">Its column.</param>
    public StatedUnit? Of(Row? row, int column)
    {
        string ofRow = row is not null && Column is int units ? row[units].Text : "";
        return _found.TryGetValue((column, ofRow), out StatedUnit? known)
            ? known
            : _found[(column, ofRow)] = Find(ofRow.Length > 0 ? row : null, column);
    }

    private WrittenUnit? InHeading(int column)
    {
        string heading = _header[column].Text;
        return _isName(column, heading) ? null
            : _isName(column, Names.WithoutUnit(heading)) ? UnitSpelling.InBrackets(heading)
            : UnitSpelling.InHeading(heading, isOfColumn: true);
    }

    private StatedUnit? Find(Row? row, int column)
    {
        WrittenUnit? inHeading = InHeading(column);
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
