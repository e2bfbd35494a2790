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
internal sealed record OverviewEntry(NetworkStatus Status, Situation? Situation, IReadOnlyList<Signal> Risks)
{
    public bool IsHeld => Status.Head is { HeldPeriod: not null, RejectedAt: null };
}

/// <summary>A page of a network's actions, and its latest cycles.</summary>
internal sealed record ActionHistory(IReadOnlyList<ActionRecord> Actions, IReadOnlyList<RecordedEvent> Cycles)
{
    public const int OnPage = 50;
}

/// <summary>A what-if's edits in words, and its entry in the history if the daemon was asked.</summary>
internal sealed record AskedWhatIf(string Edits, ActionRecord? Action);

/// <summary>Why a request gets nothing else: a page to a person, and problem details to a program.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Title">A few words.</param>
/// <param name="Lines">The cause, and what to do.</param>
internal sealed record Problem(int Status, string Title, params IReadOnlyList<string> Lines)
{
    /// <summary>The cycles that there are, where one was asked for that is not.</summary>
    public IReadOnlyList<RecordedEvent>? Cycles { get; init; }
}

/// <summary>Ends a request with a problem.</summary>
internal sealed class ProblemException(Problem problem) : Exception(problem.Title)
{
    public Problem Problem => problem;
}
