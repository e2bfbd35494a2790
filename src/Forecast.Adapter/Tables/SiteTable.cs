using Optimizer.Files;
using Scheduler.Replanning.Documents;
using static System.FormattableString;

namespace Forecast.Adapter.Tables;

/// <summary>Reads a table of figures by site and time, such as a forecast, in any of its shapes.</summary>
internal sealed class SiteTable
{
    // The one issue of a table that does not say when its rows were issued.
    private static readonly Moment Undated = new(0);

    private readonly Sheet _sheet;
    private readonly TableLayout _layout;
    private readonly TableRequest _request;
    private readonly FaultList _faults;
    private readonly List<Row> _body;
    private readonly MomentReader _moments;
    private readonly FigureReader _figures;
    private readonly MomentReader? _issueMoments;
    private readonly RowLength? _rowLength;
    private readonly Dictionary<Moment, Issue> _issues = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<string> _unknownSites = [];
    private readonly SensorGaps _gaps;
    private int _outside;

    private SiteTable(Sheet sheet, TableLayout layout, TableRequest request, ICollection<string> notes)
    {
        (_sheet, _layout, _request, _faults) = (sheet, layout, request, new FaultList(request.Source));
        _gaps = new SensorGaps(sheet);
        var kinds = new RowKinds(layout, request.Sites);
        _body = TableBody.Of(sheet, layout.Index, kinds.IsData, kinds.IsTotal, _faults, notes);
        _moments = new MomentReader(
            layout.Time is null
                ? layout.Values.Select(value => layout.Header[value.Column].Text)
                : _body.Select(layout.TimeOf),
            layout.Numbered,
            layout.LabelUnit,
            request,
            notes
        );
        _issueMoments = layout.Issued is int issued
            ? new MomentReader(
                _body.Select(row => row[issued].Text),
                numbered: true,
                labelUnit: null,
                request with
                {
                    Figure = TableRequest.Quantity,
                },
                notes
            )
            : null;
        _rowLength = request.Calendar is null ? null : new RowLength(_moments.Dates, request.Calendar, request);
        _figures = new FigureReader(sheet, layout, _body, request, _rowLength, _faults, notes);
        int?[] labels = [_figures.UnitColumn, layout.Year, layout.Time, layout.Site, layout.Period, layout.Issued];
        HashSet<int> used = [.. layout.Figures, .. labels.OfType<int>()];
        HeadingChecks.CheckHeadings(sheet, layout, request, used, _faults);
        TableBody.NoteOtherColumns(sheet, layout.Header, _body, used, notes);
    }

    // A row that names an item and a date is there for its price. In a grid, a blank lets the last price hold.
    // Nor does each issue of a forecast reach every column.
    private bool MayBeBlank =>
        (_request.AllowsBlanks || _layout is { Issued: not null, Time: null })
        && !(_request.IsLevel && _layout is { Site: not null, Time: not null });

    /// <summary>One figure for each site and period that the table covers, in order of period.</summary>
    /// <param name="sheets">The file's sheets.</param>
    /// <param name="request">What it is read for.</param>
    /// <param name="notes">Told of all that is passed over or assumed.</param>
    /// <exception cref="BadInputException">The table has faults. It lists them all.</exception>
    public static List<DemandPoint> Read(List<Sheet> sheets, TableRequest request, ICollection<string> notes) =>
        [.. ReadIssues(sheets, request, notes).SelectMany(issue => issue.Points)];

    /// <summary>The same for each issue that has any, in order of issue.</summary>
    /// <inheritdoc cref="Read(List{Sheet}, TableRequest, ICollection{string})"/>
    public static List<TableIssue> ReadIssues(List<Sheet> sheets, TableRequest request, ICollection<string> notes)
    {
        HeadingChecks.CheckOptions(request);
        string[] usualNames = request.Figure switch
        {
            TableRequest.Stock => ["stock", "stocks", "readings"],
            TableRequest.Price => ["price", "prices"],
            _ => ["forecast", "actuals", "demand"],
        };
        Sheet sheet = SheetFile.Choose(
            sheets,
            request.Source,
            request.Options.Sheet,
            usualNames,
            candidate => LayoutFinder.Find(candidate, request) is not null,
            notes
        );
        TableLayout layout = LayoutFinder.Find(sheet, request) ?? throw HeadingChecks.NoHeadings(sheet, request);
        return new SiteTable(sheet, layout, request, notes).Read(notes);
    }

    private List<TableIssue> Read(ICollection<string> notes)
    {
        if (
            _layout.LabelUnit == LabelUnit.Weeks
            && _rowLength is { IsMonthly: true }
            && _request.Options.RowLength is null
        )
        {
            Fault(
                _layout.Header,
                _layout.Time!.Value,
                new(
                    "The heading says weeks, but the dates are a month apart. A spreadsheet may have taken 01/2026 for January.",
                    "Write a week as 2026-W01, or head the column \"month\"."
                )
            );
        }

        Dictionary<int, Moment?> timeOfColumn =
            _layout.Time is null && _body.Count > 0
                ? _layout.Values.ToDictionary(value => value.Column, value => MomentAt(_layout.Header, value.Column))
                : [];
        foreach (Row row in _body)
        {
            Issue issue = IssueOf(row);
            Moment? own = _layout.Time is int time ? MomentAt(row, time) : null;
            string? site = _layout.Site is int column ? SiteAt(row, column) : null;
            foreach ((int figure, string? ownSite) in _layout.Values)
            {
                Moment? moment = _layout.Time is null ? timeOfColumn[figure] : own;
                if (moment is not null && (site ?? ownSite) is string id && !(MayBeBlank && row[figure].IsEmpty))
                {
                    Enter(issue, row, figure, id, moment);
                }
            }
        }

        _faults.ThrowIfAny();
        _gaps.Note(notes);
        List<TableIssue> issues =
        [
            .. _issues
                .OrderBy(issue => (issue.Key.Period, issue.Key.At))
                .Select(issue => new TableIssue(
                    _issueMoments is null ? null : issue.Key,
                    issue.Value.Totals.Points(notes)
                ))
                .Where(issue => issue.Points.Count > 0),
        ];
        if (_outside > 0)
        {
            notes.Add(Invariant($"{_outside:N0} figure(s) lie outside {Wanted()}, and were passed over."));
        }

        return issues.Count > 0 || (_request.AllowsBlanks && _outside == 0) ? issues : throw NothingWanted();
    }

    private Issue IssueOf(Row row)
    {
        Moment moment = Undated;
        if (_layout.Issued is int column)
        {
            (Moment? issued, CellFault? fault) = _issueMoments!.Read(row[column].Text);
            Fault(row, column, fault);

            // A row with no date of issue is no duplicate of another.
            moment = issued ?? new Moment(0);
        }

        return _issues.TryGetValue(moment, out Issue? known)
            ? known
            : _issues[moment] = new Issue(new PeriodTotals(_request, _rowLength, _figures.AreDailyRates), []);
    }

    private void Enter(Issue issue, Row row, int column, string site, Moment moment)
    {
        if (_request.Figure == TableRequest.Stock && _gaps.Takes(row, column))
        {
            return;
        }

        if (!issue.Totals.Wants(moment))
        {
            _outside++;
            return;
        }

        Dictionary<Moment, int> rows = issue.RowOf.TryGetValue(site, out Dictionary<Moment, int>? known)
            ? known
            : issue.RowOf[site] = new(ReferenceEqualityComparer.Instance);
        moment = rows.ContainsKey(moment) ? moment.Repeat ?? moment : moment;
        if (!rows.TryAdd(moment, row.Number))
        {
            Fault(
                row,
                column,
                new(
                    Invariant(
                        $"Row {rows[moment]} has a figure for {site} and {moment.Date?.Iso ?? $"period {moment.Period}"} too."
                    ),
                    "Keep one of them, or add them up."
                )
            );
        }

        double figure = _figures.Figure(row, column, site);
        issue.Totals.Add(
            site,
            moment,
            figure,
            _layout.StdDev is int spread && !row[spread].IsEmpty ? _figures.StdDev(row, spread, figure, site) : null
        );
    }

    private Moment? MomentAt(Row row, int column)
    {
        (Moment? moment, CellFault? fault) = _moments.Read(
            _layout.Time is null ? row[column].Text : _layout.TimeOf(row)
        );
        if (
            moment is not null
            && _layout.Period is int beside
            && TimeText.PeriodIn(row[beside].Text) is int period
            && period != moment.Period
        )
        {
            fault = new(
                Invariant($"This lies in period {moment.Period}, but the row's period is {period}."),
                "Choose one with --column date=HEADING or --column period=HEADING."
            );
        }

        Fault(row, column, fault);
        return moment;
    }

    private string? SiteAt(Row row, int column)
    {
        string text = row[column].Text;
        string? site =
            text.Length == 0 ? null
            : _request.Sites is null ? text
            : _request.Sites.Find(text);
        if (site is null && _unknownSites.Add(text))
        {
            Fault(
                row,
                column,
                text.Length == 0
                    ? new($"The {_request.Owner} is empty.", "Write it in every row.")
                    : new(
                        $"There is no such {_request.Owner}.",
                        Spelling.Advice(row[column].Shown, _request.Sites!.All)
                    )
            );
        }

        return site;
    }

    private void Fault(Row row, int column, CellFault? fault) =>
        _sheet.Fault(_faults, row, column, _layout.Header, fault);

    private string Wanted() =>
        Invariant($"periods {_request.First} to {_request.Last}")
        + (
            _request.Calendar is { } calendar
                ? Invariant($", which begin on {calendar.StartOf(_request.First):yyyy-MM-dd}")
                : ""
        );

    private BadInputException NothingWanted()
    {
        string[] dates = [.. _moments.Dates.OrderBy(moment => moment.At).Select(moment => moment.Date!.Iso)];
        if (_gaps.First is Row gap && _outside == 0)
        {
            return BadInputException.In(
                _request.Source,
                "No row holds a reading.",
                "Send it again when the gauges report.",
                _sheet.Place(gap)
            );
        }

        return _body.Count == 0
            ? BadInputException.In(
                _request.Source,
                "There are no rows below the headings.",
                "Save the table again.",
                _sheet.Place(_layout.Header)
            )
            : BadInputException.In(
                _request.Source,
                $"The table covers none of {Wanted()}.{(dates.Length > 0 ? $" Its dates run from {dates[0]} to {dates[^1]}." : "")}",
                "Check the year, and that it is the right file.",
                _layout.Time is int time
                    ? _sheet.Place(_body[0], time, _layout.Header)
                    : _sheet.Place(_layout.Header, _layout.Values[0].Column)
            );
    }

    /// <summary>An issue's figures so far, and the row that gave each site's figure for each time.</summary>
    private sealed record Issue(PeriodTotals Totals, Dictionary<string, Dictionary<Moment, int>> RowOf);
}
