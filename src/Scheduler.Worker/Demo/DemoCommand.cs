using System.CommandLine;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Outbox;
using Scheduler.Worker.Commands;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Settings;

namespace Scheduler.Worker.Demo;

/// <summary>
/// <c>scheduler demo</c>: the real daemon, with a period every two seconds and a store that is thrown away.
/// </summary>
internal static class DemoCommand
{
    private const string NetworkFile = "refiner.json";
    private const int UsualCycles = 12;

    public static Command Create()
    {
        Option<double?> cycles = OptionValues.Whole("--cycles", "N", $"How many periods to plan [{UsualCycles}].", 1);
        var command = new Command("demo", "Runs the daemon on an example, with a fast calendar and made-up forecasts.")
        {
            cycles,
        };
        command.SetAction((parsed, _) => RunAsync((int?)parsed.GetValue(cycles) ?? UsualCycles));
        return command;
    }

    private static async Task<int> RunAsync(int cycles)
    {
        using var signal = new StopSignal();
        using var finished = CancellationTokenSource.CreateLinkedTokenSource(signal.Token);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("scheduler-demo-");
        try
        {
            var feed = new DemoFeed();
            var console = new DemoConsole(cycles, feed, finished.Cancel);
            Console.WriteLine(
                $"Planning the example \"refiner\" for {cycles} period(s), with two seconds standing for a week. Ctrl-C stops it."
            );
            await Daemon.RunAsync(
                await PrepareAsync(folder.FullName),
                TimeProvider.System,
                services =>
                {
                    DaemonServices.AddLoop<IServiceProvider>(services.AddSingleton<IEventSink>(console), feed.RunAsync);
                    DaemonServices.AddLoop<IServiceProvider>(services, (provider, _) => AnnounceDashboard(provider));
                },
                finished.Token
            );
            Console.WriteLine(
                $"\n{console.Plans} plan(s) and {console.Events} event(s) were published. \"scheduler init --graded DIR\" writes this network for you to edit."
            );
            return ExitCodes.Done;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // The port is chosen as the server starts.
    private static Task AnnounceDashboard(IServiceProvider services)
    {
        services
            .GetRequiredService<IHostApplicationLifetime>()
            .ApplicationStarted.Register(() =>
                Console.WriteLine(
                    $"The dashboard is at {services.GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>()!.Addresses.First()}/ while this runs. For a longer look, add --cycles 300."
                )
            );
        return Task.CompletedTask;
    }

    // Only the OTEL_ variables are taken from the environment, so a demo can never reach a real store or broker.
    private static async Task<DaemonSettings> PrepareAsync(string folder)
    {
        string file = Path.Combine(folder, NetworkFile);
        var calendar = new CalendarDefinition($"{DateTime.UtcNow.AddSeconds(4):yyyy-MM-dd'T'HH:mm:ss'Z'}", "PT2S");
        await File.WriteAllTextAsync(
            file,
            ScenarioFile.Write(
                ScenarioFile.Parse(Examples.Read(NetworkFile), NetworkFile).Scenario with
                {
                    Calendar = calendar,
                }
            )
        );
        return new DaemonSettings(
            new ConfigurationBuilder()
                .AddInMemoryCollection(
                    new ConfigurationBuilder()
                        .AddEnvironmentVariables()
                        .Build()
                        .AsEnumerable()
                        .Where(entry => entry.Key.StartsWith("OTEL_", StringComparison.Ordinal))
                )
                .AddInMemoryCollection(
                    new Dictionary<string, string?>
                    {
                        ["Scheduler:DataDirectory"] = folder,
                        ["Scheduler:Networks:0:File"] = file,
                        ["Scheduler:Networks:0:TimeLimitSeconds"] = "0.5",
                        ["Scheduler:Networks:0:LeadSeconds"] = "2",
                        ["Scheduler:Networks:0:WaitForInputsSeconds"] = "1",
                        ["Logging:LogLevel:Default"] = "Error",
                        ["Urls"] = "http://127.0.0.1:0",
                    }
                )
                .Build()
        );
    }
}
