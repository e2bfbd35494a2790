using System.Runtime.CompilerServices;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>A shift as a move proposes it: stretches of existing shifts and new stops, joined end to end.</summary>
/// <remarks>
/// Each join adds the stretch's distance, driving and service in constant time, from the sums that its two ends keep.
/// That gives the least that the shift can cost. Only a draft that passes on that price is laid out stop by stop and
/// timed.
/// </remarks>
internal sealed class ShiftDraft(Schedule schedule)
{
    public const int MostStops = 200;

    private readonly ShiftModel _model = schedule.Model;

    /// <summary>Each is a first and a last visit, or else none and the destination of a new stop.</summary>
    private readonly (int From, int To)[] _stretches = new (int, int)[MostStops];
    private int _stretchCount;
    private int _place;

    /// <summary>The shift that it replaces, or none.</summary>
    public int Replaces { get; private set; }

    public Crew Crew { get; set; }

    /// <summary>It starts as near to this minute as it can.</summary>
    public int WantedStart { get; set; }

    /// <summary>Where it is set, the shift ends as near to this minute as it can instead.</summary>
    public int? WantedEnd { get; set; }

    /// <summary>Of the legs that are equally good for a layover, the first from this one on is taken.</summary>
    public int WantedLayoverLeg { get; set; }

    public int Count { get; private set; }

    public double Distance { get; private set; }

    public int DrivingMinutes { get; private set; }

    public int ServiceMinutes { get; private set; }

    /// <summary>Its stops, once it is laid out.</summary>
    public DraftStop[] Stops { get; } = new DraftStop[MostStops];

    /// <summary>Its times and cost, once it is timed.</summary>
    public Timing Timing { get; set; }

    /// <summary>The number that it has in the schedule, once it is placed.</summary>
    public int Shift { get; set; }

    /// <summary>The shortest that it can last.</summary>
    public int LeastMinutes =>
        DrivingMinutes
        + ServiceMinutes
        + (DrivingMinutes > _model.Drivers[Crew.Driver].MaxDriving ? _model.Drivers[Crew.Driver].Layover : 0);

    public ShiftDraft Begin(int replaces, Crew crew, int wantedStart)
    {
        (Replaces, Shift, Crew, WantedStart, WantedEnd) = (replaces, None, crew, wantedStart, null);
        (_stretchCount, _place, Count, Distance, DrivingMinutes, ServiceMinutes) = (0, Travel.Base, 0, 0, 0, 0);
        WantedLayoverLeg = schedule.Shifts[replaces].LayoverLeg;
        return this;
    }

    /// <summary>Joins the stops of a shift from one to another, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShiftDraft Join(int from, int to)
    {
        ref readonly Visit first = ref schedule.Visits[from];
        ref readonly Visit last = ref schedule.Visits[to];
        DriveTo(first.Place, _model.Destinations[first.Destination].ServiceMinutes, (from, to));
        Count += last.Position - first.Position;
        Distance += last.Distance - first.Distance;
        DrivingMinutes += last.DrivingMinutes - first.DrivingMinutes;
        ServiceMinutes += last.ServiceMinutes - first.ServiceMinutes;
        _place = last.Place;
        return this;
    }

    /// <summary>Joins the same stops, the last first if asked.</summary>
    public ShiftDraft Join(int from, int to, bool reversed)
    {
        for (; reversed && to != from; to = schedule.Visits[to].Previous)
        {
            Join(to, to);
        }

        return Join(from, to);
    }

    /// <summary>Joins a shift's stops up to and with a visit; nothing for none.</summary>
    public ShiftDraft UpTo(int visit) =>
        visit == None ? this : Join(schedule.Shifts[schedule.Visits[visit].Shift].First, visit);

    /// <summary>Joins a shift's stops from a visit on; nothing for none.</summary>
    public ShiftDraft From(int visit) =>
        visit == None ? this : Join(visit, schedule.Shifts[schedule.Visits[visit].Shift].Last);

    public ShiftDraft Before(int visit) => UpTo(schedule.Visits[visit].Previous);

    public ShiftDraft After(int visit) => From(schedule.Visits[visit].Next);

    /// <summary>Joins what follows a visit of a shift, which for none is the whole shift.</summary>
    public ShiftDraft After(int visit, int shift) => visit == None ? Whole(shift) : After(visit);

    public ShiftDraft Whole(int shift) => From(schedule.Shifts[shift].First);

    /// <summary>Joins a new stop.</summary>
    public ShiftDraft Add(int destination)
    {
        Destination added = _model.Destinations[destination];
        DriveTo(added.Place, added.ServiceMinutes, (None, destination));
        return this;
    }

    /// <summary>
    /// Joins a load at the source that is least out of the way to a place, if the trailer may use any.
    /// </summary>
    public ShiftDraft LoadBefore(int place) =>
        _model.SourceBetween(_place, place, Crew.Trailer) is int source ? Add(source) : this;

    /// <summary>Adds the way home, and returns the least that it can cost; infinity if it cannot be driven.</summary>
    public double Close()
    {
        if (Count == 0)
        {
            return 0;
        }

        TravelLeg home = _model.Leg(_place, Travel.Base);
        Distance += home.Distance;
        DrivingMinutes += home.Minutes;
        DriverTerms driver = _model.Drivers[Crew.Driver];
        bool rests = DrivingMinutes > driver.MaxDriving;
        return Count > MostStops || (rests && (!driver.TakesLayovers || DrivingMinutes > 2 * driver.MaxDriving))
            ? double.PositiveInfinity
            : (Distance * _model.Trailers[Crew.Trailer].CostPerDistance)
                + ((DrivingMinutes + ServiceMinutes) * driver.CostPerMinute)
                + (rests ? driver.LayoverCost : 0);
    }

    /// <summary>Fills <see cref="Stops"/>. False if one of them does not admit the trailer.</summary>
    public bool LayOut()
    {
        Visit[] visits = schedule.Visits.Items;
        int count = 0;
        foreach ((int from, int to) in _stretches.AsSpan(0, _stretchCount))
        {
            for (int visit = from; ; visit = visits[visit].Next)
            {
                int destination = from == None ? to : visits[visit].Destination;
                if (!_model.Destinations[destination].Admits[Crew.Trailer])
                {
                    return false;
                }

                Stops[count++] = new DraftStop { Visit = visit, Destination = destination };
                if (from == None || visit == to)
                {
                    break;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DriveTo(int place, int serviceMinutes, (int From, int To) stretch)
    {
        TravelLeg leg = _model.Leg(_place, place);
        Count++;
        Distance += leg.Distance;
        DrivingMinutes += leg.Minutes;
        ServiceMinutes += serviceMinutes;
        _place = place;

        // A draft with too many stops overwrites its last entry, and Close then refuses it.
        _stretches[Math.Min(_stretchCount++, MostStops - 1)] = stretch;
    }
}

/// <summary>One stop of a draft.</summary>
internal struct DraftStop
{
    /// <summary>The visit that it is in the schedule; none for a new one.</summary>
    public int Visit;
    public int Destination;
    public int Arrival;
}

/// <summary>When a shift starts and ends, the leg of its layover from 1 or else 0, and its cost.</summary>
internal readonly record struct Timing(int Start, int End, int LayoverLeg, double Cost);
