using Microsoft.Extensions.Logging;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Forecast.Adapter.Queues;

/// <summary>A connection to the broker that is made when first needed, and again whenever it has been lost.</summary>
internal sealed partial class BrokerLink(BrokerAddress broker, string name, ILogger logger) : IAsyncDisposable
{
    private const string QueueType = "x-queue-type";

    private static readonly TimeSpan LongestClose = TimeSpan.FromSeconds(2);

    private readonly SemaphoreSlim _connecting = new(1);
    private IConnection? _connection;
    private volatile string? _alarm;

    public BrokerAddress Broker => broker;

    /// <summary>Closing waits for a broker that may be frozen, so this gives up on it and never fails.</summary>
    public static async Task CloseAsync(IAsyncDisposable? link) =>
        await Task.Run(() => link?.DisposeAsync().AsTask() ?? Task.CompletedTask)
            .WaitAsync(LongestClose)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>A broker with an alarm answers nothing, and every attempt would leave a channel behind.</summary>
    /// <exception cref="IOException">The broker has blocked this connection.</exception>
    public void ThrowIfBlocked()
    {
        if (_alarm is string alarm && _connection is { IsOpen: true })
        {
            throw new IOException($"The broker takes no messages: {alarm}.");
        }
    }

    /// <param name="confirmed">Whether each publish waits for the broker's confirm.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<IChannel> OpenChannelAsync(bool confirmed, CancellationToken cancellation)
    {
        ThrowIfBlocked();
        IConnection connection = await ConnectAsync(cancellation);
        return await connection.CreateChannelAsync(new CreateChannelOptions(confirmed, confirmed), cancellation);
    }

    /// <summary>Makes sure of a durable queue behind a fanout exchange of the same name.</summary>
    /// <remarks>A queue that exists is left as it is, so an operator may declare it with any arguments.</remarks>
    public async Task DeclareQueueAsync(string queue, CancellationToken cancellation)
    {
        Dictionary<string, object?>? arguments = broker.QueueType is string type ? new() { [QueueType] = type } : null;
        Task DeclareAsync(IChannel channel) =>
            channel.QueueDeclareAsync(queue, true, false, false, arguments, cancellationToken: cancellation);
        Task LookAsync(IChannel channel) => channel.QueueDeclarePassiveAsync(queue, cancellation);

        // Only a declaration finds out an existing queue's type, so one is made wherever a type is set.
        if (arguments is not null || await RefusalAsync(LookAsync, Constants.NotFound, cancellation) is not null)
        {
            string? refusal = await RefusalAsync(DeclareAsync, Constants.PreconditionFailed, cancellation);
            if (arguments is not null && refusal?.Contains(QueueType, StringComparison.Ordinal) == true)
            {
                OfAnotherType(logger, queue, broker.QueueType!);
            }
        }

        await OnChannelAsync(
            async channel =>
            {
                await channel.ExchangeDeclareAsync(queue, ExchangeType.Fanout, true, cancellationToken: cancellation);
                await channel.QueueBindAsync(queue, queue, routingKey: "", cancellationToken: cancellation);
            },
            cancellation
        );
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync(_connection);
        _connecting.Dispose();
    }

    [LoggerMessage(
        24,
        LogLevel.Warning,
        "The queue {Queue} is not of the type {Type} that Scheduler:QueueType sets, and is used as it is. Delete it when it is empty, and it is declared anew"
    )]
    private static partial void OfAnotherType(ILogger logger, string queue, string type);

    /// <summary>The broker's words if it refuses a request with the given code; null if it grants it.</summary>
    private async Task<string?> RefusalAsync(Func<IChannel, Task> request, int code, CancellationToken cancellation)
    {
        try
        {
            await OnChannelAsync(request, cancellation);
            return null;
        }
        catch (OperationInterruptedException refused) when (refused.ShutdownReason?.ReplyCode == code)
        {
            return refused.ShutdownReason.ReplyText;
        }
    }

    // A refusal closes its channel, so each request that may meet one has its own.
    private async Task OnChannelAsync(Func<IChannel, Task> request, CancellationToken cancellation)
    {
        IChannel channel = await OpenChannelAsync(confirmed: false, cancellation);
        try
        {
            await request(channel);
        }
        finally
        {
            await CloseAsync(channel);
        }
    }

    private async Task<IConnection> ConnectAsync(CancellationToken cancellation)
    {
        await _connecting.WaitAsync(cancellation);
        try
        {
            if (_connection is not { IsOpen: true })
            {
                _ = CloseAsync(Interlocked.Exchange(ref _connection, null));
                _connection = await broker.Factory.CreateConnectionAsync(name, cancellation);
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
