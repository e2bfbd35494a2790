using Optimizer;

namespace Scheduler.Replanning.Cycles;

/// <summary>The solvers that all networks share.</summary>
internal interface ISolverPool
{
    /// <summary>A solver for one caller until it is disposed; null if none came free in time.</summary>
    Task<ISolver?> ReserveAsync(TimeSpan patience, CancellationToken cancellation);
}

/// <summary>Runs a solve. A solver that throws, crashes or overruns is an outcome, and no exception.</summary>
internal interface ISolver : IDisposable
{
    Task<SolveOutcome> SolveAsync(SolveRequest request, TimeSpan giveUpAfter, CancellationToken cancellation);
}

/// <summary>A solve, as the same texts that are stored, so that a replay gets exactly what the cycle got.</summary>
internal sealed record SolveRequest(string Scenario, SolveOptions Options, string? WarmStart);

/// <summary>How a solve ended.</summary>
/// <param name="Plan">The plan's document. After a failure it is the best reported before, if any.</param>
/// <param name="Failure">What went wrong, or null if the solve ran to its end.</param>
/// <param name="Phases">Where the time went.</param>
internal sealed record SolveOutcome(string? Plan, string? Failure, IReadOnlyList<PhaseTime> Phases);

/// <summary>
/// When a phase first began and last ended, in seconds from the solve's start, and how long it was busy in between. The
/// phases alternate.
/// </summary>
internal sealed record PhaseTime(SolvePhase Phase, double Start, double End, double Busy);
