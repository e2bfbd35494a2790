using Scheduler.Replanning.Operations;

namespace Scheduler.Web.Dashboard;

/// <summary>An error response: a page for a person, and problem details for a program.</summary>
/// <param name="Status">The HTTP status.</param>
/// <param name="Title">A few words.</param>
/// <param name="Lines">The cause, and what to do.</param>
internal sealed record Problem(int Status, string Title, params IReadOnlyList<string> Lines)
{
    /// <summary>The cycles to offer instead, where the one that was asked for does not exist.</summary>
    public IReadOnlyList<RecordedEvent>? Cycles { get; init; }
}

/// <summary>Ends a request with a problem.</summary>
internal sealed class ProblemException(Problem problem) : Exception(problem.Title)
{
    public Problem Problem => problem;
}
