using System.Text.Json;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// How the networks stand. It reads the store alone, so every replica and every command sees the same.
/// </summary>
internal sealed class StatusBoard(Store store, NetworkCatalog catalog, TimeProvider clock)
{
    /// <summary>Each network's health and timetable, in one quick query.</summary>
    public async Task<List<NetworkStatus>> StatusAsync(CancellationToken cancellation)
    {
        Dictionary<string, NetworkHead> heads = (await store.Networks.HeadsAsync(cancellation)).ToDictionary(head =>
            head.Network
        );
        DateTimeOffset now = clock.GetUtcNow();
        return [.. catalog.All.Select(network => new NetworkStatus(network, heads[network.Key], now))];
    }

    /// <summary>What a network's last plan says of each site's forecast.</summary>
    public async Task<IReadOnlyList<SiteForecast>> ForecastsAsync(
        NetworkStatus status,
        CancellationToken cancellation
    ) =>
        status.Head.PlanPeriod is int period
            ? (await store.Outbox.SummaryAsync(status.Network.Key, period, cancellation))?.Forecasts ?? []
            : [];

    /// <summary>A report on every network, or on a chosen one with its latest events.</summary>
    public async Task<List<NetworkReport>> ReportAsync(ScheduledNetwork? chosen, CancellationToken cancellation)
    {
        List<NetworkReport> reports = [];
        foreach (
            NetworkStatus status in (await StatusAsync(cancellation)).Where(status =>
                chosen is null || status.Network == chosen
            )
        )
        {
            string key = status.Network.Key;
            HeldPlan? held = await HeldPlanAsync(status.Network, cancellation);
            string? refusal = RefusalOf(status, await store.Networks.LoadAsync(key, cancellation));
            List<RecordedEvent>? events = chosen is null
                ? null
                : RecordedEvent.From(await store.Outbox.SinceAsync(key, status.NextPeriod - 1, cancellation));
            reports.Add(new NetworkReport(status, refusal, held, events));
        }

        return reports;
    }

    /// <summary>
    /// The plan that waits for approval, or was rejected and has no successor yet; null if there is none.
    /// </summary>
    public async Task<HeldPlan?> HeldPlanAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        if (await store.Holds.FindAsync(network.Key, cancellation) is not Hold hold)
        {
            return null;
        }

        string[] messages =
        [
            .. (await store.Inputs.FirstUsedByAsync(hold.Commit, cancellation)).Select(input => input.Id),
        ];
        return new HeldPlan(
            hold.Period,
            hold.Revision,
            hold.Rejected,
            hold.Reasons,
            messages,
            RecordedEvent.From(hold.Commit.Events)
        )
        {
            Id = hold.Id,
            ApproveBy = network.Kind.DeadlineOf(hold.Commit) is DateTimeOffset deadline
                ? Times.Earlier(deadline, network.Calendar.EndOf(hold.Period))
                : network.Calendar.EndOf(hold.Period),
        };
    }

    // Tried on a copy, so that an edit of the file can be judged before its period falls due.
    private static string? RefusalOf(NetworkStatus status, NetworkRecord record)
    {
        try
        {
            return new WorkingCopy(status.Network, record, status.NextPeriod).AdoptFile();
        }
        catch (JsonException error)
        {
            return $"Its stored state is damaged; restore a backup. {error.Message}";
        }
    }
}

/// <summary>All that there is to say of a network now.</summary>
/// <param name="Status">Its health and timetable.</param>
/// <param name="Refusal">Why its next cycle would not follow its file; null if it would.</param>
/// <param name="Held">Its held plan, if any.</param>
/// <param name="Events">Its events from the last committed period on; null where they were not asked for.</param>
internal sealed record NetworkReport(
    NetworkStatus Status,
    string? Refusal,
    HeldPlan? Held,
    IReadOnlyList<RecordedEvent>? Events
);

/// <summary>A plan that passed a limit.</summary>
/// <param name="Period">Its period.</param>
/// <param name="Revision">Its revision.</param>
/// <param name="Rejected">Whether a person has rejected it.</param>
/// <param name="Reasons">The limits that it passed.</param>
/// <param name="NewInputs">The ids of the messages that it is the first to use.</param>
/// <param name="Events">What approving it would publish.</param>
internal sealed record HeldPlan(
    int Period,
    int Revision,
    bool Rejected,
    IReadOnlyList<string> Reasons,
    IReadOnlyList<string> NewInputs,
    IReadOnlyList<RecordedEvent> Events
)
{
    /// <summary>What names it to <see cref="Interventions"/>. A plan that replaces it has another.</summary>
    public required string Id { get; init; }

    /// <summary>When its period ends, or an order in it would be late.</summary>
    public required DateTimeOffset ApproveBy { get; init; }
}
