using NodaTime;
using NodaTime.Text;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;

namespace Forecast.Adapter.Tables;

/// <summary>The time that each row of a table covers, and how that compares with a period.</summary>
internal sealed class RowLength
{
    // Months differ from their mean by less than this, and so do days on which the clocks change.
    private const double Alike = 1.15;

    // A table is regular if this share of its rows follow each other at one length.
    private const double EvenShare = 0.9;

    // Rows that are a whole number of days apart on the clock may be an hour off that in elapsed time.
    private const double ClockChange = 0.05;

    private readonly PeriodCalendar _calendar;
    private readonly Period? _step;
    private readonly bool _datesEnd;

    /// <param name="moments">The table's distinct dates.</param>
    /// <param name="calendar">The calendar.</param>
    /// <param name="request">Its options may state the length.</param>
    public RowLength(IEnumerable<Moment> moments, PeriodCalendar calendar, TableRequest request)
    {
        (_calendar, _datesEnd) = (calendar, request.Options.DatesEnd);
        Moment[] sorted = [.. moments.DistinctBy(moment => moment.At).OrderBy(moment => moment.At)];
        double[] gaps = [.. sorted.Skip(1).Zip(sorted, (later, earlier) => (later.At - earlier.At).TotalDays)];
        double least = gaps.DefaultIfEmpty().Min(),
            period = (calendar.EndOf(1) - calendar.StartOf(1)).TotalDays;
        Period? stated = request.Options.RowLength is string text
            ? Parse(text)
            : sorted.Select(moment => moment.Date!.Length).FirstOrDefault(length => length is not null);
        int even = gaps.Count(gap => gap < least * Alike);
        IsRegular = stated is not null || (gaps.Length > 1 && even >= EvenShare * gaps.Length);
        _step = stated ?? (least > 0 ? Guess(least, sorted) : null);

        // A few rows far apart are more likely single periods than totals, unless they are a day, a week or a month
        // apart.
        bool surelyTotals = stated is not null || IsRegular || _step is { Months: 1 } or { Days: 1 or 7 };
        if (Days < period * Alike && period * Alike < 1 && sorted.All(moment => moment.Date!.Clock.Length == 0))
        {
            (_step, surelyTotals) = (Period.FromDays(1), true);
        }

        IsCoarse = Days > period * Alike && surelyTotals;
        IsFine = _step is not null && Days * Alike < period;
        (Earliest, Latest) = sorted.Length > 0 ? (sorted[0], sorted[^1]) : default;
    }

    /// <summary>Whether nearly all rows follow each other at this length, so that a gap is a missing row.</summary>
    public bool IsRegular { get; }

    public bool IsCoarse { get; }

    public bool IsFine { get; }

    public Moment? Earliest { get; }

    public Moment? Latest { get; }

    /// <summary>Its mean length; 0 where it is not known.</summary>
    public double Days => _step is null ? 0 : DaysOf(_step);

    /// <summary>The days that a row's figure is taken to cover.</summary>
    public double DaysCovered => IsCoarse || IsFine ? Days : _calendar.MeanSeconds / NodaConstants.SecondsPerDay;

    public bool IsMonthly => _step is { Months: 1, Days: 0 };

    /// <summary>What rows of a stated length count; null for any other length, or none.</summary>
    public static LabelUnit? LabelUnitOf(string? length) =>
        (length is null ? null : Parse(length)?.Normalize()) switch
        {
            { Months: 0, Years: 0, Days: NodaConstants.DaysPerWeek } => LabelUnit.Weeks,
            { Months: 1, Years: 0, Days: 0 } => LabelUnit.Months,
            _ => null,
        };

    /// <summary>The length as --row-length takes it.</summary>
    public override string ToString() => _step is null ? "" : PeriodPattern.NormalizingIso.Format(_step);

    /// <summary>A positive ISO 8601 duration of at most a century, or null.</summary>
    public static Period? Parse(string text) =>
        PeriodPattern.NormalizingIso.Parse(text) is { Success: true, Value: Period step }
        && !text.Contains('-', StringComparison.Ordinal)
        && DaysOf(step) is > 0 and < 36_600
            ? step
            : null;

    /// <summary>When a coarse row begins and ends.</summary>
    public (DateTimeOffset Start, DateTimeOffset End) SpanOf(Moment moment)
    {
        WrittenDate date = moment.Date!;
        if (_step!.HasTimeComponent)
        {
            return _datesEnd ? (moment.At.AddDays(-Days), moment.At) : (moment.At, moment.At.AddDays(Days));
        }

        // Monthly figures are for the month in which their date lies, wherever in it that is.
        bool ends =
            date.Length is null
            && (_datesEnd || (_step.Months + _step.Years > 0 && date.Day == DateAdjusters.EndOfMonth(date.Day)));
        LocalDate first =
            _step is { Months: 1, Years: 0, Days: 0 } ? DateAdjusters.StartOfMonth(date.Day)
            : ends ? date.Day.PlusDays(1) - _step
            : date.Day;
        DateTimeOffset At(LocalDate day) => _calendar.InstantOf((date with { Day = day }).Iso) ?? moment.At;
        return (At(first), At(first + _step));
    }

    /// <summary>The days of a length, with a month at its mean.</summary>
    public static double DaysOf(Period step) =>
        (((12.0 * step.Years) + step.Months) * PeriodCalendar.DaysPerMonth)
        + (7.0 * step.Weeks)
        + step.Days
        + (step.Hours / 24.0)
        + (step.Minutes / 1440.0)
        + (step.Seconds / 86400.0);

    private static Period Guess(double days, Moment[] moments)
    {
        int months = (int)Math.Round(days / PeriodCalendar.DaysPerMonth);
        bool byMonth =
            months > 0
            && (
                moments.All(moment => moment.Date!.Day.Day == moments[0].Date!.Day.Day)
                || moments.All(moment => moment.Date!.Day.PlusDays(1).Day == 1)
            );
        return byMonth ? Period.FromMonths(months)
            : days > 1 - ClockChange && Math.Abs(days - Math.Round(days)) < ClockChange
                ? Period.FromDays((int)Math.Round(days))
            : Period.FromSeconds((long)Math.Max(1, Math.Round(days * NodaConstants.SecondsPerDay)));
    }
}
