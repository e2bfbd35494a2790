using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Dashboard;

/// <summary>All networks.</summary>
/// <param name="Networks">Each with its risks.</param>
/// <param name="Troubles">Why the daemon is not ready.</param>
/// <param name="Now">What time it is.</param>
internal sealed record Overview(
    IReadOnlyList<OverviewEntry> Networks,
    IReadOnlyList<string> Troubles,
    DateTimeOffset Now
);

/// <summary>One network among all. It has no situation where its stored state cannot be read.</summary>
internal sealed record OverviewEntry(NetworkStatus Status, Situation? Situation, IReadOnlyList<Signal> Risks);

/// <summary>A page of a network's actions, and its latest cycles.</summary>
internal sealed record ActionHistory(IReadOnlyList<ActionRecord> Actions, IReadOnlyList<RecordedEvent> Cycles)
{
    public const int OnPage = 50;
}

/// <summary>A what-if's edits in words, and its entry in the history if the daemon was asked.</summary>
internal sealed record AskedWhatIf(string Edits, ActionRecord? Action);
