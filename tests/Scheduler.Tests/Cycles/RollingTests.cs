using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

public sealed class RollingTests
{
    [Fact]
    public async Task Shuttle_SailsOneTankerEachPeriod_AndStartsWarmAfterTheFirst()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.RollAsync(1, 5);

        Assert.All(Enumerable.Range(1, 5), period =>
            Assert.Equal(
                (1, 100, period + 1),
                (rig.Dispatch(period).Tankers, rig.Dispatch(period).Quantity, rig.Dispatch(period).Arrives)
            )
        );
        Assert.Equal([false, true, true, true, true], rig.Events.Plans.Select(plan => plan.WarmStarted));
        Assert.Equal(new DateTimeOffset(2026, 1, 5, 0, 0, 0, TimeSpan.Zero), rig.LastPlan.PeriodStart);
    }

    [Fact]
    public async Task WakingAgainInThePeriod_CommitsNothing_AndAsksForTheNextPeriod()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        rig.Clock.Advance(TimeSpan.FromHours(23));

        Assert.Equal(rig.Network.Calendar.StartOf(2), await rig.WakeAsync());
        Assert.Single(rig.Events.Plans);
    }

    [Fact]
    public async Task RestartBetweenAnyTwoCycles_GivesTheSameEvents()
    {
        static async Task<IReadOnlyList<string>> RollAsync(bool restart)
        {
            await using Rig rig = await Rig.StartAsync(Networks.Coastal);
            for (int period = 1; period <= 10; period++)
            {
                await rig.ForecastAsync(
                    Networks.Forecast(
                        $"f{period}",
                        period,
                        120 + (7 * period),
                        12,
                        "coastal",
                        "northport",
                        rig.Clock.GetUtcNow()
                    )
                );
                await rig.ReadingAsync($"r{period}", period, 300 - period, "eastbay");
                await (restart ? rig.RestartAsync() : Task.CompletedTask);
                await rig.WakeAtAsync(period);
            }

            Assert.Equal(9, rig.Events.Plans.Count(plan => plan.WarmStarted && !plan.Degraded));
            return rig.Events.Bodies;
        }

        Assert.Equal(await RollAsync(restart: false), await RollAsync(restart: true));
    }

    [Fact]
    public async Task ChangedForecast_ChangesTheNextDispatch()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAtAsync(1);
        await rig.ForecastAsync(Networks.Forecast("rush", first: 3, quantity: 300));
        await rig.WakeAtAsync(2);

        Assert.Equal(300, rig.Dispatch(2).Quantity);
        Assert.Equal(["rush"], rig.LastPlan.InputIds);
    }

    [Fact]
    public async Task FlatDemand_LongVoyage_ShortHorizon_NeitherRunsDryNorDrifts()
    {
        // Backlog is allowed and the loads do not match the demand, so a plan that lives off the horizon's end could
        // sink slowly.
        TankerScenario network = Networks
            .Shuttle(voyage: 3, horizon: 4)
            .With("port", port =>
                port with
                {
                    Stock = 300,
                    MinStock = -500,
                    BacklogCost = 20,
                    HoldingCost = 0.1,
                    Demand = Series.Constant(70),
                }
            );
        await using Rig rig = await Rig.StartAsync(network);
        List<double> stocks = [];
        for (int period = 1; period <= 40; period++)
        {
            await rig.WakeAtAsync(period);
            stocks.Add(rig.PortStock);
        }

        Assert.All(stocks, stock => Assert.InRange(stock, 0, 400));
        Assert.True(stocks[30..].Average() >= stocks[10..20].Average() - 1e-6, string.Join(' ', stocks));
        Assert.InRange(
            rig.LastHorizon.AtSea.Sum(leg => leg.Tankers)
                + rig.LastHorizon.Harbours.Sum(harbour => harbour.Moored.Values.Sum()),
            1,
            8
        );
        Assert.Empty(rig.Events.Check(network, 40).Broken);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.Contains("shorter than a round trip", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task LongerThanTheLedgerRemembers_TheEventsAreOneValidPlanAtTheReportedCost()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Coastal, settings => settings with { WorkLimit = 100 });
        await rig.RollAsync(1, 75);

        CheckReport report = rig.Events.Check(Networks.Coastal, 75);
        Assert.Empty(report.Broken);
        Assert.Equal(report.Cost, rig.Events.Plans.Sum(plan => plan.PeriodCost), tolerance: 1e-4);
    }

    [Fact]
    public async Task Downtime_MissesThosePeriods_AndDispatchesNothingInThem()
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle().With("port", port => port with { MinStock = -1000, BacklogCost = 50 })
        );
        await rig.WakeAtAsync(1);
        await rig.WakeAtAsync(5);

        Assert.All(rig.Events.All.Where(item => item.Period is > 1 and < 5), item =>
            Assert.IsType<PeriodMissedEvent>(item)
        );
        Assert.Equal([2, 3, 4], rig.Events.All.OfType<PeriodMissedEvent>().Select(item => item.Period));

        // 100 at the start and one delivery, less four periods of demand.
        Assert.Equal(-200, rig.PortStock);
        Assert.Equal(3, (await rig.StatusAsync()).Head.MissedPeriods);
    }

    [Fact]
    public async Task EmptyStore_BeginsAtTheCurrentPeriod_WhichTheFileDescribes()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Coastal);
        await rig.WakeAtAsync(30);

        Assert.All(rig.Events.All, item => Assert.Equal(30, item.Period));
        Assert.Equal([3, 2], rig.LastHorizon.AtSea.Select(leg => leg.Arrives));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public async Task EmptyStore_InTheLastMomentsOfAPeriod_BeginsWithTheNext(int leadSeconds)
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle() with
            {
                Calendar = new CalendarDefinition("2026-01-01", "PT2S"),
            },
            settings => settings with { Lead = TimeSpan.FromSeconds(leadSeconds) }
        );
        rig.Clock.Advance(TimeSpan.FromSeconds(1.9));
        rig.Clock.SetUtcNow((await rig.WakeAsync()).AddMilliseconds(50));
        await rig.WakeAsync();

        Assert.Equal(2, rig.Events.All[0].Period);
    }

    [Fact]
    public async Task PeriodThatEndsDuringItsSolve_IsMissed()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAtAsync(1);
        rig.AfterSolve = outcome =>
        {
            rig.Clock.Advance(TimeSpan.FromDays(rig.Requests.Count == 2 ? 1 : 0));
            return Task.FromResult(outcome);
        };
        await rig.WakeAtAsync(2);

        Assert.IsType<PeriodMissedEvent>(Assert.Single(rig.Events.All, item => item.Period == 2));
        Assert.Equal(3, rig.LastPlan.Period);
    }

    [Fact]
    public async Task WaitForInputs_EndsWithAForecast_OrWithAWarning()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings =>
            settings with
            {
                WaitForInputs = TimeSpan.FromHours(1),
            }
        );
        DateTimeOffset until = await rig.WakeAsync();
        Assert.Equal((rig.Clock.GetUtcNow().AddHours(1), 0), (until, rig.Events.All.Count));

        await rig.ForecastAsync(Networks.Forecast("fresh", 1, 100, periods: 7));
        await rig.WakeAsync();
        Assert.Empty(rig.LastPlan.Warnings);

        rig.Clock.SetUtcNow(await rig.WakeAtAsync(2));
        Assert.Single(rig.Events.Plans);
        await rig.WakeAsync();
        Assert.Contains("No new forecast came", Assert.Single(rig.LastPlan.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Replay_OfACycleThatTimeEnded_GivesTheSamePlan()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Coastal, settings =>
            settings with
            {
                WorkLimit = null,
                TimeLimit = TimeSpan.FromSeconds(0.2),
            }
        );
        await rig.RollAsync(1, 3);

        foreach (int period in new[] { 1, 2, 3 })
        {
            Assert.True(
                Replay
                    .Of(Assert.Single(await rig.Store.Networks.CyclesAsync("coastal", period, default)), default)
                    .Same,
                $"period {period}"
            );
        }
    }

    [Fact]
    public async Task Shadow_PlansAndCannotPublish_AndGoingLiveBeginsAfresh()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings => settings with { Shadow = true });
        await rig.RollAsync(1, 3);

        Assert.Equal(3, (await rig.StatusAsync()).Head.PlanPeriod);
        await Assert.ThrowsAsync<RefusalException>(() => rig.Operator.RepublishAsync(rig.Network, 1, default));
        Assert.Empty(rig.Events.All);

        await rig.RestartAsync(settings => settings with { Shadow = false });
        await rig.WakeAtAsync(4);
        Assert.Equal((4, 1), (rig.Events.All[0].Period, rig.Events.All[0].Sequence));
        Assert.Empty(rig.LastHorizon.AtSea);
    }
}
