using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Replanning.Outbox;

/// <summary>Keeps bookmarks beside <c>decisions.jsonl</c>, which may be rotated away.</summary>
internal sealed class BookmarkFiles(string directory) : IBookmarks
{
    public async Task<string?> ReadAsync(string network, CancellationToken cancellation) =>
        File.Exists(PathOf(network)) ? await File.ReadAllTextAsync(PathOf(network), cancellation) : null;

    public async Task WriteAsync(string network, string bookmark, CancellationToken cancellation)
    {
        string path = PathOf(network);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        await File.WriteAllTextAsync($"{path}.tmp", bookmark, cancellation);
        File.Move($"{path}.tmp", path, overwrite: true);
    }

    // A network's name may hold characters that a file's cannot.
    private string PathOf(string network) => Path.Combine(directory, "published", ShortDigest.Of(network, bytes: 8));
}
