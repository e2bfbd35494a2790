using System.Collections.ObjectModel;
using Scheduler.Replanning.Calendars;

namespace Scheduler.Replanning.Kinds;

/// <summary>
/// The warnings of the next plan, and among them the concerns that the engineer on call must see too.
/// </summary>
/// <remarks>A concern is something lost, late or passed over. It reaches the log, a metric and <c>status</c>.</remarks>
internal sealed class Remarks : Collection<string>
{
    private readonly List<string> _concerns = [];

    public IReadOnlyList<string> Concerns => _concerns;

    /// <summary>Adds a concern, of which the plan warns.</summary>
    public void Raise(string concern)
    {
        Add(concern);
        RaiseBesidePlan(concern);
    }

    /// <summary>
    /// Adds a concern but no warning, because the plan reports it in another form, such as a violation.
    /// </summary>
    public void RaiseBesidePlan(string concern) => _concerns.Add(concern);

    /// <summary>
    /// Raises that a message has no effect, in whole or in part, because a known one was issued later.
    /// </summary>
    /// <param name="loser">The message, such as "Reading r-7".</param>
    /// <param name="winner">The id of the other; null where the store did not keep it.</param>
    /// <param name="issuedAt">When the other was issued.</param>
    /// <param name="subject">What both speak of.</param>
    public void RaiseOverruled(string loser, string? winner, DateTimeOffset issuedAt, string subject) =>
        Raise(
            $"{loser} is overruled for {subject}: {winner ?? "another message"} came before it, "
                + $"but was issued later, at {Times.Show(issuedAt)}."
        );

    public void AddRange(IEnumerable<string> warnings) => ((List<string>)Items).AddRange(warnings);
}
