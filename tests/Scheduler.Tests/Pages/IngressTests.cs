using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Routing;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;
using Scheduler.Worker.Hosting;

namespace Scheduler.Tests.Pages;

/// <summary>The chart's Ingress names each path, so its list must follow the daemon's routes.</summary>
public sealed class IngressTests
{
    [Fact]
    public async Task PublicPaths_AreAllOfTheDaemonsRoutes_ButTheProbesAndTheMetrics()
    {
        using var deployment = new Deployment();
        deployment.Add(Networks.Shuttle() with { Calendar = new("2100-01-01", "P1D") });

        // The provider is asked nothing until someone signs in.
        deployment.Settings["Scheduler:SignIn:Authority"] = $"http://127.0.0.1:{Machine.FreePort()}";
        deployment.Settings["Scheduler:SignIn:ClientId"] = "desk";
        EndpointDataSource? routes = null;
        using var stop = new CancellationTokenSource();
        Task daemon = Daemon.RunAsync(
            deployment.InProcessSettings(),
            TimeProvider.System,
            services =>
                DaemonServices.AddLoop<EndpointDataSource>(services, (found, _) => Task.FromResult(routes = found)),
            stop.Token
        );
        await Wait.UntilAsync("the routes", () => routes is { Endpoints.Count: > 0 });
        string[] paths =
        [
            .. routes!.Endpoints.OfType<RouteEndpoint>().Select(route => route.RoutePattern.RawText!),
            new OpenIdConnectOptions().CallbackPath,
        ];
        await stop.CancelAsync();
        await daemon;

        Assert.Equal(
            paths
                .Select(path => $"/{path.TrimStart('/').Split('/')[0]}")
                .Except(["/", "/healthz", "/readyz", "/metrics"])
                .Order(StringComparer.Ordinal),
            await File.ReadAllLinesAsync(Checkout.PathOf("deploy/helm/public-paths.txt"))
        );
    }
}
