using RabbitMQ.Client.Exceptions;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Storage;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Processes;

/// <summary>The daemon on RabbitMQ 4, where only quorum queues are replicated.</summary>
[Collection(Servers.Name)]
public sealed class QuorumQueueTests(Servers.Fixture servers) : IAsyncLifetime
{
    private const string Errors = $"{Exchanges.Forecasts}_error";

    private readonly Deployment _deployment = new();
    private BrokerClient _client = null!;

    public async ValueTask InitializeAsync()
    {
        _client = await BrokerClient.OnCleanBrokerAsync(servers.Newest);
        _deployment.Broker = servers.Newest.Address;
        _deployment.AddPaced(Networks.Shuttle(), periods: 1);
    }

    public ValueTask DisposeAsync()
    {
        _deployment.Dispose();
        return _client?.DisposeAsync() ?? default;
    }

    [Fact]
    public async Task Setting_MakesEveryNewQueueAQuorumOne_AndNamesAClassicOneThatStays()
    {
        await DeclareAsync(Exchanges.Pins, "classic");
        _deployment.Settings["Scheduler:QueueType"] = "quorum";
        DaemonProcess daemon = await SendRejectAndPlanAsync();

        string[] queues = [Exchanges.Forecasts, Exchanges.Cargoes, Errors, Exchanges.Unrouted];
        foreach (string queue in queues)
        {
            await Assert.ThrowsAsync<OperationInterruptedException>(() => DeclareAsync(queue, "classic"));
        }

        await daemon.WaitForLogAsync("The queue scheduler.pins is not of the type quorum");
        Assert.DoesNotContain("The queue scheduler.forecasts", daemon.Log, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("quorum")]
    public async Task QueuesThatTheOperatorDeclared_AreUsedAsTheyAre(string? setting)
    {
        await DeclareAsync(Exchanges.Forecasts, "quorum", ("x-single-active-consumer", true));
        await DeclareAsync(Errors, "quorum", ("x-max-length", 1000));
        await DeclareAsync(Exchanges.Unrouted, "quorum", ("x-delivery-limit", 5));
        _deployment.Settings["Scheduler:QueueType"] = setting;
        DaemonProcess daemon = await SendRejectAndPlanAsync();

        Assert.DoesNotContain("is not of the type", daemon.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task StoreThatIsDownOrRefusesWrites_CostsAMessageOneDeliveryAtMost()
    {
        // A second return of the message would drop it.
        await DeclareAsync(Exchanges.Forecasts, "quorum", ("x-delivery-limit", 1));
        string postgres = await servers.Postgres.NewDatabaseAsync();
        _deployment.Postgres = postgres;
        DaemonProcess daemon = await _deployment.StartReadyAsync();
        await using var database = new PostgresDatabase($"{postgres};Pooling=false");
        await database.ExecuteAsync(
            """
            CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
            CREATE TRIGGER refusing BEFORE INSERT ON inputs EXECUTE FUNCTION refuse()
            """,
            null,
            default
        );

        await servers.Postgres.StopAsync();
        await _client.WaitForConsumersAsync(Exchanges.Forecasts, 0);
        await _client.SendAsync(Exchanges.Forecasts, Networks.Forecast("patient", 1, 100));
        Assert.Equal(1u, await _client.DepthAsync(Exchanges.Forecasts));

        await servers.Postgres.StartAsync();
        await daemon.WaitUntilUnreadyAsync("Intake from scheduler.forecasts is stuck");
        await _client.WaitForConsumersAsync(Exchanges.Forecasts, 0);

        // As from another machine, which has only the store to go by.
        _deployment.Settings["Scheduler:DataDirectory"] = "elsewhere";
        await Wait.UntilAsync("status to give the cause", async () =>
            (await _deployment.RunAsync("status")).Output.Contains("53100: disk_full", StringComparison.Ordinal)
        );
        await daemon.KillAsync();
        Assert.Equal(1u, await _client.DepthAsync(Exchanges.Forecasts));

        await database.ExecuteAsync("DROP TRIGGER refusing ON inputs", null, default);
        _deployment.Start();
        Assert.Contains("patient", (await _client.TakeAsync(Exchanges.Unrouted, 2))[1].Body, StringComparison.Ordinal);
    }

    private async Task DeclareAsync(string queue, string type, params (string Name, object? Value)[] arguments) =>
        await (await _client.ChannelAsync()).QueueDeclareAsync(
            queue,
            durable: true,
            exclusive: false,
            autoDelete: false,
            arguments.Append(("x-queue-type", type)).ToDictionary()
        );

    /// <summary>Passes messages through <c>send</c>, an input queue, its error queue and the unrouted queue.</summary>
    private async Task<DaemonProcess> SendRejectAndPlanAsync()
    {
        await File.WriteAllTextAsync(Path.Combine(_deployment.Folder, "forecast.csv"), "period,port\n2,200\n");
        Outcome send = await _deployment.RunAsync("send", "forecast.csv");
        Assert.True(send.ExitCode == 0, send.Error);
        await _client.SendAsync(Exchanges.Forecasts, "bad"u8.ToArray());
        DaemonProcess daemon = _deployment.Start();

        Assert.Equal("bad", (await _client.TakeAsync(Errors, 1))[0].Body);
        SchedulerEvent first = MessageJson.ReadEvent((await _client.TakeAsync(Exchanges.Unrouted, 1))[0].Body);
        Assert.Equal(200, Assert.IsType<DispatchEvent>(first).Quantity);
        await daemon.WaitUntilReadyAsync();
        return daemon;
    }
}
