using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Road;

/// <summary>Road networks for the cycle, and what their events come to.</summary>
internal static class RoadNetworks
{
    public static RoadScenario Example =>
        (RoadScenario)ScenarioFile.Parse(Worker.Examples.Read("heating-oil.json"), "heating-oil.json").Scenario;

    /// <summary>
    /// A farm that uses all that its tank holds each day, so that each period has exactly one tour of 10, costing 7 + 2
    /// × 5.
    /// </summary>
    public static RoadScenario Farm { get; } =
        new()
        {
            Name = "farm",
            Calendar = new CalendarDefinition("2026-01-01", "P1D"),
            Periods = 3,
            SplitDeliveries = false,
            Vehicles = new Vehicles
            {
                Count = Series.Constant(2),
                Capacity = 10,
                TourCost = Series.Constant(7),
                CostPerDistance = 1,
            },
            Depot = new Depot
            {
                Id = "yard",
                Location = new PlanePoint(0, 0),
                Stock = 100,
                Production = Series.Constant(4),
            },
            Customers =
            [
                new Customer
                {
                    Id = "barn",
                    Location = new PlanePoint(3, 4),
                    Stock = 0,
                    MaxStock = 10,
                    HoldingCost = Series.Constant(1),
                    Demand = Series.Constant(10),
                },
            ],
        };

    public static RoadScenario RoadHorizon(this Rig rig) =>
        (RoadScenario)ScenarioFile.Parse(rig.Requests[^1].Scenario, "horizon").Scenario;

    public static TourEvent[] Tours(this EventLog events, int period)
    {
        HashSet<string> withdrawn = [.. events.All.OfType<DecisionWithdrawnEvent>().Select(item => item.Decision)];
        return [.. events.All.OfType<TourEvent>().Where(tour => tour.Period == period && !withdrawn.Contains(tour.Id))];
    }

    /// <summary>What the checker makes of the tours that stand, in the world as it turned out.</summary>
    public static CheckReport CheckTours(this EventLog events, RoadScenario world, int periods) =>
        RoadChecker.Check(
            world with
            {
                Periods = periods,
            },
            new RoadPlan
            {
                Tours =
                [
                    .. Enumerable
                        .Range(1, periods)
                        .SelectMany(events.Tours)
                        .Select(tour => new Tour(
                            tour.Period,
                            [.. tour.Stops.Select(stop => new Delivery(stop.Customer, stop.Quantity))]
                        )),
                ],
            }
        );
}
