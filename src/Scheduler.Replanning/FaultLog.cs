using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning;

/// <summary>Logs something that is retried: when it begins to fail, once a minute while it does, and when it works again.</summary>
internal sealed class FaultLog(ILogger logger)
{
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, long> _loggedAt = new();

    public void Failed(string activity, Exception error)
    {
        if (!_loggedAt.TryGetValue(activity, out long logged) || Stopwatch.GetElapsedTime(logged) >= Reminder)
        {
            _loggedAt[activity] = Stopwatch.GetTimestamp();

            // An outage needs no stack trace. Anything else is a fault of ours, and the trace is its report.
            logger.Failing(activity, error.Message, Database.IsOutage(error) ? null : error);
        }
    }

    public void Succeeded(string activity)
    {
        if (_loggedAt.TryRemove(activity, out _))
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
