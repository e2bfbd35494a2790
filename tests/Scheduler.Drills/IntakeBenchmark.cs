using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Optimizer.Tankers;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Storage;

namespace Scheduler.Drills;

/// <summary>Forecasts taken in per second, beside a consumer that only inserts each body and acknowledges it.</summary>
/// <remarks>
/// Both drain a full queue into the same database, 32 at a time. Each is timed over the second half, when it has warmed
/// up.
/// </remarks>
internal static class IntakeBenchmark
{
    private const ushort AtOnce = 32;

    public static async Task<DrillReport> RunAsync(RabbitServer rabbit, string? postgres, int messages)
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(rabbit);
        using var deployment = new Deployment { Broker = rabbit.Address, Postgres = postgres };
        TankerScenario network = Networks.Coastal with { Calendar = new("2100-01-01", "P1W") };
        deployment.Add(network);
        await (await deployment.StartReadyAsync()).StopAsync();
        await using Database database = postgres is null
            ? new SqliteDatabase(deployment.DataDirectory)
            : new PostgresDatabase(postgres);
        await database.ExecuteAsync("CREATE TABLE bare (id TEXT PRIMARY KEY, body TEXT NOT NULL)", null, default);

        await FillAsync(client, network, messages);
        double bare;
        await using (IConnection connection = await rabbit.ConnectAsync(AtOnce))
        {
            await ConsumeBarelyAsync(connection, database);
            bare = await RateAsync(database, "bare", messages);
        }

        await FillAsync(client, network, messages);
        deployment.Start();
        double ours = await RateAsync(database, "inputs", messages);
        return new DrillReport(
            $"{(postgres is null ? "SQLite" : "PostgreSQL")}: {ours:N0} forecasts a second; bare consume-and-insert {bare:N0}; a factor of {bare / ours:0.00}.",
            []
        );
    }

    private static async Task FillAsync(BrokerClient client, TankerScenario network, int messages)
    {
        var demand = network
            .Harbours.Where(site => site.Demand is not null)
            .SelectMany(site =>
                Enumerable
                    .Range(1, network.Periods)
                    .Select(period => new
                    {
                        site = site.Id,
                        period,
                        quantity = site.Demand![period] + 0.5,
                    })
            )
            .ToList();
        await client.ChannelAsync();
        foreach (int[] some in Enumerable.Range(0, messages).Chunk(500))
        {
            await Task.WhenAll(
                some.Select(number =>
                    client.SendAsync(
                        Exchanges.Forecasts,
                        JsonSerializer.SerializeToUtf8Bytes(
                            new
                            {
                                id = $"forecast-{number}",
                                network = network.Name,
                                issuedAt = DateTimeOffset.UtcNow,
                                demand,
                            }
                        )
                    )
                )
            );
        }
    }

    private static async Task ConsumeBarelyAsync(IConnection connection, Database database)
    {
        IChannel channel = await connection.CreateChannelAsync(
            new CreateChannelOptions(false, false, consumerDispatchConcurrency: AtOnce)
        );
        await channel.BasicQosAsync(0, AtOnce, global: false);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            await database.ExecuteAsync(
                "INSERT INTO bare (id, body) VALUES (@id, @body)",
                new { id = $"{delivery.DeliveryTag}", body = Encoding.UTF8.GetString(delivery.Body.Span) },
                default
            );
            await channel.BasicAckAsync(delivery.DeliveryTag, multiple: false);
        };
        await channel.BasicConsumeAsync(Exchanges.Forecasts, autoAck: false, consumer);
    }

    private static async Task<double> RateAsync(Database database, string table, int messages)
    {
        long rows = 0;
        async Task<bool> ReachesAsync(int count) =>
            (rows = (await database.QueryAsync<long>($"SELECT count(*) FROM {table}", null, default))[0]) >= count;
        await Wait.UntilAsync("half of the messages", () => ReachesAsync(messages / 2));
        (long atHalf, long started) = (rows, Stopwatch.GetTimestamp());
        await Wait.UntilAsync("all of the messages", () => ReachesAsync(messages));
        return (messages - atHalf) / Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
