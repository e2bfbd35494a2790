using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using PuppeteerSharp;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;
using Scheduler.Web.Dashboard;

namespace Scheduler.Tests.Pages;

/// <summary>The dashboard and the report, in a real browser.</summary>
public sealed class DashboardTests
{
    private const string Script = "<script>alert(1)</script>";
    private const string Formula = "=SUM(A1)";
    private const string Name = "a/b?<img src=x onerror=alert(2)>&é";

    /// <summary>The example, with names that would do harm if they were taken for anything but text.</summary>
    private static Scenario Awkward =>
        ScenarioFile
            .Parse(
                ScenarioFile
                    .Write(Networks.Coastal with { Name = Name })
                    .Replace("\"northport\"", $"\"{Script}\"", StringComparison.Ordinal)
                    .Replace("\"terminal\"", $"\"{Formula}\"", StringComparison.Ordinal)
                    .Replace("\"eastbay\"", "\"x^{2}\\u0001東京\"", StringComparison.Ordinal)
                    .Replace("\"vlcc\"", "\"\\\"><b>\"", StringComparison.Ordinal),
                "awkward"
            )
            .Scenario;

    [Fact]
    public async Task Dashboard_WithItsToken_ShowsEachCycle_AndKeepsNamesAsText()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        deployment.Settings["Scheduler:Token"] = "open: sesame";
        deployment.AddDue(Awkward, periods: 3);
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(3);
        foreach (string route in (string[])["/", "/network?name=x", "/decisions.csv?name=x", "/healthz", "/metrics"])
        {
            Assert.Equal(
                route is "/healthz" or "/metrics" ? HttpStatusCode.OK : HttpStatusCode.Unauthorized,
                (await daemon.GetAsync(route)).Status
            );
        }

        await browser.Page.AuthenticateAsync(new Credentials { Username = "planner", Password = "open: sesame" });
        await browser.Page.GoToAsync(daemon.Url);
        Assert.Equal([Name], await browser.TextsAsync("#networks a"));
        Assert.Equal(["healthy"], await browser.TextsAsync("#networks .badge"));

        await browser.FollowAsync("#networks a");
        PlanCommittedEvent last = deployment.Decisions.Plans[^1];
        Assert.Equal($"{last.Cost:N0}", (await browser.TextsAsync(".tile strong"))[0]);
        Assert.Equal(last.Decisions, (await browser.TextsAsync("#decisions tbody tr")).Length);
        Assert.Contains("Next wake-up", await browser.TextsAsync(".tile span"));
        Assert.Single(await browser.TextsAsync("#changes"));
        Assert.Equal(
            3,
            (await browser.TextsAsync("#cycles > .scroll code")).Where(trace => trace.Length == 32).Distinct().Count()
        );
        await AssertWholePageAsync(browser);

        await browser.FollowAsync("#cycles tbody tr:last-child a");
        Assert.Equal($"{deployment.Decisions.Plans[0].Cost:N0}", (await browser.TextsAsync(".tile strong"))[0]);
        Assert.All(browser.Requests, address =>
            Assert.True(
                address.StartsWith(daemon.Url!, StringComparison.Ordinal)
                    || address.StartsWith("data:", StringComparison.Ordinal),
                address
            )
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            (await browser.Page.GoToAsync($"{daemon.Url}/network?name=other")).Status
        );
    }

    [Fact]
    public async Task Report_IsOneFile_ThatKeepsNamesAsText_InItsTableToo()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        await OpenReportAsync(browser, deployment, Awkward);

        await AssertWholePageAsync(browser);
        Assert.Single(browser.Requests, address => !address.StartsWith("data:", StringComparison.Ordinal));
        string link = await browser.Page.EvaluateExpressionAsync<string>("document.querySelector('a[download]').href");
        string table = Encoding.UTF8.GetString(Convert.FromBase64String(link.Split(',')[1]));
        Assert.Contains($",\"'{Formula}\",", table, StringComparison.Ordinal);
        Assert.DoesNotContain($"\"{Formula}", table, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Report_OfAHundredSites_ShowsThemAll_InAPageOfUsualLength()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        TankerScenario shuttle = Networks.Shuttle(horizon: 12);
        string[] sites = [.. Enumerable.Range(1, 100).Select(number => $"port {number}")];
        await OpenReportAsync(
            browser,
            deployment,
            shuttle with
            {
                Harbours =
                [
                    shuttle.Harbours[0],
                    .. sites.Select(
                        (site, index) =>
                            shuttle.Harbours[1] with
                            {
                                Id = site,
                                Demand = Series.Constant(20 + (index / 2)),
                            }
                    ),
                ],
                Routes =
                [
                    .. sites.SelectMany(site =>
                        new[]
                        {
                            Networks.Passage($"to {site}", "well", site, 1),
                            Networks.Passage($"from {site}", site, "well", 1),
                        }
                    ),
                ],
            }
        );

        Assert.Equal(sites.Order(), (await browser.TextsAsync(".heat td:first-child")).Order());
        Assert.Equal(100, (await browser.TextsAsync("#stock svg")).Length);
        Assert.InRange(
            await browser.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollHeight"),
            1000,
            4000
        );
        Assert.Equal(1440, await browser.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"));
    }

    [Fact]
    public async Task Report_OfRoadDelivery_MapsItsTours_ToOneScale()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        await OpenReportAsync(browser, deployment, Cycles.SteeredRoadTests.Farms);

        // The farms lie 4 apart from west to east, and 3 from north to south.
        Assert.Equal(
            ["north: 20 delivered", "<b>east: 20 delivered"],
            await browser.TextsAsync("#tours > figure .spot")
        );
        double[] apart = await browser.Page.EvaluateExpressionAsync<double[]>(
            "(([north, east]) => [east.x - north.x, east.y - north.y])([...document.querySelectorAll('#tours > figure .spot')].map(spot => spot.getBBox()))"
        );
        Assert.Equal(4.0 / 3, apart[0] / apart[1], 0.02);
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task Report_OfVoyages_PutsEachUsedShipOnTheTimeline()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        await OpenReportAsync(
            browser,
            deployment,
            Voyages.VoyageRig.Ferry([.. Voyages.VoyageRig.Lot(Script, 0, 0), .. Voyages.VoyageRig.Lot("2", 125, 130)])
        );

        Assert.Contains("one", await browser.TextsAsync("#voyages svg text"));
        Assert.Contains(
            $"p{Script}: load 100 t of oil at well, 5 Jan 00:00 to 5 Jan 10:00",
            await browser.TextsAsync("#voyages svg title")
        );
        Assert.Equal(4, (await browser.TextsAsync("#cargoes tbody tr")).Length);
        Assert.Empty(browser.Faults);
    }

    [Theory]
    [InlineData("http://127.0.0.1:5080;http://[::1]:5080", null, "localhost", null, null)]
    [InlineData("http://localhost:5080", null, "[::1]", null, null)]
    [InlineData("http://127.0.0.1:5080", null, "rebound.example", null, 403)]
    [InlineData("http://*:5080", null, "localhost", null, 404)]
    [InlineData("http://127.0.0.1:5080;http://192.0.2.1:5080", null, "localhost", "Bearer ", 404)]
    [InlineData("http://0.0.0.0:5080", "secret", "localhost", null, 401)]
    [InlineData("http://0.0.0.0:5080", "secret", "planner.example", "Bearer secre", 401)]
    [InlineData("http://0.0.0.0:5080", "secret", "planner.example", "Basic ***", 401)]
    [InlineData("http://0.0.0.0:5080", "secret", "planner.example", "Bearer secret", null)]
    [InlineData("http://0.0.0.0:5080", "secret", "planner.example", "Basic OnNlY3JldA==", null)]
    public void Access_BeyondLoopback_NeedsTheToken_OrIsOff(
        string urls,
        string? token,
        string host,
        string? authorization,
        int? refusal
    )
    {
        HttpRequest request = new DefaultHttpContext().Request;
        (request.Host, request.Headers.Authorization) = (new HostString(host, 5080), authorization);

        Assert.Equal(refusal, new DashboardAccess(urls.Split(';'), token).RefusalOf(request)?.Status);
    }

    internal static async Task OpenReportAsync(Chromium browser, Deployment deployment, Scenario scenario)
    {
        string file = deployment.Add(scenario);
        await deployment.RunAsync("solve", file, "--out", "plan.json", "--work-limit", "80", "--threads", "1");
        Outcome report = await deployment.RunAsync("report", file, "plan.json", "--out", "report.html");
        Assert.True(report.ExitCode == 0, report.Error);
        await browser.Page.GoToAsync(new Uri(Path.Combine(deployment.Folder, "report.html")).AbsoluteUri);
    }

    private static async Task AssertWholePageAsync(Chromium browser)
    {
        Assert.Equal([Name], await browser.TextsAsync("h1"));
        Assert.Contains(Script, await browser.TextsAsync("#stock figcaption span"));
        Assert.Contains(Script, await browser.TextsAsync("#sailings svg text"));
        Assert.Empty(await browser.TextsAsync("script, img, td b, figcaption b, svg b"));
        foreach (string card in (string[])["cost", "stock", "sailings", "fleet", "convergence"])
        {
            Assert.InRange(
                await browser.Page.EvaluateFunctionAsync<double>(
                    "card => document.querySelector(`#${card} svg`).getBBox().height",
                    card
                ),
                50,
                5000
            );
        }

        Assert.Empty(browser.Faults);
    }
}
