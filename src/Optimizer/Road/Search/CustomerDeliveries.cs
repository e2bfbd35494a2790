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

    /// <summary>
    /// The cost of carrying and holding its deliveries, of missed targets and of churn, as last evaluated.
    /// </summary>
    public double Cost { get; private set; }

    /// <summary>Σ max(0, MinDelivered − delivered) over the periods, as last evaluated.</summary>
    public double Shortage { get; private set; }

    /// <summary>The index of a tour's visit, or −1.</summary>
    public int IndexOf(int tourId)
    {
        Span<TourVisit> visits = Visits;
        for (int index = 0; index < visits.Length; index++)
        {
            if (visits[index].TourId == tourId)
            {
                return index;
            }
        }

        return -1;
    }

    public ref TourVisit VisitOn(int tourId) => ref _visits[IndexOf(tourId)];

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

    public void Evaluate(RoadModel model, int customer)
    {
        (double cost, double shortage) = (0, 0);
        foreach (ref TourVisit visit in Visits)
        {
            cost += visit.Quantity * visit.UnitCost;
        }

        int cell = customer * model.Periods;
        foreach (double delivered in Delivered)
        {
            double min = model.MinDelivered[cell];
            double target = model.TargetDelivered[cell];
            shortage += delivered < min ? min - delivered : 0;
            cost += delivered < target ? model.BelowTargetCost[cell] * (target - delivered) : 0;
            cell++;
        }

        Cost = model.VisitCost is null ? cost : cost + ChurnCost(model.VisitCost.AsSpan(customer * model.Periods));
        Shortage = shortage;
    }

    private double ChurnCost(ReadOnlySpan<double> visitCost)
    {
        double cost = 0;
        for (int period = 0; period < Delivered.Length; period++)
        {
            bool visited = Delivered[period] > (period == 0 ? 0 : Delivered[period - 1]);
            cost += RoadSteering.ChurnOf(visitCost[period], visited);
        }

        return cost;
    }
}

/// <summary>One tour's stop at a customer.</summary>
internal struct TourVisit
{
    public int TourId;

    public int Period;

    public double Quantity;

    /// <summary>The cost of carrying one step there and holding it.</summary>
    public double UnitCost;
}
