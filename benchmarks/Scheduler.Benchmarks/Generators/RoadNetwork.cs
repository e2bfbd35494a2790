using Optimizer;
using Optimizer.Road;

namespace Scheduler.Benchmarks.Generators;

/// <summary>The split deliveries of Yu, Chen and Chu (2008), from the ranges in their section 6.</summary>
/// <remarks>Their variants are <c>tour=2</c>, <c>holding=2</c> and <c>capacity=100</c>, which is the middle of its range.</remarks>
internal static class RoadNetwork
{
    public static RoadScenario Of(Recipe draw)
    {
        (int periods, int length) = draw.Horizon(5);
        (int middle, int holding) = (draw.Count("capacity") ?? 200, draw.Count("holding") ?? 1);
        (double least, double most) = draw.Count("tour") is int factor and > 1
            ? (400 * factor, 800 * factor)
            : (400, 700);
        Series Each(Func<double> figure) => Series.Of([.. Enumerable.Range(0, length).Select(_ => figure())]);
        PlanePoint Place() => new(draw.Uniform(0, 10), draw.Uniform(0, 10));
        Customer[] customers =
        [
            .. Enumerable
                .Range(1, draw.Count("customers") ?? 99)
                .Select(number => new Customer
                {
                    Id = $"c{number}",
                    Location = Place(),
                    Stock = draw.Whole(50, 100),
                    MaxStock = draw.Whole(400, 800),
                    HoldingCost = Each(() => draw.Uniform(0.5 * holding, 2 * holding)),
                    Demand = Each(() => draw.Whole(50, 400)),
                }),
        ];
        int capacity = draw.Whole(middle / 2, 3 * middle / 2);

        // The fewest vehicles that keep up with demand over every run of periods from the first.
        double fewest = Enumerable
            .Range(1, length)
            .Max(until => customers.Sum(customer => customer.Demand.Values.Take(until).Sum()) / until / capacity);
        return new RoadScenario
        {
            Name = draw.Name,
            Calendar = new("2026-01-05", "P1D"),
            Periods = periods,
            SplitDeliveries = true,
            Vehicles = new Vehicles
            {
                Count = Series.Constant(Math.Ceiling(draw.Uniform(1, 1.5) * fewest)),
                Capacity = capacity,
                TourCost = Each(() => draw.Uniform(least, most)),
                CostPerLoadDistance = 1,
                CostPerEmptyDistance = 10,
            },
            Depot = new Depot { Id = "depot", Location = Place() },
            Customers = customers,
        };
    }
}
