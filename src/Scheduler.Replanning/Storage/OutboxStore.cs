using Scheduler.Contracts;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Storage;

/// <summary>Committed events, and which of them the broker has confirmed.</summary>
internal sealed class OutboxStore(Database database, TimeProvider clock)
{
    private const string Events =
        "SELECT sequence, id, type, period, body, traceparent FROM events WHERE network = @network";

    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>
    /// Stores events. A shadow's count as already <paramref name="sent"/>, so that no sender finds them.
    /// </summary>
    public static Task AddAsync(
        Transaction transaction,
        string network,
        IEnumerable<OutgoingEvent> events,
        long now,
        bool sent
    ) =>
        transaction.ExecuteAsync(
            """
            INSERT INTO events (network, sequence, id, type, period, queued_at, sent_at, traceparent, body)
            VALUES (@Network, @Sequence, @Id, @Type, @Period, @now, @sentAt, @Traceparent, @Body)
            """,
            events
                .Select(item => new
                {
                    Network = network,
                    item.Sequence,
                    item.Id,
                    item.Type,
                    item.Period,
                    now,
                    sentAt = sent ? now : (long?)null,
                    item.Traceparent,
                    item.Body,
                })
                .ToList()
        );

    public Task<List<string>> NetworksWithBacklogAsync(CancellationToken cancellation) =>
        database.QueryAsync<string>("SELECT DISTINCT network FROM events WHERE sent_at IS NULL", null, cancellation);

    /// <summary>The right to send a network's events; null while another replica has it.</summary>
    public Task<IAsyncDisposable?> TryLockAsync(string network, CancellationToken cancellation) =>
        database.TryLockAsync($"scheduler outbox {network}", cancellation);

    public Task<List<OutgoingEvent>> UnsentAsync(string network, int most, CancellationToken cancellation) =>
        database.QueryAsync<OutgoingEvent>(
            $"{Events} AND sent_at IS NULL AND (SELECT published_until FROM networks WHERE network = @network) IS NULL ORDER BY sequence LIMIT @most",
            new { network, most },
            cancellation
        );

    /// <summary>The events of a period and all that follow them.</summary>
    public Task<List<OutgoingEvent>> SinceAsync(string network, int period, CancellationToken cancellation) =>
        database.QueryAsync<OutgoingEvent>(
            $"{Events} AND undone = 0 AND period >= @period ORDER BY sequence",
            new { network, period },
            cancellation
        );

    /// <summary>
    /// All the events that the store has from a sequence number on, also those that a rewind has undone.
    /// </summary>
    public Task<List<OutgoingEvent>> FromSequenceAsync(string network, long first, CancellationToken cancellation) =>
        database.QueryAsync<OutgoingEvent>(
            $"{Events} AND sequence >= @first ORDER BY sequence",
            new { network, first },
            cancellation
        );

    /// <summary>The events of some periods, both ends included.</summary>
    public Task<List<OutgoingEvent>> BetweenAsync(string network, int from, int to, CancellationToken cancellation) =>
        database.QueryAsync<OutgoingEvent>(
            $"{Events} AND undone = 0 AND period BETWEEN @from AND @to ORDER BY sequence",
            new
            {
                network,
                from,
                to,
            },
            cancellation
        );

    public Task<List<OutgoingEvent>> WithIdsAsync(
        string network,
        IEnumerable<string> ids,
        CancellationToken cancellation
    ) => database.QueryByIdsAsync<OutgoingEvent>($"{Events} AND id IN (@ids)", network, ids, cancellation);

    /// <summary>The events that closed the latest cycles up to a period, newest first.</summary>
    public Task<List<OutgoingEvent>> ClosingEventsAsync(
        string network,
        int period,
        int most,
        CancellationToken cancellation
    ) =>
        database.QueryAsync<OutgoingEvent>(
            $"{Events} AND undone = 0 AND period <= @period AND type IN ('{EventTypes.PlanCommitted}', '{EventTypes.PeriodMissed}') ORDER BY sequence DESC LIMIT @most",
            new
            {
                network,
                period,
                most,
            },
            cancellation
        );

    /// <summary>The event that closed a period's newest revision; null if the store has none.</summary>
    public async Task<PlanCommittedEvent?> SummaryAsync(string network, int period, CancellationToken cancellation) =>
        await database.QueryAsync<OutgoingEvent>(
            $"{Events} AND undone = 0 AND period = @period AND type = '{EventTypes.PlanCommitted}' ORDER BY sequence DESC LIMIT 1",
            new { network, period },
            cancellation
        )
            is [OutgoingEvent found]
            ? (PlanCommittedEvent)MessageJson.ReadEvent(found.Body)
            : null;

    public Task MarkSentAsync(string network, long first, long last, CancellationToken cancellation) =>
        database.ExecuteAsync(
            "UPDATE events SET sent_at = @Now WHERE network = @network AND sequence BETWEEN @first AND @last",
            new
            {
                network,
                first,
                last,
                Now,
            },
            cancellation
        );

    public async Task<int?> OldestPeriodAsync(string network, CancellationToken cancellation) =>
        (
            await database.QueryAsync<int?>(
                "SELECT min(period) FROM events WHERE network = @network",
                new { network },
                cancellation
            )
        ).Single();

    /// <summary>Queues again every event from a period's first, and returns how many that is.</summary>
    public Task<int> RequeueAsync(string network, int period, CancellationToken cancellation) =>
        database.ExecuteAsync(
            """
            UPDATE events SET queued_at = CASE WHEN sent_at IS NULL THEN queued_at ELSE @Now END, sent_at = NULL
            WHERE network = @network AND sequence >= (SELECT min(sequence) FROM events WHERE network = @network AND period >= @period)
            """,
            new
            {
                network,
                period,
                Now,
            },
            cancellation
        );
}
