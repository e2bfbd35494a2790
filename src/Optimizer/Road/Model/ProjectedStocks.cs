namespace Optimizer.Road;

/// <summary>
/// What each customer's stock would be with no delivery but those on the road, at [customer × periods + period].
/// </summary>
internal sealed class ProjectedStocks
{
    public ProjectedStocks(PinnedDeliveries pins, Customer[] customers)
    {
        RoadScenario scenario = pins.Scenario;
        int periods = scenario.Periods;
        ILookup<string, OnTheRoad> due = scenario
            .OnTheRoad.Where(delivery => delivery.Arrives <= periods)
            .ToLookup(delivery => delivery.Customer);
        BeforeDemand = new double[customers.Length * periods];
        Closing = new double[BeforeDemand.Length];
        DeliveryDue = new bool[BeforeDemand.Length];
        ClosedByPin = new bool[BeforeDemand.Length];
        foreach ((int index, Customer customer) in customers.Index())
        {
            foreach (OnTheRoad delivery in due[customer.Id])
            {
                BeforeDemand[(index * periods) + delivery.Arrives - 1] += delivery.Quantity;
                DeliveryDue[(index * periods) + delivery.Arrives - 1] = true;
            }

            double stock = customer.Stock;
            for (int period = 1, cell = index * periods; period <= periods; period++, cell++)
            {
                ClosedByPin[cell] = pins.Closes(customer.Id, period);
                BeforeDemand[cell] += stock;
                Closing[cell] = BeforeDemand[cell] - customer.Demand[period];
                stock = Closing[cell];
            }
        }

        if (scenario.Depot.Stock is double atDepot)
        {
            AtDepot = [.. Enumerable.Range(1, periods).Select(period => atDepot += scenario.Depot.Production[period])];
        }
    }

    /// <summary>After the period's deliveries, which is when the tank's top holds.</summary>
    public double[] BeforeDemand { get; }

    /// <summary>After its demand, which is when the floor holds.</summary>
    public double[] Closing { get; }

    /// <summary>Whether a delivery on the road arrives then.</summary>
    public bool[] DeliveryDue { get; }

    /// <summary>Whether a pin leaves no delivery to decide then.</summary>
    public bool[] ClosedByPin { get; }

    /// <summary>The depot's closing stock by period if nothing leaves it; null where it is unlimited.</summary>
    public double[]? AtDepot { get; }
}
