using System.Runtime.CompilerServices;

namespace Optimizer.Road.Search;

/// <summary>
/// A tour as the search edits it. It has each customer at most once; the quantities are in
/// <see cref="CustomerDeliveries"/>.
/// </summary>
internal sealed class SearchTour(int id)
{
    private int[] _stops = new int[4];
    private double[] _legs = new double[4];

    public int Id { get; } = id;

    public int Period { get; set; }

    public int Count { get; private set; }

    /// <summary>The customers in driving order; only the first <see cref="Count"/> are in use.</summary>
    public int[] Stops => _stops;

    public Span<int> StopsInUse => _stops.AsSpan(0, Count);

    /// <summary>The distance driven to reach each stop from the one before.</summary>
    public double[] Legs => _legs;

    public double Load { get; set; }

    /// <summary>
    /// The flow on its arc to the depot in <see cref="QuantityFlow"/>, at most the capacity. It equals the load once
    /// the flow is balanced.
    /// </summary>
    public double Flow { get; set; }

    /// <summary>The flow's price of one step of load on this tour.</summary>
    public double ShadowPrice { get; set; }

    /// <summary>Its fixed, distance and return costs, as last evaluated. Its load is charged to the visits.</summary>
    public double Cost { get; private set; }

    public int PositionOf(int customer) => StopsInUse.IndexOf(customer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(RoadModel model)
    {
        double length = 0;
        foreach (double leg in _legs.AsSpan(0, Count))
        {
            length += leg;
        }

        Cost =
            Count == 0
                ? 0
                : model.TourCost[Period] + (model.DistanceRate * length) + model.ReturnCost[_stops[Count - 1]];
    }

    public void Insert(int position, int customer, Geography map)
    {
        Reserve(Count + 1);
        _stops.AsSpan(position, Count - position).CopyTo(_stops.AsSpan(position + 1));
        _legs.AsSpan(position, Count - position).CopyTo(_legs.AsSpan(position + 1));
        _stops[position] = customer;
        Count++;
        MeasureLeg(position, map);
        MeasureLeg(position + 1, map);
    }

    public void RemoveAt(int position, Geography map)
    {
        Count--;
        _stops.AsSpan(position + 1, Count - position).CopyTo(_stops.AsSpan(position));
        _legs.AsSpan(position + 1, Count - position).CopyTo(_legs.AsSpan(position));
        MeasureLeg(position, map);
    }

    public void Replace(ReadOnlySpan<int> stops, Geography map)
    {
        Reserve(stops.Length);
        stops.CopyTo(_stops);
        Count = stops.Length;
        for (int position = 0; position < Count; position++)
        {
            MeasureLeg(position, map);
        }
    }

    public void CopyFrom(SearchTour other)
    {
        Reserve(other.Count);
        other._stops.AsSpan(0, other.Count).CopyTo(_stops);
        other._legs.AsSpan(0, other.Count).CopyTo(_legs);
        (Period, Count, Cost) = (other.Period, other.Count, other.Cost);
        (Load, Flow, ShadowPrice) = (other.Load, other.Flow, other.ShadowPrice);
    }

    private void MeasureLeg(int position, Geography map)
    {
        if (position < Count)
        {
            _legs[position] = map.From[position == 0 ? map.Depot : _stops[position - 1]][_stops[position]];
        }
    }

    private void Reserve(int stops)
    {
        if (stops > _stops.Length)
        {
            Array.Resize(ref _stops, 2 * stops);
            Array.Resize(ref _legs, 2 * stops);
        }
    }
}
