using Optimizer.Pins;
using static System.FormattableString;

namespace Optimizer.Road;

/// <summary>A pin's delivery, and the dummy customer that takes it.</summary>
/// <param name="Customer">The real customer's id.</param>
/// <param name="Period">The period, from 1.</param>
/// <param name="Asked">What the pin asks for.</param>
/// <param name="Quantity">As much of that as can be delivered, whatever else is planned.</param>
/// <param name="Obstacle">Why that is less; null if it is not.</param>
internal sealed record DummyCustomer(string Customer, int Period, double Asked, double Quantity, string? Obstacle);

/// <summary>Restates a scenario's pins as limits that every method knows.</summary>
/// <remarks>
/// A pinned customer is closed in that period, and counts the quantity as on the road. A dummy customer at the same
/// place needs just that quantity just then, and is closed at all other times. Plans of the two scenarios correspond at
/// the same cost, so bounds carry over.
/// </remarks>
internal sealed class PinnedDeliveries
{
    // The id of the dummy that takes each pinned delivery; null where the pin is for nothing.
    private readonly Dictionary<(string Customer, int Period), string?> _pinned = [];

    public PinnedDeliveries(RoadScenario scenario)
    {
        List<(int Node, Customer Customer)> added = [];
        List<OnTheRoad> due = [.. scenario.OnTheRoad];
        Dictionary<string, int> listed =
            scenario.Pins.Count == 0
                ? []
                : scenario.Customers.Index().ToDictionary(customer => customer.Item.Id, customer => customer.Index);
        foreach ((DeliveryPin pin, int period) in PinsByPeriod(scenario))
        {
            if (!_pinned.TryAdd((pin.Customer, period), null) || pin.Quantity == 0)
            {
                continue;
            }

            Customer real = scenario.Customers[listed[pin.Customer]];
            DummyCustomer dummy = Fit(scenario, real, period, pin.Quantity, due);

            // Longer than any id that a file may hold, so it is no one else's.
            string id = Invariant($"{real.Id} {period}").PadRight(Optimizer.Files.InputLimits.IdLength + 1);
            _pinned[(pin.Customer, period)] = id;
            Dummies[id] = dummy;
            added.Add((listed[real.Id] + 1, TankOf(dummy, id, real.Location, scenario.Periods)));
            if (dummy.Quantity > 0)
            {
                due.Add(new OnTheRoad(real.Id, period, dummy.Quantity));
            }
        }

        Scenario = added.Count == 0 ? scenario : WithDummies(scenario, added, due);
    }

    /// <summary>The scenario with its dummy customers.</summary>
    public RoadScenario Scenario { get; }

    /// <summary>By their ids.</summary>
    public Dictionary<string, DummyCustomer> Dummies { get; } = [];

    /// <summary>Whether pins leave a customer, real or dummy, no stop in a period.</summary>
    public bool Closes(string customer, int period) =>
        _pinned.Count > 0
        && (
            Dummies.TryGetValue(customer, out DummyCustomer? dummy)
                ? dummy.Period != period || dummy.Quantity == 0
                : _pinned.ContainsKey((customer, period))
        );

    /// <summary>The id of whoever takes a real customer's delivery in a period.</summary>
    public string RecipientOf(string customer, int period) => _pinned.GetValueOrDefault((customer, period)) ?? customer;

    public string RealId(string customer) => Dummies.GetValueOrDefault(customer)?.Customer ?? customer;

    private static IEnumerable<(DeliveryPin Pin, int Period)> PinsByPeriod(RoadScenario scenario) =>
        from period in Enumerable.Range(1, scenario.Periods)
        from pin in scenario
            .Pins.OfType<DeliveryPin>()
            .Where(pin => period >= pin.Period && period <= pin.Last)
            .OrderBy(pin => pin.Customer, StringComparer.Ordinal)
        select (pin, period);

    private static Customer TankOf(DummyCustomer dummy, string id, Location? location, int periods) =>
        new()
        {
            Id = id,
            Location = location,
            Stock = 0,
            MaxStock = dummy.Quantity,
            HoldingCost = Series.Constant(0),
            Demand = Series.Of(Enumerable.Range(1, periods).Select(each => each == dummy.Period ? dummy.Quantity : 0)),
        };

    /// <summary>A dummy has the distances of its node, which is its real customer's row of the table.</summary>
    private static RoadScenario WithDummies(
        RoadScenario scenario,
        List<(int Node, Customer Customer)> added,
        List<OnTheRoad> due
    )
    {
        int[] nodes = [.. Enumerable.Range(0, scenario.Customers.Count + 1), .. added.Select(dummy => dummy.Node)];
        return scenario with
        {
            Customers = [.. scenario.Customers, .. added.Select(dummy => dummy.Customer)],
            OnTheRoad = due,
            Distances = scenario.Distances is { } table
                ? [.. nodes.Select(from => nodes.Select(to => table[from][to]).ToArray())]
                : null,
        };
    }

    /// <summary>Cuts what a pin asks for to what can be delivered, whatever else is planned.</summary>
    private static DummyCustomer Fit(
        RoadScenario scenario,
        Customer customer,
        int period,
        double asked,
        List<OnTheRoad> due
    )
    {
        OnTheRoad[] own = [.. due.Where(delivery => delivery.Customer == customer.Id)];
        (double most, string obstacle) = MostDeliverable(scenario, customer, period, own);
        double quantity = Math.Min(asked, most) < scenario.Vehicles.MinDrop ? 0 : Math.Min(asked, most);
        string why = most < asked ? obstacle : "it is below the least delivery";
        return new DummyCustomer(customer.Id, period, asked, quantity, quantity == asked ? null : why);
    }

    private static (double Most, string Obstacle) MostDeliverable(
        RoadScenario scenario,
        Customer customer,
        int period,
        OnTheRoad[] due
    )
    {
        if (!scenario.SplitDeliveries && due.Any(delivery => delivery.Arrives == period))
        {
            return (0, "its one delivery of this period is on the road already");
        }

        double RoomIn(int later) =>
            customer.MaxStock
            - customer.Stock
            - due.Where(delivery => delivery.Arrives <= later).Sum(delivery => delivery.Quantity)
            + Enumerable.Range(1, later - 1).Sum(drawn => customer.Demand[drawn]);
        double room = Enumerable.Range(period, scenario.Periods - period + 1).Min(RoomIn);
        double fleet = scenario.Vehicles.Count[period];
        double carried = scenario.Vehicles.Capacity * (scenario.SplitDeliveries ? fleet : Math.Min(fleet, 1));
        return room < carried
            ? (Math.Max(0, room), "its tank has no room for more")
            : (carried, "the vehicles cannot bring more in one period");
    }
}
