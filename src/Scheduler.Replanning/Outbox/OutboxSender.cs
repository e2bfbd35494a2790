using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Outbox;

/// <summary>
/// Moves committed events from the store to the sink: in order, at least once, and each network apart from the others.
/// </summary>
internal sealed class OutboxSender(
    Store store,
    NetworkCatalog catalog,
    IEventSink sink,
    RestoreGuard guard,
    ILogger<OutboxSender> logger
)
{
    private const int BatchSize = 100;

    // Each network holds one pooled connection for its lock, and needs another to mark events as sent.
    private const int MostNetworksAtOnce = 4;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ConfirmTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestBackoff = TimeSpan.FromMinutes(2);

    // By network: when its next event was first refused, and how long after that it may be tried again.
    private readonly ConcurrentDictionary<string, (long Since, TimeSpan NextTry)> _refused = new();
    private readonly FaultLog _faults = new(logger);
    private readonly Doorbell _doorbell = new();

    public async Task RunAsync(CancellationToken stopping)
    {
        using var turns = new SemaphoreSlim(MostNetworksAtOnce);
        Dictionary<string, Task> sending = [];
        Task preparing = catalog.OnlyShadows ? Task.CompletedTask : PrepareAsync(stopping);
        store.Networks.Committed += _doorbell.Ring;
        try
        {
            while (true)
            {
                List<string> waiting = [];
                await _faults.TryAsync(
                    "Reading the outbox",
                    async () => waiting = await store.Outbox.NetworksWithBacklogAsync(stopping),
                    stopping
                );
                foreach (
                    string network in waiting.Where(key =>
                        catalog.WithKey(key) is { Settings.Shadow: false }
                        && sending.GetValueOrDefault(key)?.IsCompleted != false
                        && !IsBackingOff(key)
                    )
                )
                {
                    sending[network] = Task.Run(() => DrainAsync(network, turns, stopping), stopping);
                }

                await _doorbell.WaitAsync(PollInterval, stopping);
            }
        }
        finally
        {
            store.Networks.Committed -= _doorbell.Ring;
            await Task.WhenAll(sending.Values.Append(preparing)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>
    /// Sends the next events of a network, and returns how many. None while another replica is at it.
    /// </summary>
    public async Task<int> SendBatchAsync(string network, CancellationToken cancellation)
    {
        await guard.CheckAsync(network, cancellation);
        await using IAsyncDisposable? sendingLock = await store.Outbox.TryLockAsync(network, cancellation);
        List<OutgoingEvent> batch = sendingLock is null
            ? []
            : await store.Outbox.UnsentAsync(network, BatchSize, cancellation);
        int sent = 0;
        try
        {
            // A batch ends at a gap, which republishing can leave, because it is marked as one range.
            for (; sent < batch.Count && batch[sent].Sequence == batch[0].Sequence + sent; sent++)
            {
                await SendAsync(network, batch[sent], cancellation);
            }
        }
        finally
        {
            if (sent > 0)
            {
                // Marked even while stopping, so that a clean stop leaves no duplicate.
                using var brief = new CancellationTokenSource(TimeSpan.FromSeconds(5));
                await store.Outbox.MarkSentAsync(network, batch[0].Sequence, batch[sent - 1].Sequence, brief.Token);
                await guard.NoteSentAsync(network, batch[sent - 1]);
            }
        }

        return sent;
    }

    private async Task PrepareAsync(CancellationToken stopping)
    {
        while (!await _faults.TryAsync("Connecting the outbox", () => sink.PrepareAsync(stopping), stopping))
        {
            await Task.Delay(PollInterval, stopping);
        }
    }

    private async Task DrainAsync(string network, SemaphoreSlim turns, CancellationToken stopping)
    {
        for (int sent = 1; sent > 0; )
        {
            sent = 0;
            await turns.WaitAsync(stopping);
            try
            {
                await _faults.TryAsync(
                    $"Publishing for {network}",
                    async () => sent = await SendBatchAsync(network, stopping),
                    stopping
                );
            }
            finally
            {
                turns.Release();
            }
        }
    }

    private bool IsBackingOff(string network) =>
        _refused.TryGetValue(network, out (long Since, TimeSpan NextTry) refusal)
        && Stopwatch.GetElapsedTime(refusal.Since) < refusal.NextTry;

    private void BackOff(string network)
    {
        long since = _refused.GetOrAdd(network, (Stopwatch.GetTimestamp(), TimeSpan.Zero)).Since;
        TimeSpan refusedFor = Stopwatch.GetElapsedTime(since);
        _refused[network] = (since, refusedFor + Backoff.After(refusedFor, LongestBackoff));
    }

    private async Task SendAsync(string network, OutgoingEvent outgoing, CancellationToken cancellation)
    {
        using Activity? span = sink.DestinationOf(network, outgoing)
            .StartPublishing(outgoing.Traceparent)
            ?.SetTag("scheduler.network", network)
            .SetTag("scheduler.period", outgoing.Period)
            .SetTag("scheduler.event_type", outgoing.Type)
            .SetTag("messaging.message.id", outgoing.Id);
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(ConfirmTimeout);
        try
        {
            await sink.SendAsync(network, outgoing, span?.Id ?? outgoing.Traceparent, timeout.Token);
            _refused.TryRemove(network, out _);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            string cause = timeout.IsCancellationRequested
                ? $"no confirmation came within {ConfirmTimeout.TotalSeconds} s"
                : error.Message;
            Destination.Fail(span, error, cause);
            if (error is EventRefusedException)
            {
                BackOff(network);
            }

            throw new IOException($"Event {outgoing.Sequence} was not sent: {cause}", error);
        }
    }
}
