using System.Runtime.CompilerServices;

namespace Optimizer.Shifts.Search;

/// <summary>The shifts that the search works on, with their times and quantities.</summary>
/// <remarks>
/// It always keeps the rules of drivers, opening hours and tanks' tops. Two things may give way at a price: a tank may be
/// served too late, and a trip may give out more than its trailer holds.
/// Number 0 of each list stands for none. The tours after it head each driver's and each trailer's shifts, and the
/// visits after it are the trailers' opening loads.
/// </remarks>
internal sealed class Schedule
{
    public const int None = 0;

    private Totals _totals;

    public Schedule(ShiftModel model)
    {
        Model = model;
        FirstTour = 1 + model.Drivers.Length + model.Trailers.Length;
        FirstVisit = 1 + model.Trailers.Length;
    }

    public ShiftModel Model { get; }

    public UndoableList<Visit> Visits { get; } = new();

    public UndoableList<Tour> Tours { get; } = new();

    /// <summary>By destination.</summary>
    public UndoableList<Service> Services { get; } = new();

    public ref Totals Totals => ref _totals;

    /// <summary>The lowest number that a real shift can have.</summary>
    public int FirstTour { get; }

    /// <summary>The lowest number that a real stop can have.</summary>
    public int FirstVisit { get; }

    /// <summary>The work done on it, in <see cref="SearchEffort"/>'s units. It is the same on every machine.</summary>
    public long Effort { get; set; }

    /// <summary>All that gives way.</summary>
    public long Lacking => _totals.Shortage + _totals.Overload;

    public static int HeadOfDriver(int driver) => 1 + driver;

    public int HeadOfTrailer(int trailer) => 1 + Model.Drivers.Length + trailer;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLoad(int visit) => Visits[visit].Trip == visit;

    /// <summary>What a visit's trip leaves over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SpareOf(int visit) => Visits[Visits[visit].Trip].Quantity;

    /// <summary>The load with which a trailer comes home from a shift, or from the head of its list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TripAfter(int tour) => Visits[Tours[tour].Last].Trip;

    public int StopsOf(int tour) => Visits[Tours[tour].Last].Position;

    /// <summary>Sets what a trip leaves over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetSpare(int trip, int spare)
    {
        ref Visit load = ref Visits.Edit(trip);
        _totals.Overload += Math.Min(0, load.Quantity) - Math.Min(0, spare);
        load.Quantity = spare;
    }

    /// <summary>The most that a trip could leave over, if each of its tanks had all it can from other trips.</summary>
    public int MostSpareOf(int trip)
    {
        Visit[] visits = Visits.Items;
        int spare = visits[trip].Quantity;
        for (int drop = visits[trip].NextOfTrip; drop != None; drop = visits[drop].NextOfTrip)
        {
            ref Visit visit = ref visits[drop];
            spare += visit.Quantity - Math.Max(visit.MinDrop, visit.Least - visits[visit.Earlier].Most);
        }

        return spare;
    }

    /// <summary>The real shifts, in no particular order.</summary>
    public IEnumerable<int> AllTours() =>
        Enumerable.Range(FirstTour, Tours.Extent - FirstTour).Where(tour => Tours[tour].First != None);

    /// <summary>A shift's stops, in order.</summary>
    public IEnumerable<Visit> StopsIn(int tour)
    {
        for (int visit = Tours[tour].First; visit != None; visit = Visits[visit].Next)
        {
            yield return Visits[visit];
        }
    }

    /// <summary>Has no shifts. Every destination's service is still to be priced.</summary>
    public void Clear()
    {
        Visits.Clear();
        Tours.Clear();
        Services.Clear();
        _totals = default;
        Fill(Visits, FirstVisit);
        Fill(Tours, FirstTour);
        Fill(Services, Model.Destinations.Length);
        for (int trailer = 0; trailer < Model.Trailers.Length; trailer++)
        {
            int load = 1 + trailer;
            Visits.Edit(load) = new Visit { Trip = load, Quantity = Model.Trailers[trailer].Load };
            Tours.Edit(HeadOfTrailer(trailer)).Last = load;
        }

        Commit();
    }

    public ScheduleMark Mark() => new(Visits.Mark(), Tours.Mark(), Services.Mark(), _totals);

    public void Undo(in ScheduleMark mark)
    {
        Visits.Undo(mark.Visits);
        Tours.Undo(mark.Tours);
        Services.Undo(mark.Services);
        _totals = mark.Totals;
    }

    public void Commit()
    {
        Visits.Commit();
        Tours.Commit();
        Services.Commit();
    }

    public void CopyFrom(Schedule other)
    {
        Visits.CopyFrom(other.Visits);
        Tours.CopyFrom(other.Tours);
        Services.CopyFrom(other.Services);
        _totals = other._totals;
    }

    private static void Fill<T>(UndoableList<T> list, int count)
        where T : struct
    {
        list.Reserve(count);
        while (list.Extent < count)
        {
            list.Add();
        }
    }
}

/// <summary>A point to which a <see cref="Schedule"/> can go back.</summary>
internal readonly record struct ScheduleMark(UndoMark Visits, UndoMark Tours, UndoMark Services, Totals Totals);
