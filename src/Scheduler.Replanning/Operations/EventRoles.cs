using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Operations;

/// <summary>Tells the decisions among events from the notices about them.</summary>
internal static class EventRoles
{
    /// <summary>Whether an event orders something.</summary>
    public static bool IsDecision(SchedulerEvent item) =>
        item is not (PlanCommittedEvent or PeriodMissedEvent or HistoryRewoundEvent) && !IsNotice(item);

    /// <summary>Whether an event tells what has become of an order, and so may come between plans.</summary>
    public static bool IsNotice(SchedulerEvent item) =>
        item is DecisionWithdrawnEvent || PlanningKinds.All.Any(kind => kind.IsNotice(item));

    /// <summary>Whether a notice withdraws all of its decision. One that withdraws a part says how much.</summary>
    public static bool IsWhole(DecisionWithdrawnEvent notice) => notice is { Tankers: null, Quantity: null };

    /// <summary>The ids of the decisions that some events withdraw whole.</summary>
    public static HashSet<string> WithdrawnBy(IEnumerable<SchedulerEvent> events) =>
        [.. events.OfType<DecisionWithdrawnEvent>().Where(IsWhole).Select(notice => notice.Decision)];
}
