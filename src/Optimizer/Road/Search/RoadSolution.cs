namespace Optimizer.Road.Search;

/// <summary>
/// One state of the search: the tours, what each customer gets from them, and the flow's shadow prices.
/// </summary>
internal sealed class RoadSolution(RoadModel model)
{
    /// <summary>By id. Those with no stop are unused.</summary>
    public List<SearchTour> Tours { get; } = [];

    public CustomerDeliveries[] Customers { get; } =
    [.. Enumerable.Range(0, model.Customers).Select(_ => new CustomerDeliveries(model.Periods))];

    public DepotPeriod[] Depot { get; } = new DepotPeriod[model.Periods];

    /// <summary>The objective, less the model's constant.</summary>
    public double Cost { get; set; }

    /// <summary>Σ max(0, MinDelivered − delivered) over customers and periods, in steps.</summary>
    public double Shortage { get; set; }

    /// <summary>
    /// Σ cost · (free share of the capacity)² over tours. It is largest where the slack is gathered on a few dear
    /// tours, so rewarding it helps to empty them.
    /// </summary>
    public double SlackBonus { get; set; }

    public RoadScore Score => new(Shortage, Cost);

    /// <summary>Makes this equal to another solution, from which it differs only in the given parts.</summary>
    public void CopyFrom(RoadSolution other, ChangedParts changes)
    {
        while (Tours.Count < other.Tours.Count)
        {
            Tours.Add(new SearchTour(Tours.Count));
        }

        foreach (int tour in changes.Tours.Items)
        {
            Tours[tour].CopyFrom(other.Tours[tour]);
        }

        foreach (int customer in changes.Customers.Items)
        {
            Customers[customer].CopyFrom(other.Customers[customer]);
        }

        other.Depot.AsSpan().CopyTo(Depot);
        (Cost, Shortage, SlackBonus) = (other.Cost, other.Shortage, other.SlackBonus);
    }

    public ModelTour[] ToModelTours() => [.. Tours.Where(tour => tour.Count > 0).Select(ToModelTour)];

    public ModelTour ToModelTour(SearchTour tour)
    {
        (int, double) StopAt(int customer) => (customer, Customers[customer].VisitOn(tour.Id).Quantity);
        return new ModelTour(tour.Period, [.. tour.Stops.Take(tour.Count).Select(StopAt)]);
    }
}

/// <summary>The totals of one period at the depot.</summary>
internal struct DepotPeriod
{
    public int TourCount;

    /// <summary>The sum of its tours' <see cref="SearchTour.Load"/>.</summary>
    public double Load;

    /// <summary>The sum of its tours' <see cref="SearchTour.Flow"/>.</summary>
    public double Flow;

    /// <summary>What the flow lets leave a limited depot up to this period's end.</summary>
    public double CumulativeFlow;

    /// <summary>What one more step of stock would save.</summary>
    public double ShadowPrice;
}
