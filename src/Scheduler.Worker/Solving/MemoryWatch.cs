using System.Collections.Concurrent;
using static System.FormattableString;

namespace Scheduler.Worker.Solving;

/// <summary>Ends a solver's process before the memory runs out.</summary>
/// <remarks>At a container's limit the kernel may kill every process in it, and the daemon with them.</remarks>
/// <param name="mostBytes">What this process and its solvers may hold together.</param>
/// <param name="idle">The solvers that wait for work, which go first.</param>
internal sealed class MemoryWatch(long mostBytes, ConcurrentStack<SolverProcess> idle)
{
    // Native code fills 1 or 2 GB a second, which is up to 100 MB between two looks.
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(50);

    private readonly ConcurrentDictionary<SolverProcess, bool> _busy = new();
    private readonly Lock _looking = new();

    /// <summary>Watches a process for as long as a solve of it takes.</summary>
    public async Task<T> DuringAsync<T>(SolverProcess process, Task<T> solve)
    {
        _busy[process] = true;
        try
        {
            while (await Task.WhenAny(solve, Task.Delay(Interval)) != solve)
            {
                Look();
            }

            return await solve;
        }
        finally
        {
            _busy.TryRemove(process, out _);
        }
    }

    private void Look()
    {
        lock (_looking)
        {
            (SolverProcess Process, long Bytes)[] busy =
            [
                .. _busy.Keys.Select(process => (process, process.ResidentBytes)),
            ];
            long total =
                Environment.WorkingSet + busy.Sum(solver => solver.Bytes) + idle.Sum(process => process.ResidentBytes);
            if (total <= mostBytes)
            {
                return;
            }

            if (idle.TryPop(out SolverProcess? spare))
            {
                spare.Dispose();
                return;
            }

            (SolverProcess largest, long bytes) = busy.MaxBy(solver => solver.Bytes);
            largest.End(
                Invariant(
                    $"The solver was stopped at {bytes >> 20} MB, because memory had reached its limit of {mostBytes >> 20} MB. Allow more memory, or lower MaxConcurrentSolves."
                )
            );
        }
    }
}
