using Scheduler.Drills.Harness;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Storage;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

/// <summary>What both databases must do.</summary>
public abstract class StoreTests
{
    private static readonly Commit First = new()
    {
        Network = "shuttle",
        Version = 0,
        Definition = "definition",
        State = "state",
        NextPeriod = 2,
        Notes = Notes.None,
        Events =
        [
            new OutgoingEvent
            {
                Sequence = 1,
                Id = "e1",
                Type = "plan-committed",
                Period = 1,
                Body = "{\"site\":\"Ålesund'; --\"}",
            },
        ],
        Cycle = new StoredCycle
        {
            Period = 1,
            Source = PlanSources.Solver,
            Plan = "plan",
        },
    };

    [Fact]
    public async Task Commit_SavesStatePlanAndEvents_OnlyFromTheCurrentVersion()
    {
        await using Rig rig = await StartAsync();

        Assert.True(await rig.Store.Networks.CommitAsync(First, null, default));
        Assert.False(await rig.Store.Networks.CommitAsync(First with { State = "rival" }, null, default));
        NetworkRecord record = await rig.Store.Networks.LoadAsync("shuttle", default);
        Assert.Equal(
            (1, "state", "plan", 2, 2),
            (record.Version, record.State, record.Plan, record.NextPeriod, record.NextSequence)
        );
        Assert.Equal(First.Events, await rig.Store.Outbox.UnsentAsync("shuttle", 10, default));
    }

    [Fact]
    public async Task SecondCommitOfAPeriod_IsRefusedByTheKey_AndLeavesNoTrace()
    {
        await using Rig rig = await StartAsync();
        await rig.Store.Networks.CommitAsync(First, null, default);

        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() =>
            rig.Store.Networks.CommitAsync(
                First with
                {
                    Version = 1,
                    State = "twice",
                    Events = [First.Events[0] with { Sequence = 2 }],
                },
                null,
                default
            )
        );
        Assert.Equal("state", (await rig.Store.Networks.LoadAsync("shuttle", default)).State);
        Assert.Equal(1, (await rig.StatusAsync()).Head.Backlog);
    }

    [Fact]
    public async Task ManyWakeUpsAtOnce_CommitThePeriodOnce()
    {
        await using Rig rig = await StartAsync();
        for (int period = 1; period <= 3; period++)
        {
            rig.Clock.SetUtcNow(rig.Network.Calendar.StartOf(period));
            await Task.WhenAll(
                Enumerable.Range(0, 6).Select(_ => Task.Run(() => rig.Cycle.WakeAsync(rig.Network, default)))
            );
        }

        await rig.PublishAsync();
        Assert.Equal([1, 2, 3], rig.Events.Plans.Select(plan => plan.Period));
    }

    [Fact]
    public async Task Inputs_AreKeptOncePerKindAndId_AndComeBackInOrderAcrossPages()
    {
        await using Rig rig = await StartAsync();
        string[] ids = [.. Enumerable.Range(0, 520).Select(number => $"id '{number}")];
        foreach (string id in ids)
        {
            Assert.True(
                await rig.Store.Inputs.AddAsync("shuttle", new StockReading(id, default, "port", 1, 100), null, default)
            );
        }

        Assert.False(
            await rig.Store.Inputs.AddAsync("shuttle", new StockReading(ids[0], default, "port", 1, 7), null, default)
        );
        Assert.True(
            await rig.Store.Inputs.AddAsync(
                "shuttle",
                new DemandForecast(ids[0], default, [new("port", 1, 100)]),
                null,
                default
            )
        );
        Assert.Equal(
            ids,
            await rig
                .Store.Inputs.PendingAsync("shuttle", InputKinds.StockReading, default)
                .Select(input => DocumentFormats.Input.Read(input.Body).Id)
                .ToListAsync()
        );
        await rig.WakeAsync();
        Assert.Empty(await rig.Store.Inputs.PendingIdsAsync("shuttle", default));
        Assert.Equal(TimeSpan.Zero, (await rig.StatusAsync()).ForecastAge);
    }

    [Fact]
    public async Task Republish_SendsTheSameEventsAgain_FromThatPeriodOn()
    {
        await using Rig rig = await StartAsync();
        await rig.RollAsync(1, 4);

        (int queued, _) = await rig.Operator.RepublishAsync(rig.Network, from: 3, default);
        rig.Clock.Advance(TimeSpan.FromSeconds(30));
        Assert.True((await rig.StatusAsync()).OutboxStuck);
        await rig.PublishAsync();
        Assert.Equal(rig.Events.All.Count(item => item.Period >= 3), queued);
        Assert.Equal(queued, rig.Events.Duplicates);
        Assert.False((await rig.StatusAsync()).OutboxStuck);
    }

    [Fact]
    public async Task Prune_DeletesOldHistory_ButNothingUnsentOrPending_AndNotTheLastPlan()
    {
        await using Rig rig = await StartAsync();
        await rig.ForecastAsync(Networks.Forecast("used", 1, 100));
        await rig.RollAsync(1, 5);
        Assert.NotEqual(0, await rig.Store.PruneAsync(TimeSpan.FromDays(2.5), default));
        Assert.Equal(3, await rig.Store.Outbox.OldestPeriodAsync("shuttle", default));
        Assert.Empty(await rig.Store.Networks.CyclesAsync("shuttle", 2, default));
        Assert.False(await rig.Store.Inputs.HasAsync("shuttle", new DemandForecast("used", default, []), default));

        await rig.ForecastAsync(Networks.Forecast("pending", 9, 100));
        rig.Clock.Advance(TimeSpan.FromDays(4));
        await rig.Cycle.CatchUpAsync(rig.Network, default);
        rig.Clock.Advance(TimeSpan.FromHours(1));
        await rig.Store.PruneAsync(TimeSpan.FromSeconds(1), default);
        await rig.WakeAsync();
        Assert.Equal(
            (9, true, "pending"),
            (rig.LastPlan.Period, rig.LastPlan.WarmStarted, Assert.Single(rig.LastPlan.InputIds))
        );
    }

    [Fact]
    public async Task Hold_IsApprovedOrRejected_NeverBoth()
    {
        await using Rig rig = await StartAsync();
        Assert.False(await rig.Store.Holds.PutAsync(First with { Version = 7 }, ["stale"], default));
        Assert.True(await rig.Store.Holds.PutAsync(First, ["too dear"], default));
        Hold hold = (await rig.Store.Holds.FindAsync("shuttle", default))!;

        Assert.True(await rig.Store.Holds.RejectAsync(hold, [], default));
        Assert.False(await rig.Store.Networks.CommitAsync(hold.Commit, hold.HeldAt, default));
        Assert.True(await rig.Store.Holds.PutAsync(First, ["again"], default));
        Assert.True(await rig.Store.Networks.CommitAsync(hold.Commit, hold.HeldAt, default));
        Assert.False(await rig.Store.Holds.RejectAsync(hold, [], default));
    }

    [Fact]
    public async Task WakeRequests_AreTakenOncePerWakeUp_AndOnlyByADaemonThatHasTheNetwork()
    {
        await using Rig rig = await StartAsync();
        await rig.Store.RequestWakeAsync("shuttle", default);
        await rig.Store.RequestWakeAsync("shuttle", default);

        Assert.Empty(await rig.Store.TakeWakeRequestsAsync(_ => false, default));
        Assert.Equal(["shuttle"], await rig.Store.TakeWakeRequestsAsync(_ => true, default));
        await rig.Store.RequestWakeAsync("shuttle", default);
        Assert.Empty(await rig.Store.TakeWakeRequestsAsync(_ => true, default));

        await rig.WakeAsync();
        await rig.Store.RequestWakeAsync("shuttle", default);
        Assert.Equal(["shuttle"], await rig.Store.TakeWakeRequestsAsync(_ => true, default));
    }

    [Fact]
    public async Task StoreOfANewerRelease_IsRefused()
    {
        string? postgres = await NewDatabaseAsync();
        await using Rig rig = await Rig.StartAsync(postgres: postgres);
        await using Database database = postgres is null
            ? new SqliteDatabase(rig.Folder)
            : new PostgresDatabase(postgres);
        await database.ExecuteAsync(
            "INSERT INTO schemaversions (scriptname, applied) VALUES ('9999-future.sql', '2099-01-01')",
            null,
            default
        );

        Assert.Contains(
            "9999-future.sql",
            (await Assert.ThrowsAsync<Optimizer.Files.BadInputException>(() => database.MigrateAsync(default))).Message,
            StringComparison.Ordinal
        );
    }

    /// <summary>Null for SQLite.</summary>
    protected abstract Task<string?> NewDatabaseAsync();

    private async Task<Rig> StartAsync() => await Rig.StartAsync(postgres: await NewDatabaseAsync());
}

public sealed class SqliteStoreTests : StoreTests
{
    protected override Task<string?> NewDatabaseAsync() => Task.FromResult<string?>(null);
}

[Collection(Servers.Name)]
public sealed class PostgresStoreTests(Servers.Fixture servers) : StoreTests
{
    [Fact]
    public async Task OutboxLock_IsHeldByOneReplicaAtATime()
    {
        string connectionString = await servers.Postgres.NewDatabaseAsync();
        await using PostgresDatabase one = new(connectionString),
            other = new(connectionString);
        await using (IAsyncDisposable? held = await one.TryLockAsync("north", default))
        {
            Assert.NotNull(held);
            Assert.Null(await other.TryLockAsync("north", default));
            await using IAsyncDisposable? unrelated = await other.TryLockAsync("south", default);
            Assert.NotNull(unrelated);
        }

        await using IAsyncDisposable? afterwards = await other.TryLockAsync("north", default);
        Assert.NotNull(afterwards);
    }

    protected override async Task<string?> NewDatabaseAsync() => await servers.Postgres.NewDatabaseAsync();
}
