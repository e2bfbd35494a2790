using System.Data.Common;
using System.Globalization;
using Microsoft.Extensions.Logging;
using NodaTime;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Hosting;

/// <summary>Logs, as the daemon starts, what is allowed but may not be what was meant.</summary>
internal static partial class StartNotices
{
    private const int FiringsShown = 3;

    public static async Task LogAsync(Workspace workspace, ILogger logger, CancellationToken cancellation)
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

        Database database = workspace.Store.Database;
        if (database.NarrowEncoding is string encoding)
        {
            NarrowEncoding(logger, encoding);
            foreach (ScheduledNetwork network in workspace.Catalog.All)
            {
                try
                {
                    await database.TestTextAsync(network.Definition.Text, cancellation);
                }
                catch (Exception error) when (Outage.RefusalOfData(error) is DbException refusal)
                {
                    FileOutsideEncoding(logger, network.Key, network.Settings.File, refusal.Message);
                }
            }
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
        "The database's encoding is {Encoding}, so a message with a character outside it is rejected. To lift that, dump it and restore it into a UTF8 database"
    )]
    private static partial void NarrowEncoding(ILogger logger, string encoding);

    [LoggerMessage(
        32,
        LogLevel.Error,
        "{Network}: no plan can be committed, because the database cannot hold the text of {File} ({Refusal}). Change that text, or use a UTF8 database"
    )]
    private static partial void FileOutsideEncoding(ILogger logger, string network, string file, string refusal);
}
