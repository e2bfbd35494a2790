using System.Collections.Concurrent;
using System.ComponentModel;
using Optimizer.Files;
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
    private readonly Lock _taking = new();

    // Cancels the what-if that has a solver, if one has.
    private CancellationTokenSource? _guest;
    private volatile bool _disposed;

    /// <param name="size">The most solves at once.</param>
    /// <param name="mostBytes">The memory that this process and its solvers may hold together.</param>
    public SolverPool(int size, long mostBytes)
    {
        _memory = new MemoryWatch(mostBytes, _idle);
        _free = new SemaphoreSlim(size);
        _threads = Math.Max(1, Environment.ProcessorCount / size);
    }

    /// <summary>
    /// A solver for one caller, whose solves take a place that no cycle wants and give it up as soon as one does.
    /// </summary>
    public ISolver BehindCycles => new Guest(this);

    public async Task<ISolver?> ReserveAsync(TimeSpan patience, CancellationToken cancellation)
    {
        Task<bool> turn;
        lock (_taking)
        {
            turn = _free.WaitAsync(Times.Shorter(patience, LongestPatience), cancellation);
            if (!turn.IsCompleted)
            {
                // A what-if gives its place up to the cycle.
                _ = _guest?.CancelAsync();
            }
        }

        return await turn ? new Reservation(this) : null;
    }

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

    private bool TryAdmit(CancellationTokenSource guest)
    {
        lock (_taking)
        {
            bool isFree = _free.Wait(TimeSpan.Zero);
            _guest = isFree ? guest : _guest;
            return isFree;
        }
    }

    private void Dismiss()
    {
        lock (_taking)
        {
            _guest = null;
            _free.Release();
        }
    }

    private sealed class Guest(SolverPool pool) : ISolver
    {
        private const int MostAttempts = 10;

        // It looks for a free place and never queues for one, so it cannot get ahead of a cycle.
        private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

        public async Task<SolveOutcome> SolveAsync(
            SolveRequest request,
            TimeSpan giveUpAfter,
            CancellationToken cancellation
        )
        {
            for (int attempt = 1; attempt <= MostAttempts; attempt++)
            {
                using var givesWay = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
                while (!pool.TryAdmit(givesWay))
                {
                    await Task.Delay(Pause, cancellation);
                }

                try
                {
                    return await pool.SolveAsync(request, giveUpAfter, givesWay.Token);
                }
                catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
                {
                    // A cycle has taken the place, and this solve begins again.
                }
                finally
                {
                    pool.Dismiss();
                }
            }

            throw new RefusalException(
                $"The cycles took its solver {MostAttempts} times. Ask with a shorter time limit, or raise MaxConcurrentSolves."
            );
        }

        public void Dispose() { }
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
