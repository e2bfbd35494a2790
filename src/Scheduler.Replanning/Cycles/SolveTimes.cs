using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Cycles;

/// <summary>How a cycle shares out what is left of its period.</summary>
internal sealed class SolveTimes(NetworkSettings settings, TimeSpan left)
{
    // Time for a solver's process to start and to write out its plan.
    private static readonly TimeSpan LeastGrace = TimeSpan.FromSeconds(3);

    /// <summary>The solver's time limit.</summary>
    public TimeSpan Limit => Times.Shorter(settings.TimeLimit, left / 2);

    /// <summary>
    /// When the solver counts as having overrun. A fifth of what is left is kept for the fallback and the commit.
    /// </summary>
    public TimeSpan GiveUpAfter => Times.Shorter(Limit + Times.Longer(LeastGrace, Limit / 10), left * 0.8);

    /// <summary>When a fallback must stop with what it has.</summary>
    public TimeSpan FallbackEnds => left * 0.9;

    /// <summary>
    /// The time from the solve's start to the earliest order: the time allowed for the commit, plus some notice. It
    /// stays within the period, or the order would never be published.
    /// </summary>
    public TimeSpan FirstOrder(TimeSpan notice) =>
        Times.Shorter((settings.CommitWithin ?? GiveUpAfter + LeastGrace) + notice, FallbackEnds);
}
