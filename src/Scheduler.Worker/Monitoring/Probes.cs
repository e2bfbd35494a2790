using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Scheduler.Worker.Monitoring;

/// <summary>Liveness and readiness, in plain text.</summary>
internal static class Probes
{
    public static void Map(WebApplication app, Func<IReadOnlyList<string>> troubles)
    {
        app.MapGet("/healthz", context => AnswerAsync(context.Response, []));
        app.MapGet("/readyz", context => AnswerAsync(context.Response, troubles()));
    }

    private static Task AnswerAsync(HttpResponse response, IReadOnlyList<string> troubles)
    {
        response.StatusCode = troubles.Count == 0 ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        response.ContentType = "text/plain; charset=utf-8";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        return response.WriteAsync(
            troubles.Count == 0 ? "ok\n" : string.Concat(troubles.Select(trouble => trouble + "\n"))
        );
    }
}
