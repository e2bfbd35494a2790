using Forecast.Adapter.Queues;
using Microsoft.Extensions.Logging.Abstractions;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Forecast.Adapter.Drops;

/// <summary>Publishes input messages, as any producer would.</summary>
internal static class BrokerPost
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Returns once the broker holds them all.</summary>
    /// <remarks>They go in one transaction, so none is sent unless the failure comes during its commit.</remarks>
    /// <exception cref="IOException">The broker cannot be reached, or does not take them.</exception>
    public static async Task SendAsync(
        BrokerAddress broker,
        IReadOnlyList<Envelope> messages,
        CancellationToken cancellation
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience + TimeSpan.FromMilliseconds(messages.Count));
        try
        {
            await using var link = new BrokerLink(broker, "scheduler send", NullLogger.Instance);

            // As the daemon declares them, so that messages wait for one that has never yet run.
            foreach (string exchange in messages.Select(message => message.Exchange).Distinct())
            {
                await link.DeclareQueueAsync(exchange, deadline.Token);
            }

            // The channel ends with its connection.
            IChannel channel = await link.OpenChannelAsync(confirmed: false, deadline.Token);
            await channel.TxSelectAsync(deadline.Token);
            foreach (Envelope message in messages)
            {
                await channel.BasicPublishAsync(
                    message.Exchange,
                    "",
                    mandatory: false,
                    new BasicProperties { Persistent = true, ContentType = "application/json" },
                    message.Body,
                    deadline.Token
                );
            }

            await channel.TxCommitAsync(deadline.Token);
        }
        catch (Exception error) when (error is IOException or RabbitMQClientException or OperationCanceledException)
        {
            throw new IOException(
                $"{broker.Host}:{broker.Port} did not confirm the file, so send it again: {error.GetBaseException().Message}",
                error
            );
        }
    }
}
