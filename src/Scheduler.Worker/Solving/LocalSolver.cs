using Scheduler.Replanning.Cycles;

namespace Scheduler.Worker.Solving;

/// <summary>Solves in this process, for a command that has no daemon to protect.</summary>
/// <param name="threads">The most threads; null for all cores.</param>
internal sealed class LocalSolver(int? threads) : ISolverPool, ISolver
{
    public Task<ISolver?> ReserveAsync(TimeSpan patience, CancellationToken cancellation) =>
        Task.FromResult<ISolver?>(this);

    public Task<SolveOutcome> SolveAsync(SolveRequest request, TimeSpan giveUpAfter, CancellationToken cancellation)
    {
        SolveOutcome outcome = SolverChild.Solve(
            request with
            {
                Options = request.Options with { Threads = threads },
            },
            onInterim: null,
            cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        return Task.FromResult(outcome);
    }

    public void Dispose() { }
}
