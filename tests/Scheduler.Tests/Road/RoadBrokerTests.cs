using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Road;

[Collection(Servers.Name)]
public sealed class RoadBrokerTests(Servers.Fixture servers)
{
    [Fact]
    public async Task Daemon_TakesForecasts_AndPublishesTours()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        RoadScenario farm = RoadNetworks.Farm with
        {
            Periods = 1,
            Vehicles = RoadNetworks.Farm.Vehicles with { Capacity = 8 },
        };
        deployment.AddPaced(farm, periods: 2);
        await deployment.StartReadyAsync();
        for (int period = 1; period <= 2; period++)
        {
            await client.SendAsync(
                Exchanges.Forecasts,
                Networks.Forecast($"f{period}", period, 8, network: "farm", site: "barn")
            );
            await client.Events.WaitForPlansAsync(period);
        }

        Assert.Equal(
            [new TourStop("barn", 8), new TourStop("barn", 8)],
            client.Events.All.OfType<TourEvent>().SelectMany(tour => tour.Stops)
        );
        Assert.Equal((true, false), (client.Events.Plans[1].WarmStarted, client.Events.Plans[1].Degraded));
        Assert.Empty(client.Events.Faults());
    }
}
