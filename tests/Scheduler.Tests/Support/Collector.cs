using System.Collections.Concurrent;
using System.IO.Compression;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Support;

/// <summary>
/// A request of OTLP over HTTP. Its protobuf is read as text, in which names and strings stand whole.
/// </summary>
internal sealed record Export(string Path, string? Tenant, bool Compressed, string Body);

/// <summary>Stands in for an OpenTelemetry collector, on loopback. It refuses whatever is sent to /broken.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly ConcurrentQueue<Export> _exports = new();
    private readonly WebApplication _server;

    private Collector()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _server = builder.Build();
        _server.Run(TakeAsync);
    }

    public string Url => _server.Urls.Single();

    public IReadOnlyCollection<Export> Exports => _exports;

    public static async Task<Collector> StartAsync()
    {
        var collector = new Collector();
        await collector._server.StartAsync();
        return collector;
    }

    /// <summary>Has a deployment send every signal here, and without delay.</summary>
    public void Serve(Deployment deployment)
    {
        deployment.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = Url;
        deployment.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        deployment.Environment["OTEL_BSP_SCHEDULE_DELAY"] = "200";
        deployment.Environment["OTEL_BLRP_SCHEDULE_DELAY"] = "200";
        deployment.Environment["OTEL_METRIC_EXPORT_INTERVAL"] = "1000";
    }

    public async Task<Export> WaitForAsync(string path, string text)
    {
        bool Matches(Export export) => export.Path == path && export.Body.Contains(text, StringComparison.Ordinal);
        await Wait.UntilAsync($"'{text}' at {path}", () => _exports.Any(Matches));
        return _exports.First(Matches);
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private async Task TakeAsync(HttpContext context)
    {
        HttpRequest request = context.Request;
        bool compressed = request.Headers.ContentEncoding == "gzip";
        using var body = new StreamReader(
            compressed ? new GZipStream(request.Body, CompressionMode.Decompress) : request.Body
        );
        _exports.Enqueue(new Export(request.Path, request.Headers["tenant"], compressed, await body.ReadToEndAsync()));
        context.Response.StatusCode =
            request.Path == "/broken" ? StatusCodes.Status403Forbidden : StatusCodes.Status200OK;
    }
}
