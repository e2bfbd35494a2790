using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Worker.Monitoring;

/// <summary>
/// Traces, metrics and logs. Spans are made even with no exporter, because events and logs carry their ids.
/// </summary>
internal static partial class TelemetrySetup
{
    private const string Traces = "TRACES";
    private const string Metrics = "METRICS";
    private const string Logs = "LOGS";

    /// <summary>
    /// Overrides the daemon's configuration. The SDK also serves <c>/metrics</c>, so it stays on, and only the traces
    /// and the exports follow the variable.
    /// </summary>
    public static IReadOnlyDictionary<string, string?> SdkStaysOn { get; } =
        new Dictionary<string, string?> { ["OTEL_SDK_DISABLED"] = "false" };

    public static void AddTo(IServiceCollection services, IConfiguration configuration)
    {
        OpenTelemetryBuilder telemetry = services
            .AddOpenTelemetry()
            .ConfigureResource(Identify)
            .WithMetrics(metrics =>
                metrics.AddMeter(Telemetry.Name).AddRuntimeInstrumentation().AddPrometheusExporter()
            );
        if (!OtlpSignal.SdkIsDisabled(configuration))
        {
            telemetry.WithTracing(traces => AddTraces(traces, configuration));
        }

        if (new OtlpSignal(configuration, Metrics) is { IsExported: true } measurements)
        {
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter(Metrics, measurements.Apply));
        }

        if (new OtlpSignal(configuration, Logs) is { IsExported: true } lines)
        {
            telemetry.WithLogging(
                logs => logs.AddOtlpExporter(Logs, lines.Apply),
                options => options.IncludeFormattedMessage = true
            );
        }
    }

    /// <summary>Logs and counts the daemon's failed exports, until it is disposed.</summary>
    public static IDisposable WatchExports(IConfiguration configuration, Telemetry telemetry, ILogger logger)
    {
        string[] signals = OtlpSignal.SdkIsDisabled(configuration) ? [] : [Traces, Metrics, Logs];
        foreach (
            string fault in signals
                .Select(name => new OtlpSignal(configuration, name).Fault)
                .OfType<string>()
                .Distinct()
        )
        {
            BadVariable(logger, fault);
        }

        var watch = new ExportWatch(cause => ExportFails(logger, cause));
        telemetry.Meter.CreateObservableCounter(
            "scheduler.export_failures",
            () => watch.Failures,
            description: "Faults that the OTLP exporter has reported."
        );
        return watch;
    }

    /// <summary>Runs a command with its spans recorded, and exports them before it returns.</summary>
    public static async Task<T> TraceAsync<T>(IConfiguration configuration, Func<Task<T>> command)
    {
        if (!OtlpSignal.SdkIsDisabled(configuration) && new OtlpSignal(configuration, Traces).Fault is string fault)
        {
            await Console.Error.WriteLineAsync(fault);
        }

        using var watch = new ExportWatch(cause => Console.Error.WriteLine($"Exporting telemetry fails: {cause}"));
        TracerProviderBuilder traces = Sdk.CreateTracerProviderBuilder()
            .ConfigureServices(services => services.AddSingleton(configuration))
            .ConfigureResource(Identify);
        AddTraces(traces, configuration);
        using TracerProvider provider = traces.Build();
        return await command();
    }

    [LoggerMessage(34, LogLevel.Warning, "Exporting telemetry fails: {Cause}")]
    private static partial void ExportFails(ILogger logger, string cause);

    [LoggerMessage(35, LogLevel.Warning, "{Fault}")]
    private static partial void BadVariable(ILogger logger, string fault);

    private static void Identify(ResourceBuilder resource) =>
        resource
            .AddService("scheduler", serviceVersion: typeof(TelemetrySetup).Assembly.GetName().Version?.ToString(3))
            .AddEnvironmentVariableDetector();

    private static void AddTraces(TracerProviderBuilder traces, IConfiguration configuration)
    {
        traces.AddSource(Telemetry.Name);
        if (new OtlpSignal(configuration, Traces) is { IsExported: true } spans)
        {
            traces.AddOtlpExporter(Traces, spans.Apply);
        }
    }
}
