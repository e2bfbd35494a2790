using System.Globalization;
using Microsoft.Extensions.Logging;
using NodaTime;
using Scheduler.Replanning.Networks;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Hosting;

/// <summary>Logs, as the daemon starts, what is allowed but may not be what was meant.</summary>
internal static partial class StartNotices
{
    private const int FiringsShown = 3;

    public static void Log(Workspace workspace, ILogger logger)
    {
        foreach ((ScheduledNetwork network, string? cron) in workspace.Catalog.All.Zip(workspace.Settings.Crons))
        {
            if (cron is not null)
            {
                string firings = string.Join(
                    ", ",
                    FiringsOf(network, workspace.Clock.GetUtcNow()).DefaultIfEmpty("none")
                );
                string weekday = NetworkOptions.IsCrontab(cron) ? "Monday, as in crontab" : "Sunday, as in Quartz";
                CronMeans(logger, network.Key, cron, weekday, network.Calendar.Zone.Id, firings);
            }
        }

        if (workspace.Store.Database.NarrowEncoding is string encoding)
        {
            NarrowEncoding(logger, encoding);
        }
    }

    private static IEnumerable<string> FiringsOf(ScheduledNetwork network, DateTimeOffset now)
    {
        DateTime from = Instant.FromDateTimeOffset(now).InZone(network.Calendar.Zone).ToDateTimeUnspecified();
        for (int count = 0; count < FiringsShown && network.Settings.Cron!(from) is DateTime firing; count++)
        {
            yield return firing.ToString("dddd yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
            from = firing.AddSeconds(1);
        }
    }

    [LoggerMessage(
        33,
        LogLevel.Information,
        "{Network}: in the Cron '{Cron}', weekday 1 is {Weekday}. Its next firings in {Zone} are {Firings}"
    )]
    private static partial void CronMeans(
        ILogger logger,
        string network,
        string cron,
        string weekday,
        string zone,
        string firings
    );

    [LoggerMessage(
        31,
        LogLevel.Warning,
        "The database's encoding is {Encoding}, so a message whose id has a character outside it is rejected. To lift that, dump it and restore it into a UTF8 database"
    )]
    private static partial void NarrowEncoding(ILogger logger, string encoding);
}
