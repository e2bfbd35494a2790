using System.Collections.Concurrent;
using System.ComponentModel;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Cycles;

namespace Scheduler.Worker.Solving;

/// <summary>
/// Solver processes that are reused, so that a native crash, an overrun or a lack of memory costs one solve and no
/// more.
/// </summary>
internal sealed class SolverPool : ISolverPool, IDisposable
{
    // The longest that a semaphore can be told to wait is about 24 days.
    private static readonly TimeSpan LongestPatience = TimeSpan.FromDays(20);

    private readonly SemaphoreSlim _free;
    private readonly ConcurrentStack<SolverProcess> _idle = new();
    private readonly MemoryWatch _memory;
    private readonly int _threads;
    private volatile bool _disposed;

    /// <param name="size">The most solves at once.</param>
    /// <param name="mostBytes">The memory that this process and its solvers may hold together.</param>
    public SolverPool(int size, long mostBytes)
    {
        _memory = new MemoryWatch(mostBytes, _idle);
        _free = new SemaphoreSlim(size);
        _threads = Math.Max(1, Environment.ProcessorCount / size);
    }

    public async Task<ISolver?> ReserveAsync(TimeSpan patience, CancellationToken cancellation) =>
        await _free.WaitAsync(Times.Shorter(patience, LongestPatience), cancellation) ? new Reservation(this) : null;

    public void Dispose()
    {
        _disposed = true;
        while (_idle.TryPop(out SolverProcess? process))
        {
            process.Dispose();
        }
    }

    /// <summary>Starts a process ahead of need, so that a solve does not wait for one.</summary>
    public void StartSpare()
    {
        try
        {
            _idle.Push(new SolverProcess());
        }
        catch (Win32Exception)
        {
            // The next solve tries again, and reports the cause.
        }
    }

    private SolverProcess Take()
    {
        while (_idle.TryPop(out SolverProcess? process))
        {
            if (process.IsReusable)
            {
                return process;
            }

            process.Dispose();
        }

        return new SolverProcess();
    }

    private async Task<SolveOutcome> SolveAsync(
        SolveRequest request,
        TimeSpan giveUpAfter,
        CancellationToken cancellation
    )
    {
        SolverProcess? process = null;
        try
        {
            process = Take();
            SolveRequest shared = request with { Options = request.Options with { Threads = _threads } };
            return await _memory.DuringAsync(process, process.SolveAsync(shared, giveUpAfter, cancellation));
        }
        catch (Win32Exception error)
        {
            return new SolveOutcome(null, $"The solver's process could not be started: {error.Message}", []);
        }
        finally
        {
            if (process is { IsReusable: true } && !_disposed)
            {
                _idle.Push(process);
            }
            else
            {
                process?.Dispose();
                if (!_disposed && !cancellation.IsCancellationRequested)
                {
                    StartSpare();
                }
            }
        }
    }

    private sealed class Reservation(SolverPool pool) : ISolver
    {
        public Task<SolveOutcome> SolveAsync(
            SolveRequest request,
            TimeSpan giveUpAfter,
            CancellationToken cancellation
        ) => pool.SolveAsync(request, giveUpAfter, cancellation);

        public void Dispose() => pool._free.Release();
    }
}
