using Optimizer.Files;

namespace Scheduler.Replanning.Storage;

/// <summary>What people and programs have asked of each network, and what came of it.</summary>
internal sealed class ActionStore(Database database, TimeProvider clock)
{
    private const int LongestText = 2_000;

    private const string Actions =
        "SELECT number, id, actor, action, detail, begun_at, seen_at, state, progress, outcome FROM actions WHERE network = @network";

    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    public Task BeginAsync(string network, StoredAction action, CancellationToken cancellation) =>
        database.ExecuteAsync(
            """
            INSERT INTO actions (id, network, actor, action, detail, begun_at, seen_at, state)
            VALUES (@Id, @network, @Actor, @Action, @Detail, @Now, @Now, @State)
            """,
            new
            {
                action.Id,
                network,
                Actor = Shortened(action.Actor),
                action.Action,
                Detail = Shortened(action.Detail),
                Now,
                action.State,
            },
            cancellation
        );

    public Task UpdateAsync(StoredAction action, string? document, CancellationToken cancellation) =>
        database.ExecuteAsync(
            "UPDATE actions SET seen_at = @Now, state = @State, progress = @Progress, outcome = @Outcome, document = @document WHERE id = @Id",
            new
            {
                action.Id,
                Now,
                action.State,
                action.Progress,
                Outcome = Shortened(action.Outcome),
                document,
            },
            cancellation
        );

    /// <summary>Newest first.</summary>
    /// <param name="network">The network.</param>
    /// <param name="action">The only sort to list; null for all.</param>
    /// <param name="before">Lists those with a lower number.</param>
    /// <param name="most">How many at most.</param>
    /// <param name="cancellation">Ends the query.</param>
    public Task<List<StoredAction>> LatestAsync(
        string network,
        string? action,
        long before,
        int most,
        CancellationToken cancellation
    ) =>
        database.QueryAsync<StoredAction>(
            $"{Actions} AND number < @before {(action is null ? "" : "AND action = @action")} ORDER BY number DESC LIMIT @most",
            new
            {
                network,
                action,
                before,
                most,
            },
            cancellation
        );

    public async Task<StoredAction?> FindAsync(string network, string id, CancellationToken cancellation) =>
        (
            await database.QueryAsync<StoredAction>($"{Actions} AND id = @id", new { network, id }, cancellation)
        ).SingleOrDefault();

    public async Task<string?> DocumentAsync(string id, CancellationToken cancellation) =>
        (
            await database.QueryAsync<string?>("SELECT document FROM actions WHERE id = @id", new { id }, cancellation)
        ).SingleOrDefault();

    private string? Shortened(string? text) =>
        text is null
            ? null
            : database.Storable(
                Printable.Line(
                    text.Length > LongestText
                        ? $"{text[..(char.IsLowSurrogate(text[LongestText]) ? LongestText - 1 : LongestText)]}..."
                        : text
                )
            );
}

/// <summary>A row of the table. Times are milliseconds since 1970.</summary>
internal sealed record StoredAction
{
    public long Number { get; init; }

    public string Id { get; init; } = "";

    public string Actor { get; init; } = "";

    public string Action { get; init; } = "";

    public string Detail { get; init; } = "";

    public long BegunAt { get; init; }

    public long SeenAt { get; init; }

    public string State { get; init; } = "";

    public double? Progress { get; init; }

    public string? Outcome { get; init; }
}
