using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Storage;

/// <summary>
/// Messages that have been taken in. Each is pending until a commit uses it, and is then kept so that a repeat is
/// known.
/// </summary>
internal sealed partial class InputStore(Database database, TimeProvider clock)
{
    private const int PageSize = 500;

    // A page ends with the input that takes it to this size.
    private const int PageBytes = 4 << 20;

    private const string Insert = """
        INSERT INTO inputs (network, kind, id, body, traceparent, received_at) VALUES (@network, @kind, @Id, @body, @traceparent, @now)
        ON CONFLICT (network, kind, id) DO NOTHING
        """;

    /// <summary>False if that id was stored before.</summary>
    public async Task<bool> AddAsync(
        string network,
        Input input,
        string? traceparent,
        CancellationToken cancellation
    ) =>
        await database.ExecuteAsync(Insert, await RowAsync(network, input, traceparent, cancellation), cancellation)
        == 1;

    /// <summary>Stores several in one transaction.</summary>
    public async Task AddAllAsync(string network, IEnumerable<Input> inputs, CancellationToken cancellation)
    {
        List<object> rows = [];
        foreach (Input input in inputs)
        {
            rows.Add(await RowAsync(network, input, null, cancellation));
        }

        await database.TransactAsync(
            async transaction => await transaction.ExecuteAsync(Insert, rows) >= 0,
            cancellation
        );
    }

    public async Task<bool> HasAsync(string network, Input input, CancellationToken cancellation) =>
        (
            await database.QueryAsync<long>(
                "SELECT number FROM inputs WHERE network = @network AND kind = @kind AND id = @Id",
                new
                {
                    network,
                    kind = input.Kind,
                    input.Id,
                },
                cancellation
            )
        ).Count > 0;

    /// <summary>The pending inputs of one kind in order of receipt, a page at a time.</summary>
    public async IAsyncEnumerable<StoredInput> PendingAsync(
        string network,
        string kind,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        List<StoredInput> page = [];
        do
        {
            page = await database.QueryAsync<StoredInput>(
                """
                WITH waiting AS (
                    SELECT number, octet_length(body) AS bytes FROM inputs
                    WHERE network = @network AND kind = @kind AND used_at IS NULL AND number > @after ORDER BY number LIMIT @PageSize
                ), placed AS (SELECT number, sum(bytes) OVER (ORDER BY number) - bytes AS bytes_before FROM waiting)
                SELECT number, body, traceparent, received_at FROM inputs
                WHERE number IN (SELECT number FROM placed WHERE bytes_before < @PageBytes) ORDER BY number
                """,
                new
                {
                    network,
                    kind,
                    after = page.Count > 0 ? page[^1].Number : 0,
                    PageSize,
                    PageBytes,
                },
                cancellation
            );
            foreach (StoredInput input in page)
            {
                yield return input;
            }
        } while (page.Count == PageSize || page.Sum(input => Encoding.UTF8.GetByteCount(input.Body)) >= PageBytes);
    }

    public Task<List<PendingInput>> PendingIdsAsync(string network, CancellationToken cancellation) =>
        database.QueryAsync<PendingInput>(
            "SELECT number, kind, id FROM inputs WHERE network = @network AND used_at IS NULL ORDER BY number",
            new { network },
            cancellation
        );

    /// <summary>Whether a disruption is pending that a commit has not taken in.</summary>
    public async Task<bool> HasDisruptionAfterAsync(Commit commit, CancellationToken cancellation) =>
        (await PendingIdsAsync(commit.Network, cancellation)).Exists(input =>
            input.Kind == InputKinds.Disruption && !commit.UsedInputs.Contains(input.Number)
        );

    /// <summary>The pending inputs that a commit would be the first to use.</summary>
    public async Task<List<PendingInput>> FirstUsedByAsync(Commit commit, CancellationToken cancellation)
    {
        HashSet<long> used = [.. commit.UsedInputs];
        return (await PendingIdsAsync(commit.Network, cancellation)).FindAll(input => used.Contains(input.Number));
    }

    /// <summary>
    /// False if one of them is no longer pending. Each is marked by number, because replicas commit numbers out of
    /// order.
    /// </summary>
    public static async Task<bool> MarkUsedAsync(Transaction transaction, IReadOnlyList<long> numbers, long now)
    {
        int marked = 0;
        foreach (long[] some in numbers.Chunk(PageSize))
        {
            marked += await transaction.ExecuteAsync(
                $"UPDATE inputs SET used_at = @now WHERE used_at IS NULL AND number IN ({string.Join(',', some)})",
                new { now }
            );
        }

        return marked == numbers.Count;
    }

    /// <summary>The characters beyond ASCII that a JSON text spells as escapes.</summary>
    private static string EscapedIn(string json) =>
        string.Concat(
            Escape()
                .Matches(json)
                .Where(escape => escape.Groups[1].Success)
                .Select(escape => (char)int.Parse(escape.Groups[1].ValueSpan, NumberStyles.HexNumber, provider: null))
                .Where(character => !char.IsAscii(character))
        );

    [GeneratedRegex(@"\\(?:u([0-9A-Fa-f]{4})|.)")]
    private static partial Regex Escape();

    private async Task<object> RowAsync(
        string network,
        Input input,
        string? traceparent,
        CancellationToken cancellation
    )
    {
        string body = DocumentFormats.Input.Write(input);

        // The body would pass, in escapes. But a plan that quoted it could never be committed.
        if (database.NarrowEncoding is not null && EscapedIn(body) is { Length: > 0 } text)
        {
            await database.TestTextAsync(text, cancellation);
        }

        return new
        {
            network,
            kind = input.Kind,
            input.Id,
            body,
            traceparent,
            now = clock.GetUtcNow().ToUnixTimeMilliseconds(),
        };
    }
}

internal sealed class StoredInput
{
    public long Number { get; init; }

    public string Body { get; init; } = "";

    public string? Traceparent { get; init; }

    public long ReceivedAt { get; init; }
}

internal sealed class PendingInput
{
    public long Number { get; init; }

    public string Kind { get; init; } = "";

    public string Id { get; init; } = "";
}
