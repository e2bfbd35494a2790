using System.Runtime.InteropServices;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using static System.FormattableString;

namespace Forecast.Adapter.Tables;

/// <summary>
/// Gathers a table's figures into one for each site and period: finer rows are summed, and coarser ones spread by days.
/// </summary>
/// <param name="request">What the table is read for.</param>
/// <param name="length">What a row covers; null where there is no calendar.</param>
/// <param name="perDay">Whether the figures are daily rates.</param>
internal sealed class PeriodTotals(TableRequest request, RowLength? length, bool perDay)
{
    // In days. That on which the clocks go forward has 23 hours.
    private const double ShortestDay = 0.9;

    // The share of a row's length by which rows may be unevenly spaced.
    private const double Slack = 0.1;

    private readonly Dictionary<Moment, (int Period, double Share, double Days)[]> _shares = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly Dictionary<(string Site, int Period), Total> _totals = [];
    private readonly Dictionary<int, (DateTimeOffset Start, DateTimeOffset End)> _bounds = [];

    private bool Spreads => length is { IsCoarse: true } && !request.IsLevel;

    /// <summary>Whether any of what a row covers is wanted.</summary>
    public bool Wants(Moment moment) => SharesOf(moment).Length > 0;

    public void Add(string site, Moment moment, double value, double? stdDev)
    {
        foreach ((int period, double share, double days) in SharesOf(moment))
        {
            ref Total total = ref CollectionsMarshal.GetValueRefOrAddDefault(_totals, (site, period), out bool known);
            double weight = perDay && !request.IsLevel ? days : share;
            bool earliest = !known || moment.At < total.First;
            bool latest = !known || moment.At > total.Last;
            total.Sum =
                !request.IsLevel ? total.Sum + (weight * value)
                : latest ? value
                : total.Sum;
            total.Variance = stdDev is double spread
                ? (total.Variance ?? 0) + (weight * spread * weight * spread)
                : total.Variance;
            (total.First, total.Last) = (earliest ? moment.At : total.First, latest ? moment.At : total.Last);
            (total.Rows, total.Days) = (total.Rows + 1, total.Days + days);
        }

        if (_totals.Count > TableLimits.Figures)
        {
            throw SheetFile.TooLarge(request.Source, TableLimits.Figures, "figures");
        }
    }

    /// <summary>In order of period, and then of site.</summary>
    public List<DemandPoint> Points(ICollection<string> notes)
    {
        int extra = _totals.Values.Sum(total => total.Rows - 1);
        if (Spreads)
        {
            notes.Add(
                $"Each row was taken to cover {length}, which is longer than a period, and was spread by days. Give --row-length if that is wrong."
            );
            Drop(
                [
                    .. _totals
                        .Where(total => total.Value.Days < DaysIn(total.Key.Period) * (1 - 1e-9))
                        .Select(total => total.Key),
                ],
                notes
            );
        }
        else if (extra > 0 && request.IsLevel)
        {
            notes.Add(
                Invariant(
                    $"{extra:N0} {(request.Figure == TableRequest.Price ? "figure" : "reading")}(s) were passed over for a later one of the same {request.Owner} and period."
                )
            );
        }
        else if (extra > 0)
        {
            notes.Add($"The rows are finer than a period, and were {(perDay ? "averaged" : "summed")}.");
            NoteGaps(notes);
        }

        return
        [
            .. _totals
                .OrderBy(total => total.Key.Period)
                .ThenBy(total => total.Key.Site, StringComparer.Ordinal)
                .Select(total =>
                {
                    // Each of several rates in one period was weighted with the whole period's days.
                    double scale = perDay && !request.IsLevel && !Spreads ? 1.0 / total.Value.Rows : 1;
                    return new DemandPoint(
                        total.Key.Site,
                        total.Key.Period,
                        NumberReader.To15Digits(scale * total.Value.Sum),
                        total.Value.Variance is double variance
                            ? NumberReader.To15Digits(scale * Math.Sqrt(variance))
                            : null
                    )
                    {
                        At = request.IsLevel && total.Value.Last != default ? total.Value.Last : null,
                    };
                }),
        ];
    }

    private (DateTimeOffset Start, DateTimeOffset End) BoundsOf(int period) =>
        _bounds.TryGetValue(period, out var known)
            ? known
            : _bounds[period] = (request.Calendar!.StartOf(period), request.Calendar.EndOf(period));

    // By the wall clock, so that the day on which the clocks change counts as one.
    private double DaysIn(int period) =>
        request.Calendar is null ? 0 : DaysBetween(BoundsOf(period).Start, BoundsOf(period).End);

    private double DaysBetween(DateTimeOffset start, DateTimeOffset end)
    {
        DateTime Local(DateTimeOffset moment) =>
            NodaTime.Instant.FromDateTimeOffset(moment).InZone(request.Calendar!.Zone).ToDateTimeUnspecified();
        return (end - start).TotalDays < ShortestDay ? (end - start).TotalDays : (Local(end) - Local(start)).TotalDays;
    }

    private (int Period, double Share, double Days)[] SharesOf(Moment moment)
    {
        if (!_shares.TryGetValue(moment, out (int, double, double)[]? shares))
        {
            shares = _shares[moment] =
                Spreads && moment.Date is not null ? [.. Spread(moment, request.Calendar!)]
                : moment.Period >= request.First && moment.Period <= request.Last
                    ? [(moment.Period, 1, perDay || Spreads ? DaysIn(moment.Period) : 0)]
                : [];
        }

        return shares;
    }

    private IEnumerable<(int, double, double)> Spread(Moment moment, PeriodCalendar calendar)
    {
        (DateTimeOffset start, DateTimeOffset end) = length!.SpanOf(moment);
        int first = Math.Max(request.First, calendar.PeriodAt(start)),
            last = Math.Min(request.Last, calendar.PeriodAt(end.AddTicks(-1)));
        if (last - first > TableLimits.Figures)
        {
            throw SheetFile.TooLarge(request.Source, TableLimits.Figures, "figures");
        }

        for (int period = first; period <= last; period++)
        {
            double days = DaysBetween(
                Times.Later(start, BoundsOf(period).Start),
                Times.Earlier(end, BoundsOf(period).End)
            );
            yield return (period, days / DaysBetween(start, end), days);
        }
    }

    // A mean rate holds without the missing rows. A sum does not: where a regular table begins or ends within a period,
    // that period is left out.
    private void NoteGaps(ICollection<string> notes)
    {
        if (perDay || length is not { IsFine: true })
        {
            return;
        }

        TimeSpan step = TimeSpan.FromDays(length.Days),
            slack = Slack * step;
        (string Site, int Period)[] lacking =
        [
            .. _totals
                .Where(total =>
                    total.Value.Rows < Math.Floor((DaysIn(total.Key.Period) / length.Days) + Slack)
                    || total.Value.First - step - slack >= BoundsOf(total.Key.Period).Start
                    || total.Value.Last + step + slack < BoundsOf(total.Key.Period).End
                )
                .Select(total => total.Key),
        ];
        (string, int)[] atAnEnd =
        [
            .. lacking.Where(cell =>
                length.IsRegular
                && lacking.Length < _totals.Count
                && (cell.Period == length.Earliest!.Period || cell.Period == length.Latest!.Period)
            ),
        ];
        Drop(atAnEnd, notes);
        if (lacking.Except(atAnEnd).ToArray() is [(string site, int period), ..] gaps)
        {
            notes.Add(
                Invariant(
                    $"{gaps.Length:N0} sum(s) lack a row for part of their period, such as that of {site} in period {period}. Add the rows if something is used then."
                )
            );
        }
    }

    private void Drop((string Site, int Period)[] partial, ICollection<string> notes)
    {
        if (partial.Length > 0)
        {
            Array.ForEach(partial, cell => _totals.Remove(cell));
            notes.Add(
                $"The table covers only a part of period(s) {Listing.FirstFew(partial.Select(cell => cell.Period).Distinct().Order().Select(period => Invariant($"{period}")))}, which were passed over."
            );
        }
    }

    private struct Total
    {
        public double Sum;
        public double? Variance;
        public double Days;
        public int Rows;
        public DateTimeOffset First;
        public DateTimeOffset Last;
    }
}
