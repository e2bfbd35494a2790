namespace Optimizer.Road;

/// <summary>
/// What a tank that is low as a rolling horizon ends will cost afterwards: a price for each unit below a target stock.
/// </summary>
/// <remarks>
/// The price is that of bringing the unit later, in a full vehicle and with its share of a detour. So spare room on a
/// vehicle is used and tanks do not drain, but no tour is driven early for its own sake.
/// </remarks>
internal sealed class RoadTerminalValues
{
    public RoadTerminalValues(PinnedDeliveries pins, Geography geography)
    {
        RoadScenario scenario = pins.Scenario;
        Vehicles vehicles = scenario.Vehicles;
        int last = scenario.Periods;
        Target = new double[geography.Depot];
        Price = new double[geography.Depot];
        foreach (
            (int index, Customer customer) in geography
                .Customers.Index()
                .Where(customer => !pins.Dummies.ContainsKey(customer.Item.Id))
        )
        {
            double demand = Enumerable.Range(1, last).Sum(period => customer.Demand[period]);
            Target[index] =
                customer.MinStock < 0
                    ? 0
                    : Math.Min(
                        customer.MaxStock - customer.Demand[last],
                        customer.MinStock + Math.Max(demand, vehicles.Capacity)
                    );
            Target[index] = Math.Min(Target[index], Math.Max(0, customer.MinStock) + (3 * demand));
            double outward = geography.To[index][geography.Depot],
                back = geography.From[index][geography.Depot];
            double tour =
                vehicles.TourCost[last]
                + (vehicles.CostPerDistance * (outward + back))
                + (vehicles.CostPerEmptyDistance * back);
            double detour =
                vehicles.CostPerDistance
                * geography.Neighbours[index].Take(1).Sum(other => geography.From[index][other]);
            double lot = customer.MaxStock - Math.Max(0, customer.MinStock);
            Price[index] =
                (tour / vehicles.Capacity)
                + (vehicles.CostPerLoadDistance * outward)
                + (lot > 0 && lot < vehicles.Capacity ? detour / lot : 0);
        }
    }

    public double[] Target { get; }

    public double[] Price { get; }
}
