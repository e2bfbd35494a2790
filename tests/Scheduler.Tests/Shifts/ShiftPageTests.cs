using System.Globalization;
using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Shifts;

/// <summary>A dispatcher's morning in a real browser, against a real daemon.</summary>
public sealed class ShiftPageTests
{
    [Fact]
    public async Task Dispatcher_ReadsTheSheets_TakesAnOrder_AndReplacesADriver()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var deployment = new Deployment();
        ShiftScenario network = ShiftNetworks.RoundTheClock;
        deployment.AddDue(network with { Trailers = [network.Trailers[0] with { Id = "<b>semi" }] }, periods: 1);
        DaemonProcess daemon = await deployment.StartReadyAsync();
        await deployment.WaitForPlansAsync(1);
        ShiftEvent first = deployment.Decisions.All.OfType<ShiftEvent>().First();

        await browser.Page.GoToAsync($"{daemon.Url}/network?name=line");
        Said.In(await browser.TextsAsync("#close-up"), "early", "late");
        Said.In(await browser.TextsAsync("#map"), "plant", "mill");
        await browser.AssertUsableAsync();
        await browser.FollowAsync("header nav a", "Sheets");
        Said.In(await browser.TextsAsync(".sheet"), $"{first.Driver} with <b>semi", "Load", "Deliver", first.Id);
        await browser.AssertUsableAsync();

        await browser.FollowAsync("header nav a", "Report news");
        await browser.FillAsync("#order [name=reference]", "po-7");
        await browser.FillAsync("#order select", "shop");
        await browser.FillAsync("#order [name=quantity]", "900");
        await browser.FillAsync(
            "#order [name=latest]",
            DateTime.UtcNow.AddHours(40).ToString("yyyy-MM-ddTHH:mm", CultureInfo.InvariantCulture)
        );
        await browser.FollowAsync("#order button");
        Said.In(await browser.TextsAsync("#news li"), "orders New or revised orders: po-7");
        await browser.FollowAsync("header nav a", "Report news");
        await browser.FillAsync("#driver-away select", first.Driver);
        await browser.FollowAsync("#driver-away button");
        await Wait.UntilAsync("the withdrawal", () =>
            deployment.Decisions.All.OfType<DecisionWithdrawnEvent>().Any(notice => notice.Decision == first.Id)
        );
        await browser.FollowAsync("button", "Replan now");
        await browser.WaitForAsync("#done", "Revision 1 of period 1 is published");
        await deployment.WaitForPlansAsync(2);

        string other = first.Driver == "early" ? "late" : "early";
        Said.In(await browser.TextsAsync("#call-in tbody tr"), "po-7", other, "900");
        Said.In(await browser.TextsAsync("#absences tbody tr"), first.Driver, "further notice");
        Assert.Equal(
            [other],
            deployment
                .Decisions.All.OfType<ShiftEvent>()
                .Where(shift => shift.Revision == 1)
                .Select(shift => shift.Driver)
                .Distinct()
        );
        Assert.Empty(deployment.Decisions.Faults());
    }
}
