namespace Optimizer.Solvers;

/// <summary>Interrupts native code for as long as a condition holds, and never after it has been disposed.</summary>
/// <remarks>It repeats, because an interrupt that comes just before a solver starts is forgotten.</remarks>
internal sealed class Watchdog : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private readonly Lock _gate = new();
    private readonly Timer _timer;
    private bool _disposed;

    public Watchdog(Func<bool> due, Action interrupt) =>
        _timer = new Timer(
            _ =>
            {
                lock (_gate)
                {
                    if (!_disposed && due())
                    {
                        interrupt();
                    }
                }
            },
            null,
            Interval,
            Interval
        );

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
        }

        _timer.Dispose();
    }
}
