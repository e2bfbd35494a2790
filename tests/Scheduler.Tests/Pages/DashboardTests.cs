using System.Net;
using System.Text;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using PuppeteerSharp;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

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
        Assert.Equal(["working"], await browser.TextsAsync("#networks td:last-child .badge"));

        await browser.FollowAsync("#networks a");
        PlanCommittedEvent last = deployment.Decisions.Plans[^1];
        Assert.Contains($"{last.Cost:N0}", await browser.TextsAsync(".tile strong"));
        Assert.Equal(
            deployment.Decisions.Plans.Sum(plan => plan.Decisions),
            (await browser.TextsAsync("#decisions tbody tr, #ordered tbody tr")).Length
        );
        Assert.Single(await browser.TextsAsync("#changes"));
        await AssertNamesAreTextAsync(browser);

        // The token only reads.
        Assert.Empty(await browser.TextsAsync("main form"));
        using var api = new ApiClient(daemon, Name, "open: sesame");
        Assert.NotEmpty((await api.GetAsync("orders")).Body.EnumerateArray());
        Assert.Equal(HttpStatusCode.Forbidden, (await api.PostAsync("replan")).Status);

        await browser.FollowAsync("header nav a", "History");
        Assert.Equal(
            3,
            (await browser.TextsAsync("#cycles code")).Where(trace => trace.Length == 32).Distinct().Count()
        );
        await browser.FollowAsync("#cycles tbody tr:last-child a");
        Assert.Equal($"{deployment.Decisions.Plans[0].Cost:N0}", (await browser.TextsAsync(".tile strong"))[0]);
        await browser.WaitForAsync("main > #worth", "What more would be worth");
        Assert.Single(await browser.TextsAsync("main > #shortages"));
        await AssertNamesAreTextAsync(browser);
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
        await browser.FollowAsync("#problem a", "All networks");
        Assert.Equal("Networks", await browser.TextAsync("h1"));
    }

    [Fact]
    public async Task Report_IsOneFile_ThatKeepsNamesAsText_InItsTableToo()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        await OpenReportAsync(browser, deployment, Awkward);

        await AssertNamesAreTextAsync(browser);
        Assert.Single(browser.Requests, address => !address.StartsWith("data:", StringComparison.Ordinal));
        await browser.AssertUsableAsync();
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
        TankerScenario network = Networks.ManyPorts(100, horizon: 12);
        await OpenReportAsync(browser, deployment, network);

        Assert.Equal(
            network.Harbours.Skip(1).Select(port => port.Id).Order(),
            (await browser.TextsAsync(".heat .lane > span")).Order()
        );
        Assert.Equal(100, (await browser.TextsAsync("#stock svg")).Length);
        Assert.InRange(
            await browser.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollHeight"),
            1000,
            9000
        );
        await browser.AssertUsableAsync();
    }

    [Fact]
    public async Task Report_OfRoadDelivery_MapsItsTours_ToOneScale_WithAKey()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        await OpenReportAsync(browser, deployment, Cycles.SteeredRoadTests.Farms);

        // The farms lie 4 apart from west to east, and 3 from north to south.
        double[] apart = await browser.Page.EvaluateExpressionAsync<double[]>(
            "(([north, east]) => [east.x - north.x, east.y - north.y])([...document.querySelectorAll('#map > .atlas .place:not(.source)')].map(spot => spot.getBoundingClientRect()))"
        );
        Assert.Equal(4.0 / 3, apart[0] / apart[1], 0.02);
        Said.In(await browser.TextsAsync("#map > .atlas .keys li"), "1 vehicle 1", "<b>east");
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task Report_OfVoyages_PutsEachShipOnTheTimeline_WithDates()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        await OpenReportAsync(
            browser,
            deployment,
            Voyages.VoyageRig.Ferry([.. Voyages.VoyageRig.Lot(Script, 0, 0), .. Voyages.VoyageRig.Lot("2", 125, 130)])
        );

        Assert.Equal(["one"], await browser.TextsAsync("#timeline .lane > span"));
        Assert.Contains("6 Jan", await browser.TextsAsync("#timeline .axis span"));
        Assert.Equal(
            $"Draft: p{Script}: load 100 t of oil at well, 5 Jan 2026 to 5 Jan 2026 10:00.",
            await browser.Page.EvaluateExpressionAsync<string>("document.querySelector('.bar.loading').title")
        );
        Assert.Equal(4, (await browser.TextsAsync("#cargoes tbody tr")).Length);
        Assert.Empty(browser.Faults);
    }

    [Fact]
    public async Task Report_WithAPreviousPlanOfAnotherNetwork_IsRefused()
    {
        using var deployment = new Deployment();
        (string shuttle, string coastal) = (deployment.Add(Networks.Shuttle()), deployment.Add(Networks.Coastal));
        await deployment.RunAsync("solve", shuttle, "--out", "own.json", "--work-limit", "5");
        await deployment.RunAsync("solve", coastal, "--out", "other.json", "--work-limit", "5");

        Outcome refused = await deployment.RunAsync(
            "report",
            shuttle,
            "own.json",
            "--previous",
            "other.json",
            "--out",
            "r.html"
        );

        Assert.Equal(2, refused.ExitCode);
        Said.In([refused.Error], "other.json", "does not fit");
        Assert.False(File.Exists(Path.Combine(deployment.Folder, "r.html")));
    }

    internal static async Task OpenReportAsync(Chromium browser, Deployment deployment, Scenario scenario)
    {
        string file = deployment.Add(scenario);
        await deployment.RunAsync("solve", file, "--out", "plan.json", "--work-limit", "80", "--threads", "1");
        Outcome report = await deployment.RunAsync("report", file, "plan.json", "--out", "report.html");
        Assert.True(report.ExitCode == 0, report.Error);
        await browser.Page.GoToAsync(new Uri(Path.Combine(deployment.Folder, "report.html")).AbsoluteUri);
    }

    private static async Task AssertNamesAreTextAsync(Chromium browser)
    {
        Assert.Equal([Name], await browser.TextsAsync("h1"));
        Assert.Contains(Script, await browser.TextsAsync("#stock figcaption span"));
        Said.In(await browser.TextsAsync("#timeline .bar"), Script);
        Assert.Empty(await browser.TextsAsync("body script, img, figcaption b, svg b, small b"));
        Assert.InRange(
            await browser.Page.EvaluateExpressionAsync<double>("document.querySelector('#stock svg').getBBox().height"),
            50,
            5000
        );
        Assert.Empty(browser.Faults);
    }
}
