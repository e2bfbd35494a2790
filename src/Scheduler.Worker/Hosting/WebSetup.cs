using Forecast.Adapter;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Operations;
using Scheduler.Web;
using Scheduler.Web.Dashboard;
using Scheduler.Worker.Monitoring;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Hosting;

/// <summary>Gives the dashboard and the API the daemon's own operations, intake and solvers.</summary>
internal static class WebSetup
{
    public static void AddTo(IServiceCollection services, Workspace workspace)
    {
        static CancellationToken Stopping(IServiceProvider provider) =>
            provider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        services
            .AddSingleton(workspace.Board)
            .AddSingleton(workspace.Archive)
            .AddSingleton(workspace.Outlooks)
            .AddSingleton(workspace.Actions)
            .AddSingleton<SharedKeys>()
            .AddSingleton<IInputGate, DirectIntake>()
            .AddSingleton(provider => new Readiness(provider.GetRequiredService<StoreWatch>().Troubles))
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<PlannerActions>(provider, Stopping(provider)))
            .AddSingleton(provider => new WhatIfQueue(
                workspace.WhatIf,
                workspace.Actions,
                provider.GetRequiredService<SolverPool>().BehindCycles,
                workspace.Settings.MaxWaitingWhatIfs,
                provider.GetRequiredService<ILogger<WhatIfQueue>>(),
                Stopping(provider)
            ));
        WebFront.AddTo(services, workspace.Settings.Web);
    }
}
