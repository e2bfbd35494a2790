using System.Globalization;
using NodaTime;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Web.Words;

namespace Scheduler.Web.Orders;

/// <summary>A point on a <see cref="TimeScale"/>.</summary>
/// <param name="Time">A period, plus the share of it that has passed.</param>
/// <param name="IsExact">False where only the period is known. The time is then its start.</param>
internal readonly record struct Moment(double Time, bool IsExact = false)
{
    public int Period => (int)Math.Floor(Time + 1e-9);
}

/// <summary>The one axis of time on which everything is drawn, and its dates. Period p runs from p to p + 1.</summary>
/// <param name="calendar">When periods begin; null where that is not known.</param>
/// <param name="unit">What a period is called where there is no calendar.</param>
internal sealed class TimeScale(PeriodCalendar? calendar, string unit = "period")
{
    // A page names the same few periods thousands of times.
    private readonly Dictionary<int, string> _days = [];

    public PeriodCalendar? Calendar => calendar;

    public double TimeOf(DateTimeOffset moment) =>
        calendar!.PeriodAt(moment) is > 0 and int period
            ? period + (calendar.Within(moment)?.Elapsed ?? 0)
            : 1 + ((moment - calendar.StartOf(1)).TotalSeconds / calendar.MeanSeconds);

    /// <summary>An hour since the calendar's start. With no calendar, each day counts as a period.</summary>
    public Moment AtHour(double hour) =>
        new(
            calendar is null ? 1 + (hour / TimeSpan.HoursPerDay) : TimeOf(calendar.StartOf(1).AddHours(hour)),
            IsExact: true
        );

    /// <summary>To the second. Null where it has no date.</summary>
    public DateTimeOffset? InstantOf(double time)
    {
        int period = (int)Math.Clamp(Math.Floor(time), 1, int.MaxValue - 1);
        if (calendar?.HasDate(period + 1) != true)
        {
            return null;
        }

        DateTimeOffset start = calendar.StartOf(period);
        double length = time < 1 ? calendar.MeanSeconds : (calendar.EndOf(period) - start).TotalSeconds;
        return start.AddSeconds(Math.Round((time - period) * length));
    }

    public DateTime? WallClock(Moment? moment) =>
        moment is Moment known && InstantOf(known.Time) is DateTimeOffset instant ? calendar!.WallClock(instant) : null;

    public string Show(Moment moment) =>
        !moment.IsExact ? Day(moment.Period)
        : InstantOf(moment.Time) is DateTimeOffset instant ? calendar!.Show(instant)
        : $"{unit} {moment.Time:0.0}";

    /// <summary>The day of an estimate, which is not good to the minute unless periods are that short.</summary>
    public string Roughly(double time) =>
        WallClock(new Moment(time)) is not DateTime wall ? Day(new Moment(time).Period)
        : calendar!.HasWholeDays() ? Format(wall, "d MMM yyyy")
        : Show(new Moment(time, IsExact: true));

    /// <summary>When a period begins.</summary>
    public string Day(int period) =>
        _days.TryGetValue(period, out string? known)
            ? known
            : _days[period] = calendar?.Day(period) ?? $"{unit} {period}";

    /// <summary>Some periods, both ends included.</summary>
    public string Days(int from, int to) =>
        calendar?.Days(from, to) ?? (from == to ? Day(from) : $"{unit}s {from} to {to}");

    /// <summary>A period by its number and its date.</summary>
    public string Name(int period) => calendar is null ? Day(period) : $"period {period} ({Day(period)})";

    /// <summary>A number of periods, in days where there is a calendar of days or longer.</summary>
    public string Length(double periods) =>
        calendar?.HasWholeDays() == true
            ? Figures.Count(
                Math.Round(
                    periods * calendar.MeanSeconds / TimeSpan.SecondsPerDay,
                    periods * calendar.MeanSeconds < 10 * TimeSpan.SecondsPerDay ? 1 : 0
                ),
                "day"
            )
            : Figures.Count(Math.Round(periods, 1), unit);

    /// <summary>At most so many labelled times in a range: period starts, or in a range of few periods whole days.</summary>
    public List<(double Time, string Label)> Ticks(double from, double to, int most)
    {
        double step = (to - from) / most;
        if (
            calendar is not null
            && step < 0.5
            && InstantOf(from) is DateTimeOffset start
            && InstantOf(to) is DateTimeOffset end
            && calendar.HasWholeDays()
        )
        {
            return TicksWithinPeriods(start, end, most);
        }

        long every = (long)Math.Max(1, Math.Ceiling(step));
        string format = calendar is null
            ? ""
            : FormatFor(every * calendar.MeanSeconds, (to - from) * calendar.MeanSeconds);
        List<(double, string)> ticks = [];
        for (long period = (long)Math.Ceiling(from - 1e-9); period <= to; period += every)
        {
            ticks.Add((period, WallClock(new Moment(period)) is DateTime wall ? Format(wall, format) : $"{period}"));
        }

        return ticks;
    }

    private static string Format(DateTime wall, string format) => wall.ToString(format, CultureInfo.InvariantCulture);

    private string FormatFor(double stepSeconds, double spanSeconds) =>
        stepSeconds >= 28 * TimeSpan.SecondsPerDay && spanSeconds > 300 * TimeSpan.SecondsPerDay ? "MMM yyyy"
        : stepSeconds >= TimeSpan.SecondsPerDay ? "d MMM"
        : spanSeconds > TimeSpan.SecondsPerDay ? "d MMM HH:mm"
        : calendar!.TimeFormat();

    private List<(double Time, string Label)> TicksWithinPeriods(DateTimeOffset start, DateTimeOffset end, int most)
    {
        const int HoursOfACloseView = 6;
        bool close = (end - start).TotalHours / HoursOfACloseView <= most;
        double days = close ? HoursOfACloseView / 24.0 : Math.Ceiling((end - start).TotalDays / most);
        DateTime first = calendar!.WallClock(start).Date;
        while (first < calendar!.WallClock(start))
        {
            first = first.AddDays(Math.Min(1, days));
        }

        List<(double, string)> ticks = [];
        for (DateTime day = first; day <= calendar!.WallClock(end); day = day.AddDays(days))
        {
            ticks.Add(
                (
                    TimeOf(LocalDateTime.FromDateTime(day).InZoneLeniently(calendar!.Zone).ToDateTimeOffset()),
                    Format(day, day.Hour == 0 ? "d MMM" : "HH:mm")
                )
            );
        }

        return ticks;
    }
}
