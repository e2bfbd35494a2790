using System.Data.Common;
using System.Net.Sockets;
using Forecast.Adapter;
using Forecast.Adapter.Drops;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Optimizer.Files;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Outbox;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;
using Scheduler.Web;
using Scheduler.Worker.Monitoring;
using Scheduler.Worker.Publishing;
using Scheduler.Worker.Settings;
using Scheduler.Worker.Solving;

namespace Scheduler.Worker.Hosting;

/// <summary>Runs the daemon's host, and waits for a store that is away.</summary>
internal static class Daemon
{
    private const string Opening = "Opening the store";

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    // What the host's services have to stop in, and what the whole daemon has.
    private static readonly TimeSpan CleanStop = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(20);

    /// <summary>Runs until <paramref name="stopping"/> is cancelled.</summary>
    /// <param name="settings">The settings.</param>
    /// <param name="clock">What time it is for the calendar.</param>
    /// <param name="customise">Adds or replaces services.</param>
    /// <param name="stopping">Stops it cleanly.</param>
    /// <returns>False if some part would not stop in time. Its threads then keep the process alive.</returns>
    public static async Task<bool> RunAsync(
        DaemonSettings settings,
        TimeProvider clock,
        Action<IServiceCollection>? customise,
        CancellationToken stopping
    )
    {
        Task running = ServeAsync(settings, clock, customise, stopping);
        await running.WaitAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The host's timeout binds only those services that heed it. Quartz does not while it tries to give a trigger
        // back to a database that is away. Leaving is as safe as a crash, since every commit is one transaction.
        await running
            .WaitAsync(LongestStop, CancellationToken.None)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!running.IsCompleted)
        {
            return false;
        }

        await running;
        return true;
    }

    private static async Task ServeAsync(
        DaemonSettings settings,
        TimeProvider clock,
        Action<IServiceCollection>? customise,
        CancellationToken stopping
    )
    {
        using IDisposable? claim = settings.Postgres is null ? SqliteDatabase.Claim(settings.DataDirectory) : null;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await using Workspace workspace = await Workspace.OpenAsync(settings, clock, stopping);
                await workspace.RequireSameBusAsync(stopping);
                await HostAsync(workspace, customise, stopping);
            }
            catch (Exception) when (stopping.IsCancellationRequested)
            {
                // Whatever the stop has cut short is done again at the next start.
            }
            catch (Exception error) when (Outage.RefusalOfData(error) is DbException refusal)
            {
                throw new BadInputException(
                    $"The database cannot hold a network's name or the path of its file ({refusal.Message}). Change that, or use a database in UTF8."
                );
            }
            catch (Exception error) when (settings.Postgres is not null && CausedByDatabase(error))
            {
                await WaitForStoreAsync(settings, error, stopping);
            }
        }
    }

    private static async Task HostAsync(
        Workspace workspace,
        Action<IServiceCollection>? customise,
        CancellationToken stopping
    )
    {
        DaemonSettings settings = workspace.Settings;
        WebApplicationBuilder builder = NewBuilder(settings);
        DaemonServices.AddAll(builder.Services, workspace);
        customise?.Invoke(builder.Services);
        await using WebApplication app = builder.Build();
        using IDisposable exports = TelemetrySetup.WatchExports(
            settings.Configuration,
            app.Services.GetRequiredService<Telemetry>(),
            app.Logger
        );
        app.Services.GetRequiredService<SolverPool>().StartSpare();
        WebFront.Map(app, settings.Web);
        Probes.Map(app, app.Services.GetRequiredService<StoreWatch>().Troubles);
        app.MapPrometheusScrapingEndpoint();

        StartNotices.Log(workspace, app.Logger);

        // Files that came while the daemon was down count in its first plan.
        await app.Services.GetRequiredService<Inbox>().CatchUpAsync(stopping);
        try
        {
            await app.StartAsync(stopping);
        }
        catch
        {
            // The services that did start would otherwise run on among disposed ones.
            await app.StopAsync(CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        string urls = string.Join(' ', app.Urls),
            sink = settings.Broker?.Host ?? DecisionsFile.PathIn(settings.DataDirectory);
        app.Logger.Started(
            workspace.Catalog.All.Count,
            settings.Postgres is null ? "SQLite" : "PostgreSQL",
            sink,
            urls
        );
        WebFront.Announce(app.Logger, settings.Web.InWords(urls));
        await app.WaitForShutdownAsync(stopping);
        if (!stopping.IsCancellationRequested)
        {
            throw new IOException("The daemon stopped after a fault; see its log.");
        }
    }

    // A host name that does not resolve may come as a bare socket error. A port that is in use does too, and is no
    // outage.
    private static bool CausedByDatabase(Exception error) =>
        error
            is SocketException
                {
                    SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData
                }
                or DbException
        || (error.InnerException is Exception cause && CausedByDatabase(cause));

    private static WebApplicationBuilder NewBuilder(DaemonSettings settings)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ApplicationName = "scheduler" }
        );
        builder.Configuration.AddConfiguration(settings.Configuration).AddInMemoryCollection(TelemetrySetup.SdkStaysOn);
        builder.WebHost.UseKestrelCore().UseUrls(settings.Urls);
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallerLifetime>();
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = CleanStop);
        LogSetup.AddTo(builder.Logging, settings.Configuration);
        return builder;
    }

    // While PostgreSQL is away the probes still answer, so that the daemon is not restarted for it.
    private static async Task WaitForStoreAsync(DaemonSettings settings, Exception cause, CancellationToken stopping)
    {
        await using WebApplication standIn = NewBuilder(settings).Build();
        Probes.Map(standIn, () => [Outage.StoreIsAway]);
        if (!settings.Web.IsOff)
        {
            WebFront.MapWithoutStore(standIn);
        }

        await standIn.StartAsync(CancellationToken.None);
        var faults = new FaultLog(standIn.Logger);
        faults.Failed(Opening, cause);
        await using Database database = settings.NewDatabase();
        try
        {
            do
            {
                await Task.Delay(RetryPause, stopping);
            } while (
                !await faults.TryAsync(Opening, () => database.QueryAsync<int>("SELECT 1", null, stopping), stopping)
            );
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // Told to stop while waiting.
        }

        await standIn.StopAsync(CancellationToken.None);
    }

    /// <summary>Leaves signals to the command, which listens for them from before any host exists.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
