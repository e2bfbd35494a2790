using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Calendars;

/// <summary>Which periods one plan commits: each wake-up takes all those up to the next.</summary>
/// <remarks>
/// Wake-ups are counted from the calendar's start. One that falls within a period plans from that period's opening.
/// </remarks>
internal sealed class WakeUps
{
    /// <summary>The most periods from one wake-up to the next. Late news must be able to reach all of them.</summary>
    public const int MostPeriods = Input.LookBack;

    private readonly PeriodCalendar _periods;
    private readonly PeriodCalendar? _wakeUps;

    /// <param name="calendar">The periods.</param>
    /// <param name="every">An ISO 8601 duration; null for one period.</param>
    public WakeUps(CalendarDefinition calendar, string? every) =>
        (_periods, _wakeUps) = (
            new PeriodCalendar(calendar),
            every is null ? null : new PeriodCalendar(calendar with { Step = every })
        );

    /// <summary>Why a network cannot be planned so often, or null if it can.</summary>
    /// <param name="every">The duration, as a person wrote it.</param>
    /// <param name="calendar">The network's calendar.</param>
    /// <param name="horizon">The periods of its horizon, if it has one.</param>
    public static string? FaultOf(string every, CalendarDefinition calendar, int? horizon)
    {
        if (PeriodFields.SecondsOf(every) is not (> 0 and double seconds))
        {
            return "This is not a positive ISO 8601 duration. Write P1M for a month or P1W for a week.";
        }

        double periods = seconds / PeriodFields.SecondsOf(calendar.Step)!.Value;
        return periods < 1 ? $"This is shorter than the calendar's step, {calendar.Step}. Use that, or a longer one."
            : periods > MostPeriods
                ? FormattableString.Invariant(
                    $"This is {periods:#,0} periods, and one plan commits at most {MostPeriods}. Replan more often, or use longer periods."
                )
            : periods > horizon
                ? FormattableString.Invariant(
                    $"This is {periods:#,0} periods, and the horizon has {horizon}. Replan more often, or raise periods."
                )
            : null;
    }

    /// <summary>The first period of the plan that commits a given period.</summary>
    public int FirstOf(int period) =>
        _wakeUps is null || period < 1
            ? period
            : _periods.PeriodAt(_wakeUps.StartOf(_wakeUps.PeriodAt(_periods.EndOf(period).AddTicks(-1))));

    /// <summary>The last period that a plan from a period on commits, given the length of its horizon.</summary>
    public int LastOf(int period, int? horizon) =>
        _wakeUps is null
            ? period
            : Math.Min(
                period + Math.Min(MostPeriods, horizon ?? MostPeriods),
                _periods.PeriodAt(_wakeUps.EndOf(_wakeUps.PeriodAt(_periods.EndOf(period).AddTicks(-1))))
            ) - 1;
}
