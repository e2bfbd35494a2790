using System.Collections.Concurrent;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// The plans that have been committed. With no period a question is about the newest, and with no revision about the
/// period's last.
/// </summary>
internal sealed class PlanArchive(Store store)
{
    private const int MostPastCycles = 60;

    // Explaining a plan takes up to a few seconds, and a live page asks for the same one again and again.
    private readonly ConcurrentDictionary<string, (StoredCycle Cycle, PlanView View)> _lastViewed = [];

    /// <summary>The event that closed the newest plan; null if there is none yet.</summary>
    public async Task<PlanCommittedEvent?> LastSummaryAsync(NetworkStatus status, CancellationToken cancellation)
    {
        List<OutgoingEvent> last = await store.Outbox.CyclesAsync(
            status.Network.Key,
            status.Head.PlanPeriod ?? 0,
            1,
            cancellation
        );
        return Summaries(RecordedEvent.From(last)).FirstOrDefault();
    }

    /// <summary>A plan with its scenario; null if there is no such plan.</summary>
    public async Task<PlanView?> PlanAsync(
        ScheduledNetwork network,
        int? period,
        int? revision,
        CancellationToken cancellation
    ) => await FindAsync(network, period, revision, cancellation) is StoredCycle cycle ? ViewOf(network, cycle) : null;

    /// <summary>The plan that waits for approval, with its id; null if there is none.</summary>
    public async Task<HeldView?> HeldAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        if (
            await store.Holds.FindAsync(network.Key, cancellation)
            is not { Rejected: false, Commit.Cycle: StoredCycle cycle } hold
        )
        {
            return null;
        }

        var view = new PlanView(cycle.ReadScenario(), cycle.ReadPlan(), cycle.Period, network.Calendar);
        StoredCycle? last = await FindAsync(network, period: null, revision: null, cancellation);
        return new HeldView(
            hold.Id,
            hold.Reasons,
            view,
            Summaries(RecordedEvent.From(hold.Commit.Events)).First(),
            last is null
                ? null
                : PlanDifference.Since(last.ReadPlan(), cycle.Period - last.Period, view.Scenario, view.Plan)
        );
    }

    /// <summary>A plan with its events and the cycles before it; null if there is no such plan.</summary>
    public async Task<CycleReport?> CycleAsync(
        ScheduledNetwork network,
        int? period,
        int? revision,
        CancellationToken cancellation
    )
    {
        if (await FindAsync(network, period, revision, cancellation) is not StoredCycle cycle)
        {
            return null;
        }

        PlanView view = ViewOf(network, cycle);
        List<RecordedEvent> past = RecordedEvent
            .From(
                await store.Outbox.CyclesAsync(
                    network.Key,
                    period ?? int.MaxValue,
                    MostPastCycles * (network.Settings.ReplanEvery is null ? 1 : WakeUps.MostPeriods),
                    cancellation
                )
            )
            .Where(item => item.Content is not PlanCommittedEvent { PlannedIn: not null })
            .Take(MostPastCycles)
            .ToList();
        List<RecordedEvent> events = RecordedEvent.From(
            await store.Outbox.OfPeriodAsync(network.Key, cycle.Period, cancellation)
        );
        PlanCommittedEvent? before = Summaries(past)
            .FirstOrDefault(plan => (plan.Period, plan.Revision).CompareTo((cycle.Period, cycle.Revision)) < 0);
        StoredCycle? earlier = before is null
            ? null
            : await FindAsync(network, before.Period, before.Revision, cancellation);
        PlanDifference? changes = earlier is null
            ? null
            : PlanDifference.Since(earlier.ReadPlan(), cycle.Period - earlier.Period, view.Scenario, view.Plan);
        return new CycleReport(view, cycle.Revision, [.. events.Select(item => item.Content)], past, changes);
    }

    /// <summary>Solves a stored cycle again.</summary>
    /// <exception cref="RefusalException">There is no such plan.</exception>
    public async Task<Replay> ReplayAsync(
        ScheduledNetwork network,
        int period,
        int? revision,
        CancellationToken cancellation
    )
    {
        // A period that was committed with an earlier one is replayed with it.
        StoredCycle? found = null;
        for (int first = period; found is null && first >= network.Timetable.WakeUps.FirstOf(period); first--)
        {
            found = (await store.Networks.CyclesAsync(network.Key, first, cancellation)).FindLast(stored =>
                revision is null || stored.Revision == revision
            );
        }

        StoredCycle cycle = found
            ?? throw new RefusalException(
                $"{network.Key} has no such cycle of period {period}. It was never committed, or is older than RetentionDays."
            );
        return cycle.Source == PlanSources.Missed
            ? throw new RefusalException($"Period {period} of {network.Key} was missed, so it has no plan to replay.")
            : Replay.Of(cycle, cancellation);
    }

    private static IEnumerable<PlanCommittedEvent> Summaries(List<RecordedEvent> events) =>
        events.Select(item => item.Content).OfType<PlanCommittedEvent>();

    private async Task<StoredCycle?> FindAsync(
        ScheduledNetwork network,
        int? period,
        int? revision,
        CancellationToken cancellation
    )
    {
        if ((period ?? (await store.Networks.HeadAsync(network.Key, cancellation)).PlanPeriod) is not int wanted)
        {
            return null;
        }

        List<StoredCycle> revisions = await store.Networks.CyclesAsync(network.Key, wanted, cancellation);
        return revisions.FindLast(cycle => cycle.Plan is not null && (revision is null || cycle.Revision == revision));
    }

    private PlanView ViewOf(ScheduledNetwork network, StoredCycle cycle)
    {
        if (_lastViewed.TryGetValue(network.Key, out var last) && last.Cycle == cycle)
        {
            return last.View;
        }

        var view = new PlanView(cycle.ReadScenario(), cycle.ReadPlan(), cycle.Period, network.Calendar);
        _lastViewed[network.Key] = (cycle, view);
        return view;
    }
}

/// <summary>One committed plan in its place in history.</summary>
/// <param name="View">The plan.</param>
/// <param name="Revision">Its revision.</param>
/// <param name="Events">Those of its period, in all revisions, and the withdrawals that have come since.</param>
/// <param name="PastCycles">The events that closed it and the cycles before it, newest first.</param>
/// <param name="Changes">How it differs from the plan before it; null if that is not stored.</param>
internal sealed record CycleReport(
    PlanView View,
    int Revision,
    IReadOnlyList<SchedulerEvent> Events,
    IReadOnlyList<RecordedEvent> PastCycles,
    PlanDifference? Changes
)
{
    public PlanCommittedEvent? Summary =>
        field ??= Events.OfType<PlanCommittedEvent>().FirstOrDefault(plan => plan.Revision == Revision);

    public IEnumerable<DecisionWithdrawnEvent> WithdrawnSince =>
        Events.OfType<DecisionWithdrawnEvent>().Where(item => item.Sequence > Summary?.Sequence);
}

/// <summary>A held plan, to be looked at before it is approved.</summary>
/// <param name="Id">The hold's id.</param>
/// <param name="Reasons">The limits that it passed.</param>
/// <param name="View">The plan.</param>
/// <param name="Summary">The event that would close it.</param>
/// <param name="Changes">How it differs from the last committed plan; null if there is none.</param>
internal sealed record HeldView(
    string Id,
    IReadOnlyList<string> Reasons,
    PlanView View,
    PlanCommittedEvent Summary,
    PlanDifference? Changes
);
