using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Scheduler.Replanning.Runtime;

/// <summary>
/// Logs something that is retried: when it begins to fail or the cause changes, once a minute meanwhile, and when it
/// works again.
/// </summary>
internal sealed class FaultLog(ILogger logger)
{
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LeastPause = TimeSpan.FromSeconds(3);

    private readonly ConcurrentDictionary<string, (long At, string Cause)> _logged = new();

    public void Failed(string activity, Exception error)
    {
        if (
            !_logged.TryGetValue(activity, out (long At, string Cause) last)
            || Stopwatch.GetElapsedTime(last.At) >= (last.Cause == error.Message ? Reminder : LeastPause)
        )
        {
            _logged[activity] = (Stopwatch.GetTimestamp(), error.Message);

            // An outage needs no stack trace. Anything else is a fault of ours, and the trace is its report.
            logger.Failing(activity, error.Message, Outage.Caused(error) ? null : error);
        }
    }

    public void Succeeded(string activity)
    {
        if (_logged.TryRemove(activity, out _))
        {
            logger.Recovered(activity);
        }
    }

    /// <summary>Runs something and logs how it went. False if it failed; only the given cancellation escapes.</summary>
    public async Task<bool> TryAsync(string activity, Func<Task> work, CancellationToken cancellation)
    {
        try
        {
            await work();
            Succeeded(activity);
            return true;
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            Failed(activity, error);
            return false;
        }
    }
}
