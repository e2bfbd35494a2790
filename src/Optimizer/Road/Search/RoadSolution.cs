namespace Optimizer.Road.Search;

/// <summary>
/// One state of the search: the routes, what each customer gets from them, and the prices that prove those quantities
/// best.
/// </summary>
internal sealed class RoadSolution(RoadModel model)
{
    /// <summary>By id. Those with no stop are spare.</summary>
    public List<SearchTour> Routes { get; } = [];

    public CustomerDeliveries[] Accounts { get; } =
    [.. Enumerable.Range(0, model.Customers).Select(_ => new CustomerDeliveries(model.Periods))];

    public DepotPeriod[] Depot { get; } = new DepotPeriod[model.Periods];

    /// <summary>The objective, less the model's constant.</summary>
    public double Cost { get; set; }

    /// <summary>The sum over customers and periods of what is lacking.</summary>
    public double Shortage { get; set; }

    /// <summary>
    /// The sum over routes of cost × (free share of the capacity)². It is largest where free room is gathered on a few
    /// dear routes, which can then go.
    /// </summary>
    public double Emptiness { get; set; }

    /// <summary>
    /// Makes this equal to another state, from which it differs only in the given routes and accounts.
    /// </summary>
    public void Follow(RoadSolution other, ChangedParts changes)
    {
        while (Routes.Count < other.Routes.Count)
        {
            Routes.Add(new SearchTour(Routes.Count));
        }

        foreach (int route in changes.Routes.Items)
        {
            Routes[route].CopyFrom(other.Routes[route]);
        }

        foreach (int customer in changes.Customers.Items)
        {
            Accounts[customer].CopyFrom(other.Accounts[customer]);
        }

        other.Depot.AsSpan().CopyTo(Depot);
        (Cost, Shortage, Emptiness) = (other.Cost, other.Shortage, other.Emptiness);
    }

    public ModelTour[] ToTours() =>
        [
            .. Routes
                .Where(route => route.Count > 0)
                .Select(route => new ModelTour(
                    route.Period,
                    [
                        .. route
                            .Stops.Take(route.Count)
                            .Select(customer => (customer, Accounts[customer].On(route.Id).Quantity)),
                    ]
                )),
        ];
}

/// <summary>The totals of one period at the depot.</summary>
internal struct DepotPeriod
{
    public int Tours;

    public double Loaded;

    /// <summary>The sum of its routes' <see cref="SearchTour.Booked"/>.</summary>
    public double Booked;

    /// <summary>What the flow lets leave a limited depot up to this period's end.</summary>
    public double Drawn;

    /// <summary>What one more step of stock would save.</summary>
    public double Price;
}
