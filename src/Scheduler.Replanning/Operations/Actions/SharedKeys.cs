using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>The keys that protect the dashboard's cookies and forms, so that any replica accepts those of another.</summary>
internal sealed class SharedKeys(Store store)
{
    /// <summary>Oldest first.</summary>
    public Task<List<string>> AllAsync(CancellationToken cancellation) =>
        store.Database.QueryAsync<string>("SELECT xml FROM web_keys ORDER BY generation", null, cancellation);

    /// <summary>
    /// Adds a key, unless the store now has more than the <paramref name="known"/> keys that the caller read. Replicas
    /// that start together then agree on one key. Otherwise each would refuse the other's until it next read them.
    /// </summary>
    public Task AddAsync(string xml, int known, CancellationToken cancellation) =>
        store.Database.ExecuteAsync(
            "INSERT INTO web_keys (generation, xml) VALUES (@known, @xml) ON CONFLICT DO NOTHING",
            new { known, xml },
            cancellation
        );
}
