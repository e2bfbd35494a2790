using Optimizer.Tankers;
using static Optimizer.Tests.Tankers.HandCases;

namespace Optimizer.Tests.Tankers.Mip;

public sealed class MipMethodTests
{
    [Fact]
    public void Solve_TheShuttle_ProvesTheOptimumWorkedByHand()
    {
        TankerPlan plan = Shuttle.SolveBy(SolveMethods.Mip);

        Assert.Equal((PlanStatus.Optimal, 14), (plan.Status, plan.Cost));
        Assert.Equal([new Dispatch(1, "out", "small", 1, 10)], plan.Dispatches);
    }

    [Fact]
    public void Solve_PartialLoads_CarryOnlyWhatIsNeeded()
    {
        TankerScenario scenario = Shuttle.With("port", port => port with { Demand = Series.Of(5, 2, 1.5) }) with
        {
            Loading = Loading.Partial,
        };

        Assert.Equal([new Dispatch(1, "out", "small", 1, 3.5)], scenario.SolveBy(SolveMethods.Mip).Dispatches);
    }

    [Fact]
    public void Solve_RandomCosts_MatchesTryingEveryPlan()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 8; trial++)
        {
            TankerScenario scenario = Shuttle.With("port", port =>
                port with
                {
                    MinStock = -10,
                    BacklogCost = random.Next(1, 6),
                    Demand = Series.Of(random.Next(12), random.Next(12), random.Next(12)),
                    Pierage = new Dictionary<string, double> { ["small"] = random.Next(9) },
                }
            );
            double cheapest = EveryPlan()
                .Select(plan => TankerChecker.Check(scenario, plan))
                .Where(report => report.AsDeclared)
                .Min(report => report.Cost);

            Assert.Equal(cheapest, scenario.SolveBy(SolveMethods.Mip).Cost!.Value, 1e-9);
        }
    }

    [Fact]
    public void Solve_SmallNetworks_AreProvenOrDeclareTheirViolations()
    {
        TankerPlan[] plans =
        [
            .. Enumerable.Range(0, 60).Select(seed => RandomNetworks.Small(seed).SolveBy(SolveMethods.Mip)),
        ];

        Assert.DoesNotContain(plans, plan => plan.Status == PlanStatus.Feasible);
        Assert.InRange(plans.Count(plan => plan.Status == PlanStatus.Violated), 3, 25);
    }

    [Fact]
    public void Solve_AnEndingStockOutOfReach_GivesWayBeforeTheFloor()
    {
        // Sending nothing would end nearer to -4, but below the floor.
        TankerScenario scenario = Shuttle.With("port", port =>
            port with
            {
                MinStock = -4,
                EndingStock = -4,
                Demand = Series.Of(5, 5, 0),
            }
        );

        Assert.Equal([(TankerRules.EndingStock, 3, 9)], Violations(scenario));
    }

    [Fact]
    public void Solve_ATankSmallerThanALoad_RunsShortAndDoesNotOverflow() =>
        Assert.Equal(
            [(TankerRules.MinStock, 2, 5)],
            Violations(Shuttle.With("port", port => port with { MaxStock = 4 }))
        );

    [Fact]
    public void Solve_HireThatOpensAboveItsLimit_IsReturnedAsSoonAsItCanBe()
    {
        TankerScenario scenario = Shuttle.With("port", port => port with { Stock = 15 }) with
        {
            TankerTypes = [Shuttle.TankerTypes[0] with { Owned = 0, MaxRented = 0 }],
            AtSea = [new("back", "small", 2, 1)],
        };

        Assert.Equal([(TankerRules.MaxRented, 1, 1)], Violations(scenario));
    }

    [Fact]
    public void Solve_Rolling_BoundsTheCostAndTheObjectiveApart()
    {
        TankerPlan plan = Shuttle.SolveBy(SolveMethods.Mip, new SolveOptions { Rolling = true });

        Assert.Contains(plan.Dispatches, dispatch => dispatch.Route == "back");
        Assert.InRange(plan.LowerBound!.Value, 1, 14);
        Assert.Equal(0, plan.ObjectiveGap!.Value, 1e-6);
    }

    [Fact]
    public void Solve_CancelledAtOnce_StillGivesACheckedPlanAndNoBound()
    {
        TankerPlan plan = TankerSolver.Solve(
            Shuttle,
            new SolveOptions { Method = SolveMethods.Mip },
            cancellation: new CancellationToken(canceled: true)
        );

        Assert.Empty(TankerChecker.Check(Shuttle, plan).Discrepancies);
        Assert.Null(plan.LowerBound);
        Assert.Contains(plan.Warnings, warning => warning.StartsWith("SCIP found no plan", StringComparison.Ordinal));
    }

    private static IEnumerable<(string, int, double)> Violations(TankerScenario scenario) =>
        scenario
            .SolveBy(SolveMethods.Mip)
            .Violations.Select(violation => (violation.Rule, violation.Period, violation.Amount));

    // A laden tanker that leaves in period 3 arrives too late, and one that leaves the port then has no time to be
    // returned.
    private static IEnumerable<TankerPlan> EveryPlan() =>
        from first in Enumerable.Range(0, 4)
        from second in Enumerable.Range(0, 4 - first)
        from backInSecond in Enumerable.Range(0, first + 1)
        from backInThird in Enumerable.Range(0, first + second - backInSecond + 1)
        from rentedFirst in Enumerable.Range(0, 3)
        from rentedSecond in Enumerable.Range(0, 3)
        from returned in Enumerable.Range(0, 3)
        select new TankerPlan
        {
            Dispatches =
            [
                new(1, "out", "small", first, 10 * first),
                new(2, "out", "small", second, 10 * second),
                new(2, "back", "small", backInSecond, 0),
                new(3, "back", "small", backInThird, 0),
            ],
            Rentals =
            [
                new(1, "gulf", "small", rentedFirst, 0),
                new(2, "gulf", "small", rentedSecond, 0),
                new(3, "gulf", "small", 0, returned),
            ],
        };
}
