namespace Optimizer.Shifts.Search;

/// <summary>Gives a laid-out draft its times: with as little waiting as it can, near the start that it wants.</summary>
/// <remarks>
/// A site may have many windows, so no single range of starts describes a stretch of stops. The timer sweeps forwards
/// from the wanted start. If that has waits, it tries the nearest start on each side that has fewer.
/// </remarks>
internal sealed class TourTimer(Schedule schedule)
{
    private const int Fails = int.MinValue;

    private readonly ShiftModel _model = schedule.Model;
    private readonly Destination[] _stops = new Destination[TourDraft.MostStops];

    /// <summary>The minutes of the leg to each stop and then home, with any layover.</summary>
    private readonly int[] _legs = new int[TourDraft.MostStops + 1];
    private int _count;

    /// <summary>Sets the draft's timing and arrivals within a stretch of time. False if it does not fit.</summary>
    public bool TryTime(TourDraft draft, int earliest, int latest)
    {
        DriverTerms driver = _model.Drivers[draft.Crew.Driver];
        (double distance, bool mayRest) = ReadLegs(draft);
        schedule.Effort += SearchEffort.Timing + (SearchEffort.TimedStop * _count);
        (int Start, int End, int Leg, double Score) best = (0, 0, 0, double.PositiveInfinity);
        int busy = draft.Driven + draft.Served;
        bool waits = true;
        if (draft.Driven <= driver.MaxDriving && Fit(draft, earliest, latest, busy, 0) is var (start, end, score))
        {
            (best, waits) = (
                (start, end, 0, score * driver.CostPerMinute),
                (end - start - busy) * driver.CostPerMinute > driver.LayoverCost
            );
        }

        for (int turn = 0; turn <= _count && waits && mayRest && driver.TakesLayovers; turn++)
        {
            int leg = 1 + ((Math.Max(0, draft.WantedLayoverLeg - 1) + turn) % (_count + 1));
            if (!AllowsLayoverOn(leg, draft.Driven, driver.MaxDriving))
            {
                continue;
            }

            _legs[leg - 1] += driver.Layover;
            if (Fit(draft, earliest, latest, busy + driver.Layover, leg) is var (from, to, minutes))
            {
                double cost = (minutes * driver.CostPerMinute) + driver.LayoverCost;
                (best, waits) = (cost < best.Score ? (from, to, leg, cost) : best, minutes > 0);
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

    private (double Distance, bool MayRest) ReadLegs(TourDraft draft)
    {
        (int place, double distance, bool mayRest) = (Travel.Base, 0, false);
        _count = draft.Count;
        for (int stop = 0; stop < _count; stop++)
        {
            Destination next = _stops[stop] = _model.Destinations[draft.Stops[stop].Destination];
            Leg leg = _model.Leg(place, next.Place);
            (_legs[stop], place) = (leg.Minutes, next.Place);
            distance += leg.Distance;
            mayRest |= next.AllowsLayover;
        }

        Leg home = _model.Leg(place, Travel.Base);
        _legs[_count] = home.Minutes;
        return (distance + home.Distance, mayRest);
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

    /// <summary>The best start and end, and their minutes of waiting with a little for each that the start has moved.</summary>
    private (int Start, int End, double Score)? Fit(TourDraft draft, int earliest, int latest, int busy, int layoverLeg)
    {
        DriverTerms driver = _model.Drivers[draft.Crew.Driver];
        int rest = layoverLeg > 0 ? driver.Layover : 0;
        if (latest - earliest < busy || busy - rest > driver.MaxPaid)
        {
            return null;
        }

        int wanted = Math.Clamp(draft.WantedEnd - busy ?? draft.WantedStart, earliest, latest - busy);
        int later = EndFrom(wanted);
        if (later == wanted + busy)
        {
            return (wanted, later, 0);
        }

        (int Start, int End, double Score)? best = null;
        foreach (int end in (ReadOnlySpan<int>)[later, EndFrom(Math.Max(earliest, StartFor(wanted + busy)))])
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

        schedule.Effort += SearchEffort.WaitingStop * _count;
        return best;
    }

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

    // Such a wait would count as a layover.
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

    private void SetArrivals(TourDraft draft, int start)
    {
        int clock = start;
        for (int stop = 0; stop < _count; stop++)
        {
            clock =
                (draft.Stops[stop].Arrival = _stops[stop].ArrivalFrom(clock + _legs[stop]))
                + _stops[stop].ServiceMinutes;
        }
    }
}
