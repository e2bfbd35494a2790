using NodaTime;
using Optimizer.Files;
using Optimizer.Shifts.Files;

namespace Optimizer.Shifts.Checking;

/// <summary>The checker's own view of periods, steps and hours. It looks at the wall clock minute by minute.</summary>
internal sealed class AuditedTimes
{
    private const int Day = 1_440;

    private readonly ShiftScenario _scenario;
    private readonly PeriodCalendar? _calendar;
    private readonly Dictionary<string, bool[]> _openInWeek = [];

    public AuditedTimes(ShiftScenario scenario)
    {
        (_scenario, _calendar) = (scenario, PeriodCalendar.Of(scenario.Calendar));
        for (int period = 1; period <= scenario.Periods; period++)
        {
            int end = _calendar is null
                ? End + (int)(scenario.PeriodMinutes?[period] ?? Day)
                : (int)(_calendar.EndOf(period) - _calendar.StartOf(1)).TotalMinutes;
            for (; End < end; End = Math.Min(end, End + scenario.StepMinutes))
            {
                long onPattern = _calendar is null ? End : SinceFirstMidnight(End);
                Steps.Add(
                    new Step(period, End, Math.Min(end - End, scenario.StepMinutes), onPattern / scenario.StepMinutes)
                );
            }
        }
    }

    /// <summary>The minute at which the horizon ends.</summary>
    public int End { get; }

    public List<Step> Steps { get; } = [];

    /// <summary>The place among the steps of the one that holds a minute, or of the nearest.</summary>
    public int StepOf(long minute)
    {
        (int low, int high) = (0, Steps.Count - 1);
        while (low < high)
        {
            int middle = (low + high + 1) / 2;
            (low, high) = Steps[middle].Start <= minute ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    public int PeriodOf(long minute) => Steps[StepOf(minute)].Period;

    public string Show(long minute) =>
        _calendar is null || Math.Abs(minute) > 2L * ShiftLimits.HorizonMinutes
            ? FormattableString.Invariant($"minute {minute}")
            : FormattableString.Invariant($"{WallClock(minute):ddd d MMM HH:mm}");

    /// <summary>
    /// Whether a stretch lies within some weekly hours, or within one single window. With neither, any does.
    /// </summary>
    public bool Fits(string? hours, IReadOnlyList<TimeWindow>? single, long from, long to)
    {
        if (single?.Any(window => window.From <= from && to <= window.To) == true)
        {
            return true;
        }

        if (hours is null || from < 0 || to > 2L * ShiftLimits.HorizonMinutes)
        {
            return hours is null && single is null;
        }

        // A stretch of no length may lie on either edge of an opening.
        bool open = from < to || IsOpen(hours, from) || IsOpen(hours, from - 1);
        for (long minute = from; minute < to && open; minute++)
        {
            open = IsOpen(hours, minute);
        }

        return open;
    }

    /// <summary>The first absence of something that overlaps a stretch.</summary>
    public Absence? AbsenceIn(Func<Absence, bool> isOfIt, long from, long to) =>
        _scenario.Absences.FirstOrDefault(away => isOfIt(away) && away.From < to && from < (away.To ?? long.MaxValue));

    private bool IsOpen(string hours, long minute)
    {
        if (!_openInWeek.TryGetValue(hours, out bool[]? week))
        {
            week = _openInWeek[hours] = new bool[7 * Day];
            foreach (TimeWindow window in WeeklyHours.Parse(hours).Windows)
            {
                Array.Fill(week, true, window.From, window.To - window.From);
            }
        }

        DateTime shown = WallClock(minute);
        return week[(((int)shown.DayOfWeek + 6) % 7 * Day) + (int)shown.TimeOfDay.TotalMinutes];
    }

    private long SinceFirstMidnight(long minute) => (long)(WallClock(minute) - WallClock(0).Date).TotalMinutes;

    private DateTime WallClock(long minute) =>
        Instant
            .FromDateTimeOffset(_calendar!.StartOf(1).AddMinutes(minute))
            .InZone(_calendar.Zone)
            .ToDateTimeUnspecified();

    /// <summary>
    /// One step. <paramref name="OnPattern"/> counts the steps that the wall clock shows since the first midnight.
    /// </summary>
    internal readonly record struct Step(int Period, int Start, int Minutes, long OnPattern);
}
