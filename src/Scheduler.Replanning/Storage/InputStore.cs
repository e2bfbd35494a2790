using System.Runtime.CompilerServices;
using System.Text;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Storage;

/// <summary>
/// Messages that have been taken in. Each is pending until a commit uses it, and is then kept so that a repeat is
/// known.
/// </summary>
internal sealed class InputStore(Database database, TimeProvider clock)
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
    ) => await database.ExecuteAsync(Insert, Row(network, input, traceparent), cancellation) == 1;

    /// <summary>Stores several in one transaction, and returns how many were new.</summary>
    public Task<int> AddAllAsync(string network, IEnumerable<Input> inputs, CancellationToken cancellation) =>
        database.ExecuteAllAsync(Insert, inputs.Select(input => Row(network, input, null)), cancellation);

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

    private object Row(string network, Input input, string? traceparent) =>
        new
        {
            network,
            kind = input.Kind,
            input.Id,
            body = DocumentFormats.Input.Write(input),
            traceparent,
            now = clock.GetUtcNow().ToUnixTimeMilliseconds(),
        };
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
