using System.Net;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Pages;

/// <summary>Two replicas on PostgreSQL, with sign-in at a real provider.</summary>
[Collection(Servers.Name)]
public sealed class ReplicaDeskTests(Servers.Fixture servers)
{
    [Theory]
    [InlineData("farm")]
    [InlineData("ferry")]
    public async Task Planner_OfAnotherKind_DoesEachStepOnEitherReplica(string name)
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment { Postgres = await servers.Postgres.NewDatabaseAsync() };
        var job = new DeskJob(browser, deployment, name);
        DaemonProcess[] replicas = await Task.WhenAll(deployment.StartReadyAsync(), deployment.StartReadyAsync());
        await deployment.WaitForPlansAsync(1);
        int steps = 0;
        job.BeforeStep = () => browser.Page.GoToAsync($"{replicas[++steps % 2].Url}/network?name={name}");

        await job.DoAsync();

        Assert.Empty(deployment.Decisions.Faults());
    }

    [Fact]
    public async Task People_SignIn_ActOnEitherReplica_AndAreToldWhenTheStoreIsAway()
    {
        await using Chromium browser = await Chromium.StartAsync();
        await using IdentityProvider provider = await IdentityProvider.StartAsync();
        using var deployment = new Deployment { Postgres = await servers.Postgres.NewDatabaseAsync() };
        deployment.Settings["Scheduler:SignIn:Authority"] = provider.Url;
        deployment.Settings["Scheduler:SignIn:ClientId"] = IdentityProvider.Client;
        deployment.Settings["Scheduler:SignIn:ClientSecret"] = IdentityProvider.Secret;
        deployment.Settings["Scheduler:SignIn:Audience"] = IdentityProvider.Audience;
        deployment.Settings["Scheduler:Token"] = "wallboard";
        var job = new DeskJob(browser, deployment, "shuttle");
        DaemonProcess[] replicas = await Task.WhenAll(deployment.StartReadyAsync(), deployment.StartReadyAsync());
        await deployment.WaitForPlansAsync(1);
        async Task SignInAsync(string account)
        {
            await browser.Page.GoToAsync($"{replicas[0].Url}/network?name=shuttle");
            Assert.StartsWith(provider.Url, browser.Page.Url, StringComparison.Ordinal);
            await browser.FollowAsync($"#{account}");
        }

        await SignInAsync("clerk");
        Said.In(await browser.TextsAsync("#problem"), "clerk-account needs \"viewer\" or \"planner\"");
        await browser.FollowAsync("button", "Sign out");

        await SignInAsync("viewer");
        Said.In(await browser.TextsAsync(".who"), "viewer-account (viewer)");
        Assert.Single(await browser.TextsAsync("#decisions tbody tr"));
        Assert.Empty(await browser.TextsAsync("main form"));
        await browser.Page.EvaluateExpressionAsync(
            "document.querySelector('.who form').action = 'replan?name=shuttle'"
        );
        await browser.FollowAsync("button", "Sign out");
        Assert.Equal("Only a planner can do that", await browser.TextAsync("h1"));
        await browser.FollowAsync("button", "Sign out");

        // A browser sends its cookies to every port of a host, as it would to both replicas behind one address.
        await SignInAsync("planner");
        int steps = 0;
        job.BeforeStep = () => browser.Page.GoToAsync($"{replicas[++steps % 2].Url}/network?name=shuttle");
        await job.DoAsync();
        Assert.All(await browser.TextsAsync("#actions td[data-label=Who]"), who =>
            Assert.Equal("planner-account", who)
        );
        await AssertProgramsAsync(provider, replicas);

        await servers.Postgres.StopAsync();
        try
        {
            Assert.Equal(
                HttpStatusCode.ServiceUnavailable,
                (await browser.Page.GoToAsync($"{replicas[1].Url}/network?name=shuttle")).Status
            );
            Assert.Equal("The store is away", await browser.TextAsync("h1"));
            await browser.AssertUsableAsync();
            using var api = new ApiClient(replicas[0], "shuttle", await provider.TokenAsync("planner"));
            (await api.PostAsync("replan")).AssertProblem(
                HttpStatusCode.ServiceUnavailable,
                "The store cannot be read"
            );
        }
        finally
        {
            await servers.Postgres.StartAsync();
        }

        await Wait.UntilAsync("the page to be back", async () => (await browser.Page.ReloadAsync()).Ok);
        Assert.NotEmpty(await browser.TextsAsync("#decisions tbody tr"));
        Assert.All(replicas, replica =>
            Assert.DoesNotContain(IdentityProvider.Secret, replica.Log, StringComparison.Ordinal)
        );
    }

    private static async Task AssertProgramsAsync(IdentityProvider provider, DaemonProcess[] replicas)
    {
        object reading = new
        {
            id = "gauge",
            site = "port",
            period = 1,
            stock = 90,
        };
        (string? Token, HttpStatusCode Reads, HttpStatusCode Acts)[] callers =
        [
            (null, HttpStatusCode.Unauthorized, HttpStatusCode.Unauthorized),
            (
                await provider.TokenAsync("planner", audience: "another-api"),
                HttpStatusCode.Unauthorized,
                HttpStatusCode.Unauthorized
            ),
            (await provider.TokenAsync("clerk"), HttpStatusCode.Forbidden, HttpStatusCode.Forbidden),
            ("wallboard", HttpStatusCode.OK, HttpStatusCode.Forbidden),
            (await provider.TokenAsync("viewer"), HttpStatusCode.OK, HttpStatusCode.Forbidden),
            (await provider.TokenAsync("planner"), HttpStatusCode.OK, HttpStatusCode.OK),
        ];
        foreach ((string? token, HttpStatusCode reads, HttpStatusCode acts) in callers)
        {
            using var caller = new ApiClient(replicas[0], "shuttle", token);
            Assert.Equal(
                (reads, acts),
                ((await caller.GetAsync("orders")).Status, (await caller.PostAsync("inputs", reading)).Status)
            );
        }

        // What one replica has taken or answered, the other knows.
        using ApiClient first = new(replicas[0], "shuttle", callers[^1].Token),
            second = new(replicas[1], "shuttle", callers[^1].Token);
        Assert.Equal("1", (await second.PostAsync("inputs", reading))["repeated"]);
        string asked = (await first.PostAsync("what-if", new { demandPercent = 10 }))["id"];
        await Wait.UntilAsync("the answer", async () => (await second.GetAsync($"what-if/{asked}"))["state"] == "done");
        Assert.Equal("planner-program", (await second.GetAsync("actions")).Each("actor")[0]);
    }
}
