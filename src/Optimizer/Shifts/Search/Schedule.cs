using System.Runtime.CompilerServices;

namespace Optimizer.Shifts.Search;

/// <summary>The shifts that the search works on, with their times and quantities.</summary>
/// <remarks>
/// <para>
/// It always keeps the rules of drivers, opening hours and tanks' tops. Two things may give way at a price: a tank may
/// be served too late, which is a shortage, and a trip may deliver more than its trailer holds, which is an overload.
/// </para>
/// <para>
/// A visit is a stop: a load at a source, or a drop. A trip is a load with the drops that draw on it, and has the
/// number of that load's visit.
/// </para>
/// <para>
/// Entry 0 of the visits and of the shifts stands for none. The next shifts are dummies that head each driver's and
/// each trailer's list, and the next visits are the trailers' opening loads.
/// </para>
/// </remarks>
internal sealed class Schedule
{
    public const int None = 0;

    private Totals _totals;

    public Schedule(ShiftModel model)
    {
        Model = model;
        FirstShift = 1 + model.Drivers.Length + model.Trailers.Length;
        FirstVisit = 1 + model.Trailers.Length;
    }

    public ShiftModel Model { get; }

    public UndoableList<Visit> Visits { get; } = new();

    public UndoableList<ShiftEntry> Shifts { get; } = new();

    /// <summary>By destination.</summary>
    public UndoableList<Service> Services { get; } = new();

    public ref Totals Totals => ref _totals;

    /// <summary>The lowest number that a real shift can have.</summary>
    public int FirstShift { get; }

    /// <summary>The lowest number that a real stop can have.</summary>
    public int FirstVisit { get; }

    /// <summary>The work done on it, in <see cref="ShiftEffort"/>'s units. It is the same on every machine.</summary>
    public long Effort { get; set; }

    /// <summary>Shortage plus overload, in units.</summary>
    public long TotalViolation => _totals.Shortage + _totals.Overload;

    public static int HeadOfDriver(int driver) => 1 + driver;

    public int HeadOfTrailer(int trailer) => 1 + Model.Drivers.Length + trailer;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLoad(int visit) => Visits[visit].Trip == visit;

    /// <summary>The load that a visit's trip has to spare; negative in an overload.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SpareOf(int visit) => Visits[Visits[visit].Trip].Quantity;

    /// <summary>The trip on which a trailer ends a shift. For the head of its list, that is its opening load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int TripAfter(int shift) => Visits[Shifts[shift].Last].Trip;

    public int StopsOf(int shift) => Visits[Shifts[shift].Last].Position;

    /// <summary>Sets a trip's spare load, and keeps the total overload up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetSpare(int trip, int spare)
    {
        ref Visit load = ref Visits.Edit(trip);
        _totals.Overload += Math.Min(0, load.Quantity) - Math.Min(0, spare);
        load.Quantity = spare;
    }

    /// <summary>
    /// The most that a trip could spare, if each of its tanks got all that it can from earlier drops.
    /// </summary>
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
    public IEnumerable<int> AllShifts() =>
        Enumerable.Range(FirstShift, Shifts.Extent - FirstShift).Where(shift => Shifts[shift].First != None);

    /// <summary>A shift's stops, in order.</summary>
    public IEnumerable<Visit> StopsIn(int shift)
    {
        for (int visit = Shifts[shift].First; visit != None; visit = Visits[visit].Next)
        {
            yield return Visits[visit];
        }
    }

    /// <summary>Removes all shifts. The caller must then price each destination's shortage.</summary>
    public void Clear()
    {
        Visits.Clear();
        Shifts.Clear();
        Services.Clear();
        _totals = default;
        Fill(Visits, FirstVisit);
        Fill(Shifts, FirstShift);
        Fill(Services, Model.Destinations.Length);
        for (int trailer = 0; trailer < Model.Trailers.Length; trailer++)
        {
            int load = 1 + trailer;
            Visits.Edit(load) = new Visit { Trip = load, Quantity = Model.Trailers[trailer].Load };
            Shifts.Edit(HeadOfTrailer(trailer)).Last = load;
        }

        Commit();
    }

    public ScheduleMark Mark() => new(Visits.Mark(), Shifts.Mark(), Services.Mark(), _totals);

    public void Undo(in ScheduleMark mark)
    {
        Visits.Undo(mark.Visits);
        Shifts.Undo(mark.Shifts);
        Services.Undo(mark.Services);
        _totals = mark.Totals;
    }

    public void Commit()
    {
        Visits.Commit();
        Shifts.Commit();
        Services.Commit();
    }

    public void CopyFrom(Schedule other)
    {
        Visits.CopyFrom(other.Visits);
        Shifts.CopyFrom(other.Shifts);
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
internal readonly record struct ScheduleMark(UndoMark Visits, UndoMark Shifts, UndoMark Services, Totals Totals);
