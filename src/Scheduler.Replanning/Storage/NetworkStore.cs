using Optimizer.Files;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Storage;

/// <summary>Each network's state and cycles, and the transaction that moves them on.</summary>
internal sealed class NetworkStore(Database database, TimeProvider clock)
{
    private const string Heads = $"""
        SELECT n.network, n.version, n.registered_at, n.next_period, n.plan_period, n.plan_revision, n.committed_at, n.forecast_at,
            n.gap, n.violations, n.degraded_plans, n.missed_periods, n.refusal, n.concerns, n.published_until,
            h.period AS held_period, h.revision AS held_revision, h.version AS held_version, h.rejected_at,
            (SELECT received_at FROM inputs i WHERE i.network = n.network AND kind IN ('{InputKinds.Forecast}', '{InputKinds.Orders}') AND used_at IS NULL
                ORDER BY number DESC LIMIT 1) AS fresh_forecast_at,
            (SELECT count(*) FROM inputs i WHERE i.network = n.network AND kind = '{InputKinds.Disruption}' AND used_at IS NULL) AS pending_disruptions,
            (SELECT count(*) FROM cycles c WHERE c.network = n.network AND c.period = n.next_period - 1 AND c.source = '{PlanSources.Missed}') AS missed_last,
            (SELECT count(*) FROM events e WHERE e.network = n.network AND sent_at IS NULL) AS backlog,
            (SELECT queued_at FROM events e WHERE e.network = n.network AND sent_at IS NULL ORDER BY sequence LIMIT 1) AS queued_at
        FROM networks n LEFT JOIN holds h ON h.network = n.network
        """;

    /// <summary>Called after each commit of this process, so that its events need not wait for the next poll.</summary>
    public event Action? Committed;

    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    public Task RegisterAsync(IEnumerable<(string Key, string File)> networks, CancellationToken cancellation) =>
        database.ExecuteAllAsync(
            "INSERT INTO networks (network, file, registered_at) VALUES (@Key, @File, @Now) ON CONFLICT (network) DO UPDATE SET file = @File",
            networks
                .OrderBy(network => network.Key, StringComparer.Ordinal)
                .Select(network => new
                {
                    network.Key,
                    network.File,
                    Now,
                }),
            cancellation
        );

    /// <summary>The networks that have a history, the most recently planned last.</summary>
    public Task<List<Registration>> RegistrationsAsync(CancellationToken cancellation) =>
        database.QueryAsync<Registration>(
            "SELECT network AS key, file, definition FROM networks WHERE definition IS NOT NULL ORDER BY committed_at",
            null,
            cancellation
        );

    public Task<List<NetworkHead>> HeadsAsync(CancellationToken cancellation) =>
        database.QueryAsync<NetworkHead>(Heads, null, cancellation);

    public async Task<NetworkHead> HeadAsync(string network, CancellationToken cancellation) =>
        (
            await database.QueryAsync<NetworkHead>($"{Heads} WHERE n.network = @network", new { network }, cancellation)
        ).Single();

    public async Task<NetworkRecord> LoadAsync(string network, CancellationToken cancellation) =>
        (
            await database.QueryAsync<NetworkRecord>(
                """
                SELECT n.version, n.definition, n.state, n.notes, n.refusal, n.next_period, n.next_sequence, n.plan_period,
                    n.plan_revision, n.committed_at, n.epoch, n.lineage, c.plan
                FROM networks n LEFT JOIN cycles c ON c.network = n.network AND c.period = n.plan_period AND c.revision = n.plan_revision
                WHERE n.network = @network
                """,
                new { network },
                cancellation
            )
        ).Single();

    /// <summary>Reads a network's record and what goes with it, and does so again if a commit came in between.</summary>
    /// <remarks>Messages that such a commit used would be neither in the record's state nor among those that wait.</remarks>
    public async Task<T> ReadAtOneVersionAsync<T>(
        string network,
        Func<NetworkRecord, Task<T>> read,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            NetworkRecord record = await LoadAsync(network, cancellation);
            T found = await read(record);
            if ((await ActivityAsync(network, cancellation)).Version == record.Version)
            {
                return found;
            }
        }
    }

    /// <summary>A period's revisions, oldest first.</summary>
    public Task<List<StoredCycle>> CyclesAsync(string network, int period, CancellationToken cancellation) =>
        database.QueryAsync<StoredCycle>(
            "SELECT period, revision, source, options, scenario, warm_start, plan FROM cycles WHERE network = @network AND period = @period ORDER BY revision",
            new { network, period },
            cancellation
        );

    /// <summary>One revision of a period that has a plan, or with none given its last; null if there is none.</summary>
    public async Task<StoredCycle?> PlannedCycleAsync(
        string network,
        int period,
        int? revision,
        CancellationToken cancellation
    ) =>
        (
            await database.QueryAsync<StoredCycle>(
                $"""
                SELECT period, revision, source, scenario, plan FROM cycles
                WHERE network = @network AND period = @period AND plan IS NOT NULL {(
                    revision is null ? "" : "AND revision = @revision"
                )}
                ORDER BY revision DESC LIMIT 1
                """,
                new
                {
                    network,
                    period,
                    revision,
                },
                cancellation
            )
        ).SingleOrDefault();

    public async Task<NetworkActivity> ActivityAsync(string network, CancellationToken cancellation) =>
        (
            await database.QueryAsync<NetworkActivity>(
                """
                SELECT n.version, h.held_at, h.rejected_at,
                    (SELECT count(*) FROM inputs i WHERE i.network = n.network AND used_at IS NULL) AS pending,
                    (SELECT max(number) FROM inputs i WHERE i.network = n.network AND used_at IS NULL) AS last_pending,
                    (SELECT max(seen_at) FROM actions a WHERE a.network = n.network) AS acted_at
                FROM networks n LEFT JOIN holds h ON h.network = n.network WHERE n.network = @network
                """,
                new { network },
                cancellation
            )
        ).Single();

    /// <summary>
    /// Saves state, plan and events as one. False, with nothing changed, if another commit came first.
    /// </summary>
    /// <param name="commit">The change.</param>
    /// <param name="heldAt">For an approval, the time of the hold, which must still stand.</param>
    /// <param name="cancellation">Undoes it, up to the moment of committing.</param>
    public async Task<bool> CommitAsync(Commit commit, long? heldAt, CancellationToken cancellation)
    {
        long now = Now;
        bool committed = await database.TransactAsync(
            async transaction =>
            {
                await HistoryStore.SaveCheckpointAsync(transaction, commit);
                if (!await AdvanceAsync(transaction, commit) || !await ReleaseHoldAsync(transaction, commit, heldAt))
                {
                    return false;
                }

                await RecordCyclesAsync(transaction, commit, now);
                await OutboxStore.AddAsync(transaction, commit.Network, commit.Events, now, sent: commit.Shadow);
                await UsedInputStore.SetAsideAsync(transaction, commit.RetractedInputs, now);
                return await UsedInputStore.MarkUsedAsync(transaction, commit, now);
            },
            cancellation
        );
        if (committed)
        {
            Committed?.Invoke();
        }

        return committed;
    }

    // The update locks the network's row. A concurrent commit waits for it, and then finds that the version has
    // changed.
    private async Task<bool> AdvanceAsync(Transaction transaction, Commit commit) =>
        await transaction.ExecuteAsync(
            """
            UPDATE networks SET version = version + 1, definition = @Definition, state = @State, notes = @Notes, refusal = @Refusal,
                next_period = @NextPeriod, next_sequence = next_sequence + @Events, missed_periods = missed_periods + @Missed,
                forecast_at = coalesce(@ForecastAt, forecast_at),
                lineage = coalesce(@Lineage, lineage), concerns = coalesce(@Concerns, concerns)
            WHERE network = @Network AND version = @Version AND published_until IS NULL
            """,
            new
            {
                commit.Network,
                commit.Version,
                Definition = database.Storable(commit.Definition),
                commit.State,
                Notes = DocumentFormats.Notes.Write(commit.Notes),
                Refusal = commit.Refusal is null ? null : database.Storable(Printable.Line(commit.Refusal)),
                Lineage = commit.Lineage is null ? null : DocumentFormats.Lineage.Write(commit.Lineage),
                Concerns = commit.Concerns is null
                    ? null
                    : database.Storable(string.Join('\n', commit.Concerns.Select(Printable.Line))),
                commit.NextPeriod,
                commit.ForecastAt,
                Events = commit.Events.Count,
                Missed = commit.MissedPeriods.Count,
            }
        ) == 1;

    private static async Task<bool> ReleaseHoldAsync(Transaction transaction, Commit commit, long? heldAt)
    {
        if (heldAt is not null)
        {
            return await transaction.ExecuteAsync(
                    "DELETE FROM holds WHERE network = @Network AND held_at = @heldAt AND rejected_at IS NULL",
                    new { commit.Network, heldAt }
                ) == 1;
        }

        if (commit.Cycle is not null || commit.MissedPeriods.Count > 0)
        {
            await transaction.ExecuteAsync("DELETE FROM holds WHERE network = @Network", new { commit.Network });
        }

        return true;
    }

    private async Task RecordCyclesAsync(Transaction transaction, Commit commit, long now)
    {
        List<StoredCycle> cycles =
        [
            .. commit.MissedPeriods.Select(period => new StoredCycle { Period = period, Source = PlanSources.Missed }),
        ];
        if (commit.Cycle is StoredCycle planned)
        {
            cycles.Add(planned);
            await transaction.ExecuteAsync(
                """
                UPDATE networks SET plan_period = @Period, plan_revision = @Revision, committed_at = @now, first_hold = NULL, gap = @Gap, violations = @Violations,
                    degraded_plans = degraded_plans + @Degraded
                WHERE network = @Network
                """,
                new
                {
                    commit.Network,
                    planned.Period,
                    planned.Revision,
                    now,
                    commit.Gap,
                    commit.Violations,
                    Degraded = planned.Source == PlanSources.Solver ? 0 : 1,
                }
            );
        }

        await transaction.ExecuteAsync(
            """
            INSERT INTO cycles (network, period, revision, committed_at, source, options, scenario, warm_start, plan)
            VALUES (@Network, @Period, @Revision, @now, @Source, @Options, @Scenario, @WarmStart, @Plan)
            """,
            cycles.ConvertAll(cycle => new
            {
                commit.Network,
                cycle.Period,
                cycle.Revision,
                now,
                cycle.Source,
                cycle.Options,
                Scenario = database.Storable(cycle.Scenario),
                WarmStart = database.Storable(cycle.WarmStart),
                Plan = database.Storable(cycle.Plan),
            })
        );
    }
}
