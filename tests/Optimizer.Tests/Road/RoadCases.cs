using Optimizer.Road;
using Optimizer.Solvers;

namespace Optimizer.Tests.Road;

/// <summary>Road scenarios that can be worked by hand, and random ones that use every rule.</summary>
internal static class RoadCases
{
    /// <summary>
    /// A 3-4-5 triangle: the depot, a at distance 3 and b at 5, with 4 between them. Each uses 4 a period for two
    /// periods. One tour of 12 brings all 16 and holds 8 for a period, for 10 + 12 + 8 = 30; two tours cost 44.
    /// </summary>
    public static RoadScenario Triangle { get; } =
        new()
        {
            Name = "triangle",
            Periods = 2,
            SplitDeliveries = false,
            Vehicles = new Vehicles
            {
                Count = Series.Constant(2),
                Capacity = 16,
                TourCost = Series.Constant(10),
                CostPerDistance = 1,
            },
            Depot = new Depot { Id = "depot", Location = new PlanePoint(0, 0) },
            Customers = [Tank("a", 3, 0), Tank("b", 3, 4)],
        };

    public static Customer Tank(string id, double x, double y, double demand = 4, double top = 10) =>
        new()
        {
            Id = id,
            Location = new PlanePoint(x, y),
            Stock = 0,
            MaxStock = top,
            HoldingCost = Series.Constant(1),
            Demand = Series.Constant(demand),
        };

    public static RoadScenario With(this RoadScenario scenario, string id, Func<Customer, Customer> change) =>
        scenario with
        {
            Customers = [.. scenario.Customers.Select(customer => customer.Id == id ? change(customer) : customer)],
        };

    public static RoadScenario With(this RoadScenario scenario, Func<Vehicles, Vehicles> change) =>
        scenario with
        {
            Vehicles = change(scenario.Vehicles),
        };

    public static Tour Drive(int period, params (string Customer, double Quantity)[] stops) =>
        new(period, [.. stops.Select(stop => new Delivery(stop.Customer, stop.Quantity))]);

    /// <summary>Solves, and holds the plan to the checker.</summary>
    public static RoadPlan Solved(this RoadScenario scenario, SolveOptions? options = null, RoadPlan? warmStart = null)
    {
        RoadPlan plan = RoadSolver.Solve(
            scenario,
            options
                ?? new SolveOptions
                {
                    WorkLimit = 80,
                    Threads = 1,
                    SelfChecking = true,
                },
            warmStart
        );
        Assert.Empty(RoadChecker.Check(scenario, plan).Discrepancies);
        Assert.DoesNotContain(plan.Warnings, warning => warning.Contains("lay above", StringComparison.Ordinal));
        return plan;
    }

    public static RoadScenario Random(int seed, int customers = 3, int periods = 3)
    {
        var random = new SplitMix(seed, 0);
        double grain = random.Chance(0.5) ? 1 : 0.37;
        double Amount(int least, int most) => grain * (least + random.Next(most - least + 1));
        double Sometimes(double value, double chance = 0.5) => random.Chance(chance) ? value : 0;
        Series Each(Func<double> draw) => Series.Of(Enumerable.Range(0, periods).Select(_ => draw()));
        int share = 1 + (customers / 4);
        return new RoadScenario
        {
            Name = $"random-{seed}",
            Periods = periods,
            SplitDeliveries = random.Chance(0.5),
            RoundDistances = random.Chance(0.3),
            Vehicles = new Vehicles
            {
                Count = Each(() => share * (random.Chance(0.15) ? 0 : 1 + random.Next(2))),
                Capacity = Amount(10, 25),
                TourCost = Each(() => Sometimes(random.Next(30))),
                CostPerDistance = Sometimes(1, 0.8),
                CostPerLoadDistance = Sometimes(0.2),
                CostPerEmptyDistance = Sometimes(3, 0.3),
                MinDrop = Sometimes(Amount(1, 3), 0.4),
            },
            Depot = random.Chance(0.6)
                ? new Depot { Id = "depot", Location = new PlanePoint(5, 5) }
                : new Depot
                {
                    Id = "depot",
                    Location = new PlanePoint(0, 0),
                    Stock = share * Amount(0, 20),
                    Production = Each(() => share * Amount(5, 20)),
                    HoldingCost = Each(random.NextDouble),
                },
            Customers =
            [
                .. Enumerable
                    .Range(0, customers)
                    .Select(index =>
                        Tank($"c{index}", 10 * random.NextDouble(), 10 * random.NextDouble()) with
                        {
                            Stock = Amount(0, 12),
                            MinStock = Sometimes(Amount(-3, 3), 0.3),
                            MaxStock = Amount(11, 25),
                            HoldingCost = Each(random.NextDouble),
                            Demand = Each(() => Amount(0, 9)),
                        }
                    ),
            ],
            Distances = random.Chance(0.3)
                ?
                [
                    .. Enumerable
                        .Range(0, customers + 1)
                        .Select(from =>
                            Enumerable
                                .Range(0, customers + 1)
                                .Select(to => from == to ? 0 : 12 * random.NextDouble())
                                .ToArray()
                        ),
                ]
                : null,
            OnTheRoad = random.Chance(0.2) ? [new OnTheRoad("c0", 1 + random.Next(periods), Amount(1, 8))] : [],
        };
    }
}
