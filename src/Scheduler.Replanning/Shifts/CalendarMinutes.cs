using NodaTime;
using Optimizer.Files;
using Optimizer.Shifts;

namespace Scheduler.Replanning.Shifts;

/// <summary>Periods and instants as elapsed minutes since a network's calendar starts.</summary>
internal sealed class CalendarMinutes(ShiftScenario network)
{
    public PeriodCalendar Calendar { get; } = new(network.Calendar!);

    public int StartOf(int period) => Of(Calendar.StartOf(period));

    /// <summary>The first whole minute from a moment on.</summary>
    public int Of(DateTimeOffset moment) =>
        (int)Math.Clamp(Math.Ceiling((moment - Calendar.StartOf(1)).TotalMinutes), -1e9, 1e9);

    public int PeriodAt(int minute) => Calendar.PeriodAt(InstantAt(minute));

    /// <summary>With the offset of the calendar's zone.</summary>
    public DateTimeOffset InstantAt(int minute) => InZone(Calendar.StartOf(1).AddMinutes(minute));

    public DateTimeOffset InZone(DateTimeOffset moment) =>
        Instant.FromDateTimeOffset(moment).InZone(Calendar.Zone).ToDateTimeOffset();

    /// <summary>The place, in a pattern of use that never repeats, of the step that begins at a moment.</summary>
    public long PlaceOnPattern(DateTimeOffset moment) =>
        (long)(InZone(moment).DateTime - Calendar.StartOf(1).Date).TotalMinutes / network.StepMinutes;
}
