using System.Diagnostics;
using System.Text;
using RabbitMQ.Client;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Formats;

/// <summary>The programs in examples/, and <c>send</c>, against the daemon on a real broker.</summary>
[Collection(Servers.Name)]
public sealed class ExampleProgramTests(Servers.Fixture servers)
{
    private const string Python = "/usr/bin/python3";

    private static readonly string Consumer = Path.Combine(
        Checkout.PathOf("examples/consumer"),
        Path.GetRelativePath(Checkout.PathOf("tests/Scheduler.Tests"), AppContext.BaseDirectory),
        "Consumer.dll"
    );

    [Fact]
    public async Task DotNetConsumer_HandlesEachPeriodOnce_ThroughRepeatsAndARestart()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddPaced(Networks.Shuttle(), periods: 2);
        string orders = Path.Combine(deployment.Folder, "orders");
        async Task PlanAsync(int period, bool repeatFirst)
        {
            using Process consumer = Process.Start(
                new ProcessStartInfo("dotnet", [Consumer, servers.Rabbit.Address, "shuttle", orders])
                {
                    RedirectStandardOutput = true,
                }
            )!;
            try
            {
                Assert.StartsWith(
                    "Listening",
                    await consumer.StandardOutput.ReadLineAsync().WaitAsync(Wait.Patience),
                    StringComparison.Ordinal
                );
                foreach (string body in repeatFirst ? client.Events.Bodies : [])
                {
                    await (await client.ChannelAsync()).BasicPublishAsync(
                        Exchanges.Decisions,
                        "shuttle.again",
                        Encoding.UTF8.GetBytes(body)
                    );
                }

                await File.WriteAllTextAsync(
                    Path.Combine(deployment.Folder, "forecast.csv"),
                    $"Site;Period;Quantity\nPort;{period};100\n"
                );
                Assert.Equal(0, (await deployment.RunAsync("send", "forecast.csv")).ExitCode);
                Assert.StartsWith(
                    $"period {period}: plan-committed",
                    await consumer.StandardOutput.ReadLineAsync().WaitAsync(Wait.Patience),
                    StringComparison.Ordinal
                );
                await client.Events.WaitForPlansAsync(period);
            }
            finally
            {
                consumer.Kill();
                await consumer.WaitForExitAsync();
            }
        }

        await deployment.StartReadyAsync();
        await PlanAsync(1, repeatFirst: false);
        await PlanAsync(2, repeatFirst: true);
        await (await client.ChannelAsync()).QueueDeleteAsync("orders.shuttle");

        Assert.Equal(client.Events.Bodies, Directory.GetFiles(orders).Order().SelectMany(File.ReadLines));
        Assert.StartsWith("sent-", client.Events.Plans[0].InputIds.Single(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task PythonProgram_SendsAForecast_AndPrintsThePlanThatUsesIt()
    {
        Assert.SkipUnless(
            File.Exists(Python) && (await Machine.RunAsync(new(Python, ["-c", "import pika"]))).ExitCode == 0,
            "This test needs Debian's package python3-pika."
        );
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddPaced(Networks.Shuttle(), periods: 1);
        await deployment.StartReadyAsync();

        Outcome run = await Machine.RunAsync(
            new(
                Python,
                [
                    Checkout.PathOf("examples/python/forecast_and_listen.py"),
                    servers.Rabbit.Address,
                    "shuttle",
                    "port",
                    "1",
                    "100",
                ]
            )
        );

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        SchedulerEvent[] events =
        [
            .. run.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(MessageJson.ReadEvent),
        ];
        Assert.Equal([EventTypes.Dispatch, EventTypes.PlanCommitted], events.Select(item => item.Type));
        Assert.Single(((PlanCommittedEvent)events[^1]).InputIds);
    }
}
