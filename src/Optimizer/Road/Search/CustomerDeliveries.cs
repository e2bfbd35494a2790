namespace Optimizer.Road.Search;

/// <summary>What one customer receives.</summary>
internal sealed class CustomerDeliveries(int periods)
{
    private TourVisit[] _visits = new TourVisit[4];

    public int Count { get; private set; }

    /// <summary>In no particular order.</summary>
    public Span<TourVisit> Visits => _visits.AsSpan(0, Count);

    /// <summary>Cumulative, by period.</summary>
    public double[] Delivered { get; } = new double[periods];

    /// <summary>The cost of carrying and holding its deliveries.</summary>
    public double Cost { get; set; }

    public double Shortage { get; set; }

    /// <summary>The place of a route's visit, or −1.</summary>
    public int IndexOf(int route)
    {
        Span<TourVisit> visits = Visits;
        for (int index = 0; index < visits.Length; index++)
        {
            if (visits[index].TourId == route)
            {
                return index;
            }
        }

        return -1;
    }

    public ref TourVisit On(int route) => ref _visits[IndexOf(route)];

    public void Add(TourVisit visit)
    {
        if (Count == _visits.Length)
        {
            Array.Resize(ref _visits, 2 * Count);
        }

        _visits[Count++] = visit;
    }

    public void RemoveAt(int index) => _visits[index] = _visits[--Count];

    public void CopyFrom(CustomerDeliveries other)
    {
        _visits = _visits.Length < other.Count ? new TourVisit[other._visits.Length] : _visits;
        other.Visits.CopyTo(_visits);
        other.Delivered.AsSpan().CopyTo(Delivered);
        (Count, Cost, Shortage) = (other.Count, other.Cost, other.Shortage);
    }
}

/// <summary>One route's stop at a customer.</summary>
internal struct TourVisit
{
    public int TourId;

    public int Period;

    public double Quantity;

    /// <summary>The cost of carrying one step there and holding it.</summary>
    public double Unit;
}
