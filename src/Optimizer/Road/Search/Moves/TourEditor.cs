using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Optimizer.Road.Search.Moves;

/// <summary>What the moves share: lengths to price them, the rules to check, and the edits that make them.</summary>
internal sealed class TourEditor(RoadWorkingSolution working)
{
    private readonly RoadModel _model = working.Model;
    private readonly double[][] _distance = working.Model.Geography.From;
    private readonly int _depot = working.Model.Depot;

    /// <summary>Where a move writes the new stops of its first tour.</summary>
    public StopSequence First { get; } = new();

    /// <summary>The same for its second.</summary>
    public StopSequence Second { get; } = new();

    /// <summary>From one tour's stop to another's. A position before or after a tour's stops is the depot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(SearchTour from, int fromPosition, SearchTour to, int toPosition) =>
        _distance[PlaceAt(from, fromPosition)][PlaceAt(to, toPosition)];

    /// <summary>The length of the leg that ends at a position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Leg(SearchTour tour, int position) => Distance(tour, position - 1, tour, position);

    /// <summary>
    /// Whether two tours can swap some stops: each must still hold a least drop for every stop, and visit no customer
    /// twice.
    /// </summary>
    public bool CanExchange(SearchTour one, Range leavingOne, SearchTour other, Range leavingOther)
    {
        Span<int> toOther = one.StopsInUse[leavingOne];
        Span<int> toOne = other.StopsInUse[leavingOther];
        working.Effort += SearchEffort.TransferStop * (toOther.Length + toOne.Length);
        int gained = toOne.Length - toOther.Length;
        if (Math.Max(one.Count + gained, other.Count - gained) * _model.MinDrop > _model.Capacity)
        {
            return false;
        }

        // Without splits no customer is on two tours of one period.
        return !_model.Split || !(VisitsAny(other, toOther) || VisitsAny(one, toOne));
    }

    /// <summary>
    /// Swaps some stops between two tours, which then drive <see cref="First"/> and <see cref="Second"/>.
    /// </summary>
    public void Exchange(SearchTour one, Range leavingOne, SearchTour other, Range leavingOther)
    {
        foreach (int customer in one.StopsInUse[leavingOne])
        {
            working.Transfer(customer, one, other);
        }

        foreach (int customer in other.StopsInUse[leavingOther])
        {
            working.Transfer(customer, other, one);
        }

        Reorder(one, First);
        Reorder(other, Second);
    }

    public void Reorder(SearchTour tour, StopSequence stops) => working.SetStops(tour, stops.Items);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceAt(SearchTour tour, int position) =>
        (uint)position < (uint)tour.Count ? tour.Stops[position] : _depot;

    private bool VisitsAny(SearchTour tour, Span<int> customers)
    {
        foreach (int customer in customers)
        {
            if (working.Current.Customers[customer].IndexOf(tour.Id) >= 0)
            {
                return true;
            }
        }

        return false;
    }
}

/// <summary>A reusable buffer in which a tour's new stops are put together from stretches of old ones.</summary>
internal sealed class StopSequence
{
    private readonly List<int> _stops = [];

    public ReadOnlySpan<int> Items => CollectionsMarshal.AsSpan(_stops);

    public StopSequence Clear()
    {
        _stops.Clear();
        return this;
    }

    public StopSequence Add(ReadOnlySpan<int> stretch, bool reversed = false)
    {
        _stops.AddRange(stretch);
        if (reversed)
        {
            _stops.Reverse(_stops.Count - stretch.Length, stretch.Length);
        }

        return this;
    }

    public void Remove(int start, int count) => _stops.RemoveRange(start, count);
}
