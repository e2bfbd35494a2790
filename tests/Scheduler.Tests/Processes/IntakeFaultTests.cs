using System.Diagnostics;
using System.Text;
using System.Text.Json;
using RabbitMQ.Client;
using Scheduler.Contracts;
using Scheduler.Drills;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Processes;

/// <summary>Messages that are bad, odd or large, and a store that cannot take them.</summary>
[Collection(Servers.Name)]
public sealed class IntakeFaultTests(Servers.Fixture servers) : IAsyncLifetime
{
    private const string Errors = $"{Exchanges.Forecasts}_error";

    private readonly Deployment _deployment = new();
    private BrokerClient _client = null!;

    public async ValueTask InitializeAsync()
    {
        _client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        _deployment.Broker = servers.Rabbit.Address;
        await _client.ListenAsync();
    }

    public ValueTask DisposeAsync()
    {
        _deployment.Dispose();
        return _client?.DisposeAsync() ?? default;
    }

    [Fact]
    public async Task Reject_WithAnyProperties_ReachesTheErrorQueue_TheLog_TheMetric_AndStatus()
    {
        _deployment.AddPaced(Networks.Shuttle(), periods: 1);
        DaemonProcess daemon = await _deployment.StartReadyAsync();
        await using IConnection stranger = await servers.Rabbit.ConnectAsAsync("forecaster");
        IChannel channel = await stranger.CreateChannelAsync();
        async Task<Received> RejectAsync(BasicProperties properties)
        {
            await channel.BasicPublishAsync(Exchanges.Forecasts, "", false, properties, "not json"u8.ToArray());
            return (await _client.TakeAsync(Errors, 1))[0];
        }

        Received signed = await RejectAsync(new() { UserId = "forecaster", Headers = Header("batch", "7") });
        Assert.Equal(("forecaster", "7"), (signed.Headers["Original-User-Id"], signed.Headers["batch"]));
        Assert.Null((await RejectAsync(new() { Expiration = "60000" })).Expiration);

        // Headers must fit a frame of 131,072 bytes, so these leave no room for the reason.
        Received crowded = await RejectAsync(new() { Headers = Header("padding", new string('x', 130_950)) });
        Assert.Contains("not valid JSON", crowded.Headers["MT-Fault-Message"], StringComparison.Ordinal);

        Assert.Equal(3, await daemon.MetricAsync("scheduler_inputs_total", "rejected"));
        await Wait.UntilAsync("three log lines", () =>
            daemon.Log.Split('\n').Count(line => line.Contains("goes to the error queue", StringComparison.Ordinal))
            == 3
        );
        Assert.Equal(0, await daemon.StopAsync());
        Outcome status = await _deployment.RunAsync("status");
        Assert.Matches("scheduler.forecasts: 3 rejected in all, the last .* not valid JSON", status.Output);
        Assert.Equal(0, status.ExitCode);
    }

    [Fact]
    public async Task OddTraceparent_IsPassedOver_AndSpansFollowTheConventionsForMessaging()
    {
        await using Collector collector = await Collector.StartAsync();
        collector.Serve(_deployment);
        _deployment.AddPaced(Networks.Shuttle(), periods: 1);
        DaemonProcess daemon = await _deployment.StartReadyAsync();
        object?[] odd =
        [
            42,
            1.5,
            true,
            null,
            "",
            "00-zz",
            new byte[] { 0xff, 0 },
            new List<object> { 1 },
            Header("a", 1),
        ];
        foreach ((int index, object? traceparent) in odd.Index())
        {
            await _client.SendAsync(
                Exchanges.Forecasts,
                JsonSerializer.SerializeToUtf8Bytes(Networks.Forecast($"f{index}", 1, 100)),
                new BasicProperties { Headers = Header("traceparent", traceparent) }
            );
        }

        await daemon.WaitForMetricAsync("scheduler_inputs_total", odd.Length, "stored");
        Assert.Null(await _client.DepthAsync(Errors));
        Export received = await collector.WaitForAsync("/v1/traces", "process scheduler.forecasts"),
            sent = await collector.WaitForAsync("/v1/traces", "scheduler.decisions:shuttle.plan-committed");
        string[] attributes = ["messaging.system", "rabbitmq", "messaging.operation.type", "server.address"];
        Assert.All(attributes, text => Assert.Contains(text, received.Body, StringComparison.Ordinal));
        Assert.All([.. attributes, "publish scheduler.decisions", "messaging.rabbitmq.destination.routing_key"], text =>
            Assert.Contains(text, sent.Body, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task FullErrorQueue_StopsIntakeAloud_AndGetsTheRejectOnceItHasRoom()
    {
        IChannel channel = await _client.ChannelAsync();
        var limit = new Dictionary<string, object?> { ["x-max-length"] = 1, ["x-overflow"] = "reject-publish" };
        await channel.QueueDeclareAsync(Errors, durable: true, exclusive: false, autoDelete: false, limit);
        await channel.BasicPublishAsync("", Errors, "earlier"u8.ToArray());
        _deployment.AddPaced(Networks.Shuttle(), periods: 1);
        DaemonProcess daemon = await _deployment.StartReadyAsync();
        await _client.SendAsync(Exchanges.Forecasts, "bad"u8.ToArray());

        await daemon.WaitUntilUnreadyAsync($"The queue {Errors} refuses a rejected message");
        await _client.WaitForConsumersAsync(Exchanges.Forecasts, 0);
        Assert.Equal(["earlier", "bad"], (await _client.TakeAsync(Errors, 2)).Select(message => message.Body));
        await _client.SendAsync(Exchanges.Forecasts, Networks.Forecast("good", 1, 100));
        await _client.Events.WaitForPlansAsync(1);
        Assert.Equal(0u, await _client.DepthAsync(Errors));
        Assert.Equal(1, await daemon.MetricAsync("scheduler_inputs_total", "rejected"));
    }

    [Fact]
    public async Task LargeForecasts_ThatTogetherPassTheHeap_AreAllStoredAndPlanned() =>
        Assert.Empty(
            (
                await LargeForecastsDrill.RunAsync(servers.Rabbit, null, messages: 24, heapMegabytes: 128, sites: 6)
            ).Faults
        );

    [Fact]
    public async Task MessageThatTheHeapCannotDecode_StaysInItsQueue_AndIntakeIsStuck()
    {
        _deployment.AddPaced(Networks.Shuttle(), periods: 1);
        _deployment.Environment["DOTNET_GCHeapHardLimit"] = $"{100 << 20:x}";

        DaemonProcess daemon = await _deployment.StartReadyAsync();

        // The parser needs 12 bytes for each of these 7 million numbers.
        string forecast = JsonSerializer.Serialize(Networks.Forecast("wide", 1, 100)),
            padding = string.Join(',', Enumerable.Repeat('0', 7_000_000));
        await _client.SendAsync(
            Exchanges.Forecasts,
            Encoding.UTF8.GetBytes($"{forecast[..^1]},\"mine\":[{padding}]}}")
        );
        await daemon.WaitUntilUnreadyAsync("Intake from scheduler.forecasts is stuck");
        await daemon.WaitForLogAsync("OutOfMemoryException");
        await daemon.StopAsync();

        _deployment.Environment.Clear();
        _deployment.Start();
        await _client.Events.WaitForPlansAsync(1);
        Assert.Equal(["wide"], _client.Events.Plans[0].InputIds);
        Assert.Null(await _client.DepthAsync(Errors));
    }

    [Fact]
    public async Task FullDisk_FailsReadiness_TheMetric_AndStatus_AndLosesNothing()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This test limits the size of a process's files.");
        _deployment.AddPaced(Networks.Shuttle(), periods: 1);

        // Past its limit on the size of files, a process that ignores the signal is refused as on a full disk.
        ProcessStartInfo start = _deployment.StartInfo("run");
        start.ArgumentList.Insert(0, start.FileName);
        start.ArgumentList.Insert(0, "--ignore-signal=XFSZ");
        start.FileName = "env";
        using var daemon = new DaemonProcess(start);
        Task LimitFilesAsync(string bytes) =>
            Machine.RunAsync(new ProcessStartInfo("prlimit", [$"--pid={daemon.Id}", $"--fsize={bytes}:"]));
        await daemon.WaitUntilReadyAsync();
        await LimitFilesAsync("16384");
        await _client.SendAsync(Exchanges.Forecasts, Networks.Forecast("sent", 1, 100));
        string dropped = Path.Combine(_deployment.DataDirectory, "inbox", "forecast.csv");
        await File.WriteAllTextAsync(dropped, "period,port\n2,100\n");

        await daemon.WaitUntilUnreadyAsync("Intake from scheduler.forecasts is stuck");
        await daemon.WaitUntilUnreadyAsync("Intake from inbox is stuck");
        await daemon.WaitForMetricAsync("scheduler_intake_stuck", 1);
        Outcome status = null!;
        await Wait.UntilAsync("status to name both", async () =>
            (status = await _deployment.RunAsync("status")).Output.Split("is stuck, for").Length == 3
        );
        Assert.Equal(1, status.ExitCode);
        Assert.Matches("shuttle .* intake stuck\n", status.Output);

        await LimitFilesAsync("unlimited");
        await daemon.WaitForMetricAsync("scheduler_inputs_total", 2, "stored");
        await daemon.WaitUntilReadyAsync();
        await Wait.UntilAsync("status to pass", async () => (await _deployment.RunAsync("status")).ExitCode == 0);
        Assert.Null(await daemon.MetricAsync("scheduler_inputs_total", "rejected"));
    }

    [Fact]
    public async Task Latin1Database_IsWarnedOf_AndRejectsOnlyWhatItCannotHold()
    {
        _deployment.Postgres = await servers.Postgres.NewDatabaseAsync(encoding: "LATIN1");
        _deployment.AddPaced(Networks.Shuttle(), periods: 1);
        _deployment.AddPaced(
            Networks.Shuttle("polish") with
            {
                Units = new Dictionary<string, string> { ["money"] = "złoty" },
            },
            periods: 1
        );
        DaemonProcess daemon = await _deployment.StartReadyAsync();
        await daemon.WaitForLogAsync("encoding is LATIN1");

        await _client.SendAsync(Exchanges.Forecasts, Networks.Forecast("Łódź", 1, 100));
        await _client.SendAsync(Exchanges.Forecasts, Networks.Forecast("nul\0", 1, 100));
        await _client.SendAsync(
            Exchanges.Pins,
            new
            {
                id = "Łódź",
                network = "shuttle",
                release = "plain",
            }
        );
        List<Received> rejects =
        [
            .. await _client.TakeAsync(Errors, 2),
            .. await _client.TakeAsync($"{Exchanges.Pins}_error", 1),
        ];
        Assert.Equal(
            2,
            rejects.Count(reject => reject.Headers["MT-Fault-Message"]!.Contains("22P05", StringComparison.Ordinal))
        );

        await _client.SendAsync(Exchanges.Forecasts, Networks.Forecast("Malmö", 1, 100));
        await _client.Events.WaitForPlansAsync(1);
        Assert.Equal(["Malmö"], _client.Events.Plans[0].InputIds);
        await _client.SendAsync(Exchanges.Forecasts, Networks.Forecast("first", 1, 100, network: "polish"));
        await _client.Events.WaitForPlansAsync(2);
        Assert.Contains("złoty", (await daemon.GetAsync("/network?name=polish")).Body, StringComparison.Ordinal);
        await daemon.StopAsync();
        JsonElement counted = (await _deployment.StatusAsync("shuttle")).GetProperty("rejects");
        Assert.Equal([2, 1], counted.EnumerateArray().Select(source => source.GetProperty("count").GetInt32()));

        _deployment.AddPaced(Networks.Shuttle("Łódź"), periods: 1);
        Outcome run = await _deployment.RunAsync("run");
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("cannot hold a network's name", run.Error, StringComparison.Ordinal);
    }

    private static Dictionary<string, object?> Header(string name, object? value) => new() { [name] = value };
}
