using Forecast.Adapter;
using Forecast.Adapter.Drops;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Outbox;
using Scheduler.Replanning.Runtime;
using Scheduler.Worker.Monitoring;
using Scheduler.Worker.Publishing;
using Scheduler.Worker.Settings;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Hosting;

/// <summary>The parts of the daemon, and the loops that run in it.</summary>
internal static class DaemonServices
{
    /// <summary>The cycle and what it needs, which the operator's commands use too.</summary>
    public static IServiceCollection AddCycle(IServiceCollection services, Workspace workspace, int solvers) =>
        services
            .AddSingleton(workspace)
            .AddSingleton(workspace.Settings)
            .AddSingleton(workspace.Store)
            .AddSingleton(workspace.Catalog)
            .AddSingleton(workspace.Clock)
            .AddMetrics()
            .AddSingleton(provider => new Telemetry(
                provider.GetRequiredService<System.Diagnostics.Metrics.IMeterFactory>().Create(new(Telemetry.Name))
            ))
            .AddSingleton(_ => new SolverPool(solvers, workspace.Settings.MemoryLimit))
            .AddSingleton<ISolverPool>(provider => provider.GetRequiredService<SolverPool>())
            .AddSingleton<Planner>()
            .AddSingleton<Cycle>()
            .AddSingleton<Interventions>()
            .AddSingleton<Submissions>();

    public static void AddAll(IServiceCollection services, Workspace workspace)
    {
        DaemonSettings settings = workspace.Settings;
        AddCycle(services, workspace, settings.MaxConcurrentSolves);
        TelemetrySetup.AddTo(services, settings.Configuration);
        services.AddSingleton<IEventSink>(provider =>
            settings.Broker is null
                ? new DecisionsFile(settings.DataDirectory)
                : ActivatorUtilities.CreateInstance<BrokerSink>(provider, settings.Broker)
        );
        services.AddSingleton<IBookmarks>(provider =>
            settings.Broker is null
                ? new BookmarkFiles(settings.DataDirectory)
                : ActivatorUtilities.CreateInstance<BrokerBookmarks>(provider, settings.Broker)
        );
        services
            .AddSingleton<RestoreGuard>()
            .AddSingleton<OutboxSender>()
            .AddSingleton<StoreWatch>()
            .AddSingleton<Housekeeping>()
            .AddSingleton<Waker>();

        // Services stop in the reverse of this order, so the outbox outlasts whatever commits.
        AddLoop<OutboxSender>(services, (sender, stopping) => sender.RunAsync(stopping));
        AddLoop<StoreWatch>(services, (watch, stopping) => watch.RunAsync(stopping));
        AddLoop<Housekeeping>(services, (housekeeping, stopping) => housekeeping.RunAsync(stopping));
        services.AddSingleton<Intake>().AddSingleton<IntakeWatch>();
        AddLoop<IntakeWatch>(services, (watch, stopping) => watch.RunAsync(stopping));
        services.AddSingleton(provider => new InputBus(
            settings.Broker,
            workspace.Catalog,
            provider.GetRequiredService<Intake>(),
            provider.GetRequiredService<ILogger<InputBus>>()
        ));
        AddLoop<InputBus>(services, (bus, stopping) => bus.RunAsync(stopping));
        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<Inbox>(provider, settings.DataDirectory));
        AddLoop<Inbox>(services, (inbox, stopping) => inbox.RunAsync(stopping));
        QuartzSetup.AddTo(services, workspace);
        AddLoop<Waker>(services, (waker, stopping) => waker.RunAsync(stopping));
        WebSetup.AddTo(services, workspace);
    }

    /// <summary>Runs a service's loop for as long as the host does.</summary>
    public static void AddLoop<T>(IServiceCollection services, Func<T, CancellationToken, Task> run)
        where T : notnull =>
        services.AddSingleton<IHostedService>(provider =>
        {
            T service = provider.GetRequiredService<T>();
            return new Loop(stopping => run(service, stopping));
        });

    private sealed class Loop(Func<CancellationToken, Task> run) : BackgroundService
    {
        protected override async Task ExecuteAsync(CancellationToken stoppingToken)
        {
            try
            {
                await run(stoppingToken);
            }
            catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
            {
                // That is how a loop ends.
            }
        }
    }
}
