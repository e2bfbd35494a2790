using System.Text;
using Optimizer;
using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Road;
using Scheduler.Tests.Support;
using Scheduler.Tests.Voyages;
using Scheduler.Web.Export;
using Scheduler.Web.Orders;

namespace Scheduler.Tests.Pages;

/// <summary>What the pages are made from is the state of the business, whatever has happened since a plan was made.</summary>
public sealed class StandingTests
{
    public static TheoryData<string> Kinds => ["shuttle", "coastal", "refiner", "farm", "ferry"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task Replan_LeavesTheOrdersThatStand_OnThePageAndInTheCsv_AndCallsNoneDropped(string name)
    {
        await using Rig rig = await Rig.StartAsync(NetworkOf(name));
        await rig.WakeAsync();
        string[] first = [.. rig.Events.All.Where(EventRoles.IsDecision).Select(item => item.Id)];
        await rig.ReplanAsync();

        Situation situation = await rig.SituationAsync();
        CycleReport cycle = (await rig.StandingAsync()).Cycle!;
        Assert.NotEmpty(first);
        Assert.Equal(1, cycle.Revision);
        Assert.Equal(IdsOf(rig.Events.All.Where(EventRoles.IsDecision)), IdsOf(situation.ToGo));
        Assert.Equal(IdsOf(situation.ToGo), IdsOf(Situation.Of(cycle).ToGo));
        Assert.DoesNotContain(Situation.Of(cycle).UnderWay, given =>
            situation.ToGo.Any(order => order.Who == given.Who && order.Path.SequenceEqual(given.Path))
        );
        Assert.DoesNotContain(cycle.Change!.Difference.Changes, change =>
            change is { After: null, Subject.Period: 1 or null }
        );
        Assert.All(first, id => Said.In(CsvOf(situation), "\"published\"", id));
        Assert.Empty(situation.Broken);
    }

    [Fact]
    public async Task Replan_WithNoNews_CostsWhatThePlanBeforeDid_AndThePeriodHasOneCost()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        await rig.ReplanAsync();

        PlanChange change = (await rig.StandingAsync()).Cycle!.Change!;
        Assert.Equal(rig.Events.Plans[0].Cost, change.CostBefore, 1e-6);
        Assert.Equal(change.CostBefore, change.CostAfter, 1e-6);
        Said.In(
            [await rig.TodayPageAsync()],
            $"period 1 costs {rig.Events.Plans[0].PeriodCost}",
            "beside 5 ordered before this revision"
        );
    }

    [Fact]
    public async Task Revision_BeforeItsPeriodBegins_ShowsOnlyItsOwnOrders()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings => settings with { Lead = TimeSpan.FromDays(1) });
        await rig.WakeAsync();
        await rig.ReplanAsync();

        SchedulerEvent[] reissued =
        [
            .. rig.Events.All.Where(item => item.Revision == 1 && EventRoles.IsDecision(item)),
        ];
        CycleReport cycle = (await rig.StandingAsync()).Cycle!;
        Assert.Equal(IdsOf(reissued), IdsOf((await rig.SituationAsync()).ToGo.Where(order => order.Period == 2)));
        Assert.Equal(IdsOf(reissued), IdsOf(Situation.Of(cycle).Orders.Where(order => order.Id is not null)));
        Assert.Empty(cycle.Change!.Difference.Changes);
    }

    [Fact]
    public async Task Delay_MovesTheArrival_AndDriesTheTank_BeforeAnyPlanKnowsIt()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        await rig.DisruptAsync(
            "storm",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Dispatch(1).Id, arrives = 4 }
        );

        // It has not been woken, so the message still waits.
        Standing standing = await rig.StandingAsync();
        Situation situation = await rig.SituationAsync();
        Order late = Assert.Single(situation.ToGo);
        Assert.Equal((4, "It was due on 2 Jan 2026."), (late.Ends.Period, late.Remark));
        Assert.Equal("This order now arrives on 4 Jan 2026.", Assert.Single(standing.News.Latest).Text);
        Assert.Equal(2, situation.Covers[0].DryAsDrafted);
        Assert.Equal(
            ["1 tank will run short", "2 limits broken", "disrupted since the plan"],
            Risk.Of(situation, standing).Select(risk => risk.Text)
        );
    }

    [Fact]
    public async Task Order_ThatNewsHasTouched_ComesFirst_AndIsNotFoldedAway()
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.ManyPorts(30, horizon: 6).WithTanks(tank => tank with { Stock = tank.Stock * 0.4 })
        );
        await rig.WakeAsync();
        DispatchEvent[] sailings = [.. rig.Events.All.OfType<DispatchEvent>()];
        await rig.DisruptAsync("fog", DisruptionTypes.ArrivalDelayed, new { decision = sailings[^1].Id, arrives = 4 });

        Assert.True(sailings.Length > 15);
        Assert.StartsWith(
            sailings[^1].Id,
            (await rig.TodayPageAsync()).Split("data-order=\"")[1],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Cancellation_ThatIsCommittedWhileAPageIsRead_IsNotLostBetweenTheStateAndTheMessages()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        await rig.DisruptAsync("strike", DisruptionTypes.DecisionCancelled, new { decision = rig.Dispatch(1).Id });

        IEnumerable<string> seen = await rig.Store.Networks.ReadAtOneVersionAsync(
            rig.Network.Key,
            async record =>
            {
                await rig.WakeAsync();
                return (await NextHorizon.CatchUpAsync(rig.Store, rig.Network, record, rig.Clock.GetUtcNow(), default))
                    .Working
                    .InputIds;
            },
            default
        );

        Assert.Equal(["strike"], seen);
    }

    [Fact]
    public async Task Cancellation_TakesTheOrderAway_SaysWhatItWas_AndIsTheCauseOfTheNextPlan()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();
        await rig.DisruptAsync("strike", DisruptionTypes.DecisionCancelled, new { decision = rig.Dispatch(1).Id });
        await rig.WakeAsync();

        Situation situation = await rig.SituationAsync();
        Order withdrawn = Assert.Single(situation.OrdersOf(Assert.Single((await rig.StandingAsync()).Withdrawals)));
        Assert.Empty(situation.ToGo);
        Assert.Empty(await rig.Outlooks.OrdersAsync(rig.Network, default));
        Assert.Equal(
            (OrderStatus.Withdrawn, "well → port", 100),
            (withdrawn.Status, withdrawn.Where, withdrawn.Quantity)
        );
        Assert.DoesNotContain(CsvOf(situation), line => line.Contains("published", StringComparison.Ordinal));

        await rig.ReplanAsync();
        Standing after = await rig.StandingAsync();
        Assert.Equal(0, after.News.Count);
        Assert.Equal("strike", Assert.Single(after.Cycle!.Change!.Causes.Latest).Id);
    }

    [Fact]
    public async Task Order_OnARouteThatClosesWithinItsPeriod_KeepsItsDeadline()
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle() with
            {
                Calendar = new CalendarDefinition("2026-01-05", "P1W"),
            }
        );
        await rig.DisruptAsync(
            "ice",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = "2026-01-09T12:00:00Z",
                to = 1,
            }
        );
        await rig.WakeAsync();

        Assert.Equal(
            MessageJson.Write(rig.Dispatch(1)),
            MessageJson.Write(Assert.Single(await rig.Outlooks.OrdersAsync(rig.Network, default)).Decision)
        );
        Said.In([await rig.TodayPageAsync()], "before 9 Jan 2026 12:00");
    }

    [Fact]
    public async Task Cover_AndTheDayOnWhichATankRunsDry_FollowAReading()
    {
        // Weeks, and a tank with 350 above its floor that draws 100 in each and has nothing ordered yet.
        TankerScenario network = Networks.Shuttle().With("port", port => port with { Stock = 400, MinStock = 50 });
        await using Rig rig = await Rig.StartAsync(
            network with
            {
                Calendar = new CalendarDefinition("2026-01-05", "P1W"),
            }
        );
        await rig.WakeAsync();
        TankCover projected = Assert.Single((await rig.SituationAsync()).Covers);
        Assert.Equal(
            (400, 3.5, 4.5, null),
            (projected.Stock, projected.Periods, projected.DryAsOrdered, projected.DryAsDrafted)
        );

        rig.SetClock(1, elapsed: 0.5);
        await rig.ReadNowAsync("dip", 150);

        Situation situation = await rig.SituationAsync();
        TankCover read = situation.Covers[0];
        Assert.Equal((150, 1, 2.5, 2.5), (read.Stock, read.Periods, read.DryAsOrdered, read.DryAsDrafted));
        Assert.Equal(new TankReading(1, 0.5, 150, Expected: 350, Forecast: 50), read.Reading);
        Assert.Equal(
            ("7 days", "15 Jan 2026"),
            (situation.Time.Length(read.Periods!.Value), situation.Time.Roughly(read.DryAsOrdered!.Value))
        );
    }

    [Fact]
    public async Task EmptyTank_ThatMayOweItsDemand_IsARisk_ThoughNoLimitIsBrokenAndTheDaemonWorks()
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle().With("port", port => port with { Stock = 0, MinStock = -500, BacklogCost = 9 })
        );
        await rig.WakeAsync();

        Assert.Empty(rig.LastPlan.Violations);
        Assert.Equal(
            ["1 tank will run short", "1 tank empty"],
            Risk.Of(await rig.SituationAsync()).Select(risk => risk.Text)
        );
        Assert.Equal("working", Assert.Single(Web.Dashboard.Health.Of(await rig.StatusAsync())).Text);
        Assert.DoesNotContain("All kept", await rig.TodayPageAsync(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task RoadRevision_ShowsTheVehicleThatItsEventNames()
    {
        RoadScenario farm = RoadNetworks.Farm;
        Customer shed = farm.Customers[0] with { Id = "shed", Stock = 10 };
        await using Rig rig = await Rig.StartAsync(farm with { Customers = [farm.Customers[0], shed] });
        await rig.WakeAsync();
        await rig.ReadingAsync("dry", 1, 0, "shed");
        await rig.ReplanAsync();

        (string, string)[] expected = [("vehicle 1", "yard → barn"), ("vehicle 2", "yard → shed")];
        Assert.Equal(expected, (await rig.SituationAsync()).ToGo.Select(order => (order.Who, order.Where)));
        Assert.Equal(
            expected,
            Situation.Of((await rig.StandingAsync()).Cycle!).ToGo.Select(order => (order.Who, order.Where))
        );
    }

    [Fact]
    public async Task ShipOnAPublishedVoyage_IsAtSeaInLaterPeriods_UntilItsDelayedEnd()
    {
        await using Rig rig = await Rig.StartAsync(VoyageRig.Ferry(VoyageRig.Lot("1", 0, 0)));
        await rig.RollAsync(1, 2);
        Said.In([await rig.TodayPageAsync()], "on its voyage to town");

        await rig.DisruptAsync(
            "fog",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Voyages()[0].Id, arrives = "2026-01-07T06:00:00Z" }
        );
        await rig.WakeAtAsync(3);

        Situation situation = await rig.SituationAsync();
        Order voyage = Assert.Single(situation.UnderWay);
        Assert.Equal(
            ("one", "7 Jan 2026 06:00", "It ends 4 hours later than it was ordered."),
            (voyage.Who, situation.Time.Show(voyage.Ends), voyage.Remark)
        );
        rig.SetClock(3, elapsed: 0.25);
        Assert.Empty(await rig.Outlooks.OrdersAsync(rig.Network, default));
    }

    [Fact]
    public async Task HeldPlan_IsShownWithItsOwnOrders_AndIsNoPartOfWhatStands()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings =>
            settings with
            {
                HoldWhen = new HoldLimits(ForecastJumpPercent: 50),
            }
        );
        await rig.WakeAsync();
        await rig.ForecastAsync(Networks.Forecast("jump", 2, 200, periods: 6));
        await rig.WakeAtAsync(2);

        HeldOutlook held = (await rig.Outlooks.HeldAsync(rig.Network, default))!;
        Assert.Empty((await rig.SituationAsync()).ToGo);
        Assert.Equal(
            IdsOf(held.Events.Where(EventRoles.IsDecision)),
            IdsOf(
                Situation
                    .Of(held.Outlook, rig.Clock.GetUtcNow(), held.Events)
                    .Orders.Where(order => order.Status == OrderStatus.Held)
            )
        );
        Assert.Equal("jump", Assert.Single(held.Held.Change!.Causes.Latest).Id);
        Assert.True(held.Held.Change.CostAfter > held.Held.Change.CostBefore);
    }

    [Fact]
    public async Task Csv_KeepsItsFirstColumns_AndAddsDatesPlacesShipAndStatus()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.WakeAsync();

        Situation situation = await rig.SituationAsync();
        DispatchEvent sent = rig.Dispatch(1);
        string[] lines = CsvOf(situation);
        Assert.StartsWith(
            "\uFEFF\"period\",\"type\",\"place\",\"carrier\",\"count\",\"quantity\",\"hour\",\"date\",\"status\",",
            lines[0],
            StringComparison.Ordinal
        );
        Assert.Equal(
            $"1,\"sailing\",\"out\",\"small\",1,100,,2026-01-01,\"published\",\"well\",\"port\",\"{sent.Ships![0]}\",\"cargo-1\",,,,2,2026-01-02,\"{sent.Id}\",",
            lines[1]
        );
        Said.In(lines, "2,\"sailing\",\"out\"", "2026-01-02,\"draft\"");
        Assert.Equal("shuttle-period-1-2026-01-01", new OrderFiles(situation).Name);
        Assert.Equal(
            ["decisions", "under way", "tanks"],
            Forecast
                .Adapter.Tables.SheetFile.Parse(new OrderFiles(situation).AsWorkbook(), "orders")
                .Select(sheet => sheet.Name)
        );
    }

    private static Scenario NetworkOf(string name) =>
        name switch
        {
            "shuttle" => Networks.Shuttle(),
            "coastal" => Networks.Coastal,
            "refiner" => Networks.Refiner.WithTanks(tank => tank with { Stock = tank.Stock / 2 }),
            "farm" => RoadNetworks.Farm,
            _ => VoyageRig.Ferry([.. VoyageRig.Lot("1", 2, 20), .. VoyageRig.Lot("2", 125, 130)]),
        };

    private static string[] CsvOf(Situation situation) =>
        Encoding.UTF8.GetString(new OrderFiles(situation).AsCsv()).Split("\r\n");

    private static string[] IdsOf(IEnumerable<SchedulerEvent> events) => [.. events.Select(item => item.Id).Order()];

    private static string[] IdsOf(IEnumerable<Order> orders) =>
        [.. orders.Select(order => order.Id!).Distinct().Order()];
}
