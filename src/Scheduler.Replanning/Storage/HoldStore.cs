using System.Text.Json;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Replanning.Storage;

/// <summary>Plans that wait for a person; at most one for each network.</summary>
internal sealed class HoldStore(Database database, TimeProvider clock)
{
    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>
    /// Holds a commit in place of any earlier one. False if the network has moved on since it was made.
    /// </summary>
    /// <remarks>
    /// <c>first_hold</c> keeps the id of the first unanswered hold, by which <see cref="Hold.IsReplacement"/> is known.
    /// Release 0.1.0 did not set it, so where a hold of that release is replaced it gets an empty id.
    /// </remarks>
    public Task<bool> PutAsync(Commit commit, IReadOnlyList<string> reasons, CancellationToken cancellation) =>
        database.TransactAsync(
            async transaction =>
                await transaction.ExecuteAsync(
                    """
                    UPDATE networks
                    SET first_hold = coalesce(first_hold, (SELECT '' FROM holds WHERE network = @Network AND rejected_at IS NULL), @id)
                    WHERE network = @Network AND version = @Version
                    """,
                    new
                    {
                        commit.Network,
                        commit.Version,
                        id = Hold.IdOf(commit),
                    }
                ) == 1
                && await transaction.ExecuteAsync(
                    """
                    INSERT INTO holds (network, version, period, revision, held_at, reasons, pending)
                    VALUES (@Network, @Version, @Period, @Revision, @Now, @reasons, @pending)
                    ON CONFLICT (network) DO UPDATE SET version = @Version, period = @Period, revision = @Revision, held_at = @Now,
                        rejected_at = NULL, reasons = @reasons, pending = @pending
                    """,
                    new
                    {
                        commit.Network,
                        commit.Version,
                        commit.Cycle!.Period,
                        commit.Cycle.Revision,
                        Now,
                        reasons = JsonSerializer.Serialize(reasons),
                        pending = DocumentFormats.HeldCommit.Write(commit),
                    }
                ) == 1,
            cancellation
        );

    public async Task<Hold?> FindAsync(string network, CancellationToken cancellation) =>
        await database.QueryAsync<Row>(
            "SELECT held_at, rejected_at, reasons, pending, first_hold FROM holds JOIN networks USING (network) WHERE network = @network",
            new { network },
            cancellation
        )
            is [Row row]
            ? new Hold(
                DocumentFormats.HeldCommit.Read(row.Pending),
                JsonSerializer.Deserialize<string[]>(row.Reasons) ?? [],
                row.HeldAt,
                row.RejectedAt is not null,
                row.FirstHold
            )
            : null;

    /// <summary>Marks a hold as rejected and sets some inputs aside. False if that hold no longer stands.</summary>
    public Task<bool> RejectAsync(Hold hold, IReadOnlyList<long> dropped, CancellationToken cancellation) =>
        database.TransactAsync(
            async transaction =>
                await transaction.ExecuteAsync(
                    "UPDATE networks SET first_hold = NULL WHERE network = @Network",
                    new { hold.Commit.Network }
                ) == 1
                && await transaction.ExecuteAsync(
                    "UPDATE holds SET rejected_at = coalesce(rejected_at, @Now) WHERE network = @Network AND held_at = @HeldAt",
                    new
                    {
                        hold.Commit.Network,
                        hold.HeldAt,
                        Now,
                    }
                ) == 1
                && await UsedInputStore.SetAsideAsync(transaction, dropped, Now) == dropped.Count,
            cancellation
        );

    /// <summary>Forgets a hold of one period, if there is one.</summary>
    public Task DiscardAsync(string network, int period, CancellationToken cancellation) =>
        database.ExecuteAsync(
            "DELETE FROM holds WHERE network = @network AND period = @period",
            new { network, period },
            cancellation
        );

    private sealed class Row
    {
        public long HeldAt { get; init; }

        public long? RejectedAt { get; init; }

        public string Reasons { get; init; } = "";

        public string Pending { get; init; } = "";

        public string? FirstHold { get; init; }
    }
}

/// <summary>A plan that passed a limit, as it would be committed.</summary>
internal sealed record Hold(Commit Commit, IReadOnlyList<string> Reasons, long HeldAt, bool Rejected, string? FirstId)
{
    public string Id => IdOf(Commit);

    /// <summary>Whether another plan has been held in its place since a plan was last committed or rejected.</summary>
    public bool IsReplacement => FirstId is not null && FirstId != Id;

    public int Period => Commit.Cycle!.Period;

    public int Revision => Commit.Cycle!.Revision;

    /// <summary>A digest of all that a commit would publish, short enough to type.</summary>
    public static string IdOf(Commit commit) =>
        ShortDigest.Of(string.Concat(commit.Events.Select(item => item.Body)), bytes: 4);
}
