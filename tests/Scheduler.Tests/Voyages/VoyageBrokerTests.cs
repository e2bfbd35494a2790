using System.Text;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Voyages;

/// <summary>The daemon and its solver process, on a real RabbitMQ.</summary>
[Collection(Servers.Name)]
public sealed class VoyageBrokerTests(Servers.Fixture servers)
{
    [Fact]
    public async Task CargoesComeIn_AVoyageGoesOut_AndABadMessageGoesToTheErrorQueue()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddPaced(VoyageRig.Ferry(), periods: 1);
        await deployment.StartReadyAsync();
        await client.SendAsync(Exchanges.Cargoes, VoyageRig.Message("bad", 1, [new { id = "x", quantity = -1 }]));
        Assert.Contains(
            "cannot be negative",
            (await client.TakeAsync($"{Exchanges.Cargoes}_error", 1))[0].Headers["MT-Fault-Message"],
            StringComparison.Ordinal
        );

        DateTimeOffset now = DateTimeOffset.UtcNow;
        var pickup = new CargoNomination
        {
            Id = "p",
            Action = "pickup",
            Port = "well",
            Product = "oil",
            Quantity = 80,
            Earliest = now,
            Latest = now.AddDays(9),
        };
        var message = new CargoesMessage
        {
            Id = "good",
            Network = "ferry",
            IssuedAt = now,
            Cargoes = [pickup, pickup with { Id = "d", Action = "delivery", Port = "town" }],
        };
        await client.SendAsync(Exchanges.Cargoes, Encoding.UTF8.GetBytes(MessageJson.Write(message)));
        List<Received> events = await client.TakeAsync(Exchanges.Unrouted, 2);

        Assert.Equal(["ferry.voyage", "ferry.plan-committed"], events.Select(received => received.RoutingKey));
        Assert.Equal(
            [("p", 80), ("d", 80)],
            ((VoyageEvent)MessageJson.ReadEvent(events[0].Body)).Calls.Select(call => (call.Cargo, call.Quantity))
        );
        Assert.False(((PlanCommittedEvent)MessageJson.ReadEvent(events[1].Body)).Degraded);
    }
}
