using Forecast.Adapter;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Optimizer.Files;
using Quartz;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;
using Scheduler.Web.Access;

namespace Scheduler.Worker.Settings;

/// <summary>The validated settings. It is not a record, because a record's text would show the passwords.</summary>
internal sealed class DaemonSettings
{
    private const string DefaultUrls = "http://127.0.0.1:5080";

    /// <exception cref="BadInputException">The settings have faults. It lists them all.</exception>
    public DaemonSettings(IConfiguration configuration)
    {
        var faults = new FaultList("settings");
        SchedulerOptions scheduler = CheckedBinding.Get<SchedulerOptions>(
            configuration.GetSection("Scheduler"),
            faults
        );
        Configuration = configuration;
        List<(NetworkSettings Settings, string? Cron)> networks = ReadNetworks(
            configuration.GetSection("Scheduler:Networks"),
            scheduler,
            faults
        );
        Networks = [.. networks.Select(network => network.Settings)];
        Crons = [.. networks.Select(network => network.Cron)];
        DataDirectory = scheduler.DataDirectory;
        MaxConcurrentSolves = (int?)scheduler.MaxConcurrentSolves
            ?? Math.Min(Environment.ProcessorCount, Networks.Count);
        MemoryLimit = (long?)scheduler.MemoryLimitMegabytes << 20 ?? GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes;
        Retention = TimeSpan.FromDays(scheduler.RetentionDays);
        MaxWaitingWhatIfs = (int)scheduler.MaxWaitingWhatIfs;
        Broker = ReadSecret(
            configuration,
            "RabbitMq",
            faults,
            "amqp://USER:PASSWORD@HOST:5672/VHOST, with %-escapes in the password",
            text => ReadBroker(text, scheduler.QueueType)
        );
        Postgres = ReadSecret(
            configuration,
            "Postgres",
            faults,
            "Host=...;Database=...;Username=...;Password=...",
            PostgresDatabase.WithDefaults
        );
        Urls = ReadUrls(configuration, faults);
        SignInSettings? signIn = scheduler.SignIn?.ToSettings(configuration.GetSection("Scheduler:SignIn"), faults);
        faults.ThrowIfAny();
        Web = new WebSettings(Urls, scheduler.Token?.Trim(), signIn);
    }

    public IConfiguration Configuration { get; }

    public IReadOnlyList<NetworkSettings> Networks { get; }

    /// <summary>Each network's <c>Cron</c> as it is written, in the order of <see cref="Networks"/>.</summary>
    public IReadOnlyList<string?> Crons { get; }

    public string DataDirectory { get; }

    public int MaxConcurrentSolves { get; }

    /// <summary>The bytes that this process and its solvers may hold together.</summary>
    /// <remarks>
    /// By default it is the load that the runtime counts as high: nine tenths of the container's limit, or else of the
    /// machine's memory. The last tenth is room for what a solver takes between two looks.
    /// </remarks>
    public long MemoryLimit { get; }

    public TimeSpan Retention { get; }

    public int MaxWaitingWhatIfs { get; }

    public WebSettings Web { get; }

    public BrokerAddress? Broker { get; }

    public string? Postgres { get; }

    public string[] Urls { get; }

    /// <summary>Where the SQLite store would be, if that is the store and there is none; otherwise null.</summary>
    public string? MissingStore =>
        Postgres is null && SqliteDatabase.PathIn(DataDirectory) is string path && !File.Exists(path) ? path : null;

    /// <summary>Reads <c>appsettings.json</c> in the working directory, and the environment over it.</summary>
    public static DaemonSettings Load(string file = Examples.SettingsFile)
    {
        try
        {
            return new DaemonSettings(
                new ConfigurationBuilder()
                    .AddJsonFile(Path.GetFullPath(file), optional: true)
                    .AddEnvironmentVariables()
                    .Build()
            );
        }
        catch (InvalidDataException error)
        {
            throw new BadInputException([
                new InputFault(
                    file,
                    "",
                    null,
                    $"This is not valid JSON: {error.GetBaseException().Message}",
                    "Lines count from 0."
                ),
            ]);
        }
    }

    public Database NewDatabase() =>
        Postgres is null ? new SqliteDatabase(DataDirectory) : new PostgresDatabase(Postgres);

    // This walks the entries themselves, because the binder leaves out a network that has no usable value.
    private static List<(NetworkSettings, string?)> ReadNetworks(
        IConfigurationSection entries,
        SchedulerOptions scheduler,
        FaultList faults
    )
    {
        List<(NetworkSettings, string?)> networks = [];
        foreach (IConfigurationSection entry in entries.GetChildren())
        {
            NetworkOptions options = scheduler.Networks.GetValueOrDefault(entry.Key) ?? new NetworkOptions();
            networks.Add((options.ToSettings(entry, faults), options.Cron));
        }

        if (networks.Count == 0)
        {
            faults.Add(
                entries,
                "No network is set.",
                "Run in a folder with an appsettings.json; \"scheduler init DIR\" writes one."
            );
        }

        return networks;
    }

    private static BrokerAddress ReadBroker(string text, string? queueType) =>
        new Uri(text) is { Scheme: "amqp" or "amqps" } address
            ? new BrokerAddress(address) { QueueType = queueType }
            : throw new FormatException();

    // Neither the value nor the parser's complaint is shown: either may hold the password.
    private static T? ReadSecret<T>(
        IConfiguration configuration,
        string name,
        FaultList faults,
        string form,
        Func<string, T> read
    )
        where T : class
    {
        try
        {
            return configuration.GetConnectionString(name)?.Trim() is { Length: > 0 } text ? read(text) : null;
        }
        catch (Exception error) when (error is FormatException or ArgumentException or KeyNotFoundException)
        {
            faults.Add($"ConnectionStrings:{name}", null, "This cannot be read.", $"Write it as {form}.");
            return null;
        }
    }

    private static string[] ReadUrls(IConfiguration configuration, FaultList faults)
    {
        string text = configuration["Urls"] is { Length: > 0 } given ? given : DefaultUrls;
        string[] urls = text.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (!urls.All(IsPlainHttp))
        {
            faults.Add("Urls", text, "This is not an address to listen on.", $"Write it as {DefaultUrls}.");
        }

        return urls;
    }

    private static bool IsPlainHttp(string url)
    {
        try
        {
            // The server would read a malformed port as part of the host, and then listen on port 80 of every
            // interface.
            return BindingAddress.Parse(url)
                    is { Scheme: "http", PathBase: "", Port: >= 0 and <= ushort.MaxValue } address
                && (address.Host.EndsWith(']') || !address.Host.Contains(':', StringComparison.Ordinal));
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
