using System.Diagnostics;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Outbox;
using Scheduler.Worker.Settings;
using Scheduler.Worker.Solving;

namespace Scheduler.Drills.Harness;

/// <summary>A folder with settings and networks, and the real processes that run in it.</summary>
internal sealed class Deployment : IDisposable
{
    public const int Day = 86_400;

    private readonly List<DaemonProcess> _daemons = [];
    private int _networks;

    public string Folder { get; } = Directory.CreateTempSubdirectory("scheduler-test-").FullName;

    public string DataDirectory => Path.Combine(Folder, "data");

    /// <summary>Written to appsettings.json whenever a process starts.</summary>
    public Dictionary<string, object?> Settings { get; } =
        new() { ["Urls"] = "http://127.0.0.1:0", ["Scheduler:MaxConcurrentSolves"] = 1 };

    public Dictionary<string, string> Environment { get; } = [];

    public string? Broker
    {
        set => Settings["ConnectionStrings:RabbitMq"] = value;
    }

    public string? Postgres
    {
        set => Settings["ConnectionStrings:Postgres"] = value;
    }

    /// <summary>What is in decisions.jsonl now, but for a line that is still being written.</summary>
    public EventLog Decisions =>
        EventLog.Of(
            File.Exists(DecisionsFile.PathIn(DataDirectory))
                ? File.ReadAllText(DecisionsFile.PathIn(DataDirectory)).Split('\n').SkipLast(1)
                : []
        );

    /// <summary>Adds a network with a small work limit, and returns its file.</summary>
    public string Add(Scenario network, params (string Key, object? Value)[] settings)
    {
        string section = $"Scheduler:Networks:{_networks++}",
            file = Path.Combine(Folder, $"network-{_networks}.json");
        File.WriteAllText(file, ScenarioFile.Write(network));
        Settings[$"{section}:File"] = file;
        Settings[$"{section}:WorkLimit"] = 100;
        foreach ((string key, object? value) in settings)
        {
            Settings[$"{section}:{key}"] = value;
        }

        return file;
    }

    /// <summary>
    /// Adds a network whose first days are all due at once. No period can end during a test, however slow the machine.
    /// </summary>
    public string AddDue(Scenario network, int periods, params (string Key, object? Value)[] settings) =>
        Add(network with { Calendar = Networks.FromNow("P1D") }, [("LeadSeconds", (periods - 1) * Day), .. settings]);

    /// <summary>
    /// As <see cref="AddDue"/>, but each period waits for a forecast, so that the test sets the pace.
    /// </summary>
    public string AddPaced(Scenario network, int periods, params (string Key, object? Value)[] settings) =>
        AddDue(network, periods, [("WaitForInputsSeconds", 3600), .. settings]);

    /// <summary>The settings for a daemon that runs in the caller's process, and logs nothing.</summary>
    public DaemonSettings InProcessSettings() =>
        new(
            new ConfigurationBuilder()
                .AddInMemoryCollection(Settings.ToDictionary(entry => entry.Key, entry => entry.Value?.ToString()))
                .AddInMemoryCollection([
                    new("Scheduler:DataDirectory", DataDirectory),
                    new("Logging:LogLevel:Default", "None"),
                ])
                .Build()
        );

    public DaemonProcess Start()
    {
        _daemons.Add(new DaemonProcess(StartInfo("run")));
        return _daemons[^1];
    }

    public async Task<DaemonProcess> StartReadyAsync()
    {
        DaemonProcess daemon = Start();
        await daemon.WaitUntilReadyAsync();
        return daemon;
    }

    public Task<Outcome> RunAsync(params string[] arguments) => Machine.RunAsync(StartInfo(arguments));

    /// <summary>One network's entry in <c>status --json</c>.</summary>
    public async Task<JsonElement> StatusAsync(string network) =>
        JsonElement.Parse((await RunAsync("status", network, "--json")).Output)[0];

    public Task WaitForPlansAsync(int count) =>
        Wait.UntilAsync($"{count} plan(s) in the file", () => Decisions.Plans.Count >= count);

    public void Dispose()
    {
        _daemons.ForEach(daemon => daemon.Dispose());
        Directory.Delete(Folder, recursive: true);
    }

    public ProcessStartInfo StartInfo(params string[] arguments)
    {
        // Moved into place, because a daemon that has just been started may be reading it.
        string settings = Path.Combine(Folder, "appsettings.json");
        File.WriteAllText($"{settings}.new", JsonSerializer.Serialize(Settings));
        File.Move($"{settings}.new", settings, overwrite: true);
        ProcessStartInfo start = SolverProcess.StartInfo(arguments);
        start.WorkingDirectory = Folder;
        string[] ours = ["Scheduler__", "ConnectionStrings__", "Logging__", "OTEL_", "Urls"];
        foreach (
            string inherited in start
                .Environment.Keys.Where(name =>
                    ours.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
                )
                .ToList()
        )
        {
            start.Environment.Remove(inherited);
        }

        Environment.ToList().ForEach(variable => start.Environment[variable.Key] = variable.Value);
        return start;
    }
}
