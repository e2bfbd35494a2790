using System.Collections.Concurrent;
using System.Text;
using Forecast.Adapter;
using Forecast.Adapter.Queues;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Outbox;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Worker.Publishing;

/// <summary>Publishes events to RabbitMQ, each with a confirm.</summary>
/// <remarks>
/// A channel that has failed is never reused, and each new one declares what it needs, so a queue that was deleted is
/// declared again.
/// </remarks>
internal sealed class BrokerSink(BrokerAddress broker, ILogger<BrokerSink> logger) : IEventSink, IAsyncDisposable
{
    private readonly BrokerLink _link = new(broker, "scheduler outbox", logger);
    private readonly ConcurrentStack<IChannel> _idle = new();

    /// <summary>Declares the exchanges, so that a consumer can bind before the first event.</summary>
    public async Task PrepareAsync(CancellationToken cancellation) => _idle.Push(await TakeChannelAsync(cancellation));

    public Destination DestinationOf(string network, OutgoingEvent outgoing) =>
        new(Exchanges.Decisions) { Broker = (broker.Host, broker.Port), RoutingKey = KeyOf(network, outgoing) };

    public async Task SendAsync(
        string network,
        OutgoingEvent outgoing,
        string? traceparent,
        CancellationToken cancellation
    )
    {
        var properties = new BasicProperties
        {
            Persistent = true,
            ContentType = "application/json",
            MessageId = outgoing.Id,
            Type = outgoing.Type,
            Headers = traceparent is null ? null : new Dictionary<string, object?> { ["traceparent"] = traceparent },
        };
        string key = KeyOf(network, outgoing);
        byte[] body = Encoding.UTF8.GetBytes(outgoing.Body);
        IChannel channel = await TakeChannelAsync(cancellation);
        ValueTask PublishAsync(string exchange) =>
            channel.BasicPublishAsync(exchange, key, mandatory: true, properties, body, cancellation);
        try
        {
            try
            {
                await PublishAsync(Exchanges.Decisions);
            }
            catch (PublishException returned) when (returned.IsReturn)
            {
                // An alternate exchange would do this too, but every consumer would then have to declare ours with the
                // same argument.
                await PublishAsync(Exchanges.Unrouted);
            }

            _idle.Push(channel);
        }
        catch (PublishException refused) when (!refused.IsReturn)
        {
            _idle.Push(channel);
            throw new EventRefusedException($"a queue that takes {key} refuses it, as a full one does.", refused);
        }
        catch
        {
            _ = BrokerLink.CloseAsync(channel);
            throw;
        }
    }

    public ValueTask DisposeAsync() => _link.DisposeAsync();

    private static string KeyOf(string network, OutgoingEvent outgoing) => $"{network}.{outgoing.Type}";

    private async Task<IChannel> TakeChannelAsync(CancellationToken cancellation)
    {
        _link.ThrowIfBlocked();
        while (_idle.TryPop(out IChannel? idle))
        {
            if (idle.IsOpen)
            {
                return idle;
            }

            _ = BrokerLink.CloseAsync(idle);
        }

        await _link.DeclareQueueAsync(Exchanges.Unrouted, cancellation);
        IChannel channel = await _link.OpenChannelAsync(confirmed: true, cancellation);
        try
        {
            await channel.ExchangeDeclareAsync(
                Exchanges.Decisions,
                ExchangeType.Topic,
                durable: true,
                cancellationToken: cancellation
            );
            return channel;
        }
        catch
        {
            _ = BrokerLink.CloseAsync(channel);
            throw;
        }
    }
}
