using System.Diagnostics;

namespace Scheduler.Drills.Harness;

/// <summary>Waits for a condition rather than for a time, so that a busy machine only makes a test slower.</summary>
internal static class Wait
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>Ends every wait.</summary>
    public static CancellationToken Stopping { get; set; }

    public static Task UntilAsync(string what, Func<bool> condition, TimeSpan? patience = null) =>
        UntilAsync(what, () => Task.FromResult(condition()), patience);

    public static async Task UntilAsync(string what, Func<Task<bool>> condition, TimeSpan? patience = null)
    {
        long started = Stopwatch.GetTimestamp();
        while (!await condition())
        {
            TimeSpan waited = Stopwatch.GetElapsedTime(started);
            if (waited > (patience ?? Patience))
            {
                throw new TimeoutException($"Gave up waiting for {what}.");
            }

            await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(waited.TotalMilliseconds / 10, 5, 100)), Stopping);
        }
    }
}
