using NodaTime;
using Optimizer.Files;
using Optimizer.Shifts;

namespace Scheduler.Replanning.Shifts;

/// <summary>Periods and instants as elapsed minutes since a network's calendar starts.</summary>
internal sealed class CalendarMinutes(ShiftScenario network)
{
    /// <summary>Minutes are clamped to this, about 1,900 years, so that the sum of two fits an int.</summary>
    public const int Farthest = 1_000_000_000;

    public PeriodCalendar Calendar { get; } = new(network.Calendar!);

    public int StartOf(int period) => Of(Calendar.StartOf(period));

    /// <summary>The first whole minute from a moment on.</summary>
    public int Of(DateTimeOffset moment) =>
        (int)Math.Clamp(Math.Ceiling((moment - Calendar.StartOf(1)).TotalMinutes), -Farthest, Farthest);

    public int PeriodAt(int minute) => Calendar.PeriodAt(InstantAt(minute));

    /// <summary>With the offset of the calendar's zone.</summary>
    public DateTimeOffset InstantAt(int minute) => InZone(Calendar.StartOf(1).AddMinutes(minute));

    public DateTimeOffset InZone(DateTimeOffset moment) =>
        Instant.FromDateTimeOffset(moment).InZone(Calendar.Zone).ToDateTimeOffset();

    /// <summary>
    /// The index of the step that begins at a moment, counted on the wall clock from midnight of the calendar's first
    /// day. A pattern of use repeats, so take it modulo the pattern's length.
    /// </summary>
    public long PlaceOnPattern(DateTimeOffset moment) =>
        (long)(InZone(moment).DateTime - Calendar.StartOf(1).Date).TotalMinutes / network.StepMinutes;
}
