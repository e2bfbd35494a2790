using System.Globalization;
using NodaTime;
using Optimizer.Files;

namespace Optimizer.Shifts;

/// <summary>
/// A scenario's minutes as periods, steps and times on the wall clock. Periods and steps count from 0.
/// </summary>
internal sealed class ShiftClock
{
    public const int MinutesPerDay = NodaConstants.MinutesPerDay;
    public const int MinutesPerWeek = NodaConstants.MinutesPerWeek;

    private readonly PeriodCalendar? _calendar;
    private readonly Instant _opening;
    private readonly int[] _periodStarts;
    private readonly int[] _stepStarts;

    public ShiftClock(ShiftScenario scenario)
    {
        _calendar = PeriodCalendar.Of(scenario.Calendar);
        _opening = _calendar is null ? default : Instant.FromDateTimeOffset(_calendar.StartOf(1));
        _periodStarts = new int[scenario.Periods + 1];
        List<int> steps = [];
        for (int period = 1; period <= scenario.Periods; period++)
        {
            _periodStarts[period] = _calendar is null
                ? _periodStarts[period - 1] + (int)(scenario.PeriodMinutes?[period] ?? MinutesPerDay)
                : MinuteOf(_calendar.EndOf(period));
            for (int start = _periodStarts[period - 1]; start < _periodStarts[period]; start += scenario.StepMinutes)
            {
                steps.Add(start);
            }
        }

        _stepStarts = [.. steps, End];
    }

    /// <summary>The minute at which the horizon ends.</summary>
    public int End => _periodStarts[^1];

    public int Periods => _periodStarts.Length - 1;

    public int Steps => _stepStarts.Length - 1;

    /// <summary>The minute at which a period opens, or for <see cref="Periods"/> the horizon's end.</summary>
    public int StartOfPeriod(int period) => _periodStarts[period];

    /// <summary>The minute at which a step opens, or for <see cref="Steps"/> the horizon's end.</summary>
    public int StartOfStep(int step) => _stepStarts[step];

    /// <summary>The steps of a period: its first, and the one after its last.</summary>
    public (int First, int End) StepsOf(int period) =>
        (StepAt(StartOfPeriod(period)), StepAt(StartOfPeriod(period + 1) - 1) + 1);

    /// <summary>The period of a minute. One outside the horizon has the nearest.</summary>
    public int PeriodAt(int minute) => IndexAt(_periodStarts, minute);

    /// <summary>The step of a minute. One outside the horizon has the nearest.</summary>
    public int StepAt(int minute) => IndexAt(_stepStarts, minute);

    /// <summary>The minute within which a moment lies. It needs a calendar.</summary>
    public int MinuteOf(DateTimeOffset moment) =>
        (int)Math.Clamp(Math.Floor((Instant.FromDateTimeOffset(moment) - _opening).TotalMinutes), -2e9, 2e9);

    /// <summary>A minute with the offset of the calendar's zone; null where there is no calendar.</summary>
    public DateTimeOffset? InstantAt(int minute) => _calendar is null ? null : Zoned(minute).ToDateTimeOffset();

    /// <summary>What the wall clock shows at a minute, in minutes since midnight of the first day.</summary>
    public int SinceFirstMidnight(int minute) =>
        _calendar is null
            ? minute
            : (int)Period.Between(Zoned(0).Date.AtMidnight(), Zoned(minute).LocalDateTime, PeriodUnits.Minutes).Minutes;

    /// <summary>The stretches up to a minute in which the wall clock lies within some weekly hours.</summary>
    public IEnumerable<TimeWindow> WindowsOf(IReadOnlyList<TimeWindow> ofTheWeek, int until)
    {
        // Between two changes of the zone's offset, the wall clock and the minutes advance together.
        foreach (NodaTime.TimeZones.ZoneInterval offset in _calendar!.Zone.GetZoneIntervals(_opening, At(until)))
        {
            int first = offset.HasStart ? Math.Max(0, MinuteOf(offset.Start.ToDateTimeOffset())) : 0,
                last = offset.HasEnd ? Math.Min(until, MinuteOf(offset.End.ToDateTimeOffset())) : until;
            LocalDateTime shown = Zoned(first).LocalDateTime;
            int monday = first - ((((int)shown.DayOfWeek - 1) * MinutesPerDay) + (shown.Hour * 60) + shown.Minute);
            for (; monday < last; monday += MinutesPerWeek)
            {
                foreach (TimeWindow hours in ofTheWeek)
                {
                    var window = new TimeWindow(
                        Math.Max(first, monday + hours.From),
                        Math.Min(last, monday + hours.To)
                    );
                    if (window.From < window.To)
                    {
                        yield return window;
                    }
                }
            }
        }
    }

    /// <summary>A minute for people, such as "Tue 5 Jan 06:30", or with no calendar "day 2 06:30".</summary>
    public string Show(int minute) =>
        InstantAt(minute)?.ToString("ddd d MMM HH:mm", CultureInfo.InvariantCulture)
        ?? FormattableString.Invariant(
            $"day {(minute / MinutesPerDay) + 1} {minute % MinutesPerDay / 60:00}:{minute % 60:00}"
        );

    private static int IndexAt(int[] starts, int minute)
    {
        int found = Array.BinarySearch(starts, minute);
        return Math.Clamp(found < 0 ? ~found - 1 : found, 0, starts.Length - 2);
    }

    private Instant At(int minute) => _opening + Duration.FromMinutes(minute);

    private ZonedDateTime Zoned(int minute) => At(minute).InZone(_calendar!.Zone);
}
