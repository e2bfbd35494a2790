using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Processes;

/// <summary>The <c>OTEL_*</c> variables, against a collector on loopback.</summary>
public sealed class TelemetryTests : IAsyncLifetime
{
    private readonly Deployment _deployment = new();
    private Collector _collector = null!;

    public async ValueTask InitializeAsync()
    {
        _collector = await Collector.StartAsync();
        _collector.Serve(_deployment);
        _deployment.AddDue(Networks.Shuttle(), periods: 1);
    }

    public ValueTask DisposeAsync()
    {
        _deployment.Dispose();
        return _collector.DisposeAsync();
    }

    [Fact]
    public async Task SignalsOwnVariables_OverruleTheGeneralOnes_ForThatSignalAlone()
    {
        _deployment.Environment["OTEL_SERVICE_NAME"] = "my-planner";
        _deployment.Environment["OTEL_EXPORTER_OTLP_HEADERS"] = "tenant=all";
        _deployment.Environment["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = $"{_collector.Url}/spans";
        _deployment.Environment["OTEL_EXPORTER_OTLP_TRACES_HEADERS"] = "tenant=tracing";
        _deployment.Environment["OTEL_EXPORTER_OTLP_LOGS_COMPRESSION"] = "gzip";
        _deployment.Start();

        Export spans = await _collector.WaitForAsync("/spans", "gather inputs"),
            metrics = await _collector.WaitForAsync("/v1/metrics", "scheduler.store.up"),
            logs = await _collector.WaitForAsync("/v1/logs", "committed");
        Assert.Equal(
            [("tracing", false), ("all", false), ("all", true)],
            new[] { spans, metrics, logs }.Select(export => (export.Tenant, export.Compressed))
        );
        Assert.Contains("my-planner", spans.Body, StringComparison.Ordinal);
        Assert.DoesNotContain(_collector.Exports, export => export.Path == "/v1/traces");
    }

    [Fact]
    public async Task Replan_ExportsItsCyclesTrace_ByTheVariablesOfTracesAlone()
    {
        DaemonProcess daemon = _deployment.Start();
        await _deployment.WaitForPlansAsync(1);
        await daemon.StopAsync();
        _deployment.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "grpc";
        _deployment.Environment["OTEL_EXPORTER_OTLP_TRACES_PROTOCOL"] = "http/protobuf";
        _deployment.Environment["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = $"{_collector.Url}/command";
        Outcome replan = await _deployment.RunAsync("replan", "shuttle");

        Assert.Equal((0, ""), (replan.ExitCode, replan.Error));
        await _collector.WaitForAsync("/command", "scheduler.revision");
    }

    [Fact]
    public async Task ExportThatFails_IsLoggedWithoutItsSecrets_AndCounted()
    {
        _deployment.Environment["OTEL_EXPORTER_OTLP_TRACES_ENDPOINT"] = $"{_collector.Url}/broken?key=hunter2";
        _deployment.Environment["OTEL_EXPORTER_OTLP_LOGS_PROTOCOL"] = "http/json";
        DaemonProcess daemon = _deployment.Start();

        await daemon.WaitForLogAsync("OTEL_EXPORTER_OTLP_LOGS_PROTOCOL must be grpc or http/protobuf");
        await daemon.WaitForLogAsync($"Exporting telemetry fails: HTTP request to {_collector.Url}/");
        await daemon.WaitForLogAsync("403 (Forbidden)");
        Assert.True(await daemon.MetricAsync("scheduler_export_failures_total") > 0);
        Assert.DoesNotContain("hunter2", daemon.Log, StringComparison.Ordinal);

        await _deployment.WaitForPlansAsync(1);
        Outcome replan = await _deployment.RunAsync("replan", "shuttle");
        Assert.Equal(0, replan.ExitCode);
        Assert.StartsWith("Exporting telemetry fails", replan.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task DisabledSdk_ExportsNothing_AndStillServesMetrics()
    {
        _deployment.Environment["OTEL_SDK_DISABLED"] = "true";
        DaemonProcess daemon = _deployment.Start();
        await daemon.WaitForMetricAsync("scheduler_solve_duration_seconds_count", 1);
        Assert.Equal(0, (await _deployment.RunAsync("replan", "shuttle")).ExitCode);

        // A clean stop would send whatever an exporter still held.
        Assert.Equal(0, await daemon.StopAsync());
        Assert.Empty(_collector.Exports);
    }
}
