using System.Text;
using Forecast.Adapter;
using Forecast.Adapter.Queues;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using Scheduler.Replanning.Outbox;

namespace Scheduler.Worker.Publishing;

/// <summary>Keeps each network's bookmark as the one message of a queue, which every replica can read.</summary>
internal sealed class BrokerBookmarks(BrokerAddress broker, ILogger<BrokerBookmarks> logger)
    : IBookmarks,
        IAsyncDisposable
{
    // A quorum queue would drop the message once it had been read often enough.
    private static readonly Dictionary<string, object?> KeepsTheNewest = new()
    {
        ["x-queue-type"] = "classic",
        ["x-max-length"] = 1,
        ["x-overflow"] = "drop-head",
    };

    private readonly BrokerLink _link = new(broker, "scheduler bookmarks", logger);

    // The message is not acknowledged, so it goes back as the channel closes.
    public Task<string?> ReadAsync(string network, CancellationToken cancellation) =>
        OnQueueAsync(
            network,
            async (channel, queue) =>
                await channel.BasicGetAsync(queue, autoAck: false, cancellation) is BasicGetResult got
                    ? Encoding.UTF8.GetString(got.Body.Span)
                    : null,
            cancellation
        );

    public Task WriteAsync(string network, string bookmark, CancellationToken cancellation) =>
        OnQueueAsync(
            network,
            async (channel, queue) =>
            {
                await channel.BasicPublishAsync(
                    queue,
                    "",
                    mandatory: true,
                    new BasicProperties { Persistent = true },
                    Encoding.UTF8.GetBytes(bookmark),
                    cancellation
                );
                return bookmark;
            },
            cancellation
        );

    public ValueTask DisposeAsync() => _link.DisposeAsync();

    // Like every queue of the daemon, it has an exchange of its own name, so an account needs no right beyond
    // "scheduler.".
    private async Task<string?> OnQueueAsync(
        string network,
        Func<IChannel, string, Task<string?>> work,
        CancellationToken cancellation
    )
    {
        string queue = $"scheduler.published.{network}";
        IChannel channel = await _link.OpenChannelAsync(confirmed: true, cancellation);
        try
        {
            await channel.ExchangeDeclareAsync(
                queue,
                ExchangeType.Fanout,
                durable: true,
                cancellationToken: cancellation
            );
            await channel.QueueDeclareAsync(
                queue,
                durable: true,
                exclusive: false,
                autoDelete: false,
                KeepsTheNewest,
                cancellationToken: cancellation
            );
            await channel.QueueBindAsync(queue, queue, routingKey: "", cancellationToken: cancellation);
            return await work(channel, queue);
        }
        catch (RabbitMQClientException refusal)
        {
            throw new IOException(refusal.Message, refusal);
        }
        finally
        {
            await BrokerLink.CloseAsync(channel);
        }
    }
}
