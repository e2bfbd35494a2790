namespace Optimizer.Shifts.Search;

/// <summary>Gives a laid-out draft its times: with as little waiting as it can, near the start that it wants.</summary>
/// <remarks>
/// A site may have many windows, so no single range of starts describes a stretch of stops. The timer sweeps forwards
/// from the wanted start. If the shift then has to wait, it compares two starts: the latest that is home no later, and
/// the latest that is home by when the shift would have been without waiting.
/// </remarks>
internal sealed class ShiftTimer(Schedule schedule)
{
    /// <summary>In place of a minute, where some stop has no window left.</summary>
    private const int Fails = int.MinValue;

    private readonly ShiftModel _model = schedule.Model;
    private readonly Destination[] _stops = new Destination[ShiftDraft.MostStops];

    /// <summary>The minutes of the leg to each stop and then home, with any layover.</summary>
    private readonly int[] _legs = new int[ShiftDraft.MostStops + 1];
    private int _count;

    /// <summary>Sets the draft's timing and arrivals within a stretch of time. False if it does not fit.</summary>
    public bool TryTime(ShiftDraft draft, int earliest, int latest)
    {
        DriverTerms driver = _model.Drivers[draft.Crew.Driver];
        (double distance, bool allowsLayover) = ReadLegs(draft);
        schedule.Effort += ShiftEffort.Timing + (ShiftEffort.TimedStop * _count);
        (int Start, int End, int Leg, double Score) best = (0, 0, 0, double.PositiveInfinity);
        int busy = draft.DrivingMinutes + draft.ServiceMinutes;

        // A layover is tried only while it might be cheaper: no timing is known yet, or the last one has waits.
        bool layoverMayPay = true;
        if (
            draft.DrivingMinutes <= driver.MaxDriving
            && Fit(draft, earliest, latest, busy, 0) is var (start, end, score)
        )
        {
            (best, layoverMayPay) = (
                (start, end, 0, score * driver.CostPerMinute),
                (end - start - busy) * driver.CostPerMinute > driver.LayoverCost
            );
        }

        for (int turn = 0; turn <= _count && layoverMayPay && allowsLayover && driver.TakesLayovers; turn++)
        {
            int leg = 1 + ((Math.Max(0, draft.WantedLayoverLeg - 1) + turn) % (_count + 1));
            if (!AllowsLayoverOn(leg, draft.DrivingMinutes, driver.MaxDriving))
            {
                continue;
            }

            _legs[leg - 1] += driver.Layover;
            if (Fit(draft, earliest, latest, busy + driver.Layover, leg) is var (from, to, minutes))
            {
                double cost = (minutes * driver.CostPerMinute) + driver.LayoverCost;
                (best, layoverMayPay) = (cost < best.Score ? (from, to, leg, cost) : best, minutes > 0);
            }

            _legs[leg - 1] -= driver.Layover;
        }

        if (double.IsInfinity(best.Score))
        {
            return false;
        }

        int rest = best.Leg > 0 ? driver.Layover : 0;
        _legs[Math.Max(0, best.Leg - 1)] += rest;
        SetArrivals(draft, best.Start);
        draft.Timing = new Timing(
            best.Start,
            best.End,
            best.Leg,
            (distance * _model.Trailers[draft.Crew.Trailer].CostPerDistance)
                + ((best.End - best.Start - rest) * driver.CostPerMinute)
                + (best.Leg > 0 ? driver.LayoverCost : 0)
        );
        return true;
    }

    private (double Distance, bool AllowsLayover) ReadLegs(ShiftDraft draft)
    {
        (int place, double distance, bool allowsLayover) = (Travel.Base, 0, false);
        _count = draft.Count;
        for (int stop = 0; stop < _count; stop++)
        {
            Destination next = _stops[stop] = _model.Destinations[draft.Stops[stop].Destination];
            TravelLeg leg = _model.Leg(place, next.Place);
            (_legs[stop], place) = (leg.Minutes, next.Place);
            distance += leg.Distance;
            allowsLayover |= next.AllowsLayover;
        }

        TravelLeg home = _model.Leg(place, Travel.Base);
        _legs[_count] = home.Minutes;
        return (distance + home.Distance, allowsLayover);
    }

    // A layover comes as late on its leg as the limit allows. On the way home it is taken only if the limit forces it.
    private bool AllowsLayoverOn(int leg, int driven, int limit)
    {
        int before = 0;
        for (int earlier = 0; earlier < leg - 1; earlier++)
        {
            before += _legs[earlier];
        }

        return before <= limit
            && driven - Math.Min(limit, before + _legs[leg - 1]) <= limit
            && (leg <= _count || driven > limit);
    }

    /// <summary>
    /// The best start and end with the layover on a given leg, or 0 for none; null if the shift does not fit. The score
    /// is the minutes of waiting, plus a small charge for each minute that the start is from the wanted one.
    /// </summary>
    private (int Start, int End, double Score)? Fit(
        ShiftDraft draft,
        int earliest,
        int latest,
        int busy,
        int layoverLeg
    )
    {
        DriverTerms driver = _model.Drivers[draft.Crew.Driver];
        int rest = layoverLeg > 0 ? driver.Layover : 0;
        if (latest - earliest < busy || busy - rest > driver.MaxPaid)
        {
            return null;
        }

        int wanted = Math.Clamp(draft.WantedEnd - busy ?? draft.WantedStart, earliest, latest - busy);
        int endFromWanted = EndFrom(wanted);
        if (endFromWanted == wanted + busy)
        {
            return (wanted, endFromWanted, 0);
        }

        (int Start, int End, double Score)? best = null;
        foreach (int end in (ReadOnlySpan<int>)[endFromWanted, EndFrom(Math.Max(earliest, StartFor(wanted + busy)))])
        {
            int start = end == Fails || end > latest ? Fails : StartFor(end);
            double score = end - start - busy + (ShiftTuning.WaitPerMinuteMoved * Math.Abs((double)start - wanted));
            if (
                start != Fails
                && !(score >= best?.Score)
                && end - start - rest <= driver.MaxPaid
                && (end - start - busy < driver.Layover || !WaitsLong(start, layoverLeg, driver.Layover))
            )
            {
                best = (start, end, score);
            }
        }

        schedule.Effort += ShiftEffort.WaitingStop * _count;
        return best;
    }

    /// <summary>The soonest that the shift is home after a start, or <see cref="Fails"/>.</summary>
    private int EndFrom(int start)
    {
        int clock = start;
        for (int stop = 0; stop < _count; stop++)
        {
            int arrival = _stops[stop].ArrivalFrom(clock + _legs[stop]);
            if (arrival == Destination.Never)
            {
                return Fails;
            }

            clock = arrival + _stops[stop].ServiceMinutes;
        }

        return clock + _legs[_count];
    }

    /// <summary>The latest start from which the shift is home by a minute, or <see cref="Fails"/>.</summary>
    private int StartFor(int end)
    {
        int clock = end - _legs[_count];
        for (int stop = _count - 1; stop >= 0; stop--)
        {
            int arrival = _stops[stop].ArrivalUntil(clock - _stops[stop].ServiceMinutes);
            if (arrival == Destination.Never)
            {
                return Fails;
            }

            clock = arrival - _legs[stop];
        }

        return clock;
    }

    // Whether the shift waits as long as a layover on any other leg than its layover's. That would count as one.
    private bool WaitsLong(int start, int layoverLeg, int layover)
    {
        int clock = start;
        for (int stop = 0; stop < _count; stop++)
        {
            int arrival = _stops[stop].ArrivalFrom(clock + _legs[stop]);
            if (stop != layoverLeg - 1 && arrival - clock - _legs[stop] >= layover)
            {
                return true;
            }

            clock = arrival + _stops[stop].ServiceMinutes;
        }

        return false;
    }

    private void SetArrivals(ShiftDraft draft, int start)
    {
        int clock = start;
        for (int stop = 0; stop < _count; stop++)
        {
            int arrival = _stops[stop].ArrivalFrom(clock + _legs[stop]);
            draft.Stops[stop].Arrival = arrival;
            clock = arrival + _stops[stop].ServiceMinutes;
        }
    }
}
