using System.Text.Json;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Storage;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Processes;

/// <summary>The commands that approve, take back and mend, as a person runs them beside the real daemon.</summary>
[Collection(Servers.Name)]
public sealed class RepairCommandTests(Servers.Fixture servers)
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task RestoredBackup_IsFoundOut_AndGoesOnAfterRecover_WithNoNumberUsedTwice(bool broker)
    {
        await using BrokerClient? client = broker ? await BrokerClient.OnCleanBrokerAsync(servers.Rabbit) : null;
        using var deployment = new Deployment { Broker = broker ? servers.Rabbit.Address : null };
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        var consumer = new EventLog();
        async Task<DaemonProcess> RunUpToAsync(int period)
        {
            deployment.Settings["Scheduler:Networks:0:LeadSeconds"] = (period - 1) * Deployment.Day;
            DaemonProcess started = await deployment.StartReadyAsync();
            while (consumer.Plans.Count < period)
            {
                if (client is null)
                {
                    await deployment.WaitForPlansAsync(period);
                }

                IEnumerable<string> bodies = client is null
                    ? deployment.Decisions.Bodies
                    : (await client.TakeAsync(Exchanges.Unrouted, 1)).Select(received => received.Body);
                bodies.ToList().ForEach(consumer.Add);
            }

            return started;
        }

        await (await RunUpToAsync(1)).StopAsync();
        await deployment.RunAsync("backup", "backup.db");
        await (await RunUpToAsync(3)).StopAsync();
        Array.ForEach(Directory.GetFiles(deployment.DataDirectory, "scheduler.db*"), File.Delete);
        File.Copy(Path.Combine(deployment.Folder, "backup.db"), SqliteDatabase.PathIn(deployment.DataDirectory));

        DaemonProcess daemon = deployment.Start();
        await daemon.WaitUntilUnreadyAsync($"up to sequence {consumer.All.Count} have been published");
        await daemon.WaitForMetricAsync("scheduler_store_behind_consumers", 1);
        await daemon.WaitForLogAsync("scheduler recover shuttle");
        Outcome status = await deployment.RunAsync("status");
        Assert.Equal(1, status.ExitCode);
        Said.In([status.Output], "behind its consumers");

        await File.WriteAllTextAsync(Path.Combine(deployment.Folder, "torn.jsonl"), consumer.Bodies[0] + "\n{\"id\": ");
        Said.In(
            [(await deployment.RunAsync("recover", "shuttle", "torn.jsonl")).Error],
            "torn.jsonl",
            "Entry 2 is not an event"
        );
        await File.WriteAllLinesAsync(Path.Combine(deployment.Folder, "events.jsonl"), consumer.Bodies);
        Assert.Equal(0, (await deployment.RunAsync("recover", "shuttle", "events.jsonl")).ExitCode);
        await daemon.WaitUntilReadyAsync();
        await daemon.StopAsync();

        await RunUpToAsync(4);
        Assert.Empty(consumer.Faults());
        Assert.Empty(consumer.Check(Networks.Shuttle(), 4).Broken);
    }

    [Fact]
    public async Task StoreAheadOfTheClock_FailsReadinessAndStatus_UntilItIsRewound()
    {
        using var deployment = new Deployment();
        TankerScenario network = Networks.Shuttle() with { Calendar = Networks.FromNow("P1D") };
        await using (Rig ahead = await Rig.StartAsync(network))
        {
            await ahead.WakeAsync();
            await ahead.WakeAtAsync(731);
            Directory.CreateDirectory(deployment.DataDirectory);
            await File.WriteAllBytesAsync(SqliteDatabase.PathIn(deployment.DataDirectory), await ahead.BackUpAsync());
        }

        deployment.Add(network, ("LeadSeconds", Deployment.Day));
        DaemonProcess daemon = deployment.Start();
        await daemon.WaitUntilUnreadyAsync("the store is ahead of the clock");
        await daemon.WaitForMetricAsync("scheduler_store_ahead_of_clock", 1);
        await daemon.WaitForLogAsync("scheduler rewind shuttle");
        Assert.Equal(1, (await deployment.RunAsync("status")).ExitCode);

        Said.In([(await deployment.RunAsync("rewind", "shuttle")).Output], "periods from 2 on will be planned again");
        await deployment.WaitForPlansAsync(1);
        await daemon.WaitUntilReadyAsync();
        Assert.Equal((2, 1), (deployment.Decisions.Plans[0].Period, deployment.Decisions.Plans[0].Epoch));
    }

    [Fact]
    public async Task HeldPlan_IsExplainedAndReported_ThenApprovedByItsId_AndItsCauseRetracted()
    {
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1, ("HoldWhen:ForecastJumpPercent", 50));
        async Task<Outcome> SendAsync(object message)
        {
            await File.WriteAllTextAsync(
                Path.Combine(deployment.Folder, "message.json"),
                JsonSerializer.Serialize(message)
            );
            return await deployment.RunAsync("send", "message.json");
        }

        var late = new
        {
            id = "late",
            network = "shuttle",
            type = "arrival-delayed",
            decision = "no-such",
            arrives = 3,
        };
        Assert.Equal((2, false), ((await SendAsync(late)).ExitCode, Directory.Exists(deployment.DataDirectory)));
        Said.In(
            [
                (
                    await SendAsync(
                        Networks.Forecast("barrels", 2, 733, periods: 5, issuedAt: DateTimeOffset.UtcNow.AddDays(30))
                    )
                ).Error,
            ],
            "barrels",
            "ahead of the clock"
        );
        DaemonProcess daemon = deployment.Start();
        await daemon.WaitForLogAsync("message barrels is stored, but may be wrong");
        await daemon.WaitForMetricAsync("scheduler_plan_held", 1);
        string id = (await deployment.StatusAsync("shuttle")).GetProperty("held").GetProperty("id").GetString()!;

        Outcome explained = await deployment.RunAsync("explain", "shuttle");
        Assert.Equal(
            (0, 0),
            (
                explained.ExitCode,
                (await deployment.RunAsync("report", "shuttle", "--held", "--out", "held.html")).ExitCode
            )
        );
        Said.In([explained.Error], $"held plan {id}");
        Said.In(
            [await File.ReadAllTextAsync(Path.Combine(deployment.Folder, "held.html"))],
            $"held as {id}",
            "ForecastJumpPercent"
        );
        Assert.Equal(2, (await deployment.RunAsync("approve", "shuttle", "0badcafe")).ExitCode);
        Assert.Equal(0, (await deployment.RunAsync("approve", "shuttle", id)).ExitCode);
        await daemon.WaitForMetricAsync("scheduler_plan_concerns", 1);

        Outcome unknown = await SendAsync(late);
        Assert.Equal(2, unknown.ExitCode);
        Said.In([unknown.Error], "'no-such' is unknown");

        Assert.Equal(0, (await deployment.RunAsync("retract", "shuttle", "bar", "--prefix")).ExitCode);
        Said.In([(await deployment.RunAsync("replan", "shuttle")).Output], "Message barrels was retracted");
    }
}
