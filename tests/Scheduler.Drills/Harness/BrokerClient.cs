using System.Text;
using System.Text.Json;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using Scheduler.Contracts;

namespace Scheduler.Drills.Harness;

/// <summary>A message as it came out of a queue.</summary>
internal sealed record Received(
    string Body,
    string RoutingKey,
    IReadOnlyDictionary<string, string?> Headers,
    string? Expiration
);

/// <summary>Another company's program: plain JSON over plain AMQP.</summary>
internal sealed class BrokerClient(RabbitServer server) : IAsyncDisposable
{
    public const string EventQueue = "test.events";

    private static readonly string[] Inputs =
    [
        Exchanges.Forecasts,
        Exchanges.StockReadings,
        Exchanges.Disruptions,
        Exchanges.Cargoes,
        Exchanges.Orders,
        Exchanges.Pins,
        Exchanges.Prices,
    ];

    private IConnection? _connection;
    private IChannel? _channel;

    public EventLog Events { get; } = new();

    /// <summary>Starts the broker if need be, and empties it of all that an earlier test left.</summary>
    public static async Task<BrokerClient> OnCleanBrokerAsync(RabbitServer server)
    {
        await server.StartAsync();
        var client = new BrokerClient(server);
        IChannel channel = await client.ChannelAsync();
        string[] names =
        [
            EventQueue,
            Exchanges.Decisions,
            Exchanges.Unrouted,
            .. Inputs.SelectMany(name => new[] { name, $"{name}_error", $"{name}.shadow" }),
        ];
        foreach (string name in names)
        {
            await channel.QueueDeleteAsync(name);
            await channel.ExchangeDeleteAsync(name);
        }

        return client;
    }

    public async Task<IChannel> ChannelAsync()
    {
        if (_connection is not { IsOpen: true })
        {
            _connection = await server.ConnectAsync();
        }

        return _channel = _channel is { IsOpen: true }
            ? _channel
            : await _connection.CreateChannelAsync(new CreateChannelOptions(true, true));
    }

    /// <summary>Gathers events in <see cref="Events"/>. Call it again after the broker has restarted.</summary>
    public async Task ListenAsync()
    {
        IChannel channel = await ChannelAsync();
        await channel.ExchangeDeclareAsync(Exchanges.Decisions, ExchangeType.Topic, durable: true);
        await channel.QueueDeclareAsync(EventQueue, durable: true, exclusive: false, autoDelete: false);
        await channel.QueueBindAsync(EventQueue, Exchanges.Decisions, "#");
        IChannel listening = await _connection!.CreateChannelAsync();
        var consumer = new AsyncEventingBasicConsumer(listening);
        consumer.ReceivedAsync += async (_, delivery) =>
        {
            Events.Add(Encoding.UTF8.GetString(delivery.Body.Span));
            await listening.BasicAckAsync(delivery.DeliveryTag, multiple: false);
        };
        await listening.BasicConsumeAsync(EventQueue, autoAck: false, consumer);
    }

    public Task SendAsync(string exchange, object message) =>
        SendAsync(exchange, JsonSerializer.SerializeToUtf8Bytes(message));

    /// <summary>
    /// Sends bytes with no content type or message id unless some are given. It fails if no queue takes them.
    /// </summary>
    public async Task SendAsync(string exchange, byte[] body, BasicProperties? properties = null) =>
        await (await ChannelAsync()).BasicPublishAsync(
            exchange,
            "",
            mandatory: true,
            properties ?? new BasicProperties { Persistent = true },
            body
        );

    /// <summary>Waits for some messages in a queue that may not exist yet, and takes them.</summary>
    public async Task<List<Received>> TakeAsync(string queue, int count)
    {
        List<Received> taken = [];
        await Wait.UntilAsync($"{count} message(s) in {queue}", async () =>
        {
            while (
                taken.Count < count
                && await DepthAsync(queue) > 0
                && await (await ChannelAsync()).BasicGetAsync(queue, autoAck: true) is BasicGetResult message
            )
            {
                taken.Add(
                    new Received(
                        Encoding.UTF8.GetString(message.Body.Span),
                        message.RoutingKey,
                        message.BasicProperties.Headers?.ToDictionary(
                            header => header.Key,
                            header => header.Value is byte[] text ? Encoding.UTF8.GetString(text) : null
                        )
                            ?? [],
                        message.BasicProperties.Expiration
                    )
                );
            }

            return taken.Count == count;
        });
        return taken;
    }

    public Task WaitForConsumersAsync(string queue, uint count) =>
        Wait.UntilAsync($"{count} consumer(s) of {queue}", async () =>
            await (await ChannelAsync()).ConsumerCountAsync(queue) == count
        );

    /// <summary>How many messages wait in a queue; null if there is no such queue.</summary>
    public async Task<uint?> DepthAsync(string queue)
    {
        try
        {
            return await (await ChannelAsync()).MessageCountAsync(queue);
        }
        catch (RabbitMQ.Client.Exceptions.OperationInterruptedException)
        {
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_connection is not null)
        {
            await _connection.DisposeAsync();
        }
    }
}
