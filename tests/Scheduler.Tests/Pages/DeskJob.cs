using System.Globalization;
using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Road;
using Scheduler.Tests.Support;
using Scheduler.Tests.Voyages;

namespace Scheduler.Tests.Pages;

/// <summary>
/// One whole job on a network of any kind, which starts on its page Today. Each network has one order in its first period.
/// </summary>
internal sealed class DeskJob
{
    private readonly Chromium _browser;
    private readonly Deployment _deployment;
    private readonly string _table;
    private readonly PeriodCalendar _calendar;

    /// <summary>Adds the network of that name to a deployment.</summary>
    public DeskJob(Chromium browser, Deployment deployment, string name)
    {
        (_browser, _deployment) = (browser, deployment);

        // Each table changes demand enough for the next plan to be held.
        (Scenario network, _table) = name switch
        {
            "shuttle" => ((Scenario)Networks.Shuttle(), "period,site,quantity\n3,port,250\n4,port,250\n5,port,250\n"),
            "farm" => (RoadNetworks.Farm, "period,site,quantity\n2,barn,2\n3,barn,3\n"),
            _ => (
                VoyageRig.Ferry([.. VoyageRig.Lot("1", 0, 20), .. VoyageRig.Lot("2", 125, 130)]),
                "id,action,port,product,quantity,earliest,latest\np2,pickup,well,oil,20,125,130\nd2,delivery,town,oil,20,165,175\n"
            ),
        };
        _calendar = new PeriodCalendar(
            ScenarioFile
                .Read(deployment.AddDue(network, periods: 1, ("HoldWhen:ForecastJumpPercent", 15)))
                .Scenario.Calendar!
        );
    }

    /// <summary>Runs before each step, and may move the browser to another replica.</summary>
    public Func<Task> BeforeStep { get; set; } = () => Task.CompletedTask;

    private Task<string[]> OrdersShown =>
        _browser.Page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('#decisions [data-order]')].map(order => order.dataset.order)"
        );

    /// <summary>It ends on the page History.</summary>
    public async Task DoAsync()
    {
        string order = Assert.Single(_deployment.Decisions.All, EventRoles.IsDecision).Id;
        foreach (
            Func<string, Task> step in (Func<string, Task>[])
                [ReplanAsync, DelayAsync, CancelAsync, _ => UploadAsync(), _ => ApproveAsync(), _ => PinAsync()]
        )
        {
            await BeforeStep();
            await step(order);
        }

        await _browser.FollowAsync("header nav a", "History");
        Assert.Equal(
            ["pin", "pin", "approve", "replan", "send", "upload", "upload", "send", "send", "replan"],
            await _browser.Page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('#actions td[data-label=What]')].map(cell => cell.firstChild.textContent)"
            )
        );
    }

    private async Task ReplanAsync(string order)
    {
        await _browser.FollowAsync("button", "Replan now");
        await _browser.WaitForAsync("#done", "Revision 1 of period 1 is published");
        Assert.Equal([order], await OrdersShown);
        Assert.DoesNotContain("dropped", await _browser.TextsAsync("#changes .badge"));
    }

    private async Task DelayAsync(string order)
    {
        await _browser.FollowAsync("#decisions a", "Report");
        bool takesTime = await _browser.Page.EvaluateExpressionAsync<bool>(
            "document.querySelector('#delay [name=arrives]').type !== 'date'"
        );
        DateTimeOffset late = _calendar.StartOf(4);
        await _browser.FillAsync(
            "#delay [name=arrives]",
            late.ToString(takesTime ? "yyyy-MM-ddTHH:mm" : "yyyy-MM-dd", CultureInfo.InvariantCulture)
        );
        await _browser.FollowAsync("#delay button");
        Assert.Equal([order], await OrdersShown);
        Assert.StartsWith(
            $"{late:d MMM yyyy}",
            await _browser.TextAsync("#decisions td[data-label=Arrives]"),
            StringComparison.Ordinal
        );
        Said.In(await _browser.TextsAsync("#news li"), "now arrives");
    }

    private async Task CancelAsync(string order)
    {
        await _browser.FollowAsync("#decisions a", "Report");
        await _browser.FollowAsync("#cancel button");
        Assert.Empty(await OrdersShown);
        Said.In(await _browser.TextsAsync("#withdrawn tbody tr"), "withdrawn", "ancelled");
        await _browser.AssertUsableAsync();
        await Wait.UntilAsync("the withdrawal", () =>
            _deployment.Decisions.All.OfType<DecisionWithdrawnEvent>().Any(notice => notice.Decision == order)
        );
    }

    private async Task UploadAsync()
    {
        async Task ChooseAsync(string table)
        {
            string file = Path.Combine(_deployment.Folder, "new.csv");
            await File.WriteAllTextAsync(file, table);
            await (await _browser.Page.QuerySelectorAsync("[type=file]")).UploadFileAsync(file);
            await _browser.FollowAsync("#upload button");
        }

        await _browser.FollowAsync("header nav a", "Report news");
        await ChooseAsync(_table.Replace(",2", ",-2", StringComparison.Ordinal));
        Said.In(await _browser.TextsAsync(".fault li"), "new.csv", "-2");
        await _browser.AssertUsableAsync();
        await ChooseAsync(_table);
        Assert.Equal(
            _table.Count(letter => letter == '\n') - 1,
            (await _browser.TextsAsync("#figures tbody tr")).Length
        );
        await _browser.FollowAsync("#understood button");
        Said.In(await _browser.TextsAsync("#done"), "Done: new.csv");
    }

    private async Task ApproveAsync()
    {
        await _browser.FollowAsync("button", "Replan now");
        await _browser.WaitForAsync("#hold", "waits for approval");
        Assert.Empty(await OrdersShown);

        await _browser.FollowAsync("#hold a");
        string[] reviewed = await OrdersShown;
        Assert.NotEmpty(reviewed);
        await _browser.AssertUsableAsync();
        await _browser.FollowAsync("#approve button");
        await _deployment.WaitForPlansAsync(3);
        Assert.Equal(
            reviewed.Order(),
            _deployment
                .Decisions.All.Where(item => item.Revision == 2 && EventRoles.IsDecision(item))
                .Select(item => item.Id)
                .Order()
        );
        Assert.Equal(reviewed, await OrdersShown);
    }

    private async Task PinAsync()
    {
        await _browser.FollowAsync("header nav a", "Draft and pins");
        await _browser.FollowAsync("#draft button", "Forbid");
        Assert.Contains("forbidden", await _browser.TextsAsync("#draft .badge"));
        Assert.Single(await _browser.TextsAsync("#pins tbody tr"));
        await _browser.AssertUsableAsync();
        await _browser.FollowAsync("#draft button", "Release");
        Assert.Empty(await _browser.TextsAsync("#pins tbody tr, #draft .badge"));
    }
}
