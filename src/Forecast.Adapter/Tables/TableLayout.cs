using System.Globalization;
using System.Text.RegularExpressions;
using Forecast.Adapter.Measures;

namespace Forecast.Adapter.Tables;

/// <summary>Where a table of figures has its headings, and which of its shapes it has.</summary>
/// <param name="Index">The place of the headings among the sheet's rows.</param>
/// <param name="Header">That row.</param>
/// <param name="Values">The columns of figures, each with its site if the column stands for one.</param>
/// <param name="Rivals">Pairs of columns that claim one name.</param>
internal sealed partial record TableLayout(
    int Index,
    Row Header,
    (int Column, string? Site)[] Values,
    IReadOnlyList<(string Name, int One, int Other)> Rivals
)
{
    private const int RowsLookedAt = 4;

    /// <summary>Null where each column of figures is headed by its time.</summary>
    public int? Time { get; init; }

    /// <summary>Whether a whole number among the times is a period.</summary>
    public bool Numbered { get; init; }

    /// <summary>A column of periods beside the dates, which must agree with them.</summary>
    public int? Period { get; init; }

    /// <summary>A column of years, beside times that are only a week or a month.</summary>
    public int? Year { get; init; }

    public int? Site { get; init; }

    public int? StdDev { get; init; }

    /// <summary>The column that says when each row was issued.</summary>
    public int? Issued { get; init; }

    /// <summary>The columns of figures and of their standard deviations.</summary>
    public IEnumerable<int> Figures =>
        Values.Select(value => value.Column).Concat(StdDev is int spread ? [spread] : []);

    /// <summary>What the heading of the times says that they count.</summary>
    public Counts? Counts => Time is int time ? TimeLabels.CountedUnder(Header[time].Text) : null;

    /// <summary>How sure the match is. A line of a title may look like the headings of a simpler shape.</summary>
    private int Certainty { get; init; }

    public static TableLayout? Find(Sheet sheet, TableRequest request) =>
        Enumerable
            .Range(0, Math.Min(sheet.Rows.Count, TableLimits.RowsBeforeHeading))
            .Select(index => At(sheet, index, request))
            .OfType<TableLayout>()
            .MaxBy(layout => layout.Certainty);

    /// <summary>The period that a text such as 3, 3.0 or P3 names.</summary>
    public static int? PeriodIn(string text) =>
        PeriodNumber().Match(text) is { Success: true } match
            ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
            : null;

    public static bool IsDate(string text) => DateSpelling.Parse(text) is not (null, null);

    public static bool IsDateOrLabel(string text) => IsDate(text) || TimeLabels.IsOne(text);

    public static bool IsTime(string text) => PeriodIn(text) is not null || IsDateOrLabel(text);

    /// <summary>The time of a row, in a table that has a column of times.</summary>
    public string TimeOf(Row row) =>
        Year is int year
            ? TimeLabels.Joined(row[Time!.Value].Text, row[year].Text)
            : DateSpelling.UnderHeading(row[Time!.Value].Text, Header[Time.Value].Text);

    private static TableLayout? At(Sheet sheet, int index, TableRequest request)
    {
        Row header = sheet.Rows[index];
        var headings = new Headings(header, request.Options, request.Sites);
        int? period = headings.Mapped("date") is null ? headings.Find("period") : null,
            date = headings.Mapped("period") is null ? headings.Find("date", period is null) : null;
        date ??= period is null && headings.Mapped("date") is null ? headings.LastResort("date") : null;
        List<Row> below = sheet.Rows.GetRange(index + 1, Math.Min(RowsLookedAt, sheet.Rows.Count - index - 1));
        int? site = headings.Find(request.Owner) ?? ExportedSite(headings, below, request),
            value = headings.FindAny(request.Figure) ?? OnlyModel(header, headings, request),
            stdDev = request.IsLevel ? null : headings.FindAny("stdDev");
        int? time = period is not null && request.Calendar is null ? period : date ?? period;
        var layout = new TableLayout(index, header, [], headings.Rivals)
        {
            Time = time,
            Numbered = time == period && time is not null,
            Period = time == period ? null : period,
            Issued = request.ByIssue ? headings.Find(TableRequest.IssuedAt) : null,
            Year =
                time == date && date is int dated && TimeLabels.CountedUnder(header[dated].Text) is not null
                    ? headings.Find("year")
                    : null,
        };
        if (time is not null && site is not null)
        {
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

        int corner = Enumerable
            .Range(0, header.Cells.Length)
            .FirstOrDefault(column => column != layout.Issued && below.Exists(row => !row[column].IsEmpty));
        bool cornerIsLabel = !IsTime(header[corner].Text) && request.Sites?.Find(header[corner].Text) is null;
        int[] times =
        [
            .. header.Filled.Where(column =>
                IsTime(header[column].Text) && (request.Sites?.Find(header[column].Text) is null || site is not null)
            ),
        ];
        if (
            time is null
            && times.Length > 0
            && (
                site is not null
                || (cornerIsLabel && below.Exists(row => request.Sites?.Find(row[corner].Text) is not null))
            )
        )
        {
            return layout with
            {
                Site = site ?? corner,
                Numbered = true,
                Values = [.. times.Select(column => (column, (string?)null))],
                Certainty = 1 + times.Length,
            };
        }

        time ??= cornerIsLabel && below.Exists(row => IsDateOrLabel(row[corner].Text)) ? corner : null;
        layout = layout with { Time = time };
        return time is not null && (below.Count == 0 || below.Exists(row => IsTime(layout.TimeOf(row))))
            ? BySite(layout, headings, request, value, stdDev)
            : null;
    }

    /// <summary>A column such as item_id holds sites only if it names one. It may as well name the product.</summary>
    private static int? ExportedSite(Headings headings, List<Row> below, TableRequest request) =>
        request.Options.Site is null
        && headings.Mapped(request.Owner) is null
        && headings.LastResort(request.Owner) is int column
        && (
            headings.Find("uniqueId") == column
            || below.Exists(row => request.Sites?.Find(row[column].Text) is not null)
        )
            ? column
            : null;

    /// <summary>The libraries that write unique_id and ds head a forecast with the name of its model.</summary>
    private static int? OnlyModel(Row header, Headings headings, TableRequest request) =>
        !request.IsLevel
        && headings.Mapped(request.Figure) is null
        && (headings.Find("uniqueId"), headings.Find("ds")) is (int site, int date)
        && header
            .Filled.Where(column => column != site && column != date && !Interval().IsMatch(header[column].Text))
            .ToArray()
            is [int model]
            ? model
            : null;

    private static TableLayout? BySite(
        TableLayout layout,
        Headings headings,
        TableRequest request,
        int? value,
        int? stdDev
    )
    {
        Row header = layout.Header;
        int[] others =
        [
            .. header.Filled.Where(column =>
                column != layout.Time && column != layout.Period && column != layout.Issued && column != layout.Year
            ),
        ];
        Dictionary<int, string> mapped = [];
        foreach (string site in request.Options.Columns.Keys.Select(name => request.Sites?.Find(name)).OfType<string>())
        {
            if (headings.Find(site) is int column)
            {
                mapped[column] = site;
            }
        }

        (int Column, string? Site)[] bySite =
        [
            .. others
                .Select(column =>
                    (
                        column,
                        Site: mapped.GetValueOrDefault(column)
                            ?? (
                                request.Sites is null
                                    ? header[column].Text
                                    : request.Sites.FindHeading(header[column].Text)
                            )
                    )
                )
                .Where(column => column.Site is not null),
        ];
        HashSet<string?> taken = [.. bySite.Select(column => column.Site)];
        bySite =
        [
            .. bySite,
            .. others
                .Except(bySite.Select(column => column.Column))
                .Select(column => (column, Site: request.Sites?.Find(UnitSpelling.NameIn(header[column].Text))))
                .Where(column => column.Site is not null && !taken.Contains(column.Site)),
        ];
        if (bySite.Length > 0 && (request.Options.Site is null || value is null))
        {
            return layout with { Values = bySite, Certainty = 1 + bySite.Length };
        }

        // A lone series must be said to be a site's. Were it taken for the only site there is, any table of dates would
        // pass as its demand.
        string? only =
            request.Options.Site is string named ? request.Sites?.Find(named)
            : value is not null && request.Sites?.All is [string single] ? single
            : null;
        int? Alone(params int?[] beside) =>
            others.Where(column => !beside.Contains(column)).ToArray() is [int alone] ? alone : null;
        int? series = value ?? Alone(stdDev) ?? Alone(stdDev, headings.Find("unit"));
        return only is not null && series is int figures
            ? layout with
            {
                Values = [(figures, only)],
                StdDev = stdDev,
                Certainty = 1,
            }
            : null;
    }

    [GeneratedRegex(
        @"^(?:(?:p|t|period) ?)?([0-9]{1,7})(?:[.,]0+)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PeriodNumber();

    [GeneratedRegex(@"-(?:lo|hi)-[0-9.]+\z")]
    private static partial Regex Interval();
}
