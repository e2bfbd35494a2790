using System.Net.Http.Headers;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Optimizer.Files;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;
using Scheduler.Web.Access;
using Scheduler.Worker.Settings;

namespace Scheduler.Tests.Pages;

/// <summary>Who is let in under each setting. The server listens on loopback, whatever addresses it is told of.</summary>
public sealed class AccessTests
{
    [Theory]
    [InlineData("http://127.0.0.1:5080;http://[::1]:5080", null, "localhost", null, 200, 200)]
    [InlineData("http://localhost:5080", null, "[::1]", null, 200, 200)]
    [InlineData("http://127.0.0.1:5080", null, "rebound.example", null, 403, 403)]
    [InlineData("http://*:5080", null, "localhost", null, 404, 404)]
    [InlineData("http://127.0.0.1:5080;http://192.0.2.1:5080", null, "localhost", "Bearer any", 404, 404)]
    [InlineData("http://127.0.0.1:5080", "secret", "localhost", null, 401, 401)]
    [InlineData("http://0.0.0.0:5080", "secret", "planner.example", "Bearer secre", 401, 401)]
    [InlineData("http://0.0.0.0:5080", "secret", "planner.example", "Basic ***", 401, 401)]
    [InlineData("http://0.0.0.0:5080", "secret", "planner.example", "Bearer secret", 200, 403)]
    [InlineData("http://0.0.0.0:5080", "secret", "planner.example", "Basic OnNlY3JldA==", 200, 403)]
    public async Task Caller_ReadsAndActs_AsTheSettingsAllow(
        string urls,
        string? token,
        string host,
        string? authorization,
        int reads,
        int acts
    )
    {
        await using Rig rig = await Rig.StartAsync();
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        AccessSetup.AddTo(
            builder.Services.AddRoutingCore().AddSingleton(new SharedKeys(rig.Store)),
            new WebSettings(urls.Split(';'), token, signIn: null)
        );
        await using WebApplication server = builder.Build();
        server.MapGet("/", _ => Task.CompletedTask).RequireAuthorization(Roles.Viewer);
        server.MapPost("/", _ => Task.CompletedTask).RequireAuthorization(Roles.Planner);
        await server.StartAsync();
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false })
        {
            DefaultRequestHeaders = { Host = host },
        };
        http.DefaultRequestHeaders.Authorization = authorization is null
            ? null
            : AuthenticationHeaderValue.Parse(authorization);
        var address = new Uri(server.Urls.Single());

        Assert.Equal(
            (reads, acts),
            ((int)(await http.GetAsync(address)).StatusCode, (int)(await http.PostAsync(address, null)).StatusCode)
        );
    }

    [Theory]
    [InlineData(null, null, false)]
    [InlineData("same-origin", "https://desk.example", false)]
    [InlineData("same-site", "http://localhost:3000", true)]
    [InlineData(null, "http://localhost:5080", false)]
    [InlineData(null, "http://localhost:3000", true)]
    [InlineData(null, "null", true)]
    public void Request_IsFromAnotherSite_ByWhatItsBrowserSays(string? fetchSite, string? origin, bool isCrossSite)
    {
        HttpRequest request = new DefaultHttpContext().Request;
        (request.Host, request.Headers["Sec-Fetch-Site"], request.Headers.Origin) = (
            new HostString("localhost", 5080),
            fetchSite,
            origin
        );

        Assert.Equal(isCrossSite, Callers.IsCrossSite(request));
    }

    [Theory]
    [InlineData("/planning/network?name=shuttle")]
    [InlineData("/network?name=shuttle")]
    public async Task SignIn_BehindAProxy_SendsPeopleBackToThePublicAddress(string asTheProxyAsks)
    {
        await using IdentityProvider provider = await IdentityProvider.StartAsync();
        using var deployment = new Deployment();
        deployment.Add(Networks.Shuttle() with { Calendar = new("2100-01-01", "P1D") });
        deployment.Settings["Scheduler:SignIn:Authority"] = provider.Url;
        deployment.Settings["Scheduler:SignIn:ClientId"] = IdentityProvider.Client;
        deployment.Settings["Scheduler:SignIn:PublicUrl"] = "https://desk.example/planning/";
        using var browser = new ApiClient(await deployment.StartReadyAsync(), "shuttle");

        using HttpResponseMessage answer = await browser.Http.GetAsync(new Uri(asTheProxyAsks, UriKind.Relative));

        Assert.Equal(
            "https://desk.example/planning/signin-oidc",
            QueryHelpers.ParseQuery(answer.Headers.Location!.Query)["redirect_uri"]
        );
        Assert.All(answer.Headers.GetValues("Set-Cookie"), cookie =>
            Said.In([cookie], "path=/planning/signin-oidc", "secure")
        );
    }

    [Fact]
    public async Task Replicas_ThatBothFoundNoKey_KeepOnlyTheFirstThatIsMade()
    {
        await using Rig rig = await Rig.StartAsync();
        StoredKeys[] replicas = [new(new SharedKeys(rig.Store)), new(new SharedKeys(rig.Store))];
        Assert.All(replicas, replica => Assert.Empty(replica.GetAllElements()));

        replicas[0].StoreElement(new("first"), "");
        replicas[1].StoreElement(new("second"), "");

        Assert.All(replicas, replica => Assert.Equal("first", Assert.Single(replica.GetAllElements()).Name));
    }

    [Theory]
    [InlineData("Authority", "http://login.example", "Scheduler:SignIn:Authority", "not an https address")]
    [InlineData("Authority", "https://login.example", "Scheduler:SignIn:ClientId", "Sign-in needs this")]
    [InlineData("ClientSecret", "hunter2", "Scheduler:SignIn:Authority", "Sign-in needs this")]
    [InlineData("PublicUrl", "desk.example", "Scheduler:SignIn:PublicUrl", "not an https address")]
    public void SignIn_ThatIsHalfSet_IsRefused_AndShowsNoSecret(string key, string value, string place, string problem)
    {
        IConfiguration settings = new ConfigurationBuilder()
            .AddInMemoryCollection([new("Scheduler:Networks:0:File", "a.json"), new($"Scheduler:SignIn:{key}", value)])
            .Build();

        BadInputException refusal = Assert.Throws<BadInputException>(() => new DaemonSettings(settings));

        Said.In(refusal.Faults.Select(fault => fault.ToString()), place, problem);
        Assert.DoesNotContain("hunter2", refusal.Message, StringComparison.Ordinal);
    }
}
