using Forecast.Adapter;
using Forecast.Adapter.Tables;
using Forecast.Adapter.Workbooks;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Optimizer;
using Optimizer.Files;
using Optimizer.Voyages;
using Quartz;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Worker.Hosting;

/// <summary>The validated settings. It is no record, whose text form would show the passwords.</summary>
internal sealed class DaemonSettings
{
    private const string DefaultUrls = "http://127.0.0.1:5080";

    /// <exception cref="BadInputException">The settings have faults. It lists them all.</exception>
    public DaemonSettings(IConfiguration configuration)
    {
        var faults = new FaultList("settings");
        var scheduler = new SettingsSection(configuration.GetSection("Scheduler"), faults);
        Configuration = configuration;
        Networks = scheduler.Section("Networks", list => list.Each(ReadNetwork));
        if (Networks.Count == 0)
        {
            scheduler.Fault(
                "Networks",
                "No network is set.",
                "Run in a folder with an appsettings.json; \"scheduler init DIR\" writes one."
            );
        }

        DataDirectory = scheduler.Text("DataDirectory") ?? "data";
        MaxConcurrentSolves = (int?)scheduler.Number("MaxConcurrentSolves", 1, 1024, whole: true)
            ?? Math.Min(Environment.ProcessorCount, Networks.Count);
        Retention = TimeSpan.FromDays(scheduler.Number("RetentionDays", 0.00001, 100_000) ?? 400);
        Token = scheduler.Text("Token")?.Trim();
        scheduler.ReportStrays();
        Broker = ReadSecret(
            configuration,
            "RabbitMq",
            faults,
            "amqp://USER:PASSWORD@HOST:5672/VHOST, with %-escapes in the password",
            ReadBroker
        );
        Postgres = ReadSecret(
            configuration,
            "Postgres",
            faults,
            "Host=...;Database=...;Username=...;Password=...",
            PostgresDatabase.WithDefaults
        );
        Urls = ReadUrls(configuration, faults);
        faults.ThrowIfAny();
    }

    public IConfiguration Configuration { get; }

    public IReadOnlyList<NetworkSettings> Networks { get; }

    public string DataDirectory { get; }

    public int MaxConcurrentSolves { get; }

    public TimeSpan Retention { get; }

    /// <summary>What the dashboard asks for; null if it asks for nothing.</summary>
    public string? Token { get; }

    public BrokerAddress? Broker { get; }

    public string? Postgres { get; }

    public string[] Urls { get; }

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

    private static NetworkSettings ReadNetwork(SettingsSection network)
    {
        string? file = network.Text("File");
        if (file is null)
        {
            network.Fault("File", "This setting is missing.", "Name a scenario with a calendar.");
        }

        double? gap = network.Number("Gap", 0, 1e6);
        long? workLimit = (long?)network.Number("WorkLimit", 0, 1e15, whole: true);
        string method = network.OneOf("Method", SolveMethods.All) ?? SolveMethods.Lagrangian;
        var routes = new RouteOptions
        {
            HalfParcels = network.Flag("HalfParcels"),
            ExactWaiting = network.Flag("ExactWaiting"),
            MaxCallWait = network.Number("MaxCallWaitHours", 0, 1e7),
            MaxVoyageWait = network.Number("MaxVoyageWaitHours", 0, 1e7),
            MaxIdle = network.Number("MaxIdleHours", 0, 1e7),
        };
        if (routes.FaultWith(method) is string unused)
        {
            network.Fault("Method", unused, "");
        }

        return new NetworkSettings
        {
            File = file ?? "",
            Reader = NetworkWorkbook.ReadAny,
            Tables = network.Section("Tables", ReadTables),
            Gap = gap,
            WorkLimit = workLimit,
            TimeLimit = NetworkSettings.TimeLimitOf(
                network.Number("TimeLimitSeconds", 0.001, 1_000_000) is double seconds
                    ? TimeSpan.FromSeconds(seconds)
                    : null,
                gap,
                workLimit
            ),
            Seed = (int?)network.Number("Seed", int.MinValue, int.MaxValue, whole: true) ?? 0,
            Method = method,
            Routes = routes,
            Policy = network.OneOf("Policy", Policies.Live) ?? Policies.Warm,
            ForecastError = network.Number("ForecastError", 0, 1),
            ChurnCost = network.Number("ChurnCost", 0, InputLimits.Money) ?? 0,
            Lead = network.Seconds("LeadSeconds", 0) ?? TimeSpan.Zero,
            Cron = ReadCron(network),
            WaitForInputs = network.Seconds("WaitForInputsSeconds", 0) ?? TimeSpan.Zero,
            Shadow = network.Flag("Shadow"),
            HoldWhen = network.Section("HoldWhen", limits => new HoldLimits(
                limits.Number("CostJumpPercent", 0, 1e9),
                limits.Number("ForecastJumpPercent", 0, 1e9),
                (int?)limits.Number("RentalsJump", 0, 1e9, whole: true),
                limits.Flag("Violation")
            )),
        };
    }

    private static TableOptions ReadTables(SettingsSection tables)
    {
        string? length = tables.Text("RowLength");
        if (length is not null && RowLength.Parse(length) is null)
        {
            tables.Fault("RowLength", "This is not a duration.", "Write one such as P1D, P1W or P1M.");
        }

        return new TableOptions
        {
            Columns = tables.Section("Columns", columns => columns.Texts()),
            Site = tables.Text("Site"),
            Sheet = tables.Text("Sheet"),
            PerDay = tables.Flag("PerDay"),
            DateOrder = tables.OneOf("Dates", TableOptions.DateOrders),
            DecimalMark = tables.OneOf("Decimal", TableOptions.DecimalMarks),
            RowLength = length,
            DatesEnd = tables.Flag("DatesEnd"),
        };
    }

    // Quartz reads the expression on a clock with no zone, and the timetable places the result in the calendar's.
    private static CronFiring? ReadCron(SettingsSection network)
    {
        if (network.Text("Cron") is not string text)
        {
            return null;
        }

        try
        {
            bool crontab = text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Length == 5;
            CronExpression cron = (
                crontab ? CronExpression.Parse(text, CronFormat.Unix) : CronExpression.Parse(text)
            ).WithTimeZone(TimeZoneInfo.Utc);
            return notBefore =>
                cron.GetNextValidTimeAfter(new DateTimeOffset(notBefore, TimeSpan.Zero).AddTicks(-1))?.UtcDateTime;
        }
        catch (FormatException error)
        {
            network.Fault(
                "Cron",
                $"This is not a cron expression: {error.Message}",
                "Write six fields, seconds first, such as 0 0 6 * * ?"
            );
            return null;
        }
    }

    private static BrokerAddress ReadBroker(string text) =>
        new Uri(text) is { Scheme: "amqp" or "amqps" } address
            ? new BrokerAddress(address)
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
