using Optimizer;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

/// <summary>Readings, and worlds in which no plan keeps every limit.</summary>
public sealed class SurpriseTests
{
    [Fact]
    public async Task LateReading_CorrectsFromItsPeriodOn_AndCountsEachDeliveryOnce()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 4);
        await rig.ReadingAsync("late", period: 2, stock: 40);
        await rig.WakeAtAsync(5);

        // Periods 2, 3 and 4 each had a delivery of 100 and a demand of 100. The delivery of period 5 is still at sea.
        Assert.Equal(40, rig.PortStock);
        Assert.Equal(100, rig.LastHorizon.AtSea.Sum(leg => leg.Quantity));
    }

    [Fact]
    public async Task ReadingOfAnEarlierPeriod_DoesNotUndoOneOfALaterPeriod()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 3);
        await rig.ReadingAsync("new", period: 3, stock: 70);
        await rig.ReadingAsync("old", period: 2, stock: 500);
        await rig.WakeAtAsync(4);

        Assert.Equal(70, rig.PortStock);
    }

    [Theory]
    [InlineData(-250, TankerRules.MinStock, 250)]
    [InlineData(1300, TankerRules.MaxStock, 300)]
    public async Task ReadingOutsideTheTank_IsNotClamped_AndIsNamed(double stock, string rule, double amount)
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 2);
        await rig.ReadingAsync("odd", period: 3, stock);
        await rig.WakeAtAsync(3);

        Assert.Equal(stock, rig.PortStock);
        PlanViolation first = rig.LastPlan.Violations.MinBy(violation => violation.Period)!;
        Assert.Equal((rule, "port", 3, amount), (first.Rule, first.Place, first.Period, first.Amount));
        Assert.NotEmpty(first.Cause);
        Assert.False(rig.LastPlan.Degraded);
    }

    [Fact]
    public async Task DemandThatNoFleetCanMeet_SendsEveryTankerThereIs()
    {
        TankerScenario network = Networks.Shuttle();
        await using Rig rig = await Rig.StartAsync(
            network with
            {
                TankerTypes = [network.TankerTypes[0] with { MaxRented = 1 }],
            }
        );
        await rig.ForecastAsync(Networks.Forecast("surge", first: 2, quantity: 1000));
        await rig.WakeAsync();

        Assert.Equal(3, rig.Dispatch(1).Tankers);
        Assert.Contains(rig.LastPlan.Violations, violation =>
            violation is { Rule: TankerRules.MinStock, Place: "port", Period: 2, Amount: 700 }
        );
        Assert.Null(rig.LastPlan.LowerBound);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task LargestForecastThatIntakeTakes_StillGivesAPlan(bool solverIsFree)
    {
        await using Rig rig = await Rig.StartAsync(Networks.Coastal);
        await rig.WakeAsync();
        await rig.ForecastAsync(
            Networks.Forecast("kilos", first: 2, quantity: 1e7, periods: 12, "coastal", "northport")
        );
        rig.SolverIsFree = solverIsFree;
        await rig.WakeAtAsync(2);

        Assert.Equal((2, !solverIsFree), (rig.LastPlan.Period, rig.LastPlan.Degraded));
        Assert.Contains(rig.LastPlan.Violations, violation =>
            violation is { Rule: TankerRules.MinStock, Place: "northport" }
        );
    }

    [Fact]
    public async Task ClosedRoute_NeverGivesWay_AndTheShortageIsNamed()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 2);
        await rig.DisruptAsync(
            "shut",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = 3,
                to = 4,
            }
        );
        await rig.WakeAtAsync(3);

        Assert.DoesNotContain(rig.Events.All, item => item is DispatchEvent { Period: 3, Route: "out" });
        Assert.Equal(
            [(4, 100), (5, 200)],
            rig.LastPlan.Violations.Select(violation => (violation.Period, violation.Amount))
        );
    }

    [Fact]
    public async Task UnreachableEndingStock_GivesWayAtEachHorizonsEnd()
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle().With("port", port => port with { EndingStock = 30 })
        );
        await rig.RollAsync(1, 3);

        Assert.Equal(
            [(TankerRules.EndingStock, 6, 30), (TankerRules.EndingStock, 7, 30), (TankerRules.EndingStock, 8, 30)],
            rig.Events.Plans.Select(plan => Assert.Single(plan.Violations))
                .Select(violation => (violation.Rule, violation.Period, violation.Amount))
        );
    }

    [Fact]
    public async Task MissingDemand_IsTheBaseline_ThenTheLastKnownValue_WithAWarning()
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle().With("port", port => port with { Demand = Series.Of(100, 90, 80) })
        );
        await rig.ForecastAsync(Networks.Forecast("one", first: 2, quantity: 55));
        await rig.ForecastAsync(Networks.Forecast("two", first: 5, quantity: 60));
        await rig.WakeAsync();

        Assert.Equal([100, 55, 80, 80, 60, 60], rig.LastHorizon.Harbours[1].Demand!.Values);
        Assert.Equal(
            2,
            rig.LastPlan.Warnings.Count(warning => warning.StartsWith("No forecast for port", StringComparison.Ordinal))
        );
    }
}
