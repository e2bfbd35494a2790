using System.Data.Common;
using System.Diagnostics;
using Forecast.Adapter.Drops;
using Microsoft.Extensions.Logging;
using Optimizer.Files;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Runtime;

namespace Forecast.Adapter;

/// <summary>Validates a message and stores it. Once that has returned, the message may be acknowledged.</summary>
/// <remarks>
/// Only <see cref="RejectedMessageException"/> blames the message. After any other fault the caller must keep it and
/// try again.
/// </remarks>
internal sealed partial class Intake(
    NetworkCatalog catalog,
    Submissions submissions,
    TimeProvider clock,
    Telemetry telemetry,
    ILogger<Intake> logger
)
{
    /// <summary>Decoding takes many times a message's size, so those from this size on take turns.</summary>
    public const int LargeBytes = 1 << 20;

    private static readonly SemaphoreSlim LargeTurn = new(1);

    private readonly MessageDecoder _decoder = new(catalog, clock);

    public IntakeHealth Health { get; } = new(clock);

    /// <summary>Takes a message that came by no broker.</summary>
    /// <exception cref="RejectedMessageException">The message is bad.</exception>
    public Task TakeAsync(string exchange, byte[] body, string? traceparent, CancellationToken cancellation) =>
        TakeAsync(new Destination(exchange), body, traceparent, cancellation);

    /// <exception cref="RejectedMessageException">The message is bad.</exception>
    public async Task TakeAsync(Destination from, byte[] body, string? traceparent, CancellationToken cancellation)
    {
        string exchange = from.Name;
        using Activity? span = from.StartProcessing(traceparent)?.SetTag("messaging.message.body.size", body.Length);
        async Task DecodeAndStoreAsync()
        {
            foreach ((ScheduledNetwork network, Input input) in await DecodeAsync(exchange, body, cancellation))
            {
                span?.SetTag("scheduler.network", network.Name).SetTag("messaging.message.id", input.Id);
                bool isNew = await submissions.AddAsync(network, input, span?.Id, cancellation);
                Count(exchange, isNew ? "stored" : "repeated");
                LogDoubts(network, isNew ? [input] : []);
                await submissions.WakeIfUrgentAsync(network, [input], cancellation);
            }
        }

        try
        {
            await InTurnAsync(body.Length, DecodeAndStoreAsync, cancellation);
        }
        catch (Exception error)
        {
            Destination.Fail(span, error, error.Message);
            if (error is RejectedMessageException)
            {
                CountRejected(exchange, error.Message);
                Rejected(logger, exchange, error.Message);
            }

            throw;
        }
    }

    /// <summary>
    /// Stores several messages, or none of them if one is bad. Each network takes its share in one transaction.
    /// </summary>
    /// <exception cref="RejectedMessageException">One is bad.</exception>
    public async Task<Receipt> TakeAllAsync(IReadOnlyList<Envelope> messages, CancellationToken cancellation)
    {
        Receipt? receipt = null;
        async Task DecodeAndStoreAsync()
        {
            List<(ScheduledNetwork Network, Input Input)> decoded = [];
            foreach ((int index, Envelope message) in messages.Index())
            {
                try
                {
                    decoded.AddRange(await DecodeAsync(message.Exchange, message.Body, cancellation));
                }
                catch (RejectedMessageException rejection) when (messages.Count > 1)
                {
                    throw new RejectedMessageException($"Number {index + 1} of the list: {rejection.Message}");
                }
            }

            // The live network comes first, because only it can still refuse news of a decision.
            foreach (
                IGrouping<ScheduledNetwork, Input> inputs in decoded
                    .ToLookup(read => read.Network, read => read.Input)
                    .OrderBy(inputs => inputs.Key.Settings.Shadow)
            )
            {
                Input[] all = [.. inputs];
                int stored = await submissions.AddAllAsync(inputs.Key, all, cancellation);
                receipt ??= new Receipt(
                    stored,
                    all.Length - stored,
                    [.. all.Select(input => input.Id)],
                    [.. all.SelectMany(input => input.Warnings ?? []).Distinct()]
                );
                LogDoubts(inputs.Key, all);
                await submissions.WakeIfUrgentAsync(inputs.Key, all, cancellation);
            }
        }

        await InTurnAsync(messages.Sum(message => (long)message.Body.Length), DecodeAndStoreAsync, cancellation);
        return receipt ?? new Receipt(0, 0, [], []);
    }

    public void Count(string exchange, string outcome, int messages = 1) =>
        telemetry.Inputs.Add(messages, new("exchange", exchange), new("outcome", outcome));

    /// <summary>LabelUnit a reject, for the metrics and for <c>status</c>.</summary>
    public void CountRejected(string source, string reason)
    {
        Count(source, "rejected");
        Health.Rejected(source, reason);
    }

    [LoggerMessage(20, LogLevel.Warning, "A message on {Exchange} goes to the error queue: {Reason}")]
    private static partial void Rejected(ILogger logger, string exchange, string reason);

    [LoggerMessage(32, LogLevel.Warning, "{Network}: message {Id} is stored, but may be wrong. {Doubts}")]
    private static partial void Doubtful(ILogger logger, string network, string id, string doubts);

    [LoggerMessage(23, LogLevel.Error, "A message on {Exchange} has broken the decoder")]
    private static partial void Unreadable(ILogger logger, string exchange, Exception error);

    /// <summary>Does the work on so many bytes, and turns each refusal of them into a rejection.</summary>
    private static async Task InTurnAsync(long bytes, Func<Task> work, CancellationToken cancellation)
    {
        bool large = bytes >= LargeBytes;
        if (large)
        {
            await LargeTurn.WaitAsync(cancellation);
        }

        try
        {
            await work();
        }
        catch (RefusalException refusal)
        {
            throw new RejectedMessageException(refusal.Message);
        }
        catch (Exception error) when (Outage.RefusalOfData(error) is DbException refusal)
        {
            throw new RejectedMessageException(
                $"The database cannot hold this message ({refusal.Message}). Change its id; a UTF8 database holds every character but NUL."
            );
        }
        finally
        {
            if (large)
            {
                LargeTurn.Release();
            }
        }
    }

    // The plan that reports them may be a month away.
    private void LogDoubts(ScheduledNetwork network, Input[] stored)
    {
        foreach (Input input in stored.Where(input => input.Warnings is not null))
        {
            Doubtful(logger, network.Key, input.Id, string.Join(' ', input.Warnings!));
        }
    }

    // An id that this replica's file lacks may be in the newer one that the store follows.
    private async Task<List<(ScheduledNetwork Network, Input Input)>> DecodeAsync(
        string exchange,
        byte[] body,
        CancellationToken cancellation
    )
    {
        try
        {
            return Decode(exchange, body);
        }
        catch (RejectedMessageException rejection) when (rejection.MisfitOf is string name)
        {
            foreach (ScheduledNetwork network in catalog.Named(name))
            {
                await submissions.LookForNewerFileAsync(network, cancellation);
            }

            return Decode(exchange, body);
        }
    }

    private List<(ScheduledNetwork Network, Input Input)> Decode(string exchange, byte[] body)
    {
        try
        {
            return _decoder.Read(exchange, body);
        }
        catch (Exception error)
            when (error is not RejectedMessageException && !Outage.Caused(error) && !Outage.IsLackOfMemory(error))
        {
            // The same bytes would break it again, and hold up all that come after them.
            Unreadable(logger, exchange, error);
            throw new RejectedMessageException($"The message cannot be read: {error.Message}");
        }
    }
}
