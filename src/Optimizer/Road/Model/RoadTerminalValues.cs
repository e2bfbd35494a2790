namespace Optimizer.Road;

/// <summary>
/// What a tank that is low as a rolling horizon ends will cost afterwards: Price · max(0, Target − closing stock).
/// </summary>
/// <remarks>
/// The price is that of bringing the unit later, in a full vehicle and with its share of a detour. So spare capacity on
/// a vehicle is used and tanks do not drain, but no tour is driven early for its own sake.
/// </remarks>
internal sealed class RoadTerminalValues
{
    // A tank that is drawn slowly is not valued beyond this many horizons of demand.
    private const double MaxHorizonsOfDemand = 3;

    public RoadTerminalValues(PinnedDeliveries pins, Geography geography)
    {
        Target = new double[geography.Depot];
        Price = new double[geography.Depot];
        foreach ((int index, Customer customer) in geography.Customers.Index())
        {
            if (!pins.Dummies.ContainsKey(customer.Id))
            {
                Target[index] = TargetOf(pins.Scenario, customer);
                Price[index] = PriceOf(pins.Scenario, geography, index);
            }
        }
    }

    /// <summary>A closing stock, by customer.</summary>
    public double[] Target { get; }

    /// <summary>For each unit below the target, by customer.</summary>
    public double[] Price { get; }

    // The lesser of a full tank and the floor + max(a horizon's demand, a vehicle's load). A tank that may run a
    // backlog has the target 0.
    private static double TargetOf(RoadScenario scenario, Customer customer)
    {
        double demand = Enumerable.Range(1, scenario.Periods).Sum(period => customer.Demand[period]);
        double full = customer.MaxStock - customer.Demand[scenario.Periods];
        double ample = customer.MinStock + Math.Max(demand, scenario.Vehicles.Capacity);
        double target = customer.MinStock < 0 ? 0 : Math.Min(full, ample);
        return Math.Min(target, Math.Max(0, customer.MinStock) + (MaxHorizonsOfDemand * demand));
    }

    /// <summary>What it costs to bring a customer one unit later on.</summary>
    public static double PriceOf(RoadScenario scenario, Geography geography, int index)
    {
        Vehicles vehicles = scenario.Vehicles;
        Customer customer = geography.Customers[index];
        double roundTrip = geography.RoundTripCost(vehicles, index, scenario.Periods);
        double carrying = vehicles.CostPerLoadDistance * geography.EstimatedDistance(geography.Depot, index);
        double toNearest = geography.Neighbours[index].Take(1).Sum(other => geography.EstimatedDistance(index, other));

        // A tank that cannot take a whole load shares its tour, at the cost of a detour.
        double usable = customer.MaxStock - Math.Max(0, customer.MinStock);
        double detour = usable > 0 && usable < vehicles.Capacity ? vehicles.CostPerDistance * toNearest / usable : 0;
        return (roundTrip / vehicles.Capacity) + carrying + detour;
    }
}
