using System.Globalization;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace Scheduler.Worker.Monitoring;

/// <summary>What the <c>OTEL_*</c> variables say of exporting one signal.</summary>
/// <remarks>
/// The library reads a signal's own variables only where it exports all three signals, and would send those with no
/// endpoint to its default one. So they are applied here, over the general ones that it has read.
/// </remarks>
/// <param name="configuration">Holds the variables.</param>
/// <param name="name"><c>TRACES</c>, <c>METRICS</c> or <c>LOGS</c>.</param>
internal sealed class OtlpSignal(IConfiguration configuration, string name)
{
    private const string General = "OTEL_EXPORTER_OTLP_";

    public string Name => name;

    public bool IsExported =>
        !SdkIsDisabled(configuration)
        && !string.Equals(configuration[$"OTEL_{name}_EXPORTER"], "none", StringComparison.OrdinalIgnoreCase)
        && EndpointOf(InForce("ENDPOINT").Value) is not null;

    /// <summary>
    /// A variable that cannot be used; null if all can. It quotes no value, which may hold a password.
    /// </summary>
    public string? Fault =>
        Unusable("ENDPOINT", text => EndpointOf(text) is not null, "an address such as http://collector:4317")
        ?? Unusable("PROTOCOL", text => ProtocolOf(text) is not null, "grpc or http/protobuf");

    public static bool SdkIsDisabled(IConfiguration configuration) =>
        bool.TryParse(configuration["OTEL_SDK_DISABLED"], out bool disabled) && disabled;

    public void Apply(OtlpExporterOptions options)
    {
        options.Protocol = ProtocolOf(Own("PROTOCOL")) ?? options.Protocol;
        options.Headers = Own("HEADERS") ?? options.Headers;
        if (int.TryParse(Own("TIMEOUT"), CultureInfo.InvariantCulture, out int milliseconds) && milliseconds > 0)
        {
            options.TimeoutMilliseconds = milliseconds;
        }

        if (Enum.TryParse(Own("COMPRESSION"), ignoreCase: true, out OtlpExportCompression compression))
        {
            options.Compression = compression;
        }

        // Setting it keeps the library from adding the signal's path, which only the general endpoint is to get.
        if (EndpointOf(Own("ENDPOINT")) is Uri endpoint)
        {
            options.Endpoint = endpoint;
        }
    }

    private static Uri? EndpointOf(string? text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? address) && address.Scheme is "http" or "https" ? address : null;

    private static OtlpExportProtocol? ProtocolOf(string? text) =>
        text?.ToLowerInvariant() switch
        {
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => null,
        };

    private string? ValueOf(string variable) => configuration[variable]?.Trim() is { Length: > 0 } value ? value : null;

    private string? Own(string setting) => ValueOf($"{General}{name}_{setting}");

    private (string Variable, string? Value) InForce(string setting) =>
        Own(setting) is string own
            ? ($"{General}{name}_{setting}", own)
            : (General + setting, ValueOf(General + setting));

    private string? Unusable(string setting, Func<string, bool> isUsable, string fix) =>
        InForce(setting) is (string variable, string value) && !isUsable(value)
            ? $"{variable} must be {fix}, and is passed over."
            : null;
}
