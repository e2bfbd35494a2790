using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Outbox;

/// <summary>Halts a network whose store lacks events that have been published, as a restored backup does.</summary>
/// <remarks>
/// A store is restored only while the daemon is down, so each network is checked once. Bookmarks are a safeguard and no
/// more: where they cannot be kept, that is logged and events flow all the same.
/// </remarks>
internal sealed class RestoreGuard(Store store, IBookmarks bookmarks, ILogger<RestoreGuard> logger)
{
    private static readonly TimeSpan BookmarkTimeout = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, bool> _checked = [];
    private readonly FaultLog _faults = new(logger);

    /// <summary>Compares a network's store with its bookmark, unless that has been done.</summary>
    public Task CheckAsync(string network, CancellationToken cancellation) =>
        _checked.ContainsKey(network)
            ? Task.CompletedTask
            : TryAsync($"Reading the bookmark of {network}", brief => CompareAsync(network, brief), cancellation);

    /// <summary>Moves a network's bookmark to an event that has been published.</summary>
    public Task NoteSentAsync(string network, OutgoingEvent last) =>
        TryAsync(
            $"Writing the bookmark of {network}",
            async brief =>
            {
                var bookmark = new Bookmark(
                    await store.History.RegisteredAtAsync(network, brief),
                    last.Sequence,
                    last.Id
                );
                await bookmarks.WriteAsync(
                    network,
                    JsonSerializer.Serialize(bookmark, JsonSerializerOptions.Web),
                    brief
                );
                _checked[network] = true;
            },
            CancellationToken.None
        );

    private async Task CompareAsync(string network, CancellationToken cancellation)
    {
        // Another time of registration means a new store, which starts its sequence afresh on purpose.
        if (
            await bookmarks.ReadAsync(network, cancellation) is { Length: > 0 } text
            && JsonSerializer.Deserialize<Bookmark>(text, JsonSerializerOptions.Web) is Bookmark last
            && last.RegisteredAt == await store.History.RegisteredAtAsync(network, cancellation)
            && await store.History.StopIfLackingAsync(network, last.Sequence, last.Id, cancellation)
        )
        {
            await store.RequestWakeAsync(network, cancellation);
        }

        _checked[network] = true;
    }

    private async Task TryAsync(string activity, Func<CancellationToken, Task> work, CancellationToken cancellation)
    {
        using var brief = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        brief.CancelAfter(BookmarkTimeout);
        await _faults.TryAsync(activity, () => work(brief.Token), cancellation);
    }

    private sealed record Bookmark(long RegisteredAt, long Sequence, string Id);
}
