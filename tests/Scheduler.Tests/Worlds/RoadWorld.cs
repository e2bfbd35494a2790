using Optimizer;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Cycles;
using Scheduler.Tests.Road;

namespace Scheduler.Tests.Worlds;

/// <summary>Two vehicles that are larger than any tank, for three customers of which one allows backlog.</summary>
internal sealed class RoadWorld(Random random, bool readsMidPeriod) : TankWorld(random, readsMidPeriod)
{
    private const int Vehicles = 2;

    public override RoadScenario Network { get; } =
        RoadNetworks.Farm with
        {
            Periods = 4,
            Vehicles = RoadNetworks.Farm.Vehicles with { Count = Series.Constant(Vehicles), Capacity = 45 },
            Depot = RoadNetworks.Farm.Depot with { Stock = 150, Production = Series.Constant(50) },
            Customers =
            [
                Customer("barn", 3, 30, 12, floor: 0),
                Customer("school", -8, 40, 18, floor: 2),
                Customer("mill", 11, 25, 9, floor: -20),
            ],
        };

    protected override IReadOnlyList<Tank> Customers =>
        [
            .. Network.Customers.Select(each => new Tank(
                each.Id,
                each.Stock,
                each.MaxStock,
                each.Demand[1],
                each.MinStock < 0
            )),
        ];

    public override void Check(NextHorizon next)
    {
        var horizon = (RoadScenario)next.Horizon.Scenario;
        (TourEvent Tour, int Returns, DateTimeOffset At)[] tours =
        [
            .. Standing<TourEvent>()
                .Select(each => (each.Decision, (int?)DelayOf(each.Decision) ?? each.Decision.Period, each.At)),
        ];
        int Away(int period) => tours.Count(each => each.Tour.Period <= period && period <= each.Returns);
        Assert.All(tours, each =>
            Assert.True(Away(each.Tour.Period) <= Vehicles, $"Too many vehicles are out in period {each.Tour.Period}.")
        );
        Assert.Equal(Vehicles - Away(next.Period), horizon.Vehicles.Count[1]);

        Delivery[] drops =
        [
            .. tours.SelectMany(
                each => each.Tour.Stops,
                (each, stop) => new Delivery(stop.Customer, each.Returns, stop.Quantity, each.At)
            ),
        ];
        Assert.All(drops, drop =>
            Assert.InRange(
                drop.Quantity,
                0,
                Network
                    .Customers.Where(tank => tank.Id == drop.Site)
                    .Sum(tank => tank.MaxStock - Math.Min(0, tank.MinStock)) + 1e-3
            )
        );
        Assert.Equal(
            150 + (50 * (next.Period - 1)) - drops.Sum(drop => drop.Quantity),
            horizon.Depot.Stock!.Value,
            1e-3
        );
        CheckOil(Customers, drops, next.Period, site =>
            horizon.Customers.Where(each => each.Id == site).Sum(each => each.Stock - each.Demand[1])
            + horizon.OnTheRoad.Where(due => (due.Customer, due.Arrives) == (site, 1)).Sum(due => due.Quantity)
        );
    }

    private static Customer Customer(string id, double x, double top, double demand, double floor) =>
        new()
        {
            Id = id,
            Location = new PlanePoint(x, 4),
            Stock = top / 2,
            MinStock = floor,
            MaxStock = top,
            HoldingCost = Series.Constant(0.1),
            Demand = Series.Constant(demand),
        };
}
