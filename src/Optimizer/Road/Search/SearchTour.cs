namespace Optimizer.Road.Search;

/// <summary>
/// A tour as the search edits it. It has each customer at most once; the quantities are in their accounts.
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

    /// <summary>The distance driven to reach each stop from the one before.</summary>
    public double[] Legs => _legs;

    public double Load { get; set; }

    /// <summary>
    /// The room that the flow has granted it, at most the capacity. It equals the load once the flow is balanced.
    /// </summary>
    public double Booked { get; set; }

    /// <summary>What it costs to move one step of load off this route.</summary>
    public double Price { get; set; }

    /// <summary>Its cost without the load's.</summary>
    public double Cost { get; set; }

    public int PositionOf(int customer) => _stops.AsSpan(0, Count).IndexOf(customer);

    public void Insert(int position, int customer, Geography map)
    {
        Reserve(Count + 1);
        _stops.AsSpan(position, Count - position).CopyTo(_stops.AsSpan(position + 1));
        _legs.AsSpan(position, Count - position).CopyTo(_legs.AsSpan(position + 1));
        _stops[position] = customer;
        Count++;
        Measure(position, map);
        Measure(position + 1, map);
    }

    public void RemoveAt(int position, Geography map)
    {
        Count--;
        _stops.AsSpan(position + 1, Count - position).CopyTo(_stops.AsSpan(position));
        _legs.AsSpan(position + 1, Count - position).CopyTo(_legs.AsSpan(position));
        Measure(position, map);
    }

    public void Replace(ReadOnlySpan<int> stops, Geography map)
    {
        Reserve(stops.Length);
        stops.CopyTo(_stops);
        Count = stops.Length;
        for (int position = 0; position < Count; position++)
        {
            Measure(position, map);
        }
    }

    public void CopyFrom(SearchTour other)
    {
        Reserve(other.Count);
        other._stops.AsSpan(0, other.Count).CopyTo(_stops);
        other._legs.AsSpan(0, other.Count).CopyTo(_legs);
        (Period, Count, Load, Booked, Price, Cost) = (
            other.Period,
            other.Count,
            other.Load,
            other.Booked,
            other.Price,
            other.Cost
        );
    }

    private void Measure(int position, Geography map)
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
