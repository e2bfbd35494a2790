using Scheduler.Contracts;

namespace Scheduler.Replanning.Operations;

/// <summary>A decision that stands, with all that news has changed in it.</summary>
/// <param name="Decision">
/// Its event as it would read now. A ledger fills in the id, the type and the period, which is 0 if it is older than
/// the ledger. <see cref="OutlookBoard"/> adds the other common fields unless the order is over. Where news has split a
/// decision, its parts share the id.
/// </param>
/// <param name="Finishes">The period in which it is over.</param>
internal sealed record StandingOrder(SchedulerEvent Decision, int Finishes)
{
    /// <summary>False for what the network's file had under way, which no event announced.</summary>
    public bool Published { get; init; } = true;

    /// <summary>The moment at which it is over, where its kind keeps clock time.</summary>
    public DateTimeOffset? FinishesAt { get; init; }

    /// <summary>What news has changed, as a sentence; null if it runs as it was ordered.</summary>
    public string? Remark { get; init; }

    public bool IsOver(DateTimeOffset now, int running) => FinishesAt is null ? Finishes < running : FinishesAt <= now;
}

/// <summary>A withdrawal, with the event that it withdraws; null where that is no longer stored.</summary>
internal sealed record Withdrawal(DecisionWithdrawnEvent Notice, SchedulerEvent? Decision)
{
    public bool IsWhole => EventRoles.IsWhole(Notice);
}
