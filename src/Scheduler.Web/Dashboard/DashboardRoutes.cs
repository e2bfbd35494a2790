using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Scheduler.Replanning.Runtime;
using Scheduler.Web.Pages;

namespace Scheduler.Web.Dashboard;

/// <summary>Serves the dashboard. It only reads, and only on GET.</summary>
/// <remarks>
/// Names travel in the query, because one may hold a slash. Links are relative, so a proxy may put the pages under any
/// path.
/// </remarks>
internal static class DashboardRoutes
{
    private const string Page = "text/html; charset=utf-8";
    private const string Text = "text/plain; charset=utf-8";

    public static void Map(WebApplication app, DashboardAccess access, DashboardPages pages)
    {
        // One page at a time, so that no number of readers takes more than a core from planning.
        var turn = new SemaphoreSlim(1);
        void Serve(string path, string contentType, Func<HttpRequest, CancellationToken, Task<string?>> write) =>
            app.MapGet(path, async context =>
            {
                if (access.RefusalOf(context.Request) is var (status, reason))
                {
                    await AnswerAsync(context.Response, status, Text, reason + "\n");
                    return;
                }

                (int Status, string ContentType, string Body) answer;
                await turn.WaitAsync(context.RequestAborted);
                try
                {
                    answer = await write(context.Request, context.RequestAborted) is string body
                        ? (StatusCodes.Status200OK, contentType, body)
                        : (
                            StatusCodes.Status404NotFound,
                            Text,
                            "There is no such network or plan. It may be older than RetentionDays.\n"
                        );
                }
                catch (Exception error) when (Outage.Caused(error))
                {
                    answer = (StatusCodes.Status503ServiceUnavailable, Text, Outage.StoreIsAway + "\n");
                }
                finally
                {
                    turn.Release();
                }

                await AnswerAsync(context.Response, answer.Status, answer.ContentType, answer.Body);
            });

        Serve("/", Page, async (_, cancellation) => await pages.OverviewAsync(cancellation));
        Serve("/network", Page, (request, cancellation) => pages.NetworkAsync(ChoiceOf(request), cancellation));
        Serve("/decisions.csv", "text/csv; charset=utf-8", (request, cancellation) =>
            pages.DecisionsAsync(ChoiceOf(request), cancellation)
        );
    }

    // A number that cannot be read is that of no cycle.
    private static CycleChoice ChoiceOf(HttpRequest request)
    {
        int? Number(string name) =>
            !request.Query.ContainsKey(name) ? null
            : int.TryParse(request.Query[name], CultureInfo.InvariantCulture, out int number) ? number
            : -1;
        return new CycleChoice(request.Query["name"].ToString(), Number("period"), Number("revision"));
    }

    private static Task AnswerAsync(HttpResponse response, int status, string contentType, string body)
    {
        (response.StatusCode, response.ContentType) = (status, contentType);
        response.Headers.ContentSecurityPolicy = $"{Layout.ContentPolicy}; frame-ancestors 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-store";
        if (status == StatusCodes.Status401Unauthorized)
        {
            response.Headers.WWWAuthenticate = "Basic realm=\"Scheduler\", charset=\"UTF-8\"";
        }

        return response.WriteAsync(body);
    }
}

/// <summary>
/// A cycle of a network, by its name in the store. With no period it is the newest, and with no revision the period's
/// last.
/// </summary>
internal sealed record CycleChoice(string Network, int? Period = null, int? Revision = null)
{
    public string Query =>
        $"?name={Uri.EscapeDataString(Network)}{(Period is null ? "" : $"&period={Period}")}{(Revision is null ? "" : $"&revision={Revision}")}";
}
