using System.Globalization;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Forecast.Adapter.Queues;

/// <summary>Keeps the rejected messages of one queue, each with its reason. It is declared at the first.</summary>
internal sealed class ErrorQueue(BrokerLink link, string queue) : IDisposable
{
    private static readonly TimeSpan ConfirmTimeout = TimeSpan.FromSeconds(30);

    private readonly SemaphoreSlim _turn = new(1);
    private IChannel? _channel;

    public string Name => queue;

    /// <summary>Returns once the broker has confirmed the message.</summary>
    /// <exception cref="IOException">The queue is full, or the broker does not answer.</exception>
    public async Task PutAsync(Delivery delivery, string reason, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(ConfirmTimeout);
        try
        {
            try
            {
                await PublishAsync(
                    WithReason(new BasicProperties(delivery.Properties), reason),
                    delivery,
                    timeout.Token
                );
            }
            catch (OperationInterruptedException error) when (error.ShutdownReason?.ReplyCode == Constants.NotFound)
            {
                throw new IOException($"The exchange {queue} has been deleted.", error);
            }
            catch (Exception error) when (error is not (PublishException or IOException or OperationCanceledException))
            {
                // The sender's properties may be what the broker refuses, as when they leave no room for the reason.
                await PublishAsync(WithReason(new BasicProperties(), reason), delivery, timeout.Token);
            }
        }
        catch (PublishException error)
        {
            throw new IOException(
                error.IsReturn
                    ? $"The queue {queue} has been deleted."
                    : $"The queue {queue} refuses a rejected message. Empty it, or raise its limit.",
                error
            );
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw new IOException($"The broker did not confirm a rejected message for {queue}.", error);
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    // The headers have the names that MassTransit gives them, which tools for error queues know.
    private static BasicProperties WithReason(BasicProperties properties, string reason)
    {
        properties.Headers = new Dictionary<string, object?>(properties.Headers ?? new Dictionary<string, object?>())
        {
            ["MT-Reason"] = "fault",
            ["MT-Fault-Message"] = reason,
            ["MT-Fault-ExceptionType"] = typeof(RejectedMessageException).FullName,
            ["MT-Fault-Timestamp"] = DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture),
        };

        // The broker refuses a user_id that is not the publisher's own account.
        if (properties.UserId is string sender)
        {
            properties.Headers["Original-User-Id"] = sender;
            properties.ClearUserId();
        }

        // It must wait for a person, however brief a life its sender gave it.
        properties.ClearExpiration();
        properties.Persistent = true;
        return properties;
    }

    private async Task PublishAsync(BasicProperties properties, Delivery delivery, CancellationToken cancellation)
    {
        link.ThrowIfBlocked();
        try
        {
            if (_channel is not { IsOpen: true })
            {
                _ = BrokerLink.CloseAsync(Interlocked.Exchange(ref _channel, null));
                await link.DeclareQueueAsync(queue, cancellation);
                _channel = await link.OpenChannelAsync(confirmed: true, cancellation);
            }

            await _channel.BasicPublishAsync(queue, "", mandatory: true, properties, delivery.Body, cancellation);
        }
        catch
        {
            _ = BrokerLink.CloseAsync(Interlocked.Exchange(ref _channel, null));
            throw;
        }
    }
}
