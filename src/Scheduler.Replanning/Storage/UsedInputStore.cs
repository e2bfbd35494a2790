using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Storage;

/// <summary>The messages that are no longer pending: used by a commit, or set aside by a person.</summary>
internal sealed class UsedInputStore(Database database)
{
    private const int NumbersPerStatement = 500;

    /// <summary>
    /// Marks a commit's inputs as used. False if one is no longer pending. They are listed by number and not as a
    /// range, because replicas may store numbers out of order.
    /// </summary>
    public static async Task<bool> MarkUsedAsync(Transaction transaction, Commit commit, long now) =>
        await UpdateAsync(
            transaction,
            "used_at = @now, used_version = @Version WHERE used_at IS NULL",
            commit.UsedInputs,
            new { now, commit.Version }
        ) == commit.UsedInputs.Count;

    /// <summary>Marks messages as never to be used again, and returns how many were not so marked yet.</summary>
    public static Task<int> SetAsideAsync(Transaction transaction, IReadOnlyList<long> numbers, long now) =>
        UpdateAsync(
            transaction,
            "used_at = coalesce(used_at, @now), retracted_at = @now WHERE retracted_at IS NULL",
            numbers,
            new { now }
        );

    /// <summary>Sets aside pending messages of a network that has no history. False if it has gained one.</summary>
    public Task<bool> SetAsideUnusedAsync(
        string network,
        long version,
        IReadOnlyList<long> numbers,
        long now,
        CancellationToken cancellation
    ) =>
        database.TransactAsync(
            async transaction =>
                await transaction.ExecuteAsync(
                    "UPDATE networks SET version = version + 1 WHERE network = @network AND version = @version",
                    new { network, version }
                ) == 1
                && await SetAsideAsync(transaction, numbers, now) == numbers.Count,
            cancellation
        );

    /// <summary>Every message that a network still has, in order of receipt and without its body.</summary>
    public Task<List<KnownInput>> AllAsync(string network, CancellationToken cancellation) =>
        database.QueryAsync<KnownInput>(
            "SELECT number, kind, id, received_at, used_at, used_version, retracted_at FROM inputs WHERE network = @network ORDER BY number",
            new { network },
            cancellation
        );

    /// <summary>The messages with some ids, without their bodies. Naming the kinds lets the query use the index.</summary>
    public Task<List<KnownInput>> WithIdsAsync(
        string network,
        IEnumerable<string> ids,
        CancellationToken cancellation
    ) =>
        database.QueryByIdsAsync<KnownInput>(
            $"""
            SELECT number, kind, id, received_at, used_at, used_version, retracted_at FROM inputs
            WHERE network = @network AND kind IN ('{string.Join("','", InputKinds.All)}') AND id IN (@ids)
            """,
            network,
            ids,
            cancellation
        );

    public async Task<Input> ReadAsync(KnownInput input, CancellationToken cancellation) =>
        DocumentFormats.Input.Read(
            (
                await database.QueryAsync<string>(
                    "SELECT body FROM inputs WHERE number = @Number",
                    new { input.Number },
                    cancellation
                )
            ).Single()
        );

    private static async Task<int> UpdateAsync(
        Transaction transaction,
        string change,
        IReadOnlyList<long> numbers,
        object values
    )
    {
        int changed = 0;
        foreach (long[] some in numbers.Chunk(NumbersPerStatement))
        {
            changed += await transaction.ExecuteAsync(
                $"UPDATE inputs SET {change} AND number IN ({string.Join(',', some)})",
                values
            );
        }

        return changed;
    }
}

/// <summary>A stored message, and what has become of it.</summary>
internal sealed class KnownInput
{
    public long Number { get; init; }

    public string Kind { get; init; } = "";

    public string Id { get; init; } = "";

    public long ReceivedAt { get; init; }

    public long? UsedAt { get; init; }

    public long? UsedVersion { get; init; }

    public long? RetractedAt { get; init; }
}
