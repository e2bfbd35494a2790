using System.Net;
using Optimizer;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Pages;

/// <summary>A planner's morning in a real browser, against a real daemon.</summary>
public sealed class DeskJobTests
{
    [Theory]
    [InlineData("shuttle")]
    [InlineData("farm")]
    [InlineData("ferry")]
    public async Task Planner_Replans_ReportsNews_ApprovesAHold_AndPins(string name)
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        var job = new DeskJob(browser, deployment, name);
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(1);
        await browser.Page.GoToAsync(daemon.Url);
        await browser.FollowAsync("#networks a");

        await job.DoAsync();

        Assert.All(await browser.TextsAsync("#actions td[data-label=Who]"), who => Assert.Equal("local user", who));
        Assert.All(browser.Requests, address => Assert.Matches($"^({daemon.Url}|data:)", address));
        Assert.Empty(deployment.Decisions.Faults());
    }

    [Fact]
    public async Task Planner_AsksWhatIf_RejectsAHold_AndCannotApproveItsSuccessorUnseen()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1, ("HoldWhen:ForecastJumpPercent", 50));
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(1);
        using var api = new ApiClient(daemon, "shuttle");

        await browser.Page.GoToAsync($"{daemon.Url}/what-if?name=shuttle");
        await browser.FollowAsync("#ask button");
        Said.In(await browser.TextsAsync(".fault"), "Name an edit");
        await browser.AssertUsableAsync();
        await browser.FillAsync("[name=demand]", "100");
        await browser.FollowAsync("#ask button");
        await browser.WaitForAsync("#comparison tr", "Limits broken");
        Assert.Equal("what if: demand +100%", await browser.TextAsync("header > div .badge"));
        Assert.StartsWith("+", (await browser.TextsAsync(".tile strong"))[0], StringComparison.Ordinal);
        await browser.AssertUsableAsync();
        Assert.Single(deployment.Decisions.Plans);

        // The page of one hold stays open while that is rejected elsewhere, and another takes its place.
        await api.PostAsync("inputs", Networks.Forecast("jump", 2, 200, periods: 5));
        string first = (await api.PostAsync("replan"))["hold"];
        await browser.Page.GoToAsync($"{daemon.Url}/hold?name=shuttle");
        await api.PostAsync("reject", new { hold = first });
        await api.PostAsync("inputs", Networks.Forecast("higher", 2, 300, periods: 5));
        string second = (await api.PostAsync("replan"))["hold"];
        await browser.FollowAsync("#approve button");
        Said.In(await browser.TextsAsync("#done"), "Refused", $"is not {first}");
        Assert.Single(deployment.Decisions.Plans);

        await browser.FollowAsync("#hold a");
        await browser.Page.ClickAsync("[name=drop][value=higher]");
        await browser.FollowAsync("#reject button");
        Said.In(await browser.TextsAsync("#done"), $"Done: reject hold {second}, setting aside higher");
        Said.In([await browser.TextAsync("#news li")], "jump");

        // An open page follows what a program reports, and keeps what its reader has unfolded.
        await browser.Page.ClickAsync("details.warn summary");
        await api.PostAsync(
            "inputs",
            new
            {
                id = "gauge",
                site = "port",
                period = 1,
                stock = 0,
            }
        );
        await browser.WaitForAsync("#risk", "1 tank empty");
        Assert.NotEmpty(await browser.TextsAsync("details.warn[open]"));
        await browser.FollowAsync("#cover a");
        Said.In(await browser.TextsAsync("#readings tbody tr"), "port", "-100");
        await browser.AssertUsableAsync();
    }

    [Fact]
    public async Task AnotherSitesPage_CannotAct_OnLoopbackWithNothingSet()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        deployment.AddDue(Networks.Shuttle(), periods: 1);
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(1);
        await browser.Page.GoToAsync($"{daemon.Url}/network?name=shuttle");
        string other = Path.Combine(deployment.Folder, "other.html");
        await File.WriteAllTextAsync(
            other,
            $"""
            <form method=post action="{daemon.Url}/replan?name=shuttle"><button id=page>Win</button></form>
            <form method=post action="{daemon.Url}/api/networks/shuttle/replan"><button id=api>Win</button></form>
            """
        );

        foreach (string button in (string[])["#page", "#api"])
        {
            await browser.Page.GoToAsync(new Uri(other).AbsoluteUri);
            await browser.FollowAsync(button);
            Said.In(await browser.TextsAsync("body"), "Another site sent this");
        }

        // Nor does a form count that lacks its token.
        await browser.Page.GoToAsync($"{daemon.Url}/network?name=shuttle");
        await browser.Page.EvaluateExpressionAsync("document.querySelector('main form input').remove()");
        await browser.FollowAsync("button", "Replan now");
        Said.In(await browser.TextsAsync("body"), "The form is out of date");
        using var api = new ApiClient(daemon, "shuttle");
        Assert.Empty((await api.GetAsync("actions")).Body.EnumerateArray());
        Assert.Single(deployment.Decisions.Plans);
    }

    [Fact]
    public async Task MissedPeriod_GetsAPageThatSaysSo_AndLinksBack()
    {
        using var deployment = new Deployment();
        var calendar = new CalendarDefinition($"{DateTime.UtcNow.AddDays(-2):yyyy-MM-ddTHH:mm:ss}Z", "P1D");
        Scenario network = Networks.Shuttle() with { Calendar = calendar };
        await using (Rig rig = await Rig.StartAsync(network))
        {
            await rig.WakeAsync();
            await rig.WakeAtAsync(3);
            Directory.CreateDirectory(deployment.DataDirectory);
            await File.WriteAllBytesAsync(
                Replanning.Storage.SqliteDatabase.PathIn(deployment.DataDirectory),
                await rig.BackUpAsync()
            );
        }

        deployment.Add(network);
        DaemonProcess daemon = await deployment.StartReadyAsync();

        (HttpStatusCode status, string page) = await daemon.GetAsync("/network?name=shuttle&period=2");
        Assert.Equal(HttpStatusCode.NotFound, status);
        Said.In(
            [page],
            "The period was missed",
            "passed with no plan",
            "<a href=\"network?name=shuttle\">Back to shuttle</a>"
        );
        Said.In(
            [(await daemon.GetAsync("/network?name=shuttle&period=1&revision=4")).Body],
            "The last revision of period 1 is 0."
        );
        Said.In([(await daemon.GetAsync("/network?name=shutle")).Body], "no network called shutle", "Did you mean");
        Said.In(
            [(await daemon.GetAsync("/decisions.csv?name=shuttle&period=1")).Body],
            "1,\"sailing\",\"out\"",
            "\"published\""
        );
    }
}
