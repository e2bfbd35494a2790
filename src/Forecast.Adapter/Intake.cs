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
internal sealed partial class Intake(
    NetworkCatalog catalog,
    Submissions submissions,
    TimeProvider clock,
    Telemetry telemetry,
    ILogger<Intake> logger
)
{
    private const string Storing = "Storing messages";

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly FaultLog _faults = new(logger);
    private readonly MessageDecoder _decoder = new(catalog, clock);
    private int _begun;
    private int _finished;

    /// <summary>How many messages have been begun, and how many of those are done with.</summary>
    public (int Begun, int Finished) Progress => (Volatile.Read(ref _begun), Volatile.Read(ref _finished));

    /// <summary>Waits for as long as the store is away: an outage is no fault of the message.</summary>
    /// <exception cref="RejectedMessageException">The message is bad.</exception>
    public async Task TakeAsync(string exchange, byte[] body, string? traceparent, CancellationToken cancellation)
    {
        using Activity? span = Telemetry
            .Continue("receive", ActivityKind.Consumer, traceparent)
            ?.SetTag("messaging.destination.name", exchange);
        Interlocked.Increment(ref _begun);
        try
        {
            foreach ((ScheduledNetwork network, Input input) in _decoder.Read(exchange, body))
            {
                span?.SetTag("scheduler.network", network.Name).SetTag("messaging.message.id", input.Id);
                bool isNew = false;
                async Task AddAsync() => isNew |= await submissions.AddAsync(network, input, span?.Id, cancellation);
                await StoreAsync(network, [input], AddAsync, cancellation);
                Count(exchange, isNew ? "stored" : "repeated");
            }
        }
        catch (RejectedMessageException rejection)
        {
            span?.SetStatus(ActivityStatusCode.Error, rejection.Message);
            Count(exchange, "rejected");
            Rejected(logger, exchange, rejection.Message);
            throw;
        }
        finally
        {
            Interlocked.Increment(ref _finished);
        }
    }

    /// <summary>
    /// Stores several messages, or none of them if one is bad. Each network takes its share in one transaction.
    /// </summary>
    /// <exception cref="RejectedMessageException">One is bad.</exception>
    public async Task TakeAllAsync(IEnumerable<Envelope> messages, CancellationToken cancellation)
    {
        // The live network comes first, because only it can still refuse news of a decision.
        foreach (
            IGrouping<ScheduledNetwork, Input> inputs in messages
                .SelectMany(message => _decoder.Read(message.Exchange, message.Body))
                .ToLookup(read => read.Network, read => read.Input)
                .OrderBy(inputs => inputs.Key.Settings.Shadow)
        )
        {
            Input[] all = [.. inputs];
            await StoreAsync(
                inputs.Key,
                all,
                () => submissions.AddAllAsync(inputs.Key, all, cancellation),
                cancellation
            );
        }
    }

    public void Count(string exchange, string outcome) =>
        telemetry.Inputs.Add(1, new("exchange", exchange), new("outcome", outcome));

    [LoggerMessage(20, LogLevel.Warning, "A message on {Exchange} goes to the error queue: {Reason}")]
    private static partial void Rejected(ILogger logger, string exchange, string reason);

    /// <summary>
    /// Does some work on the store, again and again while that is away, and then wakes the network if the input cannot
    /// wait.
    /// </summary>
    private async Task StoreAsync(
        ScheduledNetwork network,
        Input[] inputs,
        Func<Task> work,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            try
            {
                await work();
                await submissions.WakeIfUrgentAsync(network, inputs, cancellation);
                _faults.Succeeded(Storing);
                return;
            }
            catch (RefusalException refusal)
            {
                throw new RejectedMessageException(refusal.Message);
            }
            catch (Exception error) when (Outage.Caused(error))
            {
                _faults.Failed(Storing, error);
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }
}
