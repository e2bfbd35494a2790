namespace Scheduler.Replanning.Storage;

/// <summary>Everything that outlives the process.</summary>
internal sealed class Store(Database database, TimeProvider clock) : IAsyncDisposable
{
    /// <summary>Called when this process has asked for a wake-up, so that it need not wait for the next poll.</summary>
    public event Action? WakeRequested;

    public NetworkStore Networks { get; } = new(database, clock);

    public InputStore Inputs { get; } = new(database, clock);

    public OutboxStore Outbox { get; } = new(database, clock);

    public HoldStore Holds { get; } = new(database, clock);

    public HistoryStore History { get; } = new(database, clock);

    public UsedInputStore UsedInputs { get; } = new(database);

    public IntakeStore Intake { get; } = new(database);

    public ActionStore Actions { get; } = new(database, clock);

    public Database Database => database;

    public Task MigrateAsync(CancellationToken cancellation) => database.MigrateAsync(cancellation);

    public Task NoteBrokerAsync(CancellationToken cancellation) =>
        database.ExecuteAsync(
            "INSERT INTO facts (name) VALUES ('used-broker') ON CONFLICT DO NOTHING",
            null,
            cancellation
        );

    public async Task<bool> HasUsedBrokerAsync(CancellationToken cancellation) =>
        (
            await database.QueryAsync<string>("SELECT name FROM facts WHERE name = 'used-broker'", null, cancellation)
        ).Count > 0;

    /// <summary>
    /// Asks whichever daemon looks next to wake a network out of turn. Until it has woken, further requests add
    /// nothing.
    /// </summary>
    public async Task RequestWakeAsync(string network, CancellationToken cancellation)
    {
        if (
            await database.ExecuteAsync(
                "INSERT INTO wakeups (network) VALUES (@network) ON CONFLICT DO NOTHING",
                new { network },
                cancellation
            ) == 1
        )
        {
            WakeRequested?.Invoke();
        }
    }

    /// <summary>To be called as a network wakes, before it reads anything.</summary>
    public Task ClearWakeRequestAsync(string network, CancellationToken cancellation) =>
        database.ExecuteAsync("DELETE FROM wakeups WHERE network = @network", new { network }, cancellation);

    /// <summary>Takes the requests for some networks. Each goes to one replica only.</summary>
    public async Task<List<string>> TakeWakeRequestsAsync(Func<string, bool> isOurs, CancellationToken cancellation)
    {
        List<string> taken = [];
        foreach (
            string network in (
                await database.QueryAsync<string>("SELECT network FROM wakeups WHERE taken = 0", null, cancellation)
            ).Where(isOurs)
        )
        {
            if (
                await database.ExecuteAsync(
                    "UPDATE wakeups SET taken = 1 WHERE network = @network AND taken = 0",
                    new { network },
                    cancellation
                ) == 1
            )
            {
                taken.Add(network);
            }
        }

        return taken;
    }

    /// <summary>
    /// Deletes history older than an age, and returns how many rows that was. The newest period and the last plan stay.
    /// </summary>
    /// <remarks>
    /// A clock that has jumped ahead must not delete all history. So age is measured from now, but from no later than a
    /// day after the network's last plan. For some commits after a gap of missed periods, it is the last plan before
    /// that gap that counts.
    /// </remarks>
    public async Task<int> PruneAsync(TimeSpan age, CancellationToken cancellation)
    {
        const int CommitsAfterGap = 50;
        const int DaysOfDocuments = 7;
        long now = clock.GetUtcNow().ToUnixTimeMilliseconds();
        string[] statements =
        [
            "DELETE FROM actions WHERE seen_at < @before AND network = @network",
            "DELETE FROM inputs WHERE used_at < @before AND network = @network",
            "DELETE FROM events WHERE sent_at < @before AND network = @network AND period < (SELECT next_period - 1 FROM networks WHERE network = @network)",
            """
                DELETE FROM cycles WHERE committed_at < @before AND network = @network AND EXISTS (SELECT 1 FROM networks n
                    WHERE n.network = @network AND cycles.period < n.next_period - 1 AND cycles.period <> n.plan_period)
                """,
        ];
        await database.ExecuteAsync(
            "UPDATE actions SET document = NULL WHERE document IS NOT NULL AND seen_at < @before",
            new { before = now - (DaysOfDocuments * TimeSpan.MillisecondsPerDay) },
            cancellation
        );
        int deleted = 0;
        foreach (
            (string network, long? plannedAt) in await database.QueryAsync<(string, long?)>(
                """
                SELECT network, coalesce((SELECT min(committed_at) FROM checkpoints c
                    WHERE c.network = n.network AND before_gap = 1 AND c.version > n.version - @CommitsAfterGap), committed_at)
                FROM networks n
                """,
                new { CommitsAfterGap },
                cancellation
            )
        )
        {
            var values = new
            {
                network,
                before = Math.Min(now, plannedAt + TimeSpan.MillisecondsPerDay ?? now) - (long)age.TotalMilliseconds,
            };
            foreach (string statement in statements)
            {
                deleted += await database.ExecuteAsync(statement, values, cancellation);
            }
        }

        return deleted;
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
