namespace Forecast.Adapter.Tables;

/// <summary>The cells of a table of readings in which a sensor had none.</summary>
internal sealed class SensorGaps(Sheet sheet)
{
    // What sensors and historians write there, as keys of names.
    private static readonly string[] Words =
    [
        .. "unavailable unknown offline nodata null none nan na n/a #n/a error bad i/otimeout commfail".Split(' '),
        "",
    ];

    private readonly List<Row> _rows = [];

    /// <summary>The row of the first; null if there is none.</summary>
    public Row? First => _rows.FirstOrDefault();

    /// <summary>Whether a cell is a gap, which is then counted.</summary>
    public bool Takes(Row row, int column)
    {
        bool isGap = row[column].Text is "-999" or "-9999" || Words.Contains(Names.Key(row[column].Text));
        if (isGap)
        {
            _rows.Add(row);
        }

        return isGap;
    }

    public void Note(ICollection<string> notes)
    {
        if (_rows.Count > 0)
        {
            string places = Listing.FirstFew(_rows.Distinct().Select(row => sheet.Place(row)));
            notes.Add(
                FormattableString.Invariant(
                    $"{_rows.Count:N0} cell(s) hold no reading, and were passed over: {places}."
                )
            );
        }
    }
}
