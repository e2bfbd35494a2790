using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Road;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

public sealed class ReplanEveryTests
{
    private static readonly TankerScenario Daily = Networks.Shuttle(voyage: 2, horizon: 40);

    [Fact]
    public async Task Monthly_OnADailyGrid_CommitsEachMonthWithOneSolve()
    {
        await using Rig rig = await StartAsync("P1M");

        Assert.Equal(rig.Network.Calendar.StartOf(32), await rig.WakeAtAsync(1));
        await rig.WakeAtAsync(20);
        await rig.RestartAsync();
        Assert.Equal(rig.Network.Calendar.StartOf(60), await rig.WakeAtAsync(32));

        Assert.Equal(2, rig.Requests.Count);
        Assert.Equal(Enumerable.Range(1, 59), rig.Events.Plans.Select(plan => plan.Period));
        Assert.Equal(
            (59, 32, true),
            (rig.Events.Plans[31].CommittedUntil, rig.LastPlan.PlannedIn, rig.LastPlan.WarmStarted)
        );
        AssertOneValidPlan(rig, 59);
        Assert.True((await rig.Archive.ReplayAsync(rig.Network, 40, revision: null, default)).Same);
    }

    [Fact]
    public async Task LateWakeUp_MissesOnlyThePeriodsThatArePast()
    {
        await using Rig rig = await StartAsync("P1W");
        await rig.WakeAtAsync(1);
        await rig.WakeAtAsync(10);

        Assert.Equal([8, 9], rig.Events.All.OfType<PeriodMissedEvent>().Select(missed => missed.Period));
        Assert.Equal(14, rig.LastPlan.Period);
    }

    [Fact]
    public async Task Closure_WithinTheCommittedDays_WithdrawsWhatItRulesOut()
    {
        await using Rig rig = await StartAsync("P1W");
        await rig.WakeAtAsync(1);
        rig.SetClock(3);
        await rig.DisruptAsync(
            "shut",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = 5,
                to = 5,
            }
        );
        await rig.WakeAsync();

        Assert.Contains(rig.Events.All, item =>
            item is DecisionWithdrawnEvent notice && notice.Decision == rig.Dispatch(5).Id
        );
    }

    [Fact]
    public async Task Replan_WithinTheCommittedDays_KeepsThePast_AndPlansTheRestAgain()
    {
        await using Rig rig = await StartAsync("P1W");
        await rig.WakeAtAsync(1);
        rig.SetClock(3, 0.5);
        await rig.ForecastAsync(Networks.Forecast("less", first: 8, quantity: 0, periods: 40));
        await rig.ReplanAsync();
        await rig.WakeAtAsync(8);

        HashSet<string> withdrawn =
        [
            .. rig.Events.All.OfType<DecisionWithdrawnEvent>().Select(notice => notice.Decision),
        ];
        Assert.Equal(
            [1, 2, 3, 4, 5],
            rig.Events.All.OfType<DispatchEvent>()
                .Where(leg => leg.Quantity > 0 && !withdrawn.Contains(leg.Id))
                .Select(leg => leg.Period)
                .Order()
        );
        Assert.DoesNotContain(rig.Events.All, item => item.Period < 3 && withdrawn.Contains(item.Id));
        Assert.Equal(14, rig.LastPlan.Period);
    }

    [Fact]
    public async Task Drop_AfterATankRanDry_IsCutToWhatFits()
    {
        RoadScenario farm = RoadNetworks.Farm with
        {
            Vehicles = RoadNetworks.Farm.Vehicles with { Count = Series.Of([0, 1]), Capacity = 100 },
            Customers =
            [
                RoadNetworks.Farm.Customers[0] with
                {
                    Stock = 0,
                    MinStock = 0,
                    MaxStock = 10,
                    Demand = Series.Constant(10),
                },
            ],
        };
        await using Rig rig = await Rig.StartAsync(farm, settings => settings with { ReplanEvery = "P3D" });
        await rig.WakeAtAsync(1);

        Assert.Equal(
            [(2, 10), (3, 10)],
            rig.Events.All.OfType<TourEvent>().Select(tour => (tour.Period, tour.Stops.Single().Quantity))
        );
        Assert.Contains(
            "gets 10 in place of 20",
            Assert.Single(rig.Events.Plans[1].Warnings),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Loads_AfterATankRanDry_AreSaidToPassItsTop()
    {
        await using Rig rig = await Rig.StartAsync(
            Daily.With("port", port => port with { Stock = 0, MaxStock = 50 }),
            settings => settings with { ReplanEvery = "P1W" }
        );
        await rig.WakeAtAsync(1);

        Assert.Contains((await rig.StatusAsync()).Concerns, concern =>
            concern.Contains("passes its top by 150 in period 3", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("P6W", "horizon")]
    [InlineData("P1Y", "at most 60")]
    [InlineData("PT6H", "shorter")]
    [InlineData("monthly", "ISO 8601")]
    public async Task Duration_ThatCannotBeUsed_IsRefused(string every, string cause) =>
        Assert.Contains(
            cause,
            (await Assert.ThrowsAsync<BadInputException>(() => StartAsync(every))).Message,
            StringComparison.Ordinal
        );

    private static Task<Rig> StartAsync(string every) =>
        Rig.StartAsync(Daily, settings => settings with { ReplanEvery = every, WorkLimit = 60 });

    private static void AssertOneValidPlan(Rig rig, int periods)
    {
        CheckReport report = rig.Events.Check(Daily, periods);
        Assert.Empty(report.Broken);
        Assert.Equal(report.PeriodCosts, rig.Events.Plans.Select(plan => plan.PeriodCost), (one, other) =>
            Math.Abs(one - other) < 1e-6
        );
    }
}
