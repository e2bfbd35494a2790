using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Voyages;

/// <summary>Periods and instants as elapsed hours since the calendar's start.</summary>
internal sealed class CalendarHours(CalendarDefinition definition)
{
    private readonly PeriodCalendar _calendar = new(definition);

    public double StartOf(int period) => Of(_calendar.StartOf(period));

    public double Of(DateTimeOffset moment) => (moment - _calendar.StartOf(1)).TotalHours;

    public int PeriodAt(double hour) => _calendar.PeriodAt(_calendar.StartOf(1).AddHours(hour));

    /// <summary>To the second, with the offset of the calendar's zone.</summary>
    public DateTimeOffset InstantAt(double hour) =>
        NodaTime
            .Instant.FromDateTimeOffset(_calendar.StartOf(1).AddSeconds(Math.Round(hour * 3600)))
            .InZone(_calendar.Zone)
            .ToDateTimeOffset();

    public string Show(double hour) => Times.Show(InstantAt(hour));
}
