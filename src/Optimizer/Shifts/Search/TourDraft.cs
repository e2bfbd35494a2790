using System.Runtime.CompilerServices;
using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>A shift as a move proposes it: stretches of existing shifts and new stops, joined end to end.</summary>
/// <remarks>
/// Each join adds the stretch's distance, driving and service in constant time, from the sums that its two ends keep. That
/// gives the least that the shift can cost. Only a draft that passes on that price is laid out stop by stop and timed.
/// </remarks>
internal sealed class TourDraft(Schedule schedule)
{
    public const int MostStops = 200;

    private readonly ShiftModel _model = schedule.Model;

    /// <summary>Each is from one visit to another, or has none and then names a new stop's destination.</summary>
    private readonly (int From, int To)[] _stretches = new (int, int)[MostStops];
    private int _stretchCount;
    private int _place;

    /// <summary>The shift in whose place it comes, or none.</summary>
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

    public int Driven { get; private set; }

    public int Served { get; private set; }

    /// <summary>Its stops, once it is laid out.</summary>
    public DraftStop[] Stops { get; } = new DraftStop[MostStops];

    /// <summary>Its times and cost, once it is timed.</summary>
    public Timing Timing { get; set; }

    /// <summary>The number that it has in the schedule, once it is placed.</summary>
    public int Tour { get; set; }

    /// <summary>The shortest that it can last.</summary>
    public int LeastMinutes =>
        Driven + Served + (Driven > _model.Drivers[Crew.Driver].MaxDriving ? _model.Drivers[Crew.Driver].Layover : 0);

    public TourDraft Begin(int replaces, Crew crew, int wantedStart)
    {
        (Replaces, Tour, Crew, WantedStart, WantedEnd) = (replaces, None, crew, wantedStart, null);
        (_stretchCount, _place, Count, Distance, Driven, Served) = (0, Travel.Base, 0, 0, 0, 0);
        WantedLayoverLeg = schedule.Tours[replaces].LayoverLeg;
        return this;
    }

    /// <summary>Joins the stops of a shift from one to another, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TourDraft Join(int from, int to)
    {
        ref readonly Visit first = ref schedule.Visits[from];
        ref readonly Visit last = ref schedule.Visits[to];
        Reach(first.Place, _model.Destinations[first.Destination].ServiceMinutes, (from, to));
        Count += last.Position - first.Position;
        Distance += last.Distance - first.Distance;
        Driven += last.Driven - first.Driven;
        Served += last.Served - first.Served;
        _place = last.Place;
        return this;
    }

    /// <summary>Joins the same stops, the last first if asked.</summary>
    public TourDraft Join(int from, int to, bool reversed)
    {
        for (; reversed && to != from; to = schedule.Visits[to].Previous)
        {
            Join(to, to);
        }

        return Join(from, to);
    }

    /// <summary>Joins a shift's stops up to and with a visit; nothing for none.</summary>
    public TourDraft UpTo(int visit) =>
        visit == None ? this : Join(schedule.Tours[schedule.Visits[visit].Tour].First, visit);

    /// <summary>Joins a shift's stops from a visit on; nothing for none.</summary>
    public TourDraft From(int visit) =>
        visit == None ? this : Join(visit, schedule.Tours[schedule.Visits[visit].Tour].Last);

    public TourDraft Before(int visit) => UpTo(schedule.Visits[visit].Previous);

    public TourDraft After(int visit) => From(schedule.Visits[visit].Next);

    /// <summary>Joins what follows a visit of a shift, which for none is the whole shift.</summary>
    public TourDraft After(int visit, int tour) => visit == None ? Whole(tour) : After(visit);

    public TourDraft Whole(int tour) => From(schedule.Tours[tour].First);

    /// <summary>Joins a new stop.</summary>
    public TourDraft Add(int destination)
    {
        Destination added = _model.Destinations[destination];
        Reach(added.Place, added.ServiceMinutes, (None, destination));
        return this;
    }

    /// <summary>Joins a load at the best source on the way to a place, if the trailer may use any.</summary>
    public TourDraft LoadBefore(int place) =>
        _model.SourceBetween(_place, place, Crew.Trailer) is int source ? Add(source) : this;

    /// <summary>Adds the way home, and returns the least that it can cost; infinity if it cannot be driven.</summary>
    public double Close()
    {
        if (Count == 0)
        {
            return 0;
        }

        Leg home = _model.Leg(_place, Travel.Base);
        Distance += home.Distance;
        Driven += home.Minutes;
        DriverTerms driver = _model.Drivers[Crew.Driver];
        bool rests = Driven > driver.MaxDriving;
        return Count > MostStops || (rests && (!driver.TakesLayovers || Driven > 2 * driver.MaxDriving))
            ? double.PositiveInfinity
            : (Distance * _model.Trailers[Crew.Trailer].CostPerDistance)
                + ((Driven + Served) * driver.CostPerMinute)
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
    private void Reach(int place, int serviceMinutes, (int From, int To) stretch)
    {
        Leg leg = _model.Leg(_place, place);
        Count++;
        Distance += leg.Distance;
        Driven += leg.Minutes;
        Served += serviceMinutes;
        _place = place;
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
