using System.Collections.Concurrent;
using Optimizer.Files;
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
    private const int ViewsKept = 3;

    // Explaining a plan takes up to a few seconds, and pages ask for the newest, the one before it and the held one
    // again and again.
    private readonly ConcurrentDictionary<string, (StoredCycle Cycle, PlanView View)[]> _lastViewed = [];

    /// <summary>The plan that waits for approval, with its id; null if there is none.</summary>
    public async Task<HeldView?> HeldAsync(ScheduledNetwork network, CancellationToken cancellation) =>
        await store.Holds.FindAsync(network.Key, cancellation) is { Rejected: false } hold
            ? await ViewOfAsync(network, hold, cancellation)
            : null;

    public async Task<HeldView> ViewOfAsync(ScheduledNetwork network, Hold hold, CancellationToken cancellation)
    {
        PlanView view = ViewOf(network, hold.Commit.Cycle!);
        List<SchedulerEvent> events = RecordedEvent.ContentsOf(hold.Commit.Events);
        PlanCommittedEvent summary = events.OfType<PlanCommittedEvent>().First();
        List<OutgoingEvent> published = await store.Outbox.SinceAsync(network.Key, hold.Period, cancellation);
        List<RecordedEvent> past = await ClosingEventsAsync(network, period: null, cancellation);
        return new HeldView(
            hold.Id,
            hold.Reasons,
            view,
            summary,
            await ChangeAsync(
                network,
                view,
                summary,
                [.. RecordedEvent.ContentsOf(published), .. events],
                past,
                cancellation
            )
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

        // A withdrawal goes out under the first period that is still to be planned.
        int last = network.Timetable.WakeUps.LastOf(cycle.Period, horizon: null) + 1;
        return await ReportAsync(network, cycle, last, cancellation);
    }

    /// <summary>The same for the newest plan, with all events since.</summary>
    public async Task<CycleReport?> NewestAsync(
        ScheduledNetwork network,
        int period,
        int? revision,
        CancellationToken cancellation
    ) =>
        await FindAsync(network, period, revision, cancellation) is StoredCycle cycle
            ? await ReportAsync(network, cycle, last: null, cancellation)
            : null;

    /// <summary>
    /// The events that closed the latest cycles and missed periods, up to a period if one is given. Newest first.
    /// </summary>
    public async Task<List<RecordedEvent>> PastCyclesAsync(
        ScheduledNetwork network,
        int? period,
        CancellationToken cancellation
    ) => Solves(await ClosingEventsAsync(network, period, cancellation));

    /// <summary>Those of some events that the store still has, by id.</summary>
    public async Task<Dictionary<string, SchedulerEvent>> EventsAsync(
        ScheduledNetwork network,
        IEnumerable<string> ids,
        CancellationToken cancellation
    ) =>
        RecordedEvent
            .ContentsOf(await store.Outbox.WithIdsAsync(network.Key, ids, cancellation))
            .DistinctBy(item => item.Id)
            .ToDictionary(item => item.Id);

    /// <summary>The withdrawals among some events, each with what it withdraws.</summary>
    public async Task<Withdrawal[]> WithdrawalsAsync(
        ScheduledNetwork network,
        IEnumerable<SchedulerEvent> events,
        CancellationToken cancellation
    )
    {
        DecisionWithdrawnEvent[] notices = [.. events.OfType<DecisionWithdrawnEvent>()];
        Dictionary<string, SchedulerEvent> decisions = await EventsAsync(
            network,
            notices.Select(notice => notice.Decision),
            cancellation
        );
        return Array.ConvertAll(notices, notice => new Withdrawal(
            notice,
            decisions.GetValueOrDefault(notice.Decision)
        ));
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

    // A plan that commits several periods closes each of them. Only its first counts as a cycle.
    private static List<RecordedEvent> Solves(List<RecordedEvent> closings) =>
        [
            .. closings
                .Where(item => item.Content is not PlanCommittedEvent { PlannedIn: not null })
                .Take(MostPastCycles),
        ];

    private async Task<List<RecordedEvent>> ClosingEventsAsync(
        ScheduledNetwork network,
        int? period,
        CancellationToken cancellation
    ) =>
        RecordedEvent.From(
            await store.Outbox.ClosingEventsAsync(
                network.Key,
                period ?? int.MaxValue,
                MostPastCycles * (network.Settings.ReplanEvery is null ? 1 : WakeUps.MostPeriods),
                cancellation
            )
        );

    private async Task<CycleReport> ReportAsync(
        ScheduledNetwork network,
        StoredCycle cycle,
        int? last,
        CancellationToken cancellation
    )
    {
        PlanView view = ViewOf(network, cycle);
        List<RecordedEvent> past = await ClosingEventsAsync(network, last - 1, cancellation);
        List<SchedulerEvent> events = RecordedEvent.ContentsOf(
            await store.Outbox.BetweenAsync(network.Key, cycle.Period, last ?? int.MaxValue, cancellation)
        );
        var report = new CycleReport(view, cycle.Revision, events, Solves(past));
        return report with
        {
            Withdrawals = await WithdrawalsAsync(network, events, cancellation),
            Change = report.Summary is PlanCommittedEvent summary
                ? await ChangeAsync(network, view, summary, events, past, cancellation)
                : null,
        };
    }

    // Null where the plan before it is not stored.
    private async Task<PlanChange?> ChangeAsync(
        ScheduledNetwork network,
        PlanView view,
        PlanCommittedEvent summary,
        List<SchedulerEvent> events,
        List<RecordedEvent> closings,
        CancellationToken cancellation
    )
    {
        PlanCommittedEvent[] earlier =
        [
            .. closings
                .Select(item => item.Content)
                .OfType<PlanCommittedEvent>()
                .Where(plan => plan.Sequence < summary.Sequence),
        ];

        // The events that closed the periods of the plan before, oldest first.
        PlanCommittedEvent[] closedBefore =
        [
            .. earlier.Take(1 + Array.FindIndex(earlier, plan => plan.PlannedIn is null)).Reverse(),
        ];
        if (
            closedBefore is not [PlanCommittedEvent before, ..]
            || await FindAsync(network, before.Period, before.Revision, cancellation) is not StoredCycle stored
        )
        {
            return null;
        }

        List<SchedulerEvent> sooner = events.FindAll(item => item.Sequence < summary.Sequence);
        HashSet<string> withdrawn = EventRoles.WithdrawnBy(sooner);
        bool ordersStand = sooner.Exists(item =>
            item.Period == summary.Period
            && item.Revision < summary.Revision
            && EventRoles.IsDecision(item)
            && !withdrawn.Contains(item.Id)
        );
        return PlanChange.Between(ViewOf(network, stored), closedBefore, view, summary, ordersStand) with
        {
            Causes = await NewsList.ReadAsync(store, network, summary.InputIds.Except(before.InputIds), cancellation),
        };
    }

    private async Task<StoredCycle?> FindAsync(
        ScheduledNetwork network,
        int? period,
        int? revision,
        CancellationToken cancellation
    ) =>
        (period ?? (await store.Networks.HeadAsync(network.Key, cancellation)).PlanPeriod) is int wanted
            ? await store.Networks.PlannedCycleAsync(network.Key, wanted, revision, cancellation)
            : null;

    private PlanView ViewOf(ScheduledNetwork network, StoredCycle cycle)
    {
        (StoredCycle Cycle, PlanView View)[] kept = _lastViewed.GetValueOrDefault(network.Key, []);
        PlanView view = Array.Find(kept, known => known.Cycle == cycle).View
            ?? new PlanView(cycle.ReadScenario(), cycle.ReadPlan(), cycle.Period, network.Calendar);
        _lastViewed[network.Key] = [(cycle, view), .. kept.Where(known => known.Cycle != cycle).Take(ViewsKept - 1)];
        return view;
    }
}
