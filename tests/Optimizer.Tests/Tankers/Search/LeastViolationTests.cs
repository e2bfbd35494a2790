using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers.Search;

/// <summary>Each case is worked by hand on <see cref="Solving.Shuttle"/>.</summary>
public sealed class LeastViolationTests
{
    [Fact]
    public void OpeningStockBelowTheFloor_IsShortOnlyUntilATankerCanCome()
    {
        AssertViolations(
            Solving.Shuttle(town => town with { Stock = -10 }),
            "below the floor",
            (TankerRules.MinStock, 1, 60)
        );
    }

    [Fact]
    public void OpeningStockAboveTheTop_IsDrawnDownAndNotAddedTo()
    {
        AssertViolations(
            Solving.Shuttle(town => town with { Stock = 320 }),
            "opening stock of 320",
            (TankerRules.MaxStock, 1, 70),
            (TankerRules.MaxStock, 2, 20)
        );
    }

    // One tanker brings 100 in periods 2 and 4, against 80 a period.
    [Fact]
    public void DemandBeyondTheFleet_KeepsTheHireLimit()
    {
        TankerScenario scenario = Solving.Shuttle(town => town with { Stock = 80, Demand = Series.Constant(80) });
        scenario = scenario with { TankerTypes = [scenario.TankerTypes[0] with { MaxRented = 1 }] };

        AssertViolations(
            scenario,
            "fleet is too small",
            (TankerRules.MinStock, 3, 60),
            (TankerRules.MinStock, 4, 40),
            (TankerRules.MinStock, 5, 120)
        );
    }

    [Fact]
    public void ClosedRoute_StaysClosed()
    {
        TankerScenario scenario = Solving.Shuttle();
        scenario = scenario with { Routes = [.. scenario.Routes.Select(route => route with { Closed = [1, 2] })] };

        AssertViolations(
            scenario,
            "route well-town is closed",
            (TankerRules.MinStock, 2, 50),
            (TankerRules.MinStock, 3, 100)
        );
    }

    // Two loads end at 0 and three at 100.
    [Fact]
    public void UnreachableEndingStock_IsMissedByTheLeast()
    {
        AssertViolations(
            Solving.Shuttle(town => town with { EndingStock = 70 }),
            "full loads",
            (TankerRules.EndingStock, 5, 30)
        );
    }

    // A load in period 2 would pass the top of 40 by 10, and going without passes the floor by 50.
    [Fact]
    public void TheFloorGivesWayBeforeTheTop()
    {
        AssertViolations(
            Solving.Shuttle(town => town with { MaxStock = 40 }, periods: 3),
            "full load",
            (TankerRules.MinStock, 2, 50)
        );
    }

    [Theory]
    [InlineData(Loading.Full)]
    [InlineData(Loading.Partial)]
    public void TooSmallAFleetOnALargeNetwork_IsSharedOutNearlyAsWellAsByTheExactMethod(Loading loading)
    {
        TankerScenario scenario = Solving.Coast(loading);
        scenario = scenario with
        {
            TankerTypes = [.. scenario.TankerTypes.Select(type => type with { MaxRented = 2 })],
        };

        // Closed routes change no plan, but take the model past the size at which the method turns to a MIP solver
        // itself.
        Route[] closed =
        [
            .. Enumerable
                .Range(0, 100)
                .Select(copy =>
                    scenario.Routes[1] with
                    {
                        Id = $"closed{copy}",
                        Closed = [.. Enumerable.Range(1, scenario.Periods)],
                    }
                ),
        ];
        TankerScenario large = scenario with { Routes = [.. scenario.Routes, .. closed] };
        TankerPlan[] searched =
        [
            .. Enumerable
                .Range(1, 3)
                .Select(seed => Solving.Checked(large, new SolveOptions { WorkLimit = 1100, Seed = seed })),
        ];
        TankerPlan exact = Solving.Checked(scenario, new SolveOptions { Method = SolveMethods.Mip, WorkLimit = 1 });

        // One search's shortage differs from the next by several per cent.
        Assert.All(searched.SelectMany(plan => plan.Violations), violation =>
            Assert.Equal(TankerRules.MinStock, violation.Rule)
        );
        Assert.InRange(
            searched.Average(plan => plan.Violations.Sum(violation => violation.Amount)),
            1,
            1.12 * exact.Violations.Sum(violation => violation.Amount)
        );
    }

    private static void AssertViolations(
        TankerScenario scenario,
        string cause,
        params (string Rule, int Period, double Amount)[] expected
    )
    {
        TankerPlan plan = Solving.Checked(scenario, new SolveOptions { WorkLimit = 400, SelfChecking = true });

        Assert.Equal(PlanStatus.Violated, plan.Status);
        Assert.Null(plan.LowerBound);
        Assert.Equal(
            expected,
            plan.Violations.Select(violation => (violation.Rule, violation.Period, violation.Amount))
        );
        Assert.All(plan.Violations, violation => Assert.Equal("town", violation.Place));
        Assert.Contains(cause, plan.Violations[0].Cause, StringComparison.Ordinal);

        // The fallback has no MIP solver to lean on.
        Assert.Equal(
            expected,
            TankerSolver
                .Fallback(scenario, new SolveOptions())
                .Violations.Select(violation => (violation.Rule, violation.Period, violation.Amount))
        );
    }
}
