using Scheduler.Contracts;

namespace Scheduler.Replanning.Shifts;

/// <summary>What follows from a booked shift and the news of it.</summary>
internal static class BookedShifts
{
    /// <summary>Its event as it would read now. A delay moves all that was still to come by as much as its end.</summary>
    public static ShiftEvent Now(this BookedShift booked)
    {
        ShiftEvent shift = booked.Ordered;
        if (booked.Delay is not ShiftDelay delay)
        {
            return shift;
        }

        TimeSpan late = delay.EndsAt - shift.EndsAt;
        DateTimeOffset Moved(DateTimeOffset due) =>
            (
                late < TimeSpan.Zero ? Calendars.Times.Earlier(due, delay.EndsAt)
                : due < delay.IssuedAt ? due
                : due + late
            ).ToOffset(due.Offset);
        return shift with
        {
            StartsAt = Moved(shift.StartsAt),
            EndsAt = delay.EndsAt,
            Layover = shift.Layover is Layover rest ? new Layover(Moved(rest.StartsAt), Moved(rest.EndsAt)) : null,
            Stops =
            [
                .. shift.Stops.Select(stop =>
                    stop with
                    {
                        ArrivesAt = Moved(stop.ArrivesAt),
                        LeavesAt = Moved(stop.LeavesAt),
                    }
                ),
            ],
        };
    }

    public static IEnumerable<TimedStop> Drops(this ShiftEvent shift) =>
        shift.Stops.Where(stop => stop.Action == TimedStop.Deliver);

    /// <summary>
    /// What a trailer holds after a stop. A load fills it to the ordered level, whatever it arrived with.
    /// </summary>
    public static double After(this TimedStop stop, double onBoard) =>
        stop.Action == TimedStop.Load ? stop.OnBoard : onBoard - stop.Quantity;

    /// <summary>The same after a whole shift.</summary>
    public static double After(this ShiftEvent shift, double onBoard) =>
        shift.Stops.Aggregate(onBoard, (held, stop) => stop.After(held));
}
