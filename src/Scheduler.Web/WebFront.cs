using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Access;
using Scheduler.Web.Api;
using Scheduler.Web.Dashboard;
using Scheduler.Web.Forms;
using Scheduler.Web.Parts;

namespace Scheduler.Web;

/// <summary>Puts the dashboard and the API into a host, which must provide the operations and a <see cref="Readiness"/>.</summary>
internal static partial class WebFront
{
    private const string Policy =
        $"{PageFrame.FilePolicy}; script-src 'self'; connect-src 'self'; form-action 'self'; frame-ancestors 'none'";

    // What a form adds around its file.
    private const int EnvelopeBytes = 64 << 10;

    public static void AddTo(IServiceCollection services, WebSettings settings)
    {
        AccessSetup.AddTo(services, settings);
        RateLimits.AddTo(services);
        ApiDocument.AddTo(services);
        services.Configure<KestrelServerOptions>(server =>
            server.Limits.MaxRequestBodySize = UploadedFile.MostBytes + EnvelopeBytes
        );
        services
            .AddSingleton<PageWriter>()
            .AddSingleton<NetworkPages>()
            .AddSingleton<FormRoutes>()
            .AddSingleton<ApiRoutes>();
    }

    public static void Map(WebApplication app, WebSettings settings)
    {
        app.Use(
            (context, next) =>
            {
                AddressAsPublished(context.Request, settings.SignIn?.PublicUrl);
                Harden(context.Response);
                return Problems.GuardAsync(context, next, app.Logger);
            }
        );
        app.UseRouting().UseAuthentication().UseRateLimiter().UseAuthorization();

        RouteGroupBuilder Group(string policy) =>
            app.MapGroup("").RequireAuthorization(policy).RequireRateLimiting(RateLimits.Policy);
        (RouteGroupBuilder viewers, RouteGroupBuilder planners) = (Group(Roles.Viewer), Group(Roles.Planner));
        app.Services.GetRequiredService<NetworkPages>().Map(viewers);
        app.Services.GetRequiredService<FormRoutes>().Map(planners);
        app.Services.GetRequiredService<ApiRoutes>().Map(viewers, planners);
        viewers.MapOpenApi();
        if (settings.SignIn is not null)
        {
            app.MapPost("/sign-out", SignOutAsync).RequireRateLimiting(RateLimits.Policy);
        }
    }

    /// <summary>Answers every page and API route of a host that waits for its store.</summary>
    public static void MapWithoutStore(WebApplication app) => app.MapFallback("{*path}", context =>
        {
            Harden(context.Response);
            return Problems.WriteAsync(context, Problems.StoreIsAway);
        });

    [LoggerMessage(40, LogLevel.Information, "{State}")]
    public static partial void Announce(ILogger logger, string state);

    private static void Harden(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.CacheControl = "no-cache, no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
    }

    // Makes a request look as if it had come to the public address. The redirect address for the sign-in provider is
    // built from that, and cookies are secure if it is https. A proxy may or may not have removed the path prefix.
    private static void AddressAsPublished(HttpRequest request, Uri? published)
    {
        if (published is not null)
        {
            var prefix = PathString.FromUriComponent(published.AbsolutePath.TrimEnd('/'));
            (request.Scheme, request.Host, request.PathBase) = (
                published.Scheme,
                new HostString(published.Authority),
                prefix
            );
            request.Path = request.Path.StartsWithSegments(prefix, out PathString rest) ? rest : request.Path;
        }
    }

    private static async Task SignOutAsync(HttpContext context)
    {
        await FormRoutes.ReadAsync(context);
        await context.SignOutAsync(AccessSetup.Sessions);
        await Problems.WriteAsync(
            context,
            new Problem(
                StatusCodes.Status200OK,
                "Signed out",
                "You are signed out of the dashboard, and may still be signed in at your provider."
            )
        );
    }
}
