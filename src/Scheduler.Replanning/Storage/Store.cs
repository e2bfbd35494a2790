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

    public IntakeStore Intake { get; } = new(database);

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
    public async Task<int> PruneAsync(TimeSpan age, CancellationToken cancellation)
    {
        var values = new { before = clock.GetUtcNow().ToUnixTimeMilliseconds() - (long)age.TotalMilliseconds };
        string[] statements =
        [
            "DELETE FROM inputs WHERE used_at < @before",
            "DELETE FROM events WHERE sent_at < @before AND period < (SELECT next_period - 1 FROM networks n WHERE n.network = events.network)",
            """
                DELETE FROM cycles WHERE committed_at < @before
                    AND EXISTS (SELECT 1 FROM networks n WHERE n.network = cycles.network AND cycles.period < n.next_period - 1 AND cycles.period <> n.plan_period)
                """,
        ];
        int deleted = 0;
        foreach (string statement in statements)
        {
            deleted += await database.ExecuteAsync(statement, values, cancellation);
        }

        return deleted;
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
