using System.Text;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Shifts;

/// <summary>The daemon and its solver process, on a real RabbitMQ.</summary>
[Collection(Servers.Name)]
public sealed class ShiftBrokerTests(Servers.Fixture servers)
{
    [Fact]
    public async Task AnOrderComesIn_AShiftGoesOut_AndABadOrderGoesToTheErrorQueue()
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(servers.Rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = servers.Rabbit.Address };
        deployment.AddPaced(ShiftNetworks.RoundTheClock, periods: 1);
        await deployment.StartReadyAsync();
        DateTimeOffset now = DateTimeOffset.UtcNow;
        Task OrderAsync(string customer) =>
            client.SendAsync(
                Exchanges.Orders,
                Encoding.UTF8.GetBytes(
                    MessageJson.Write(
                        new OrdersMessage
                        {
                            Id = $"for-{customer}",
                            Network = "line",
                            IssuedAt = now,
                            Orders =
                            [
                                new()
                                {
                                    Id = "po",
                                    Customer = customer,
                                    Quantity = 900,
                                    Latest = $"{now.AddHours(12):O}",
                                },
                            ],
                        }
                    )
                )
            );

        await OrderAsync("mill");
        Said.In(
            [(await client.TakeAsync($"{Exchanges.Orders}_error", 1))[0].Headers["MT-Fault-Message"]!],
            "mill",
            "places no orders"
        );
        await OrderAsync("shop");
        await client.Events.WaitForPlansAsync(1);

        TimedStop[] drops =
        [
            .. client
                .Events.All.OfType<ShiftEvent>()
                .SelectMany(shift => shift.Stops)
                .Where(stop => stop.Order == "po"),
        ];
        Assert.Equal(900, drops.Sum(drop => drop.Quantity), 1e-6);
        Assert.All(drops, drop => Assert.InRange(drop.ArrivesAt, now, now.AddHours(12)));
        Assert.False(client.Events.Plans[0].Degraded);
        Assert.Empty(client.Events.Faults());
    }
}
