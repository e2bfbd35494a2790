using Forecast.Adapter;
using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;
using static Scheduler.Tests.Road.RoadNetworks;

namespace Scheduler.Tests.Road;

public sealed class RoadCycleTests
{
    [Theory]
    [InlineData(SolveMethods.Lagrangian, 40)]
    [InlineData(SolveMethods.Surrogate, 5)]
    public async Task Example_RollsIntoOneValidPlan_FromWarmStarts_AndReplays(string method, int work)
    {
        await using Rig rig = await Rig.StartAsync(Example, settings =>
            settings with
            {
                Method = method,
                WorkLimit = work,
            }
        );
        await rig.RollAsync(1, 12);

        CheckReport report = rig.Events.CheckTours(Example, 12);
        Assert.Empty(report.Broken);
        Assert.Equal(report.Cost, rig.Events.Plans.Sum(plan => plan.PeriodCost), 1e-6);
        Assert.Equal(
            11,
            rig.Events.Plans.Count(plan =>
                plan is { WarmStarted: true, Degraded: false, LowerBound: > 0, ObjectiveBound: > 0 }
            )
        );
        Assert.True(Replay.Of((await rig.Store.Networks.CyclesAsync("heating-oil", 9, default))[0], default).Same);
    }

    [Fact]
    public async Task ForecastsAndReadings_SetTheNextTour_AndTheDepotKeepsCount()
    {
        await using Rig rig = await StartAsync();
        await rig.WakeAtAsync(1);
        await rig.ForecastAsync(Networks.Forecast("f", 2, 6, periods: 3, network: "farm", site: "barn"));
        await rig.ReadingAsync("tank", 2, 10, "barn");
        await rig.WakeAtAsync(2);

        Assert.Equal([new TourStop("barn", 10)], Assert.Single(rig.Events.Tours(1)).Stops);
        Assert.Empty(rig.Events.Tours(2));
        Assert.Equal((94, 10), (rig.RoadHorizon().Depot.Stock, rig.RoadHorizon().Customers[0].Stock));

        await rig.ReadingAsync("yard", 2, 50, "yard");
        await rig.WakeAtAsync(3);
        Assert.Equal((54, 4), (rig.RoadHorizon().Depot.Stock, rig.RoadHorizon().Customers[0].Stock));
    }

    [Fact]
    public async Task ToursWithTheSameStops_AreEventsOfTheirOwn()
    {
        RoadScenario thirsty = Farm with
        {
            SplitDeliveries = true,
            Customers = [Farm.Customers[0] with { MaxStock = 20, Demand = Series.Constant(20) }],
        };
        await using Rig rig = await StartAsync(thirsty);
        await rig.WakeAtAsync(1);

        Assert.Equal([1, 2], rig.Events.Tours(1).DistinctBy(tour => tour.Id).Select(tour => tour.Vehicle));
    }

    [Fact]
    public async Task AForecastBeyondTheTank_GivesThePlanOfLeastViolation_WithItsCause()
    {
        await using Rig rig = await StartAsync();
        await rig.WakeAtAsync(1);
        await rig.ForecastAsync(Networks.Forecast("f", 4, 13, network: "farm", site: "barn"));
        await rig.WakeAtAsync(2);

        PlanViolation violation = Assert.Single(rig.LastPlan.Violations);
        Assert.Equal(
            ("min-stock", "barn", 4, 3),
            (violation.Rule, violation.Place, violation.Period, violation.Amount)
        );
        Assert.StartsWith("barn uses 13", violation.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public async Task ARevision_LeavesWhatHasGone_AndReplacesWhatWasCancelled()
    {
        await using Rig rig = await StartAsync();
        await rig.WakeAtAsync(1);
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.PublishAsync();
        Assert.Equal((1, 0, 17), (rig.LastPlan.Revision, rig.LastPlan.Decisions, rig.LastPlan.PeriodCost));
        Assert.Equal((1, 90), (rig.RoadHorizon().Vehicles.Count[1], rig.RoadHorizon().Depot.Stock));

        await rig.DisruptAsync(
            "broke-down",
            DisruptionTypes.DecisionCancelled,
            new { decision = rig.Events.Tours(1)[0].Id }
        );
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.WakeAtAsync(2);
        Assert.Equal(2, Assert.Single(rig.Events.Tours(1)).Revision);
        Assert.Empty(rig.Events.CheckTours(Farm, 2).Broken);
        Assert.Equal(94, rig.RoadHorizon().Depot.Stock);
    }

    [Fact]
    public async Task ARevisionBeforeThePeriodBegins_WithdrawsItsTours()
    {
        await using Rig rig = await Rig.StartAsync(Farm, settings =>
            settings with
            {
                WorkLimit = 30,
                Lead = TimeSpan.FromHours(6),
            }
        );
        await rig.WakeAtAsync(1);
        rig.Clock.Advance(TimeSpan.FromHours(20));
        await rig.WakeAsync();
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.PublishAsync();

        Assert.Single(rig.Events.All.OfType<DecisionWithdrawnEvent>());
        Assert.Equal(1, Assert.Single(rig.Events.Tours(2)).Revision);
    }

    [Fact]
    public async Task ADelayedTour_DeliversLater_AndKeepsItsVehicle()
    {
        await using Rig rig = await StartAsync();
        await rig.WakeAtAsync(1);
        await rig.DisruptAsync(
            "snow",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Events.Tours(1)[0].Id, arrives = 2 }
        );
        await rig.WakeAtAsync(2);

        RoadScenario horizon = rig.RoadHorizon();
        Assert.Equal([new OnTheRoad("barn", 1, 10)], horizon.OnTheRoad);
        Assert.Equal([1, 2, 2], horizon.Vehicles.Count.Values);
        Assert.Equal((0, 94), (horizon.Customers[0].Stock, horizon.Depot.Stock));
        Assert.Empty(rig.Events.Tours(2));
    }

    [Fact]
    public async Task AfterLongDowntime_NothingIsDrivenInThePast_AndTheStateStillAddsUp()
    {
        await using Rig rig = await StartAsync();
        await rig.WakeAtAsync(1);
        await rig.WakeAtAsync(80);

        Assert.Equal(78, rig.Events.All.OfType<PeriodMissedEvent>().Count());
        Assert.Equal((0, 100 - 10 + (79 * 4)), (rig.RoadHorizon().Customers[0].Stock, rig.RoadHorizon().Depot.Stock));
        Assert.Equal(new LostDemand("barn", 780), Assert.Single(rig.LastPlan.Lost));
        Assert.Equal([1, 80], rig.Events.All.OfType<TourEvent>().Select(tour => tour.Period));
    }

    [Fact]
    public async Task AChangedFile_AddsACustomer_ButCannotOrphanADelivery()
    {
        Customer shed = Farm.Customers[0] with { Id = "shed", Stock = 3 };
        await using Rig rig = await StartAsync();
        await rig.WakeAtAsync(1);
        rig.Edit(Farm with { Customers = [Farm.Customers[0] with { Stock = 9 }, shed] });
        await rig.WakeAtAsync(2);
        Assert.Equal([0, 3], rig.RoadHorizon().Customers.Select(customer => customer.Stock));

        await rig.DisruptAsync(
            "late",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Events.Tours(2).Single(tour => tour.Stops[0].Customer == "barn").Id, arrives = 3 }
        );
        rig.Edit(Farm with { Customers = [shed] });
        await rig.WakeAtAsync(3);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.Contains("orphan a delivery on the road to barn", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task AFailedSolve_GivesACheckedFallback()
    {
        await using Rig rig = await StartAsync();
        rig.SolverIsFree = false;
        await rig.RollAsync(1, 2);

        Assert.True(rig.LastPlan.Degraded);
        Assert.Empty(rig.Events.CheckTours(Farm, 2).Broken);
        Assert.True(Replay.Of((await rig.Store.Networks.CyclesAsync("farm", 2, default))[0], default).Same);
    }

    [Fact]
    public async Task InputsAndMethodsOfAnotherKind_AreRefused()
    {
        await using Rig rig = await StartAsync();
        async Task<string> RefusalAsync(Task taking) =>
            (await Assert.ThrowsAsync<RejectedMessageException>(() => taking)).Message;

        Assert.Contains(
            "is a road-delivery network",
            await RefusalAsync(
                rig.DisruptAsync(
                    "d",
                    DisruptionTypes.RouteClosed,
                    new
                    {
                        route = "r",
                        from = 1,
                        to = 1,
                    }
                )
            ),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no customer 'yard'",
            await RefusalAsync(rig.ForecastAsync(Networks.Forecast("f", 1, 5, network: "farm", site: "yard"))),
            StringComparison.Ordinal
        );
        await Assert.ThrowsAsync<BadInputException>(() =>
            rig.RestartAsync(settings => settings with { Method = SolveMethods.Mip })
        );
    }

    private static Task<Rig> StartAsync(RoadScenario? network = null) =>
        Rig.StartAsync(network ?? Farm, settings => settings with { WorkLimit = 30 });
}
