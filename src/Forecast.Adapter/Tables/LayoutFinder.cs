using System.Text.RegularExpressions;
using Forecast.Adapter.Measures;

namespace Forecast.Adapter.Tables;

/// <summary>Tries one row of a sheet as the headings of each shape that a table of figures may have.</summary>
internal sealed partial class LayoutFinder
{
    private const int RowsLookedAt = 4;

    private readonly int _index;
    private readonly Row _header;
    private readonly List<Row> _below;
    private readonly Headings _headings;
    private readonly TableRequest _request;

    private LayoutFinder(Sheet sheet, int index, TableRequest request)
    {
        (_index, _header, _request) = (index, sheet.Rows[index], request);
        _below = sheet.Rows.GetRange(index + 1, Math.Min(RowsLookedAt, sheet.Rows.Count - index - 1));
        _headings = new Headings(_header, request.Options, request.Sites);
    }

    /// <summary>The surest match among a sheet's first rows; null if none heads such a table.</summary>
    public static TableLayout? Find(Sheet sheet, TableRequest request) =>
        Enumerable
            .Range(0, Math.Min(sheet.Rows.Count, TableLimits.RowsBeforeHeading))
            .Select(index => new LayoutFinder(sheet, index, request).Match())
            .OfType<TableLayout>()
            .MaxBy(layout => layout.Certainty);

    private TableLayout? Match()
    {
        TableLayout layout = WithTimeColumns();
        int? site = _headings.Find(_request.Owner) ?? ExportedSite(),
            value = _headings.FindAny(_request.Figure) ?? OnlyModel(),
            stdDev = _request.IsLevel ? null : _headings.FindAny("stdDev");
        if (layout.Time is not null && site is not null)
        {
            // A row for each site and time.
            return value is int column
                ? layout with
                {
                    Site = site,
                    Values = [(column, null)],
                    StdDev = stdDev,
                    Certainty = int.MaxValue,
                }
                : null;
        }

        // In a grid, the first column with data may have any heading or none.
        int corner = Enumerable
            .Range(0, _header.Cells.Length)
            .FirstOrDefault(column => column != layout.Issued && _below.Exists(row => !row[column].IsEmpty));
        int? labels = TimeText.IsTime(_header[corner].Text) || IsSite(_header[corner]) ? null : corner;
        if (layout.Time is null && WithColumnForEachTime(layout, site, labels) is TableLayout byTime)
        {
            return byTime;
        }

        if (layout.Time is null && labels is int dates && _below.Exists(row => TimeText.IsDateOrLabel(row[dates].Text)))
        {
            layout = layout with { Time = dates };
        }

        return
            layout.Time is not null && (_below.Count == 0 || _below.Exists(row => TimeText.IsTime(layout.TimeOf(row))))
            ? WithColumnForEachSite(layout, value, stdDev)
            : null;
    }

    private bool IsSite(Cell cell) => _request.Sites?.Find(cell.Text) is not null;

    private TableLayout WithTimeColumns()
    {
        int? period = _headings.Mapped("date") is null ? _headings.Find("period") : null,
            date = _headings.Mapped("period") is null ? _headings.Find("date", orOtherWords: period is null) : null;
        date ??= period is null && _headings.Mapped("date") is null ? _headings.LastResort("date") : null;
        int? time = period is not null && _request.Calendar is null ? period : date ?? period;
        return new TableLayout(_index, _header, [], _headings.Rivals)
        {
            Time = time,
            Numbered = time == period && time is not null,
            Period = time == period ? null : period,
            Issued = _request.ByIssue ? _headings.Find(TableRequest.IssuedAt) : null,
            Year =
                time == date && date is int dated && TimeLabels.UnitUnder(_header[dated].Text) is not null
                    ? _headings.Find("year")
                    : null,
        };
    }

    /// <summary>A column such as item_id holds sites only if it names one. It may as well name the product.</summary>
    private int? ExportedSite() =>
        _request.Options.Site is null
        && _headings.Mapped(_request.Owner) is null
        && _headings.LastResort(_request.Owner) is int column
        && (_headings.Find("uniqueId") == column || _below.Exists(row => IsSite(row[column])))
            ? column
            : null;

    /// <summary>The libraries that write unique_id and ds head a forecast with the name of its model.</summary>
    private int? OnlyModel() =>
        !_request.IsLevel
        && _headings.Mapped(_request.Figure) is null
        && (_headings.Find("uniqueId"), _headings.Find("ds")) is (int site, int date)
        && _header
            .Filled.Where(column => column != site && column != date && !Interval().IsMatch(_header[column].Text))
            .ToArray()
            is [int model]
            ? model
            : null;

    private TableLayout? WithColumnForEachTime(TableLayout layout, int? site, int? labels)
    {
        (int Column, string? Site)[] times =
        [
            .. _header
                .Filled.Where(column =>
                    TimeText.IsTime(_header[column].Text) && (site is not null || !IsSite(_header[column]))
                )
                .Select(column => (column, (string?)null)),
        ];
        site ??= labels is int names && _below.Exists(row => IsSite(row[names])) ? names : null;
        return times.Length > 0 && site is not null
            ? layout with
            {
                Site = site,
                Numbered = true,
                Values = times,
                Certainty = 1 + times.Length,
            }
            : null;
    }

    private TableLayout? WithColumnForEachSite(TableLayout layout, int? value, int? stdDev)
    {
        int?[] timeColumns = [layout.Time, layout.Period, layout.Issued, layout.Year];
        int[] others = [.. _header.Filled.Where(column => !timeColumns.Contains(column))];
        (int Column, string? Site)[] bySite = ColumnsOfSites(others);
        if (bySite.Length > 0 && (_request.Options.Site is null || value is null))
        {
            return layout with { Values = bySite, Certainty = 1 + bySite.Length };
        }

        // A lone series must be said to be a site's. Were it taken for the only site there is, any table of dates would
        // pass as its demand.
        string? only =
            _request.Options.Site is string named ? _request.Sites?.Find(named)
            : value is not null && _request.Sites?.All is [string single] ? single
            : null;
        int? Alone(params int?[] beside) =>
            others.Where(column => !beside.Contains(column)).ToArray() is [int alone] ? alone : null;
        int? series = value ?? Alone(stdDev) ?? Alone(stdDev, _headings.FindAny("unit"));
        return only is not null && series is int figures
            ? layout with
            {
                Values = [(figures, only)],
                StdDev = stdDev,
                Certainty = 1,
            }
            : null;
    }

    /// <summary>A heading such as "north kt" stands for a site only if that has no column of its plain name.</summary>
    private (int Column, string? Site)[] ColumnsOfSites(int[] candidates)
    {
        Dictionary<int, string> mapped = [];
        foreach (
            string site in _request.Options.Columns.Keys.Select(name => _request.Sites?.Find(name)).OfType<string>()
        )
        {
            if (_headings.Find(site) is int column)
            {
                mapped[column] = site;
            }
        }

        string? SiteOf(int column) =>
            mapped.GetValueOrDefault(column)
            ?? (_request.Sites is null ? _header[column].Text : _request.Sites.FindHeading(_header[column].Text));
        (int Column, string? Site)[] plain =
        [
            .. candidates.Select(column => (column, Site: SiteOf(column))).Where(column => column.Site is not null),
        ];
        HashSet<string?> taken = [.. plain.Select(column => column.Site)];
        return
        [
            .. plain,
            .. candidates
                .Except(plain.Select(column => column.Column))
                .Select(column => (column, Site: _request.Sites?.Find(UnitSpelling.NameIn(_header[column].Text))))
                .Where(column => column.Site is not null && !taken.Contains(column.Site)),
        ];
    }

    [GeneratedRegex(@"-(?:lo|hi)-[0-9.]+\z")]
    private static partial Regex Interval();
}
