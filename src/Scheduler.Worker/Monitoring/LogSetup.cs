using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace Scheduler.Worker.Monitoring;

/// <summary>Logs go to standard error: as lines of JSON with trace ids, or as text on a terminal.</summary>
internal static partial class LogSetup
{
    private const string Timestamp = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    private static readonly Dictionary<string, string?> DefaultLevels = new()
    {
        ["LogLevel:Default"] = "Information",
        ["LogLevel:Microsoft"] = "Warning",
        ["LogLevel:Quartz"] = "Warning",

        // The first warns that keys lie in the store as they are, and the second of every cookie of another daemon.
        ["LogLevel:Microsoft.AspNetCore.DataProtection"] = "Error",
        ["LogLevel:Microsoft.AspNetCore.Antiforgery"] = "Critical",

        // This repeats a failed start, which is already said in words, with a stack trace.
        ["LogLevel:Microsoft.Extensions.Hosting.Internal.Host"] = "Critical",
        ["Console:FormatterName"] = Console.IsErrorRedirected
            ? ConsoleFormatterNames.Json
            : ConsoleFormatterNames.Simple,
    };

    public static void AddTo(ILoggingBuilder logging, IConfiguration configuration) =>
        logging
            .AddJsonConsole(json =>
                (json.IncludeScopes, json.UseUtcTimestamp, json.TimestampFormat) = (true, true, Timestamp)
            )
            .AddSimpleConsole(text =>
                (text.SingleLine, text.UseUtcTimestamp, text.TimestampFormat) = (true, true, Timestamp + " ")
            )
            .AddConfiguration(
                new ConfigurationBuilder()
                    .AddInMemoryCollection(DefaultLevels)
                    .AddConfiguration(configuration.GetSection("Logging"))
                    .Build()
            )
            .AddConsole(console =>
            {
                console.LogToStandardErrorThreshold = LogLevel.Trace;
                console.FormatterName = configuration["Logging:Console:FormatterName"]
                    ?? DefaultLevels["Console:FormatterName"];

                // A reader of the log that has stalled must not stall the planning.
                console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite;
            })
            .Configure(options =>
                options.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId
            );

    [LoggerMessage(
        30,
        LogLevel.Information,
        "Planning {Networks} network(s) on {Store}; events go to {Sink}; probes and metrics are at {Urls}"
    )]
    public static partial void Started(this ILogger logger, int networks, string store, string sink, string urls);
}
