using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Road.Insight;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Optimizer.Tankers.Insight;
using Optimizer.Tests.Road;
using Optimizer.Tests.Tankers;

namespace Optimizer.Tests.Hedging;

/// <summary>Target stocks, and errors that add up, in both kinds with tanks.</summary>
public sealed class TargetStockTests
{
    private static readonly SolveOptions Quick = new()
    {
        WorkLimit = 100,
        Threads = 1,
        SelfChecking = true,
    };

    [Fact]
    public void Cover_IsTheDemandThatFollows_AndItsMeanPastTheEnd() =>
        Assert.Equal(
            [20 + 15, 30 + 0, 0 + 7.5, 15 + 7.5],
            new TargetStock { Days = 10.5, Cost = 1 }.Cover(
                Series.Of(10, 20, 30, 0),
                4,
                new CalendarDefinition("2026-01-05", "P1W")
            )
        );

    [Theory]
    [InlineData(SolveMethods.Lagrangian, 5, 100)]
    [InlineData(SolveMethods.Mip, 5, 100)]
    [InlineData(SolveMethods.Reorder, 5, 100)]
    [InlineData(SolveMethods.Lagrangian, 0.01, 0)]
    public void Tank_KeepsItsCover_WhereThatIsWorthItsPrice(string method, double price, double lowest)
    {
        TankerScenario shuttle = Solving.Shuttle(
            town =>
                town with
                {
                    Stock = 150,
                    TargetStock = new TargetStock { Periods = 2, Cost = price },
                },
            periods: 8
        );
        TankerPlan plan = Solving.Checked(shuttle, Quick with { Method = method });
        double[] closing = new TankerInventory().TanksOf(shuttle, plan)[0].Closing;

        Assert.Equal(lowest, closing.Min());
        Assert.Equal(
            plan.Cost!.Value + closing.Sum(stock => price * Math.Max(0, 100 - stock)),
            plan.Objective!.Value,
            1e-6
        );
    }

    [Fact]
    public void RollingHorizon_DoesNotEndBelowATarget()
    {
        TankerScenario shuttle = Solving.Shuttle(
            town =>
                town with
                {
                    Stock = 150,
                    TargetStock = new TargetStock { Periods = 2, Cost = 0.3 },
                },
            periods: 7
        );
        double Last(bool rolling) =>
            new TankerInventory()
                .TanksOf(shuttle, Solving.Checked(shuttle, Quick with { Rolling = rolling }))[0]
                .Closing[^1];

        Assert.Equal((0, 100), (Last(rolling: false), Last(rolling: true)));
    }

    [Fact]
    public void OnAnyTankerNetwork_TheBoundIsAtMostTheExactOptimum()
    {
        int feasible = 0;
        foreach (int seed in Enumerable.Range(0, 40))
        {
            TankerScenario network = (
                seed % 2 == 0 ? RandomNetworks.Small(seed) : RandomGradedNetworks.Small(seed)
            ).WithTanks(tank =>
                tank with
                {
                    Demand = tank.Demand ?? (seed % 3 == 0 ? Series.Constant(0.5) : null),
                    StdDev = Series.Constant(0.5),
                    ErrorGrowth = Series.Of(1.2, 2, 3),
                    TargetStock = new TargetStock { Periods = 1.5, Cost = 1 + (seed % 7) },
                }
            );
            SolveOptions options = Quick with { Hedged = seed % 4 < 2, Rolling = seed % 5 < 2 };
            TankerPlan plan = Solving.Checked(network, options),
                exact = Solving.Checked(network, options with { Method = SolveMethods.Mip, Gap = 0, WorkLimit = null });
            if (exact is { Violations: [], Objective: double optimum } && plan.Violations is [])
            {
                Assert.InRange(optimum, plan.ObjectiveBound!.Value - 0.01, plan.Objective!.Value + 0.01);
                feasible++;
            }
        }

        Assert.InRange(feasible, 8, 40);
    }

    [Fact]
    public void ErrorsThatAddUp_KeepAStockClearOfBothLimits()
    {
        static double[] Closing(Series? growth, double top)
        {
            TankerScenario shuttle = Solving.Shuttle(
                town => town with { Stock = 150, MaxStock = top, StdDev = Series.Constant(10), ErrorGrowth = growth },
                periods: 8
            ) with
            {
                Loading = Loading.Partial,
            };
            return new TankerInventory()
                .TanksOf(shuttle, Solving.Checked(shuttle, Quick with { Hedged = true }))[0]
                .Closing[2..];
        }

        // The stock's deviation over a passage and a period is 14 with independent errors, and 40 with these.
        Assert.InRange(Closing(null, 1000).Min(), 15, 35);
        Assert.InRange(Closing(Series.Of(1, 4), 1000).Min(), 50, 110);
        Assert.All(Closing(Series.Of(1, 4), 160), stock => Assert.InRange(stock, 45, 115));
    }

    [Theory]
    [InlineData(SolveMethods.Lagrangian)]
    [InlineData(SolveMethods.Reorder)]
    public void RoadCustomer_KeepsItsCover(string method)
    {
        RoadScenario network = RoadCases.Triangle.With("a", tank => tank with { TargetStock = new TargetStock
                {
                    Periods = 0.5,
                    Cost = 50,
                } });
        Optimizer.Insight.TankCourse tank = new RoadInventory().TanksOf(
            network,
            network.Solved(Quick with { Method = method })
        )[0];

        Assert.All(tank.Closing, stock => Assert.InRange(stock, (tank.Demand[0] / 2) - 1e-6, tank.Top));
    }

    [Fact]
    public void RoadCustomer_WhoseStockIsUncertain_IsNotFilledToTheTop()
    {
        static double Fullest(double growth)
        {
            // The vehicle has room for both periods, so only the tank's top can keep one tour from bringing all.
            RoadScenario roomy = RoadCases.Triangle with
            {
                Vehicles = RoadCases.Triangle.Vehicles with { Capacity = 20 },
            };
            RoadScenario network = roomy.With("a", tank =>
                tank with
                {
                    StdDev = Series.Constant(0.5),
                    ErrorGrowth = Series.Constant(growth),
                    Demand = Series.Constant(4.4),
                }
            );
            RoadPlan plan = network.Solved(Quick with { Hedged = true });
            Optimizer.Insight.TankCourse tank = new RoadInventory().TanksOf(network, plan)[0];
            return tank.Closing.Zip(tank.Demand, (closing, drawn) => closing + drawn).Max();
        }

        // The opening stock's deviation is 0.5 · √(2² − 1), and 2.05 of those are left empty.
        Assert.InRange(Fullest(1), 8.8, 10);
        Assert.InRange(Fullest(2), 4.4, 10.001 - (2.05 * 0.5 * Math.Sqrt(3)));
    }

    [Fact]
    public void OnAnyRoadNetwork_ThePlanPassesItsChecks()
    {
        int kept = 0;
        foreach (int seed in Enumerable.Range(0, 40))
        {
            RoadScenario plain = RoadCases.Random(seed, customers: 4, periods: 4),
                network =
                    plain with
                    {
                        Customers =
                        [
                            .. plain.Customers.Select(tank =>
                                tank with
                                {
                                    MinStock = seed % 5 == 0 ? -3 : tank.MinStock,
                                    StdDev = Series.Constant(0.5),
                                    ErrorGrowth = Series.Constant(1 + (seed % 3)),
                                    TargetStock = new TargetStock { Periods = 1, Cost = seed % 7 },
                                }
                            ),
                        ],
                    };
            RoadPlan plan = network.Solved(
                Quick with
                {
                    WorkLimit = 40,
                    Hedged = seed % 2 == 0,
                    Rolling = seed % 4 < 2,
                }
            );
            if (plan.Violations is [])
            {
                Assert.InRange(plan.Objective!.Value, plan.Cost!.Value - 1e-6, double.MaxValue);
                Assert.InRange(plan.ObjectiveBound!.Value, 0, plan.Objective.Value + 1e-6);
                kept++;
            }
        }

        Assert.InRange(kept, 10, 40);
    }

    [Theory]
    [InlineData("""{"days": 10, "cost": 1}""", "Days need a calendar")]
    [InlineData("""{"cost": 1}""", "needs its days of cover")]
    [InlineData("""{"periods": 2}""", "targetStock.cost")]
    [InlineData("""{"periods": -1, "cost": 1}""", "targetStock.periods")]
    public void BadTarget_IsRefusedByName(string target, string expected)
    {
        string json = ScenarioFile
            .Write(Solving.Shuttle())
            .Replace("\"demand\"", $"\"targetStock\": {target}, \"demand\"", StringComparison.Ordinal);

        Assert.Contains(
            expected,
            Assert
                .Single(Assert.Throws<BadInputException>(() => ScenarioFile.Parse(json, "shuttle")).Faults)
                .ToString(),
            StringComparison.Ordinal
        );
    }
}
