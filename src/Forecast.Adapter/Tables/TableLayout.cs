using System.Globalization;
using System.Text.RegularExpressions;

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

    public int? Site { get; init; }

    public int? StdDev { get; init; }

    /// <summary>The column that says when each row was issued.</summary>
    public int? Issued { get; init; }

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

    private static bool IsTime(string text) => PeriodIn(text) is not null || IsDate(text);

    private static TableLayout? At(Sheet sheet, int index, TableRequest request)
    {
        Row header = sheet.Rows[index];
        var headings = new Headings(header, request.Options, request.Sites);
        int? period = headings.Mapped("date") is null ? headings.Find("period") : null,
            date = headings.Mapped("period") is null ? headings.Find("date", period is null) : null;
        int? site = headings.Find(request.Owner),
            value = headings.Find(request.Figure),
            stdDev = request.IsLevel ? null : headings.Find("stdDev");
        int? time = period is not null && request.Calendar is null ? period : date ?? period;
        var layout = new TableLayout(index, header, [], headings.Rivals)
        {
            Time = time,
            Numbered = time == period && time is not null,
            Period = time == period ? null : period,
            Issued = request.ByIssue ? headings.Find(TableRequest.IssuedAt) : null,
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

        List<Row> below = sheet.Rows.GetRange(index + 1, Math.Min(RowsLookedAt, sheet.Rows.Count - index - 1));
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

        time ??= cornerIsLabel && below.Exists(row => IsDate(row[corner].Text)) ? corner : null;
        return time is int known && (below.Count == 0 || below.Exists(row => IsTime(row[known].Text)))
            ? BySite(layout with { Time = known }, headings, request, value, stdDev)
            : null;
    }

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
                column != layout.Time && column != layout.Period && column != layout.Issued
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
        int? series = value ?? (others.Except([stdDev ?? -1]).ToArray() is [int alone] ? alone : null);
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
}
