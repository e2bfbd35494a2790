using System.Text.Json;
using Scheduler.Replanning.Operations;

namespace Scheduler.Replanning.Storage;

/// <summary>What intake has rejected and where it is stuck, for all replicas together.</summary>
/// <remarks>
/// Reasons are kept as JSON strings, in ASCII, because one may quote the very text that the database refused.
/// </remarks>
internal sealed class IntakeStore(Database database)
{
    public Task AddRejectsAsync(Rejects rejects, CancellationToken cancellation) =>
        database.ExecuteAsync(
            """
            INSERT INTO rejects (source, total, last_at, reason) VALUES (@Source, @Count, @lastAt, @reason)
            ON CONFLICT (source) DO UPDATE SET total = rejects.total + @Count, last_at = @lastAt, reason = @reason
            """,
            new
            {
                rejects.Source,
                rejects.Count,
                lastAt = rejects.LastAt.ToUnixTimeMilliseconds(),
                reason = JsonSerializer.Serialize(rejects.LastReason),
            },
            cancellation
        );

    public async Task<List<Rejects>> RejectsAsync(CancellationToken cancellation) =>
        (
            await database.QueryAsync<(string Source, long Total, long LastAt, string Reason)>(
                "SELECT source, total, last_at, reason FROM rejects ORDER BY source",
                null,
                cancellation
            )
        ).ConvertAll(row => new Rejects(row.Source, row.Total, Moment(row.LastAt), Text(row.Reason)));

    public Task PutHoldupAsync(Holdup holdup, CancellationToken cancellation) =>
        database.ExecuteAsync(
            """
            INSERT INTO holdups (source, since, cause, seen_at) VALUES (@Source, @since, @cause, @seenAt)
            ON CONFLICT (source) DO UPDATE SET since = @since, cause = @cause, seen_at = @seenAt
            """,
            new
            {
                holdup.Source,
                since = holdup.Since.ToUnixTimeMilliseconds(),
                cause = JsonSerializer.Serialize(holdup.Cause),
                seenAt = holdup.SeenAt.ToUnixTimeMilliseconds(),
            },
            cancellation
        );

    public Task ClearHoldupAsync(string source, CancellationToken cancellation) =>
        database.ExecuteAsync("DELETE FROM holdups WHERE source = @source", new { source }, cancellation);

    public async Task<List<Holdup>> HoldupsAsync(CancellationToken cancellation) =>
        (
            await database.QueryAsync<(string Source, long Since, string Cause, long SeenAt)>(
                "SELECT source, since, cause, seen_at FROM holdups",
                null,
                cancellation
            )
        ).ConvertAll(row => new Holdup(row.Source, Moment(row.Since), Text(row.Cause), Moment(row.SeenAt)));

    private static DateTimeOffset Moment(long milliseconds) => DateTimeOffset.FromUnixTimeMilliseconds(milliseconds);

    private static string Text(string json) => JsonSerializer.Deserialize<string>(json)!;
}
