using Optimizer.Pins;
using Optimizer.Road;
using Optimizer.Road.Bound.Cuts;
using Optimizer.Road.Insight;
using Optimizer.Solvers;
using static Optimizer.Tests.Road.RoadCases;

namespace Optimizer.Tests.Road.Bound;

/// <summary>Each test reads the bound before any clamp, and without the dual's beside it.</summary>
public sealed class CuttingPlaneBoundTests
{
    private static readonly SolveOptions Quick = new() { WorkLimit = 17, Threads = 1 };

    [Fact]
    public void Bound_OfTheTriangle_IsItsOptimum() => Assert.Equal(30, BoundOf(Triangle), 1e-6);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Bound_CountsWholeVehicles(bool split)
    {
        // Four customers side by side want 20 in all, and a vehicle holds 16: two tours of 210, and not 1.25.
        RoadScenario scenario = Triangle with
        {
            Periods = 1,
            SplitDeliveries = split,
            Customers = [.. "abcd".Select(id => Tank($"{id}", 100, 0, demand: 5))],
        };

        Assert.Equal(420, BoundOf(scenario), 1e-6);
    }

    [Fact]
    public void Bound_LetsATourPassACustomerThatAPinCloses()
    {
        // The way to b is 9, or 2 through a, which may get nothing. Passing it once makes 10 + 2 + 9.
        RoadScenario scenario = Triangle.With("a", a => a with { Stock = 4 }) with
        {
            Periods = 1,
            Pins = [new DeliveryPin("a", 0)],
            Distances =
            [
                [0, 1, 9],
                [1, 0, 1],
                [9, 1, 0],
            ],
        };

        Assert.Equal(21, RoadChecker.Check(scenario, new RoadPlan { Tours = [Drive(1, ("a", 0), ("b", 4))] }).Cost);
        Assert.Equal(21, BoundOf(scenario), 1e-6);
    }

    [Fact]
    public void Bound_LetsATourComeBackWithLeastDropsThatNoOneNeeds()
    {
        // Going out and back through a leaves it two least drops, though the model has room for one: 10 + 4.
        RoadScenario scenario = Triangle
            .With("a", a => a with { Stock = 4, HoldingCost = Series.Constant(0) })
            .With(vehicles => vehicles with { MinDrop = 1 }) with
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
        CheckReport report = RoadChecker.Check(
            scenario,
            new RoadPlan { Tours = [Drive(1, ("a", 1), ("b", 4), ("a", 1))] }
        );

        Assert.Equal((14, 0), (report.Cost, report.Broken.Count));
        Assert.Equal(14, BoundOf(scenario), 1e-6);
    }

    [Fact]
    public void Bound_OfTinyScenarios_NeverPassesTheOracle_AndOftenMeetsIt()
    {
        int met = 0;
        for (int seed = 1000; seed < 1060; seed++)
        {
            RoadScenario scenario = Random(seed, customers: 3, periods: 2);
            if (BoundsOf(scenario, Quick, null) is [(double bound, _)])
            {
                double optimum = RoadOracle.Solve(scenario).Cost;
                Assert.True(bound <= optimum + 1e-4, $"Seed {seed} has the bound {bound}, above {optimum}.");
                met += bound > optimum - 1e-3 ? 1 : 0;
            }
        }

        Assert.InRange(met, 10, 60);
    }

    [Fact]
    public void Bounds_UnderAnySteering_NeverPassAPlan()
    {
        List<double> shares = [];
        for (int seed = 0; seed < 360; seed++)
        {
            RoadScenario scenario = Random(seed, customers: 2 + (seed % 7), periods: 1 + (seed % 4));
            scenario = (RoadScenario)new RoadInventory().WithForecastError(scenario, 0.3) with
            {
                Pins = seed % 3 == 0 ? [new DeliveryPin("c0", seed % 5), new DeliveryPin("c1", 0) { Period = 2 }] : [],
            };
            SolveOptions steered = Quick with
            {
                Hedged = seed % 5 < 2,
                Rolling = seed % 11 < 4,
                ChurnCost = seed % 13 < 3 ? 4 : 0,
            };
            var draft = new RoadPlan { Tours = [Drive(1, ("c1", 3))] };
            foreach ((double bound, double value) in BoundsOf(scenario, steered, draft))
            {
                Assert.True(bound <= value + 1e-6, $"Seed {seed} has the bound {bound}, above the plan's {value}.");
                shares.Add(bound / value);
            }
        }

        // The comparison would show nothing if few cases had a plan, or if the bounds lay far below.
        Assert.InRange(shares.Count, 200, 720);
        Assert.InRange(shares.Count(share => share > 0.99), 40, 720);
    }

    [Theory]
    [InlineData(1e-3, 1e6)]
    [InlineData(1e9 / 7, 1e-3)]
    public void Bound_InOtherUnits_IsTheSame(double quantity, double money)
    {
        Customer Scaled(Customer customer) =>
            customer with
            {
                MaxStock = double.MaxValue,
                Demand = Series.Constant(4 * quantity),
                HoldingCost = Series.Constant(money / quantity),
            };

        RoadScenario scenario = Triangle.With("a", Scaled).With("b", Scaled) with
        {
            Vehicles = Triangle.Vehicles with
            {
                Capacity = 17 * quantity,
                TourCost = Series.Constant(10 * money),
                CostPerDistance = money,
            },
        };

        Assert.InRange(BoundOf(scenario) / money, 29.99, 30 + 1e-6);
    }

    [Fact]
    public void Prices_OfAnySizeOrSign_ProveNoMoreThanTheOptimum()
    {
        var relaxation = new EdgeRelaxation(new RoadJob(Triangle, Quick, null, null, CancellationToken.None).Model);
        var random = new SplitMix(1, 0);
        double Price() => random.Chance(0.02) ? double.NaN : (20 * random.NextDouble()) - 8;

        Assert.All(Enumerable.Range(0, 500), _ =>
            Assert.True(new EdgePrices(relaxation, relaxation.Rows.Select(row => (row, Price()))).Bound <= 30)
        );
    }

    [Fact]
    public void Step_WhenCancelled_EndsWithNoBound()
    {
        var job = new RoadJob(Triangle, Quick, Triangle.Solved(Quick), null, new CancellationToken(canceled: true));
        using var bound = new CuttingPlaneBound(job.Model, job.EarlierTours(), job.Budget);

        bound.Step(30);

        Assert.Equal((true, double.NegativeInfinity), (bound.Finished, bound.Bound));
    }

    private static double BoundOf(RoadScenario scenario) => Assert.Single(BoundsOf(scenario, Quick, null)).Bound;

    /// <summary>
    /// The last bound on the objective and on the cost, each beside a plan's value; none where the cuts do not apply.
    /// </summary>
    private static List<(double Bound, double Value)> BoundsOf(
        RoadScenario scenario,
        SolveOptions options,
        RoadPlan? draft
    )
    {
        RoadPlan plan = scenario.Solved(options, draft);
        ModelTour[] tours = new RoadJob(scenario, options, plan, null, CancellationToken.None).EarlierTours();
        var job = new RoadJob(scenario, options, draft, null, CancellationToken.None);
        if (plan.Violations.Count > 0 || CuttingPlaneBound.DrivingCost(job.Model, tours) == 0)
        {
            return [];
        }

        (double, double) Finish(RoadModel model, double value)
        {
            using var bound = new CuttingPlaneBound(model, tours, job.Budget);
            while (!bound.Finished)
            {
                bound.Step(value);
            }

            Assert.True(double.IsFinite(bound.Bound), $"{scenario.Name} has a plan, but its relaxation has none.");
            return (bound.Bound, value);
        }

        return plan.Objective is double objective
            ? [Finish(job.Model, objective), Finish(job.CostModel, plan.Cost!.Value)]
            : [Finish(job.Model, plan.Cost!.Value)];
    }
}
