using Optimizer.Files;
using Optimizer.Road;
using static Optimizer.Tests.Road.RoadCases;

namespace Optimizer.Tests.Road.Search;

public sealed class RoadSearchTests
{
    [Fact]
    public void Solve_TheTriangle_DrivesOneTour()
    {
        RoadPlan plan = Triangle.Solved();

        Assert.Equal(30, plan.Cost);
        Assert.Equal([8, 8], Assert.Single(plan.Tours).Stops.Select(stop => stop.Quantity));
    }

    [Fact]
    public void Solve_WithSplits_SavesAVehicle()
    {
        // Three customers side by side want 10 each, and a vehicle holds 15.
        RoadScenario whole = Triangle.With(vehicles => vehicles with { Capacity = 15, Count = Series.Constant(3) }) with
        {
            Periods = 1,
            Customers = [Tank("a", 100, 0, 10), Tank("b", 100, 0, 10), Tank("c", 100, 0, 10)],
        };
        RoadPlan split = (whole with { SplitDeliveries = true }).Solved();

        Assert.Equal((630, 420, PlanStatus.Optimal), (whole.Solved().Cost, split.Cost, split.Status));
    }

    [Theory]
    [InlineData(true, 3, 10)]
    [InlineData(false, 1, 30)]
    public void Solve_APeakBeyondTheFleet_BringsForwardOnlyTheExcess(bool split, int count, double capacity)
    {
        // The fleet carries 30 a period, so 20 of the peak of 50 must wait in the tank for one period, and no more need
        // to.
        RoadScenario scenario = Triangle with
        {
            Periods = 3,
            SplitDeliveries = split,
            Vehicles = new Vehicles { Count = Series.Constant(count), Capacity = capacity },
            Customers = [Tank("a", 3, 0, 0, 100) with { Demand = Series.Of(10, 0, 50) }],
        };

        Assert.Equal(
            [10, 20, 30],
            scenario
                .Solved()
                .Tours.GroupBy(tour => tour.Period)
                .Select(tours => tours.SelectMany(tour => tour.Stops).Sum(stop => stop.Quantity))
        );
    }

    [Fact]
    public void Solve_ADearWayHome_EndsEachTourBesideTheDepot()
    {
        // 990 go to a customer 100 away in ten tours. Each brings 1 of the near customer's 10 on the way back, and so
        // drives only 1 empty.
        RoadScenario scenario = Triangle with
        {
            Periods = 1,
            SplitDeliveries = true,
            Vehicles = new Vehicles
            {
                Count = Series.Constant(12),
                Capacity = 100,
                CostPerLoadDistance = 1,
                CostPerEmptyDistance = 10,
                MinDrop = 1,
            },
            Customers = [Tank("far", 100, 0, 990, 990), Tank("near", 1, 0, 10)],
        };

        RoadPlan plan = scenario.Solved();

        Assert.Equal((990 * 100) + (10 * 199) + (10 * 10), plan.Cost!.Value, 1e-6);
        Assert.All(plan.Tours, tour => Assert.Equal(new Delivery("near", 1), tour.Stops[^1]));
    }

    [Fact]
    public void Solve_AShorterWayThroughACustomer_IsTakenUnlessAStopMustDeliver()
    {
        RoadScenario scenario = Triangle.With("a", a => a with { Stock = 10 }) with
        {
            Periods = 1,
            SplitDeliveries = true,
            Distances =
            [
                [0, 1, 9],
                [1, 0, 1],
                [9, 1, 0],
            ],
        };

        Assert.Equal([Drive(1, ("a", 0), ("b", 4), ("a", 0))], scenario.Solved().Tours);
        Assert.Equal([Drive(1, ("b", 4))], scenario.With(vehicles => vehicles with { MinDrop = 1 }).Solved().Tours);
    }

    [Fact]
    public void Solve_TinyScenarios_MeetsTheOracle_AndNoBoundPassesIt()
    {
        List<string> misses = [];
        int violated = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            RoadScenario scenario = Random(seed);
            RoadPlan plan = scenario.Solved(
                new SolveOptions
                {
                    WorkLimit = 120,
                    Threads = 1,
                    SelfChecking = true,
                }
            );
            (double shortage, double cost) = RoadOracle.Solve(scenario);
            double ours = plan
                .Violations.Where(violation => violation.Rule == RoadRules.MinStock)
                .Sum(violation => violation.Amount);
            violated += shortage > 1e-3 ? 1 : 0;
            Assert.True(Math.Abs(ours - shortage) < 1e-3, $"Seed {seed} lacks {ours}, and {shortage} is the least.");
            Assert.False(
                plan.LowerBound > cost + 1e-3,
                $"Seed {seed} has the bound {plan.LowerBound}, above the optimum {cost}."
            );
            misses.AddRange(shortage < 1e-3 && plan.Cost > cost + 1e-3 ? [$"{seed}: {plan.Cost} for {cost}"] : []);
        }

        Assert.InRange(violated, 3, 20);
        Assert.True(misses.Count <= 1, string.Join("; ", misses));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Solve_LargerScenarios_PassTheChecker_FromAnyWarmStart(bool rolling)
    {
        RoadPlan? earlier = null;
        for (int seed = 100; seed < 115; seed++)
        {
            // The last scenario's plan has the same ids, and breaks every rule of this one.
            earlier = Random(seed, customers: 12, periods: 4)
                .Solved(
                    new SolveOptions
                    {
                        WorkLimit = 45,
                        Rolling = rolling,
                        Threads = 1,
                        SelfChecking = true,
                    },
                    earlier
                );
            Assert.Equal(rolling, earlier.Objective >= earlier.Cost);
        }
    }

    [Fact]
    public void Solve_GivesTheSamePlanFromTheSameWork_OnAnyThreadsAndInAnyOrder()
    {
        foreach (
            RoadScenario scenario in Enumerable
                .Range(200, 6)
                .Select(seed => Random(seed, customers: 10) with { Distances = null })
        )
        {
            RoadPlan timed = scenario.Solved(new SolveOptions { TimeLimit = TimeSpan.FromMilliseconds(120), Seed = 3 });
            var again = new SolveOptions
            {
                WorkLimit = timed.Work,
                Seed = 3,
                Threads = 1,
            };

            Assert.Equal(timed.Tours, scenario.Solved(again).Tours);
            Assert.Equal(
                timed.Tours,
                (scenario with { Customers = [.. scenario.Customers.Reverse()] })
                    .Solved(again with { Threads = 5 })
                    .Tours
            );
        }
    }

    [Fact]
    public void Solve_ATightFleet_PricesTheVehicle_AndCarriesThePriceOver()
    {
        // Period 2 needs 32 and has one vehicle, so 16 come early and are held at 1 each: that vehicle is worth 16.
        RoadScenario scenario = Triangle.With(vehicles => vehicles with { Count = Series.Of(5, 1) }) with
        {
            SplitDeliveries = true,
            Customers = [Tank("a", 3, 0, top: 50) with { Demand = Series.Of(0, 32) }],
        };
        var options = new SolveOptions
        {
            WorkLimit = 50,
            FirstPeriod = 7,
            SelfChecking = true,
        };
        RoadPlan cold = scenario.Solved(options);
        RoadPlan warm = scenario.Solved(options, (RoadPlan)PlanFile.Parse(PlanFile.Write(cold), "plan"));
        RoadPlan stale = scenario.Solved(options with { FirstPeriod = 70 }, cold);

        Assert.Equal(48, cold.Cost);
        Assert.InRange(cold.LowerBound!.Value, 47.9, 48);
        Assert.InRange(cold.Multipliers.Series.Single(series => series.Constraint == "vehicle").At(8), 15, 33);
        Assert.True(warm.WarmStarted && warm.Iterations < cold.Iterations && warm.LowerBound >= cold.LowerBound - 1e-9);
        Assert.Contains("started cold", Assert.Single(stale.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Solve_Rolling_FillsSpareRoomThatAPlainSolveLeaves()
    {
        RoadScenario scenario = Triangle.With("a", a => a with { HoldingCost = Series.Constant(0.1) }) with
        {
            Periods = 1,
        };

        Assert.Equal(
            4,
            scenario.Solved().Tours.SelectMany(tour => tour.Stops).Single(stop => stop.Customer == "a").Quantity
        );
        Assert.Equal(
            10,
            scenario
                .Solved(new SolveOptions { WorkLimit = 50, Rolling = true })
                .Tours.SelectMany(tour => tour.Stops)
                .Single(stop => stop.Customer == "a")
                .Quantity
        );
    }

    [Theory]
    [InlineData("tank", "min-stock", "a uses 12 in this period, more than the 10 that its tank holds")]
    [InlineData("vehicle", "min-stock", "a uses more than one vehicle of 16 a period can bring")]
    [InlineData("fleet", "min-stock", "The fleet is too small: all 1 vehicle(s) are out")]
    [InlineData("depot", "min-stock", "The depot has nothing more to send")]
    [InlineData("drop", "min-stock", "no room for the least delivery, 11")]
    [InlineData("full", "max-stock", "The opening stock of a")]
    public void Solve_WhereALimitMustGiveWay_NamesTheCause(string trouble, string rule, string cause)
    {
        RoadScenario once = Triangle with { Periods = 1 };
        RoadPlan plan = (
            trouble switch
            {
                "tank" => once.With("a", a => a with { Demand = Series.Constant(12) }),
                "vehicle" => once.With("a", a => a with { Demand = Series.Constant(18), MaxStock = 30 }),
                "fleet" => once.With(vehicles => vehicles with { Count = Series.Constant(1), Capacity = 6 }),
                "depot" => once with { Depot = once.Depot with { Stock = 6 } },
                "drop" => once.With(vehicles => vehicles with { MinDrop = 11 })
                    .With("a", a => a with { Stock = 2 })
                    .With("b", b => b with { Stock = 4 }),
                _ => once.With("a", a => a with { Stock = 12 }),
            }
        ).Solved();

        Violation violation = Assert.Single(plan.Violations);
        Assert.Equal(
            (rule, 2, PlanStatus.Violated, null),
            (violation.Rule, violation.Amount, plan.Status, plan.LowerBound)
        );
        Assert.Contains(cause, violation.Cause, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1e-3, 1e6)]
    [InlineData(1e9 / 7, 1e-3)]
    public void Solve_InOtherUnits_FindsTheSameTour(double quantity, double money)
    {
        RoadScenario scenario = Triangle with
        {
            Vehicles = Triangle.Vehicles with
            {
                Capacity = 16 * quantity,
                TourCost = Series.Constant(10 * money),
                CostPerDistance = money,
            },
            Customers =
            [
                .. Triangle.Customers.Select(customer =>
                    customer with
                    {
                        MaxStock = double.MaxValue,
                        Demand = Series.Constant(3.9 * quantity),
                        HoldingCost = Series.Constant(money / quantity),
                    }
                ),
            ],
        };

        Assert.Equal(29.8, scenario.Solved().Cost!.Value / money, 0.01);
    }

    [Fact]
    public void Solve_WithOnlyAGapThatCannotBeProven_EndsAndSaysSo()
    {
        // Two least drops do not fit one vehicle, which no bound knows.
        RoadPlan plan = Triangle.With(vehicles => vehicles with { MinDrop = 9 }).Solved(new SolveOptions { Gap = 0 });

        Assert.Contains("stopped improving", Assert.Single(plan.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Solve_CancelledAtOnce_StillSuppliesEveryone()
    {
        RoadPlan plan = RoadSolver.Solve(
            Triangle,
            new SolveOptions(),
            cancellation: new CancellationToken(canceled: true)
        );

        Assert.Equal((0, PlanStatus.Feasible), (plan.Work, plan.Status));
        Assert.Equal(plan.Tours, RoadSolver.Fallback(Triangle, new SolveOptions()).Tours);
    }
}
