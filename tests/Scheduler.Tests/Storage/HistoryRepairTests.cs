using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;
using Scheduler.Tests.Voyages;

namespace Scheduler.Tests.Storage;

/// <summary>
/// A store that is ahead of the clock, or behind its consumers. The rig holds all events to their promises.
/// </summary>
[Collection(Servers.Name)]
public sealed class HistoryRepairTests(Servers.Fixture servers)
{
    [Theory]
    [InlineData(4, false)]
    [InlineData(9, false)]
    [InlineData(733, false)]
    [InlineData(733, true)]
    public async Task ClockAhead_IsAnAlarm_AndRewindingGoesOnAsIfItNeverWas(int wrongPeriod, bool postgres)
    {
        await using Rig rig = await Rig.StartAsync(
            postgres: postgres ? await servers.Postgres.NewDatabaseAsync() : null
        );
        await rig.RollAsync(1, 3);
        await rig.ReadingAsync("dip", period: 3, stock: 20);
        string expected = ScenarioFile.Write(await rig.NextHorizonAsync<Scenario>());
        await Said.RefusedAsync(rig.Repairs.RewindAsync(rig.Network, default), "is not ahead of the clock");
        await rig.WakeAtAsync(wrongPeriod);
        await rig.Store.PruneAsync(TimeSpan.FromDays(400), default);
        string[] early =
        [
            .. rig
                .Events.All.Where(item => item.Period == wrongPeriod && EventRoles.IsDecision(item))
                .Select(item => item.Id),
        ];

        rig.SetClock(3, 0.5);
        await rig.WakeAsync();
        Said.In((await rig.StatusAsync()).Troubles(), "the store is ahead of the clock", "scheduler rewind shuttle");
        await Said.RefusedAsync(rig.ReplanAsync(), "ahead of the clock");

        await rig.Repairs.RewindAsync(rig.Network, default);
        await rig.PublishAsync();
        Assert.NotEmpty(early);
        Assert.Equal(early, rig.Withdrawals().Select(notice => notice.Decision));
        Assert.Equal((4, 1), (Assert.IsType<HistoryRewoundEvent>(rig.Events.All[^1]).Period, rig.Events.All[^1].Epoch));
        Assert.Empty((await rig.StatusAsync()).Troubles());

        // The same periods again, planned and missed, have new ids.
        await rig.WakeAtAsync(4);
        Assert.Equal((expected, true), (rig.Requests[^1].Scenario, rig.LastPlan.WarmStarted));
        await rig.WakeAtAsync(9);
        Assert.Equal(
            [9, 8, 7, 6, 5, 4, 3, 2, 1],
            (await rig.Archive.CycleAsync(rig.Network, null, null, default))!.PastCycles.Select(item =>
                item.Content.Period
            )
        );
    }

    [Fact]
    public async Task FirstStartOnAWrongClock_IsRewoundToNoHistory()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAtAsync(700);
        rig.SetClock(2);
        await rig.Repairs.RewindAsync(rig.Network, default);
        await rig.WakeAsync();

        Assert.Equal((2, 100), (rig.LastPlan.Period, rig.PortStock));
    }

    [Fact]
    public async Task MessagesThatCameMeanwhile_CountAfterTheRewind_OnceAndWithATrueDate()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ForecastAsync(Networks.Forecast("rush", first: 2, quantity: 300));
        await rig.WakeAsync();
        await rig.WakeAtAsync(9);
        await rig.DisruptAsync(
            "engine",
            DisruptionTypes.DecisionCancelled,
            new { decision = rig.Dispatch(1).Id, tankers = 1 }
        );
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
        await rig.WakeAsync();

        rig.SetClock(1, 0.5);
        await rig.Repairs.RewindAsync(rig.Network, default);
        rig.SetClock(2);
        await rig.DisruptAsync(
            "open",
            DisruptionTypes.RouteReopened,
            new
            {
                route = "out",
                from = 4,
                to = 4,
            }
        );
        await rig.WakeAsync();

        Assert.Equal(2, Assert.Single(rig.LastHorizon.AtSea).Tankers);
        Assert.Equal([2], rig.LastHorizon.Routes[0].Closed);
    }

    [Fact]
    public async Task ShorterLead_IsNoAlarm()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings =>
            settings with
            {
                Lead = TimeSpan.FromHours(30),
            }
        );
        await rig.WakeAsync();
        await rig.RestartAsync(settings => settings with { Lead = TimeSpan.Zero });

        Assert.Equal((2, false), (rig.LastPlan.Period, (await rig.StatusAsync()).AheadOfClock));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task RestoredBackup_Halts_AndRecoversFromAConsumersEvents(bool plannedBeforeItKnew)
    {
        await using Rig rig = await Rig.StartAsync(Networks.Coastal);
        await rig.RollAsync(1, 2);
        byte[] backup = await rig.BackUpAsync();
        await rig.RollAsync(3, 4);
        await rig.DisruptAsync(
            "off",
            DisruptionTypes.DecisionCancelled,
            new { decision = rig.Events.All.OfType<DispatchEvent>().Last().Id, tankers = 1 }
        );
        await rig.ReplanAsync();
        string expected = ScenarioFile.Write(await rig.NextHorizonAsync<Scenario>());
        RecordedEvent[] published = [.. rig.Events.Bodies.Select(body => new RecordedEvent(body, null))];

        await rig.RestoreAsync(backup);
        await (plannedBeforeItKnew ? rig.Cycle.WakeAsync(rig.Network, default) : Task.CompletedTask);
        await rig.PublishAsync();
        await rig.WakeAsync();
        Assert.Equal((published.Length, 0), (rig.Events.All.Count, rig.Events.Duplicates));
        Said.In(
            (await rig.StatusAsync()).Troubles(),
            $"up to sequence {published.Length} have been published",
            "scheduler recover coastal"
        );

        await Said.RefusedAsync(
            rig.Repairs.RecoverAsync(rig.Network, published[..^1], default),
            "Give a copy that has them all"
        );
        await Said.RefusedAsync(
            rig.Repairs.RecoverAsync(rig.Network, [.. published[..^3], .. published[^2..]], default),
            $"Event {published.Length - 2} of coastal is missing"
        );
        await rig.Repairs.RecoverAsync(rig.Network, [.. Enumerable.Reverse(published), .. published], default);
        await rig.RestartAsync();
        await rig.PublishAsync();

        Assert.Equal(expected, ScenarioFile.Write(await rig.NextHorizonAsync<Scenario>()));
        await rig.ReplanAsync();
        Assert.Equal((4, 2), (rig.LastPlan.Period, rig.LastPlan.Revision));
        await rig.WakeAtAsync(5);
        Assert.Empty((await rig.StatusAsync()).Troubles());
    }

    [Fact]
    public async Task Reset_BeginsFromTheFile_AfterTheConsumersLastSequence()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ForecastAsync(Networks.Forecast("f", first: 5, quantity: 70));
        await rig.WakeAsync();
        byte[] backup = await rig.BackUpAsync();
        await rig.RollAsync(2, 3);
        int published = rig.Events.All.Count;
        await rig.RestoreAsync(backup);
        rig.Edit(Networks.Shuttle().With("port", port => port with { Stock = 333 }));
        await rig.RestartAsync();

        await Said.RefusedAsync(
            rig.Repairs.ResetAsync(rig.Network, 9, published, default),
            "the running period, 3, or the next"
        );
        await Said.RefusedAsync(rig.Repairs.ResetAsync(rig.Network, 4, 1, default), "are known to have been published");
        await rig.Repairs.ResetAsync(rig.Network, 4, published, default);
        await rig.ForecastAsync(Networks.Forecast("f", first: 5, quantity: 70));
        await rig.WakeAtAsync(4);

        Assert.IsType<HistoryRewoundEvent>(rig.Events.All[published]);
        Assert.Equal((4, 333, 70), (rig.LastPlan.Period, rig.PortStock, rig.LastHorizon.Harbours[1].Demand![2]));
    }
}
