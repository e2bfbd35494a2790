using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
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
internal static class TelemetrySetup
{
    public static void AddTo(IServiceCollection services, IConfiguration configuration)
    {
        bool Exports(string signal) =>
            !string.Equals(configuration[$"OTEL_{signal}_EXPORTER"], "none", StringComparison.OrdinalIgnoreCase)
            && !(
                string.IsNullOrEmpty(configuration["OTEL_EXPORTER_OTLP_ENDPOINT"])
                && string.IsNullOrEmpty(configuration[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"])
            );

        OpenTelemetryBuilder telemetry = services
            .AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource
                    .AddService(
                        "scheduler",
                        serviceVersion: typeof(TelemetrySetup).Assembly.GetName().Version?.ToString(3)
                    )
                    .AddEnvironmentVariableDetector()
            )
            .WithTracing(traces => traces.AddSource(Telemetry.Name))
            .WithMetrics(metrics =>
                metrics.AddMeter(Telemetry.Name).AddRuntimeInstrumentation().AddPrometheusExporter()
            );
        if (Exports("TRACES"))
        {
            telemetry.WithTracing(traces => traces.AddOtlpExporter());
        }

        if (Exports("METRICS"))
        {
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter());
        }

        if (Exports("LOGS"))
        {
            telemetry.WithLogging(logs => logs.AddOtlpExporter(), options => options.IncludeFormattedMessage = true);
        }
    }
}
