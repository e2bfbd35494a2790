using Scheduler.Contracts;

namespace Scheduler.Replanning.Operations;

/// <summary>One committed plan in its place in history.</summary>
/// <param name="View">The plan.</param>
/// <param name="Revision">Its revision.</param>
/// <param name="Events">Those of the periods that it commits, in all revisions, and some that follow.</param>
/// <param name="PastCycles">The events that closed it and the cycles before it, newest first.</param>
internal sealed record CycleReport(
    PlanView View,
    int Revision,
    IReadOnlyList<SchedulerEvent> Events,
    IReadOnlyList<RecordedEvent> PastCycles
)
{
    /// <summary>How it differs from the plan before it; null if that is not stored.</summary>
    public PlanChange? Change { get; init; }

    /// <summary>The withdrawals among its events.</summary>
    public IReadOnlyList<Withdrawal> Withdrawals { get; init; } = [];

    public PlanCommittedEvent? Summary =>
        field ??= Events
            .OfType<PlanCommittedEvent>()
            .FirstOrDefault(plan => (plan.Period, plan.Revision) == (View.FirstPeriod, Revision));

    /// <summary>What the orders of earlier revisions cost, which is no part of this plan's cost.</summary>
    public double SpentBefore => Summary?.PeriodCost - View.Report.PeriodCosts[0] ?? 0;

    /// <summary>The last period that it commits.</summary>
    public int CommittedUntil => Summary?.CommittedUntil ?? View.FirstPeriod;

    /// <summary>What it and the revisions before it published for its periods.</summary>
    public IEnumerable<SchedulerEvent> Published =>
        Events.Where(item => item.Period <= CommittedUntil && item.Revision <= Revision);
}

/// <summary>A held plan, to be looked at before it is approved.</summary>
/// <param name="Id">The hold's id.</param>
/// <param name="Reasons">The limits that it passed.</param>
/// <param name="View">The plan.</param>
/// <param name="Summary">The event that would close it.</param>
/// <param name="Change">How it differs from the last committed plan; null if there is none.</param>
internal sealed record HeldView(
    string Id,
    IReadOnlyList<string> Reasons,
    PlanView View,
    PlanCommittedEvent Summary,
    PlanChange? Change
);
