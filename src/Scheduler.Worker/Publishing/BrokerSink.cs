using System.Collections.Concurrent;
using System.Text;
using Forecast.Adapter;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Outbox;

namespace Scheduler.Worker.Publishing;

/// <summary>Publishes events to RabbitMQ, each with a confirm.</summary>
/// <remarks>
/// It uses the broker's own client: the stored bytes must go out unchanged, and a queue that was deleted must be
/// declared again. A channel that has failed is never reused, and each new one declares what it needs.
/// </remarks>
internal sealed class BrokerSink(BrokerAddress broker) : IEventSink, IAsyncDisposable
{
    private static readonly CreateChannelOptions Confirmed = new(
        publisherConfirmationsEnabled: true,
        publisherConfirmationTrackingEnabled: true
    );

    private readonly SemaphoreSlim _connecting = new(1);
    private readonly ConcurrentStack<IChannel> _idle = new();
    private IConnection? _connection;
    private volatile string? _alarm;

    /// <summary>Declares the exchanges, so that a consumer can bind before the first event.</summary>
    public async Task PrepareAsync(CancellationToken cancellation) => _idle.Push(await TakeChannelAsync(cancellation));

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
        string key = $"{network}.{outgoing.Type}";
        byte[] body = Encoding.UTF8.GetBytes(outgoing.Body);
        IChannel channel = await TakeChannelAsync(cancellation);
        try
        {
            try
            {
                await channel.BasicPublishAsync(
                    Exchanges.Decisions,
                    key,
                    mandatory: true,
                    properties,
                    body,
                    cancellation
                );
            }
            catch (PublishException returned) when (returned.IsReturn)
            {
                // An alternate exchange would do this too, but every consumer would then have to declare ours with the
                // same argument.
                await channel.BasicPublishAsync(
                    Exchanges.Unrouted,
                    key,
                    mandatory: true,
                    properties,
                    body,
                    cancellation
                );
            }

            _idle.Push(channel);
        }
        catch
        {
            _ = CloseQuietlyAsync(channel);
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CloseQuietlyAsync(_connection)
            .WaitAsync(TimeSpan.FromSeconds(2))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _connecting.Dispose();
    }

    // Closing waits for a broker that may be frozen, so nobody waits for it in turn.
    private static async Task CloseQuietlyAsync(IAsyncDisposable? link) =>
        await Task.Run(() => link?.DisposeAsync().AsTask() ?? Task.CompletedTask)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task<IChannel> TakeChannelAsync(CancellationToken cancellation)
    {
        // A broker with an alarm answers nothing, and every attempt would leave a channel behind.
        if (_alarm is string alarm && _connection is { IsOpen: true })
        {
            throw new IOException($"The broker takes no messages: {alarm}.");
        }

        while (_idle.TryPop(out IChannel? idle))
        {
            if (idle.IsOpen)
            {
                return idle;
            }

            _ = CloseQuietlyAsync(idle);
        }

        IChannel channel = await (await ConnectAsync(cancellation)).CreateChannelAsync(Confirmed, cancellation);
        try
        {
            await channel.ExchangeDeclareAsync(
                Exchanges.Decisions,
                ExchangeType.Topic,
                durable: true,
                cancellationToken: cancellation
            );
            await channel.ExchangeDeclareAsync(
                Exchanges.Unrouted,
                ExchangeType.Fanout,
                durable: true,
                cancellationToken: cancellation
            );
            await channel.QueueDeclareAsync(
                Exchanges.Unrouted,
                durable: true,
                exclusive: false,
                autoDelete: false,
                cancellationToken: cancellation
            );
            await channel.QueueBindAsync(
                Exchanges.Unrouted,
                Exchanges.Unrouted,
                routingKey: "",
                cancellationToken: cancellation
            );
            return channel;
        }
        catch
        {
            _ = CloseQuietlyAsync(channel);
            throw;
        }
    }

    private async Task<IConnection> ConnectAsync(CancellationToken cancellation)
    {
        await _connecting.WaitAsync(cancellation);
        try
        {
            if (_connection is not { IsOpen: true })
            {
                _ = CloseQuietlyAsync(Interlocked.Exchange(ref _connection, null));
                _connection = await broker.Factory.CreateConnectionAsync("scheduler outbox", cancellation);
                _connection.ConnectionBlockedAsync += (_, blocked) => Task.FromResult(_alarm = blocked.Reason);
                _connection.ConnectionUnblockedAsync += (_, _) => Task.FromResult(_alarm = null);
                _alarm = null;
            }

            return _connection;
        }
        catch (BrokerUnreachableException error)
        {
            throw new IOException(
                $"{broker.Host}:{broker.Port} cannot be reached: {error.GetBaseException().Message}",
                error
            );
        }
        finally
        {
            _connecting.Release();
        }
    }
}
