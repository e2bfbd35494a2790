using Optimizer.Insight;
using Optimizer.Pins;
using Optimizer.Road;
using Optimizer.Road.Insight;
using static Optimizer.Tests.Road.RoadCases;

namespace Optimizer.Tests.Road;

/// <summary>Hedges, pins, the cost of churn, the reorder rule and prices in road delivery.</summary>
public sealed class SteeredRoadTests
{
    private static readonly SolveOptions Quick = new()
    {
        WorkLimit = 60,
        Threads = 1,
        SelfChecking = true,
    };
    private static readonly RoadInventory Inventory = new();

    [Theory]
    [InlineData(SolveMethods.Lagrangian)]
    [InlineData(SolveMethods.Surrogate)]
    [InlineData(SolveMethods.Reorder)]
    public void Pins_FixAndForbidDeliveries(string method)
    {
        RoadPlan plan = (
            Triangle with
            {
                Pins = [new DeliveryPin("a", 5), new DeliveryPin("b", 0) { Period = 2 }],
            }
        ).Solved(Quick with { Method = method });

        Assert.Empty(plan.Violations);
        Assert.Equal((5, 8, 0), (Gets(plan, "a", 1), Gets(plan, "b", 1), Gets(plan, "b", 2)));
    }

    [Fact]
    public void Pin_BeyondTheTank_IsKeptAsFarAsItFits_AndReported()
    {
        RoadPlan plan = (Triangle with { Pins = [new DeliveryPin("a", 14)] }).Solved();

        Assert.Equal(
            new Violation("pin", "a", 1, 4, "A pin cannot be kept: its tank has no room for more."),
            Assert.Single(plan.Violations)
        );
        Assert.Equal(10, Gets(plan, "a", 1));
    }

    [Fact]
    public void AnySteering_OnAnyNetwork_PassesTheCheck_WithTrueBounds()
    {
        int kept = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var free = (RoadScenario)Inventory.WithForecastError(RoadCases.Random(seed, customers: 4, periods: 4), 0.3);
            RoadPlan known = free.Solved(Quick);
            SolveOptions steered = Quick with
            {
                Hedged = seed % 2 == 0,
                ChurnCost = seed % 3 * 4,
                Rolling = seed % 5 == 0,
            };
            RoadScenario awkward = free with
            {
                Pins = [new DeliveryPin("c0", seed % 13) { Period = 2, Until = 3 }, new DeliveryPin("c1", 0)],
            };
            awkward.Solved(steered, known);
            awkward.Solved(
                steered with
                {
                    Method = seed % 4 == 0 ? SolveMethods.Surrogate : SolveMethods.Reorder,
                    WorkLimit = 10,
                }
            );
            if (known.Violations.Count == 0)
            {
                // The known plan keeps these pins, so no bound may pass its cost.
                RoadPlan plan = (
                    free with
                    {
                        Pins =
                        [
                            new DeliveryPin("c2", Gets(known, "c2", 1)),
                            new DeliveryPin("c3", Gets(known, "c3", 3)) { Period = 3 },
                        ],
                    }
                ).Solved(steered, known);
                Assert.True(plan.Violations.Count == 0 && plan.LowerBound <= known.Cost + 1e-3, $"seed {seed}");
                kept++;
            }
        }

        Assert.InRange(kept, 15, 60);
    }

    [Fact]
    public void Hedged_KeepsTwoDeviationsInHand_AndRepeatsOnAnyThreads()
    {
        RoadScenario uncertain = Triangle.With("a", tank => tank with { StdDev = Series.Constant(1) });
        RoadPlan plan = uncertain.Solved(Quick with { Hedged = true });

        Assert.Equal([2.05, 0], Inventory.TanksOf(uncertain, plan).Select(tank => Math.Round(tank.Closing.Min(), 4)));
        Assert.True(plan.LowerBound <= 30 && plan.Cost > 30);
        Assert.NotNull(plan.ObjectiveBound);

        var large = (RoadScenario)
            Inventory.WithForecastError(
                RoadCases.Random(4, customers: 15, periods: 6) with
                {
                    Pins = [new DeliveryPin("c1", 3) { Period = 2 }],
                },
                0.2
            );
        SolveOptions all = Quick with { Hedged = true, ChurnCost = 5 };
        RoadPlan draft = large.Solved(new SolveOptions { Method = SolveMethods.Reorder });
        Assert.Equal(large.Solved(all, draft).Tours, large.Solved(all with { Threads = 4 }, draft).Tours);
    }

    [Fact]
    public void ChurnCost_KeepsTheDraftsVisits_UnlessChangingSavesMore()
    {
        // Serving b only once in the first two periods saves 6 of driving and adds 4 of holding.
        RoadScenario network = (Triangle with { Periods = 4 }).With("a", tank => tank with { MaxStock = 4 });
        var draft = new RoadPlan { Tours = [Drive(1, ("a", 4), ("b", 4)), Drive(2, ("a", 4), ("b", 4))] };
        RoadPlan cheap = network.Solved(Quick with { ChurnCost = 1 }, draft),
            dear = network.Solved(Quick with { ChurnCost = 3 }, draft);

        Assert.Equal(
            (1, 0),
            (
                PlanDifference.Between(draft, cheap, periods: 2).Churn,
                PlanDifference.Between(draft, dear, periods: 2).Churn
            )
        );
        Assert.Equal((cheap.Cost + 1, dear.Cost), (cheap.Objective, dear.Objective));
    }

    [Fact]
    public void Reorder_OrdersALot_WhenATankWouldCloseBelowItsSafetyStock()
    {
        // The lot is √(2 · 6 · 4 / 1) = 6.9, so 7, and the safety stock is 1.645.
        RoadScenario alone = Triangle with
        {
            Periods = 4,
            Customers = [Tank("a", 3, 0, top: 30) with { Stock = 6, StdDev = Series.Constant(1) }],
        };

        Assert.Equal(
            [Drive(2, ("a", 7)), Drive(3, ("a", 7))],
            alone.Solved(new SolveOptions { Method = SolveMethods.Reorder }).Tours
        );
    }

    [Fact]
    public void ShadowPrice_OfAVehicle_IsWhatSolvingAgainSaves()
    {
        // Period 3 needs four loads and has three vehicles, so one is brought a period early and held, at 10.
        RoadScenario peak = (
            Triangle with
            {
                Periods = 3,
                SplitDeliveries = true,
                Customers = [Tank("a", 3, 0, top: 100) with { Demand = Series.Of(10, 10, 40) }],
            }
        ).With(vehicles => vehicles with { Count = Series.Constant(3), Capacity = 10 });
        RoadPlan plan = peak.Solved(
            Quick,
            new RoadPlan { Tours = [.. ((int[])[1, 2, 2, 3, 3, 3]).Select(period => Drive(period, ("a", 10)))] }
        );
        IReadOnlyList<ShadowPrice> prices = Inventory.ShadowPricesOf(peak, plan);

        Assert.Equal([10], VerifiedSavings.Of(peak, plan, prices, Quick, TestContext.Current.CancellationToken));
        Assert.InRange(prices[0].Total, 9, 11);
        Assert.Equal(prices[0].ByPeriod.Max(), prices[0].ByPeriod[2]);
    }

    private static double Gets(RoadPlan plan, string customer, int period) =>
        plan
            .Tours.Where(tour => tour.Period == period)
            .SelectMany(tour => tour.Stops)
            .Where(stop => stop.Customer == customer)
            .Sum(stop => stop.Quantity);
}
