using System.Text;
using System.Text.Json;
using Optimizer.Tankers;
using RabbitMQ.Client;
using Scheduler.Contracts;
using Scheduler.Drills;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Processes;

/// <summary>The daemon on a real RabbitMQ, with a plain AMQP client.</summary>
[Collection(Servers.Name)]
public sealed class BrokerTests(Servers.Fixture servers)
{
    [Fact]
    public async Task GradedExample_RollsThroughAPriceAClosureAndADiversion_WithConsistentNames() =>
        Assert.Empty(
            (await new RefinerDrill(Networks.Refiner, periods: 26, workLimit: 100).RunAsync(servers.Rabbit)).Faults
        );

    [Fact]
    public async Task Example_Rolls26Periods_IntoOneValidPlan_AndFollowsAChangedForecast()
    {
        static double Seasonal(Harbour site, int period, int issued) =>
            Math.Round(site.Demand![period] * (1 + (0.2 * Math.Sin(period / 4.0)))) + ((period - issued) % 3);
        var roll = new RollDrill(Networks.Coastal, Periods: 26, WorkLimit: 150) { Demand = Seasonal };
        (DrillReport report, EventLog usual) = await roll.RunAsync(servers.Rabbit);
        Assert.Empty(report.Faults);

        // The second forecast adds more to eastbay's period 4 than its tank can have in hand, and period 2 is the last
        // to sail in time.
        (_, EventLog changed) = await (
            roll with
            {
                Periods = 2,
                Demand = (site, period, issued) =>
                    Seasonal(site, period, issued) + ((site.Id, period, issued) is ("eastbay", 4, 2) ? 900 : 0),
            }
        ).RunAsync(servers.Rabbit);
        static double ToEastbay(EventLog events) =>
            events
                .All.OfType<DispatchEvent>()
                .Where(item => item is { Period: 2, To: "eastbay" })
                .Sum(item => item.Quantity);
        Assert.Equal(usual.AsPlan("coastal", 1).Dispatches, changed.AsPlan("coastal", 1).Dispatches);
        Assert.True(ToEastbay(changed) >= ToEastbay(usual) + 300);
    }

    [Fact]
    public async Task Pin_OnItsExchange_SteersTheNextPlan()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        using Deployment deployment = Paced();
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await client.SendAsync(
            Exchanges.Pins,
            new
            {
                id = "three",
                network = "shuttle",
                period = 1,
                route = "out",
                tankerType = "small",
                tankers = 3,
            }
        );
        await daemon.WaitForMetricAsync("scheduler_inputs_total", 1, Exchanges.Pins);
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("f1", 1, 100));

        Received sailing = (await client.TakeAsync(Exchanges.Unrouted, 3)).Single(message =>
            message.RoutingKey == "shuttle.dispatch"
        );
        Assert.Equal(3, JsonElement.Parse(sailing.Body).GetProperty("tankers").GetInt32());
    }

    [Fact]
    public async Task WithNoConsumerBound_EventsWaitInAQueue_EvenIfThatWasDeleted()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        using Deployment deployment = Paced();
        await deployment.StartReadyAsync();
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("f1", 1, 100));
        List<Received> first = await client.TakeAsync(Exchanges.Unrouted, 2);

        Assert.Equal(["shuttle.dispatch", "shuttle.plan-committed"], first.Select(message => message.RoutingKey));
        Assert.Matches("^00-[0-9a-f]{32}-[0-9a-f]{16}-0[13]$", first[0].Headers["traceparent"]);
        Assert.Equal(100, JsonElement.Parse(first[0].Body).GetProperty("quantity").GetDouble());

        await (await client.ChannelAsync()).QueueDeleteAsync(Exchanges.Unrouted);
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("f2", 2, 100));
        Assert.Equal(3, MessageJson.ReadEvent((await client.TakeAsync(Exchanges.Unrouted, 1))[0].Body).Sequence);
    }

    [Fact]
    public async Task BadMessages_GoToTheErrorQueueWithTheirReason_AndTheDaemonGoesOn()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using Deployment deployment = Paced();
        DaemonProcess daemon = await deployment.StartReadyAsync();
        static byte[] Json(object message) => JsonSerializer.SerializeToUtf8Bytes(message);
        (string Exchange, byte[] Body, string? ContentType, string Reason)[] bad =
        [
            (Exchanges.Forecasts, "not json"u8.ToArray(), "application/json", "not valid JSON"),
            (Exchanges.Forecasts, [], "nonsense", "empty"),
            (Exchanges.Forecasts, new byte[65 << 20], null, "the limit is 16777216"),
            (
                Exchanges.Forecasts,
                Json(Networks.Forecast("a", 1, 1, network: "elsewhere")),
                "text/plain",
                "no network 'elsewhere'"
            ),
            (
                Exchanges.StockReadings,
                Json(
                    new
                    {
                        id = "b",
                        network = "shuttle",
                        site = "moon",
                        period = 1,
                        stock = 1,
                    }
                ),
                null,
                "'moon'"
            ),
            (
                Exchanges.Disruptions,
                Json(
                    new
                    {
                        id = "c",
                        network = "shuttle",
                        type = "piracy",
                    }
                ),
                "application/vnd.masstransit+json",
                "no such type of disruption"
            ),
        ];
        foreach ((string exchange, byte[] body, string? contentType, string reason) in bad)
        {
            await client.SendAsync(
                exchange,
                body,
                new BasicProperties
                {
                    ContentType = contentType,
                    MessageId = "no guid",
                    CorrelationId = "nor this",
                }
            );
            Received rejected = (await client.TakeAsync($"{exchange}_error", 1))[0];
            Assert.Contains(reason, rejected.Headers["MT-Fault-Message"], StringComparison.Ordinal);
            Assert.Equal(Encoding.UTF8.GetString(body), rejected.Body);
        }

        await (await client.ChannelAsync()).QueueDeleteAsync($"{Exchanges.Forecasts}_error");
        await client.SendAsync(Exchanges.Forecasts, "still not json"u8.ToArray());
        Assert.Equal("still not json", (await client.TakeAsync($"{Exchanges.Forecasts}_error", 1))[0].Body);

        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("good", 2, 200));
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("good", 2, 200));
        await client.Events.WaitForPlansAsync(1);
        await daemon.WaitForMetricAsync("scheduler_inputs_total", 1, "outcome=\"repeated\"");
        Assert.Equal(200, client.Events.All.OfType<DispatchEvent>().Single().Quantity);
        Assert.Single(client.Events.Plans);
    }

    [Fact]
    public async Task NewsSentWhileTheDaemonWasDown_IsInItsFirstPlan()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await client.Events.WaitForPlansAsync(1);
        await daemon.StopAsync();
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("rush", 3, 300));
        await client.SendAsync(
            Exchanges.Disruptions,
            new
            {
                id = "shut",
                network = "shuttle",
                type = "route-closed",
                route = "back",
                from = 2,
                to = 2,
            }
        );

        deployment.Settings["Scheduler:Networks:0:LeadSeconds"] = Deployment.Day;
        deployment.Start();
        await client.Events.WaitForPlansAsync(2);
        Assert.Equal(["rush", "shut"], client.Events.Plans[1].InputIds);
    }

    [Fact]
    public async Task LostInputQueue_IsDeclaredAgain_AndIntakeResumes()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using Deployment deployment = Paced();
        DaemonProcess daemon = await deployment.StartReadyAsync();
        IChannel channel = await client.ChannelAsync();
        await channel.QueueDeleteAsync(Exchanges.Forecasts);

        await Wait.UntilAsync("the queue to be consumed", async () =>
            await client.DepthAsync(Exchanges.Forecasts) is not null
            && await (await client.ChannelAsync()).ConsumerCountAsync(Exchanges.Forecasts) > 0
        );
        await daemon.WaitUntilReadyAsync();
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("after", 1, 100));
        await client.Events.WaitForPlansAsync(1);
        Assert.Equal(["after"], client.Events.Plans[0].InputIds);
    }

    [Fact]
    public async Task BrokerDownAtStartAndAgainForThreePeriods_PlanningGoesOn_AndEventsArriveInOrder()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.Add(Networks.Shuttle() with { Calendar = Networks.FromNow("PT2S") });
        DaemonProcess? daemon = null;
        for (int outage = 1; outage <= 2; outage++)
        {
            await servers.Rabbit.StopAsync();
            daemon ??= deployment.Start();
            await daemon.WaitUntilUnreadyAsync("Intake is not connected");
            double planned = await daemon.MetricAsync("scheduler_cycle_overhead_seconds_count") ?? 0;
            await Wait.UntilAsync("three periods", async () =>
                await daemon.MetricAsync("scheduler_cycle_overhead_seconds_count") >= planned + 3
            );
            await Wait.UntilAsync("a backlog", async () => await daemon.MetricAsync("scheduler_outbox_backlog") >= 3);

            await servers.Rabbit.StartAsync();
            await client.ListenAsync();
            await daemon.WaitUntilReadyAsync();
            string id = $"after-outage-{outage}";
            await client.SendAsync(Exchanges.Forecasts, Networks.Forecast(id, 1, 100));
            await Wait.UntilAsync("a plan with the forecast", () =>
                client.Events.Plans.Any(plan => plan.InputIds.Contains(id))
            );
        }

        Assert.Empty(client.Events.Faults());
        await Wait.UntilAsync("the forecast's age", async () =>
            await daemon!.MetricAsync("scheduler_forecast_age_seconds") > 0
        );
        Assert.DoesNotContain(RabbitServer.Password, daemon!.Log, StringComparison.Ordinal);
        Assert.Equal(0, await daemon.StopAsync());

        deployment.Broker = null;
        Outcome without = await deployment.RunAsync("run");
        Assert.Equal(2, without.ExitCode);
        Assert.Contains("has used a broker", without.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task FullQueue_StopsItsNetworksOutboxAlone_UntilItIsEmptied()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        IChannel channel = await client.ChannelAsync();
        string full = await channel.QueueDeclareAsync(
            arguments: new Dictionary<string, object?> { ["x-max-length"] = 0, ["x-overflow"] = "reject-publish" }
        );
        await channel.QueueBindAsync(full, Exchanges.Decisions, "blocked.*");
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddDue(Networks.Shuttle("blocked"), periods: 2);
        deployment.AddDue(Networks.Shuttle("free"), periods: 2);
        DaemonProcess daemon = deployment.Start();

        await daemon.WaitUntilUnreadyAsync("blocked: the outbox is stuck");
        Assert.Equal(["free", "free"], client.Events.Plans.Select(plan => plan.Network));
        await daemon.WaitForLogAsync("refuses it, as a full one does");

        // Each try repeats the event in the queue that has room. The pauses grow by half, so 20 tries take minutes.
        Assert.InRange(client.Events.Duplicates, 1, 20);
        await channel.QueueDeleteAsync(full);
        await client.Events.WaitForPlansAsync(4);
        await daemon.WaitUntilReadyAsync();
        Assert.Empty(client.Events.Faults());
    }

    [Fact]
    public async Task BrokerWithAMemoryAlarm_IsNamed_AndGetsTheEventsOnceItIsLifted()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddDue(Networks.Shuttle(), periods: 2);
        await servers.Rabbit.SetAlarmAsync(raised: true);
        try
        {
            await deployment.Start().WaitForLogAsync("The broker takes no messages: low on memory");
        }
        finally
        {
            await servers.Rabbit.SetAlarmAsync(raised: false);
        }

        await client.Events.WaitForPlansAsync(2);
        Assert.Empty(client.Events.Faults());
    }

    [Theory]
    [InlineData("localhost", true, true)]
    [InlineData("localhost", false, false)]
    [InlineData("127.0.0.1", true, false)]
    public async Task Amqps_NeedsATrustedCertificateForThatHost(string host, bool trusted, bool connects)
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment
        {
            Broker = $"amqps://planner:{RabbitServer.Password}@{host}:{servers.Rabbit.SecurePort}",
        };
        deployment.Environment["SSL_CERT_FILE"] = trusted ? servers.Rabbit.CertificateFile : "";
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        DaemonProcess daemon = deployment.Start();

        // Intake and the outbox each have a connection.
        await (
            connects
                ? Task.WhenAll(daemon.WaitUntilReadyAsync(), client.Events.WaitForPlansAsync(1))
                : Task.WhenAll(
                    daemon.WaitForLogAsync("Consuming scheduler.forecasts fails"),
                    daemon.WaitForLogAsync("Connecting the outbox fails")
                )
        );
        Assert.Equal(connects, await client.DepthAsync(Exchanges.Forecasts) is not null);
    }

    [Fact]
    public async Task WrongUnit_IsHeldWithAnAlert_UntilACommandRejectsOrApprovesIt()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddPaced(Networks.Shuttle(), periods: 1, ("HoldWhen:ForecastJumpPercent", 50));
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("barrels", 2, 7330));
        await daemon.WaitForMetricAsync("scheduler_plan_held", 1);
        Assert.Contains(
            "New messages in it: barrels",
            (await deployment.RunAsync("status", "shuttle")).Output,
            StringComparison.Ordinal
        );

        Assert.Equal(0, (await deployment.RunAsync("reject", "shuttle")).ExitCode);
        await client.SendAsync(Exchanges.Forecasts, Networks.Forecast("large-but-true", 2, 600));
        await Wait.UntilAsync("another hold", async () =>
            !(await deployment.StatusAsync("shuttle")).GetProperty("held").GetProperty("rejected").GetBoolean()
        );
        Assert.Empty(client.Events.All);

        Assert.Equal(0, (await deployment.RunAsync("approve", "shuttle")).ExitCode);
        await client.Events.WaitForPlansAsync(1);
        await daemon.WaitForMetricAsync("scheduler_plan_held", 0);
        DispatchEvent dispatch = client.Events.All.OfType<DispatchEvent>().Single();
        Assert.Equal(600, dispatch.Quantity);

        await client.SendAsync(
            Exchanges.Disruptions,
            new
            {
                id = "shut",
                network = "shuttle",
                type = "route-closed",
                route = "out",
                from = 1,
                to = 1,
            }
        );
        await Wait.UntilAsync("the withdrawal", () =>
            client.Events.All.OfType<DecisionWithdrawnEvent>().Any(item => item.Decision == dispatch.Id)
        );
    }

    [Fact]
    public async Task ShadowDaemon_GetsCopiesOfTheInputs_AndPublishesNothing()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using Deployment live = Paced(),
            shadow = Paced();
        shadow.Settings["Scheduler:Networks:0:Shadow"] = true;
        DaemonProcess[] daemons = await Task.WhenAll(live.StartReadyAsync(), shadow.StartReadyAsync());
        for (int period = 1; period <= 2; period++)
        {
            await client.SendAsync(Exchanges.Forecasts, Networks.Forecast($"f{period}", period, 100));
            await Task.WhenAll(
                daemons.Select(daemon => daemon.WaitForMetricAsync("scheduler_solve_duration_seconds_count", period))
            );
        }

        await client.Events.WaitForPlansAsync(2);
        Assert.NotEmpty((await shadow.StatusAsync("shuttle")).GetProperty("events").EnumerateArray());
        Assert.Equal(0, client.Events.Duplicates);
        Assert.Empty(client.Events.Faults());
    }

    [Fact]
    public async Task Kills_LoseNothing_AndCommitNothingTwice() =>
        Assert.Empty((await KillDrill.RunAsync(servers.Rabbit, postgres: null, kills: 5, seed: 1)).Faults);

    private Deployment Paced()
    {
        var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddPaced(Networks.Shuttle(), periods: 2);
        return deployment;
    }
}
