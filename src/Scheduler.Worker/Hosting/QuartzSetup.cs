using Microsoft.Extensions.DependencyInjection;
using Quartz;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Hosting;

/// <summary>Quartz in memory for one daemon, or on PostgreSQL, where it gives each wake-up to one replica.</summary>
internal static class QuartzSetup
{
    // A replica takes little more than it can solve at once, so that the rest go to its peers.
    private const int WakeUpsBesideSolves = 2;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    public static void AddTo(IServiceCollection services, Workspace workspace)
    {
        DaemonSettings settings = workspace.Settings;
        services.AddQuartz(quartz =>
        {
            quartz.ConfigureScheduler(options =>
            {
                options.InstanceName = workspace.Catalog.OnlyShadows ? "scheduler-shadow" : "scheduler";
                options.InstanceId = Guid.NewGuid().ToString("N");
                options.IdleWaitTime = Second;
            });
            quartz.UseDefaultThreadPool(
                settings.Postgres is null
                    ? workspace.Catalog.All.Count
                    : settings.MaxConcurrentSolves + WakeUpsBesideSolves
            );
            if (settings.Postgres is string postgres)
            {
                quartz.UsePersistentStore(store =>
                {
                    store.UsePostgres(postgres);
                    store.ProvisionSchema();
                    store.ConfigureStore(options => options.DbRetryInterval = Second);

                    // A replica wrongly taken for dead costs one wasted solve, so the threshold can be short.
                    store.UseClustering(cluster =>
                    {
                        cluster.CheckinInterval = Second;
                        cluster.CheckinMisfireThreshold = 4 * Second;
                    });
                });
            }
        });

        // Started with the host and not after it, where a failure would leave a daemon that never plans.
        services.AddQuartzHostedService(options =>
            (options.WaitForJobsToComplete, options.AwaitApplicationStarted) = (true, false)
        );
    }
}
