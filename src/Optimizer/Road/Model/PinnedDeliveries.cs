using Optimizer.Pins;
using static System.FormattableString;

namespace Optimizer.Road;

/// <summary>A pin's delivery, and the made-up customer that takes it.</summary>
/// <param name="Customer">The real customer's id.</param>
/// <param name="Period">The period, from 1.</param>
/// <param name="Asked">What the pin asks for.</param>
/// <param name="Quantity">As much of that as can be delivered, whatever else is planned.</param>
/// <param name="Obstacle">Why that is less; null if it is not.</param>
internal sealed record DummyCustomer(string Customer, int Period, double Asked, double Quantity, string? Obstacle);

/// <summary>Restates a scenario's pins as limits that every method knows.</summary>
/// <remarks>
/// A pinned customer is shut in that period, and counts the quantity as on the road. A stand-in at the same place needs
/// just that quantity just then, and is shut at all other times. Plans of the two scenarios correspond at the same
/// cost, so bounds carry over.
/// </remarks>
internal sealed class PinnedDeliveries
{
    private readonly Dictionary<(string Customer, int Period), string?> _pinned = [];

    public PinnedDeliveries(RoadScenario scenario)
    {
        List<(int Node, Customer Customer)> added = [];
        List<OnTheRoad> due = [.. scenario.OnTheRoad];
        Dictionary<string, int> listed =
            scenario.Pins.Count == 0
                ? []
                : scenario.Customers.Index().ToDictionary(customer => customer.Item.Id, customer => customer.Index);
        foreach (
            (DeliveryPin pin, int period) in scenario
                .Pins.OfType<DeliveryPin>()
                .SelectMany(pin =>
                    Enumerable
                        .Range(1, scenario.Periods)
                        .Where(period => period >= pin.Period && period <= pin.Last)
                        .Select(period => (pin, period))
                )
                .OrderBy(entry => entry.period)
                .ThenBy(entry => entry.pin.Customer, StringComparer.Ordinal)
        )
        {
            if (!_pinned.TryAdd((pin.Customer, period), null) || pin.Quantity == 0)
            {
                continue;
            }

            // Longer than any id that a file may hold, so it is no one else's.
            Customer real = scenario.Customers[listed[pin.Customer]];
            string id = Invariant($"{real.Id} {period}").PadRight(Optimizer.Files.InputLimits.IdLength + 1);
            DummyCustomer dummy = Dummies[_pinned[(pin.Customer, period)] = id] = Fit(
                scenario,
                real,
                period,
                pin.Quantity,
                due
            );
            due.AddRange(dummy.Quantity > 0 ? [new OnTheRoad(real.Id, period, dummy.Quantity)] : []);
            added.Add(
                (
                    listed[real.Id] + 1,
                    new Customer
                    {
                        Id = id,
                        Location = real.Location,
                        Stock = 0,
                        MaxStock = dummy.Quantity,
                        HoldingCost = Series.Constant(0),
                        Demand = Series.Of(
                            Enumerable.Range(1, scenario.Periods).Select(each => each == period ? dummy.Quantity : 0)
                        ),
                    }
                )
            );
        }

        int[] nodes = [.. Enumerable.Range(0, scenario.Customers.Count + 1), .. added.Select(dummy => dummy.Node)];
        Scenario =
            added.Count == 0
                ? scenario
                : scenario with
                {
                    Customers = [.. scenario.Customers, .. added.Select(dummy => dummy.Customer)],
                    OnTheRoad = due,
                    Distances = scenario.Distances is { } table
                        ? [.. nodes.Select(from => nodes.Select(to => table[from][to]).ToArray())]
                        : null,
                };
    }

    /// <summary>The scenario with its stand-ins.</summary>
    public RoadScenario Scenario { get; }

    /// <summary>By their ids.</summary>
    public Dictionary<string, DummyCustomer> Dummies { get; } = [];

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

    private static DummyCustomer Fit(
        RoadScenario scenario,
        Customer customer,
        int period,
        double asked,
        List<OnTheRoad> due
    )
    {
        OnTheRoad[] own = [.. due.Where(delivery => delivery.Customer == customer.Id)];
        double room = Enumerable
            .Range(period, scenario.Periods - period + 1)
            .Min(later =>
                customer.MaxStock
                - customer.Stock
                - own.Where(delivery => delivery.Arrives <= later).Sum(delivery => delivery.Quantity)
                + Enumerable.Range(1, later - 1).Sum(drawn => customer.Demand[drawn])
            );
        double carried =
            scenario.Vehicles.Capacity
            * Math.Min(scenario.Vehicles.Count[period], scenario.SplitDeliveries ? double.PositiveInfinity : 1);
        (double most, string why) =
            !scenario.SplitDeliveries && own.Any(delivery => delivery.Arrives == period)
                ? (0, "its one delivery of this period is on the road already")
            : room < carried ? (Math.Max(0, room), "its tank has no room for more")
            : (carried, "the vehicles cannot bring more in one period");
        double quantity = Math.Min(asked, most) < scenario.Vehicles.MinDrop ? 0 : Math.Min(asked, most);
        return new DummyCustomer(
            customer.Id,
            period,
            asked,
            quantity,
            quantity == asked ? null
                : most < asked ? why
                : "it is below the least delivery"
        );
    }
}
