using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Storage;

/// <summary>Checkpoints of each network, and the transaction that puts another history in place of its own.</summary>
internal sealed class HistoryStore(Database database, TimeProvider clock)
{
    // A jump of the clock shows as a gap of missed periods, and a rewind needs the checkpoint from before it. So the
    // checkpoints before the latest gaps are kept, however old.
    private const int GapsKept = 10;

    private const string Columns =
        "network, version, definition, state, notes, next_period, next_sequence, plan_period, plan_revision, committed_at";

    /// <summary>Copies a network as it stands, if a commit is about to close a period.</summary>
    public static async Task SaveCheckpointAsync(Transaction transaction, Commit commit)
    {
        if (commit.MissedPeriods.Count == 0 && commit.Cycle is not { Revision: 0 })
        {
            return;
        }

        var values = new
        {
            commit.Network,
            commit.Version,
            missed = commit.MissedPeriods.Count,
            oldest = commit.NextPeriod - Input.LookBack,
            GapsKept,
        };
        await transaction.ExecuteAsync(
            $"""
            INSERT INTO checkpoints ({Columns}, before_gap)
            SELECT {Columns}, CASE WHEN @missed > 0 AND plan_period = next_period - 1 THEN 1 ELSE 0 END
            FROM networks WHERE network = @Network AND version = @Version
            ON CONFLICT DO NOTHING
            """,
            values
        );
        await transaction.ExecuteAsync(
            """
            DELETE FROM checkpoints WHERE network = @Network AND next_period < @oldest AND version NOT IN
                (SELECT version FROM checkpoints WHERE network = @Network AND before_gap = 1 ORDER BY version DESC LIMIT @GapsKept)
            """,
            values
        );
    }

    /// <summary>The newest checkpoint that meets a condition on its period and sequence; null if none does.</summary>
    public async Task<NetworkRecord?> CheckpointAsync(
        string network,
        Predicate<NetworkRecord> fits,
        CancellationToken cancellation
    )
    {
        List<NetworkRecord> all = await database.QueryAsync<NetworkRecord>(
            "SELECT version, next_period, next_sequence FROM checkpoints WHERE network = @network ORDER BY version DESC",
            new { network },
            cancellation
        );
        return all.Find(fits) is NetworkRecord found
            ? (
                await database.QueryAsync<NetworkRecord>(
                    $"SELECT {Columns} FROM checkpoints WHERE network = @network AND version = @Version",
                    new { network, found.Version },
                    cancellation
                )
            ).SingleOrDefault()
            : null;
    }

    /// <summary>
    /// When a network was first registered. It identifies the store: a backup has the same time, and a new store
    /// another.
    /// </summary>
    public async Task<long> RegisteredAtAsync(string network, CancellationToken cancellation) =>
        (
            await database.QueryAsync<long>(
                "SELECT registered_at FROM networks WHERE network = @network",
                new { network },
                cancellation
            )
        ).Single();

    /// <summary>
    /// Compares the store with the last event known to have been published, and stops the network if it lacks that.
    /// Returns whether it does.
    /// </summary>
    public async Task<bool> StopIfLackingAsync(
        string network,
        long sequence,
        string id,
        CancellationToken cancellation
    ) =>
        await database.ExecuteAsync(
            """
            UPDATE networks SET published_until = @sequence WHERE network = @network AND (next_sequence <= @sequence
                OR EXISTS (SELECT 1 FROM events e WHERE e.network = @network AND e.sequence = @sequence AND e.id <> @id))
            """,
            new
            {
                network,
                sequence,
                id,
            },
            cancellation
        ) == 1;

    /// <summary>False, with nothing changed, if a commit came first.</summary>
    public Task<bool> ReplaceAsync(NewHistory history, CancellationToken cancellation) =>
        database.TransactAsync(
            async transaction =>
            {
                long now = clock.GetUtcNow().ToUnixTimeMilliseconds();
                if (!await RestoreNetworkAsync(transaction, history, now))
                {
                    return false;
                }

                await UndoAsync(transaction, history, now);
                await OutboxStore.AddAsync(transaction, history.Network, history.Recovered, now, sent: true);
                await OutboxStore.AddAsync(transaction, history.Network, history.Announced, now, sent: history.Shadow);
                await UsedInputStore.SetAsideAsync(transaction, history.SpentInputs, now);
                await transaction.ExecuteAsync(
                    "UPDATE inputs SET body = @body WHERE number = @number",
                    history
                        .RedatedInputs.Select(input => new
                        {
                            number = input.Key,
                            body = DocumentFormats.Input.Write(input.Value),
                        })
                        .ToList()
                );
                return true;
            },
            cancellation
        );

    private async Task<bool> RestoreNetworkAsync(Transaction transaction, NewHistory history, long now) =>
        await transaction.ExecuteAsync(
            """
            UPDATE networks SET version = version + 1, definition = @Definition, state = @State, notes = @Notes,
                next_period = @NextPeriod, next_sequence = @NextSequence, plan_period = @PlanPeriod, plan_revision = @PlanRevision,
                committed_at = @CommittedAt, epoch = @Epoch, gap = NULL, violations = @Violations, concerns = NULL, first_hold = NULL,
                published_until = NULL, registered_at = CASE WHEN registered_at > @now THEN @now ELSE registered_at END
            WHERE network = @Network AND version = @Replaces
            """,
            new
            {
                history.Network,
                history.Replaces,
                Definition = database.Storable(history.Record.Definition),
                history.Record.State,
                history.Record.Notes,
                history.Record.NextPeriod,
                history.Record.NextSequence,
                history.Record.PlanPeriod,
                history.Record.PlanRevision,
                history.Record.CommittedAt,
                history.Record.Epoch,
                history.Violations,
                now,
            }
        ) == 1;

    private static async Task UndoAsync(Transaction transaction, NewHistory history, long now)
    {
        string[] statements =
        [
            "DELETE FROM holds WHERE network = @Network",
            "DELETE FROM checkpoints WHERE network = @Network AND version >= @Version",
            "DELETE FROM cycles WHERE network = @Network AND period >= @ReopensFrom",
            "DELETE FROM events WHERE network = @Network AND sequence >= @DropsEventsFrom",
            "UPDATE events SET undone = 1 WHERE network = @Network AND period >= @ReopensFrom",
            "UPDATE events SET queued_at = @now WHERE network = @Network AND queued_at > @now",
            "UPDATE inputs SET received_at = @now WHERE network = @Network AND received_at > @now",
            history.ForgetsInputs
                ? "DELETE FROM inputs WHERE network = @Network AND used_at IS NOT NULL AND retracted_at IS NULL"
                : "UPDATE inputs SET used_at = NULL, used_version = NULL WHERE network = @Network AND used_version >= @Version AND retracted_at IS NULL",
        ];
        foreach (string statement in statements)
        {
            await transaction.ExecuteAsync(
                statement,
                new
                {
                    history.Network,
                    history.Record.Version,
                    history.ReopensFrom,
                    history.DropsEventsFrom,
                    now,
                }
            );
        }
    }
}

/// <summary>A history that takes the place of a network's own.</summary>
/// <param name="Network">The network's key.</param>
/// <param name="Replaces">The version at which the store must still have it.</param>
/// <param name="Record">How it is to stand. Its version is that from which the two histories differ.</param>
/// <param name="ReopensFrom">The first period whose cycles and events no longer hold.</param>
internal sealed record NewHistory(string Network, long Replaces, NetworkRecord Record, int ReopensFrom)
{
    public bool Shadow { get; init; }

    /// <summary>How many violations its last plan has, where that is known.</summary>
    public int Violations { get; init; }

    /// <summary>The first sequence number whose event in the store was never published, and never will be.</summary>
    public long DropsEventsFrom { get; init; } = long.MaxValue;

    /// <summary>Events that consumers have, and that the store is to have too.</summary>
    public IReadOnlyList<OutgoingEvent> Recovered { get; init; } = [];

    /// <summary>Events that tell consumers of the change.</summary>
    public IReadOnlyList<OutgoingEvent> Announced { get; init; } = [];

    /// <summary>
    /// Whether all used messages are forgotten. Otherwise those used in the undone part are pending again.
    /// </summary>
    public bool ForgetsInputs { get; init; }

    /// <summary>Messages whose effect the new state has already.</summary>
    public IReadOnlyList<long> SpentInputs { get; init; } = [];

    /// <summary>By number, the messages that a wrong clock had dated, with a new date.</summary>
    public IReadOnlyDictionary<long, Input> RedatedInputs { get; init; } = new Dictionary<long, Input>();
}
