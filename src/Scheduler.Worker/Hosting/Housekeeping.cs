using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Worker.Hosting;

/// <summary>
/// Prunes old history, and looks at the networks' files so that a broken one is known before its period falls due.
/// </summary>
internal sealed class Housekeeping(Workspace workspace, ILogger<Housekeeping> logger)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    public async Task RunAsync(CancellationToken stopping)
    {
        var faults = new FaultLog(logger);
        Dictionary<string, string?> reported = [];
        TimeSpan retention = workspace.Settings.Retention;
        DateTimeOffset pruneAt = DateTimeOffset.MinValue;
        while (true)
        {
            foreach (ScheduledNetwork network in workspace.Catalog.All)
            {
                await faults.TryAsync(
                    $"Reading the file of {network.Key}",
                    () => Task.Run(network.Refresh, stopping),
                    stopping
                );
                if (network.FileFault is string fault && reported.GetValueOrDefault(network.Key) != fault)
                {
                    logger.FileRefused(network.Key, fault);
                }

                reported[network.Key] = network.FileFault;
            }

            DateTimeOffset now = workspace.Clock.GetUtcNow();
            if (
                now >= pruneAt
                && await faults.TryAsync("Pruning", () => workspace.Store.PruneAsync(retention, stopping), stopping)
            )
            {
                pruneAt = now + Times.Shorter(TimeSpan.FromHours(1), retention / 10);
            }

            await Task.Delay(Interval, stopping);
        }
    }
}
