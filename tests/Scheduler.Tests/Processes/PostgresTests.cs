using System.Net;
using Scheduler.Contracts;
using Scheduler.Drills;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Processes;

/// <summary>Daemons on a real PostgreSQL and a real RabbitMQ.</summary>
[Collection(Servers.Name)]
public sealed class PostgresTests(Servers.Fixture servers)
{
    [Fact]
    public async Task ThreeReplicasShare200Networks_AndOneIsKilledInMidSolve() =>
        Assert.Empty(
            (
                await ReplicaDrill.RunAsync(servers.Rabbit, await servers.Postgres.NewDatabaseAsync(), networks: 200)
            ).Faults
        );

    [Fact]
    public async Task ReplicasThatStartTogetherBehindPgBouncer_Migrate_TakeMessages_AndPlanEachPeriodOnce()
    {
        Assert.SkipUnless(PgBouncer.IsInstalled, "This test needs Debian's pgbouncer.");
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var pooler = new PgBouncer();
        using var deployment = new Deployment
        {
            Broker = servers.Rabbit.Address,
            Postgres = await pooler.StartAsync(await servers.Postgres.NewDatabaseAsync(), poolSize: 3),
        };
        const int Periods = 8;
        deployment.AddPaced(Networks.Shuttle(), Periods);
        DaemonProcess[] replicas = await Task.WhenAll(deployment.StartReadyAsync(), deployment.StartReadyAsync());
        for (int period = 1; period <= Periods; period++)
        {
            await client.SendAsync(Exchanges.Forecasts, Networks.Forecast($"f{period}", period, 100));
            await client.Events.WaitForPlansAsync(period);
        }

        Assert.Equal(0, (await deployment.RunAsync("replan", "shuttle")).ExitCode);
        await client.Events.WaitForPlansAsync(Periods + 1);
        Assert.Empty(client.Events.Faults());
        Assert.Equal(0, client.Events.Duplicates);
        Assert.All(replicas, replica =>
            Assert.DoesNotMatch("fails, and is retried|\"LogLevel\":\"Error\"", replica.Log)
        );
    }

    [Fact]
    public async Task DatabaseThatFailsWhileQuartzStarts_IsTriedAgain()
    {
        string postgres = await servers.Postgres.NewDatabaseAsync();
        await using var database = new Replanning.Storage.PostgresDatabase(postgres);
        await database.ExecuteAsync("CREATE TYPE qrtz_triggers AS ENUM ('in the way')", null, default);
        using var deployment = new Deployment { Postgres = postgres };
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        await deployment.Start().WaitForLogAsync("Opening the store fails");
        await database.ExecuteAsync("DROP TYPE qrtz_triggers", null, default);

        await deployment.WaitForPlansAsync(1);
        Assert.Empty(deployment.Decisions.Faults());
    }

    [Fact]
    public async Task DatabaseLostWhileQuartzFiresATrigger_DoesNotKeepTheDaemonFromStopping()
    {
        string postgres = await servers.Postgres.NewDatabaseAsync();
        await using var database = new Replanning.Storage.PostgresDatabase(postgres);
        using var deployment = new Deployment { Postgres = postgres };
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        DaemonProcess daemon = deployment.Start();
        await deployment.WaitForPlansAsync(1);

        // Holds Quartz between taking a trigger and firing it, which otherwise lasts a few milliseconds.
        await database.ExecuteAsync(
            """
            CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(600); RETURN NEW; END';
            CREATE TRIGGER stall BEFORE UPDATE ON qrtz_fired_triggers FOR EACH ROW EXECUTE FUNCTION stall();
            """,
            null,
            default
        );
        await database.ExecuteAsync("UPDATE qrtz_triggers SET next_fire_time = start_time - 600000000", null, default);
        const string Stalled = "SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
        await Wait.UntilAsync("Quartz to fire", async () =>
            await database.QueryAsync<int>(Stalled, null, default) is [_, ..]
        );
        await servers.Postgres.StopAsync();
        try
        {
            await daemon.WaitForLogAsync("An error occurred while firing");
            Assert.Equal(0, await daemon.StopAsync());
        }
        finally
        {
            await servers.Postgres.StartAsync();
        }
    }

    [Fact]
    public async Task DatabaseAwayAtStartAndAgainLater_LosesNoMessage_AndPlanningResumes()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment
        {
            Broker = servers.Rabbit.Address,
            Postgres = await servers.Postgres.NewDatabaseAsync(),
        };
        string url = $"http://127.0.0.1:{Machine.FreePort()}";
        deployment.Settings["Urls"] = url;
        deployment.AddPaced(Networks.Shuttle(), periods: 3);
        await servers.Postgres.StopAsync();
        DaemonProcess daemon = deployment.Start();
        await daemon.WaitForLogAsync("Opening the store fails");
        Assert.Equal(HttpStatusCode.OK, (await DaemonProcess.FetchAsync($"{url}/healthz")).Status);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await DaemonProcess.FetchAsync($"{url}/readyz")).Status);

        await servers.Postgres.StartAsync();
        await daemon.WaitUntilReadyAsync();
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("before", 1, 100));
        await client.Events.WaitForPlansAsync(1);

        await servers.Postgres.StopAsync();
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("during", 3, 200));
        await daemon.WaitUntilUnreadyAsync("The store cannot be read");
        await client.WaitForConsumersAsync(Exchanges.Forecasts, 0);
        await servers.Postgres.StartAsync();
        await client.Events.WaitForPlansAsync(2);
        Assert.Equal(["during"], client.Events.Plans[1].InputIds);

        // A daemon that is stopped while it waits for the store leaves the message with the broker.
        await servers.Postgres.StopAsync();
        await daemon.WaitUntilUnreadyAsync("The store cannot be read");
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("kept", 4, 100));
        Assert.Equal(0, await daemon.StopAsync());
        await servers.Postgres.StartAsync();
        deployment.Start();
        await client.Events.WaitForPlansAsync(3);

        Assert.Contains("kept", client.Events.Plans[2].InputIds);
        Assert.Empty(client.Events.Faults());
        Assert.Null(await client.DepthAsync($"{Exchanges.Forecasts}_error"));
        Assert.All([PostgresServer.Password, RabbitServer.Password], password =>
            Assert.DoesNotContain(password, daemon.Log, StringComparison.Ordinal)
        );
    }
}
