namespace Scheduler.Replanning.Outbox;

/// <summary>
/// Remembers each network's last published event outside the store, where a restore does not set it back.
/// </summary>
internal interface IBookmarks
{
    /// <summary>What was last written for a network; null if nothing was.</summary>
    Task<string?> ReadAsync(string network, CancellationToken cancellation);

    Task WriteAsync(string network, string bookmark, CancellationToken cancellation);
}
