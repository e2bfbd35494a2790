using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;
using Scheduler.Contracts;
using Scheduler.Replanning.Runtime;

namespace Forecast.Adapter.Queues;

/// <summary>Consumes one input queue, and acknowledges each message once it is settled.</summary>
/// <remarks>
/// <para>
/// The broker limits a consumer by count and never by bytes. So it may push one message only, and further ones are
/// fetched singly while those in hand are small.
/// </para>
/// <para>
/// A quorum queue drops a message that has been delivered too often. So when one is stuck the channel is closed, its
/// copy is tried until that succeeds, and only then is the queue consumed again. An outage costs one delivery at most.
/// </para>
/// </remarks>
internal sealed class QueueReader(
    BrokerLink link,
    string exchange,
    string queue,
    Settler settler,
    IntakeHealth health,
    ILogger logger
)
{
    private const int ForecastsAtOnce = 32;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    private readonly string _activity = $"Consuming {queue}";
    private readonly FaultLog _faults = new(logger);
    private readonly Doorbell _doorbell = new();
    private readonly List<(Task Settling, int Bytes)> _inHand = [];

    // Digests of the messages that were settled after their channel had closed. The broker delivers those again.
    private readonly ConcurrentDictionary<string, bool> _unacknowledged = new();

    // Forecasts say when they were issued. For the others the order of receipt may decide, so they come one at a time.
    private int _atOnce = exchange == Exchanges.Forecasts ? ForecastsAtOnce : 1;
    private IntakeHealth.Attempt? _connecting;
    private volatile bool _isConnected;
    private long _begun;
    private long _finished;

    public bool IsConnected => _isConnected;

    public long Begun => Interlocked.Read(ref _begun);

    public long Finished => Interlocked.Read(ref _finished);

    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            TimeSpan pause = Interval;
            try
            {
                if (!health.StoreIsAway)
                {
                    await ConsumeAsync(stopping);
                }
            }
            catch (Exception error) when (!stopping.IsCancellationRequested)
            {
                _isConnected = false;
                _connecting ??= health.Begin(IntakeHealth.Broker);
                _connecting.Failed(error);
                _faults.Failed(_activity, error is RabbitMQClientException ? new IOException(error.Message) : error);
                pause = Backoff.After(_connecting.Age, LongestPause);
            }
            finally
            {
                Task settling = Task.WhenAll(_inHand.Select(message => message.Settling));
                await settling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                _inHand.Clear();
            }

            await Task.Delay(pause, stopping);
        }
    }

    private static string DigestOf(Delivery delivery) => Convert.ToHexString(SHA256.HashData(delivery.Body));

    /// <summary>Returns when intake must pause, and throws when the queue or the connection is lost.</summary>
    private async Task ConsumeAsync(CancellationToken stopping)
    {
        await link.DeclareQueueAsync(queue, stopping);
        IChannel channel = await link.OpenChannelAsync(confirmed: false, stopping);
        try
        {
            if (queue != exchange)
            {
                await channel.ExchangeDeclareAsync(exchange, ExchangeType.Fanout, true, cancellationToken: stopping);
                await channel.ExchangeBindAsync(queue, exchange, routingKey: "", cancellationToken: stopping);
            }

            Func<Delivery?> pushed = await SubscribeAsync(channel, stopping);
            _connecting?.Dispose();
            (_connecting, _isConnected) = (null, true);
            _faults.Succeeded(_activity);
            while (!health.StoreIsAway && !health.IsStuck(exchange))
            {
                _inHand.RemoveAll(message => message.Settling.IsCompleted);
                if ((pushed() ?? await FetchAsync(channel, stopping)) is Delivery next)
                {
                    Interlocked.Increment(ref _begun);
                    _inHand.Add((Task.Run(() => SettleAsync(channel, next, stopping), stopping), next.Body.Length));
                }
                else
                {
                    await _doorbell.WaitAsync(Interval, stopping);
                }
            }
        }
        finally
        {
            await BrokerLink.CloseAsync(channel);
        }
    }

    /// <summary>
    /// Returns how to take the message that the broker has pushed, which throws once no more can come.
    /// </summary>
    private async Task<Func<Delivery?>> SubscribeAsync(IChannel channel, CancellationToken stopping)
    {
        var arrived = new ConcurrentQueue<Delivery>();
        string? ended = null;
        Task Ring(string? end)
        {
            ended ??= end;
            _doorbell.Ring();
            return Task.CompletedTask;
        }

        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, message) =>
        {
            arrived.Enqueue(
                Copy(
                    message.RoutingKey,
                    message.DeliveryTag,
                    message.Redelivered,
                    message.BasicProperties,
                    message.Body
                )
            );
            return Ring(null);
        };
        consumer.UnregisteredAsync += (_, _) => Ring(channel.CloseReason?.ReplyText ?? "The queue has been deleted.");
        channel.CallbackExceptionAsync += (_, failure) => Ring(failure.Exception.Message);
        await channel.BasicQosAsync(prefetchSize: 0, prefetchCount: 1, global: false, stopping);
        await channel.BasicConsumeAsync(queue, autoAck: false, consumer, stopping);
        return () =>
            (channel.CloseReason?.ReplyText ?? ended) is string end ? throw new IOException(end)
            : arrived.TryDequeue(out Delivery? delivery) ? delivery
            : null;
    }

    /// <summary>A further message, if there is one and there is room for it.</summary>
    private async Task<Delivery?> FetchAsync(IChannel channel, CancellationToken stopping)
    {
        if (_inHand.Count == 0 || _inHand.Count >= _atOnce || _inHand.Sum(held => held.Bytes) >= Intake.LargeBytes)
        {
            return null;
        }

        try
        {
            return await channel.BasicGetAsync(queue, autoAck: false, stopping) is BasicGetResult got
                ? Copy(got.RoutingKey, got.DeliveryTag, got.Redelivered, got.BasicProperties, got.Body)
                : null;
        }
        catch (OperationInterruptedException refused)
            when (refused.ShutdownReason?.ReplyCode is Constants.ResourceLocked or Constants.NotImplemented)
        {
            // A quorum queue with a single active consumer allows no fetching.
            _atOnce = 1;
            throw;
        }
    }

    private Delivery Copy(
        string routingKey,
        ulong tag,
        bool redelivered,
        IReadOnlyBasicProperties properties,
        ReadOnlyMemory<byte> body
    )
    {
        var from = new Destination(exchange)
        {
            Broker = (link.Broker.Host, link.Broker.Port),
            RoutingKey = routingKey,
            Queue = queue,
        };
        return new Delivery(from, tag, redelivered, properties, body.ToArray());
    }

    private async Task SettleAsync(IChannel channel, Delivery delivery, CancellationToken stopping)
    {
        try
        {
            if (!delivery.Redelivered || !_unacknowledged.TryRemove(DigestOf(delivery), out _))
            {
                await settler.SettleAsync(delivery, stopping);
            }

            await channel.BasicAckAsync(delivery.Tag, multiple: false, CancellationToken.None);
        }
        catch (Exception error) when (error is RabbitMQClientException or ObjectDisposedException)
        {
            _unacknowledged[DigestOf(delivery)] = true;
        }
        finally
        {
            Interlocked.Increment(ref _finished);
            _doorbell.Ring();
        }
    }
}
