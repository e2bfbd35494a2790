using System.Globalization;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Scheduler.Web.Dashboard;

namespace Scheduler.Web.Access;

/// <summary>How often one caller may ask one replica. docs/api.md lists the limits.</summary>
internal static class RateLimits
{
    public const string Policy = "caller";
    public const int ActionsPerMinute = 120;
    public const int ReadsPerMinute = 3_000;

    public static void AddTo(IServiceCollection services) =>
        services.AddRateLimiter(options =>
        {
            options.AddPolicy(Policy, context =>
                RateLimitPartition.GetFixedWindowLimiter(
                    (Caller: CallerOf(context), Acts: Callers.Acts(context.Request)),
                    key => new FixedWindowRateLimiterOptions
                    {
                        PermitLimit = LimitOf(key.Acts),
                        Window = TimeSpan.FromMinutes(1),
                    }
                )
            );
            options.OnRejected = async (rejected, _) =>
            {
                (HttpContext context, bool acts) = (rejected.HttpContext, Callers.Acts(rejected.HttpContext.Request));
                rejected.Lease.TryGetMetadata(MetadataName.RetryAfter, out TimeSpan wait);
                context.Response.Headers.RetryAfter = Math.Ceiling(wait.TotalSeconds)
                    .ToString(CultureInfo.InvariantCulture);
                await Problems.WriteAsync(
                    context,
                    new Problem(
                        StatusCodes.Status429TooManyRequests,
                        "Too many requests",
                        $"One caller may {(acts ? "act" : "read")} {LimitOf(acts):N0} times a minute. Nothing was done.{(acts ? " Many messages can go in one list." : "")}"
                    )
                );
            };
        });

    private static int LimitOf(bool acts) => acts ? ActionsPerMinute : ReadsPerMinute;

    private static string CallerOf(HttpContext context) =>
        context.User.Identity?.IsAuthenticated == true
            ? $"user {Roles.NameOf(context.User)}"
            : $"address {context.Connection.RemoteIpAddress}";
}
