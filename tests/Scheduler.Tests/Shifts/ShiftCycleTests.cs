using Forecast.Adapter;
using Optimizer;
using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Pages;
using Scheduler.Tests.Support;
using static Scheduler.Tests.Shifts.ShiftNetworks;

namespace Scheduler.Tests.Shifts;

public sealed class ShiftCycleTests
{
    // The first two take in a night on which clocks change, and the last more days than the ledger keeps.
    [Theory]
    [InlineData("2026-03-24", 10, null)]
    [InlineData("2026-10-20", 10, "P2D")]
    [InlineData("2026-01-05", 66, null)]
    public async Task PublishedShifts_Joined_KeepEveryRule(string start, int days, string? every)
    {
        ShiftScenario network = Line with
        {
            Calendar = Line.Calendar! with { Start = start },
            Customers =
            [
                Line.Customers[0] with
                {
                    UsePattern = [.. Enumerable.Range(0, 72).Select(hour => hour % 24 > 11 ? 1.0 + (hour / 24) : 0.5)],
                },
                .. Line.Customers.Skip(1),
            ],
            Drivers = [Line.Drivers[0], Line.Drivers[1] with { Hours = "16:00-04:00" }],
            Orders =
            [
                new()
                {
                    Id = "po",
                    Customer = "shop",
                    Quantity = 2_000,
                    Earliest = 5_000,
                    Latest = 9_000,
                },
            ],
        };
        await using Rig rig = await StartAsync(network, settings =>
            settings with
            {
                ReplanEvery = every,
                WorkLimit = 10,
            }
        );
        await rig.RollAsync(1, days / 2);
        await rig.RestartAsync();
        await rig.RollAsync((days / 2) + 1, days);

        int MinuteOf(DateTimeOffset moment) => (int)(moment - rig.Network.Calendar.StartOf(1)).TotalMinutes;
        ShiftEvent[] published = [.. rig.Events.All.OfType<ShiftEvent>()];
        CheckReport report = ShiftChecker.Check(
            network with
            {
                Periods = days,
                OpenEnded = true,
            },
            new ShiftPlan
            {
                Shifts =
                [
                    .. published.Select(shift => new Shift(
                        shift.Driver,
                        shift.Trailer,
                        MinuteOf(shift.StartsAt),
                        [
                            .. shift.Stops.Select(stop => new ShiftStop(
                                stop.Site,
                                MinuteOf(stop.ArrivesAt),
                                stop.Action == TimedStop.Load ? -stop.Quantity : stop.Quantity
                            )
                            {
                                Order = stop.Order,
                            }),
                        ]
                    )
                    {
                        Period = shift.Period,
                        End = MinuteOf(shift.EndsAt),
                    }),
                ],
            }
        );
        Assert.Empty(report.Broken);
        Assert.Equal(report.Cost, published.Sum(shift => shift.Cost), 1e-6);
        Assert.Equal(report.Cost, rig.Events.Plans.Sum(plan => plan.PeriodCost), 1e-6);
        Assert.All(rig.Events.Plans.Skip(2), plan => Assert.True(plan.WarmStarted));
        await rig.AssertReplaysAsync(3);
    }

    [Fact]
    public async Task Revision_LeavesPublishedShiftsAlone_AndOrdersNothingInThePast()
    {
        await using Rig rig = await PlannedAsync();
        rig.Clock.SetUtcNow(At(5, 6));
        await rig.ReplanAsync();

        Assert.Equal(["early", "late"], Shifts(rig).Select(shift => shift.Driver));
        Assert.Empty(Withdrawals(rig));
        Assert.Equal(Shifts(rig).Sum(shift => shift.Cost), rig.LastPlan.PeriodCost, 1e-6);
    }

    // The mill reaches its safety level at 10:00, and is full again long before the day closes.
    [Fact]
    public async Task TankThatIsShortBetweenTwoClosings_IsShownAsShort()
    {
        await using Rig rig = await StartAsync(
            Line with
            {
                Customers = [Line.Customers[0] with { Hours = "12:00-14:00" }, .. Line.Customers.Skip(1)],
            },
            settings => settings
        );
        await rig.RollAsync(1, 1);

        TankCover mill = (await rig.StandingAsync()).Outlook.Tanks.Single(tank => tank.Id == "mill").CoverIn(1);

        Assert.Equal(1 + (10 / 24.0), mill.DryAsDrafted!.Value, 1e-9);
        Assert.Equal(mill.DryAsDrafted, mill.DryAsOrdered);
    }

    [Fact]
    public async Task DriverLost_WithdrawsTheShift_AndTheOneThatNeededItsLoad_UntilTheReturn()
    {
        await using Rig rig = await PlannedAsync();
        await rig.DisruptAsync("ill", DisruptionTypes.DriverUnavailable, new { driver = "early" });
        await rig.WakeAsync();

        Assert.Equal(Shifts(rig).Select(shift => shift.Id), Withdrawals(rig).Select(notice => notice.Decision));
        Assert.EndsWith(
            "leaves with 0 and has too little for farm.",
            Withdrawals(rig)[1].Reason,
            StringComparison.Ordinal
        );
        await rig.ReplanAsync();
        Assert.Equal(2, Shifts(rig).Length);
        Assert.Contains(rig.LastPlan.Violations, broken =>
            broken is { Place: "mill", Period: 1 } && broken.Cause.Contains("on duty", StringComparison.Ordinal)
        );

        await rig.DisruptAsync("well", DisruptionTypes.DriverAvailable, new { driver = "early", from = At(5, 8) });
        await rig.ReplanAsync();
        Assert.True(Shifts(rig)[2] is { Driver: "early" } again && again.StartsAt >= At(5, 8));
        Assert.Empty(rig.LastPlan.Violations);
    }

    // The early driver is away, by a message or by the file. Only a message that says "available" lets the plan use
    // them.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task RetractedReturn_WithdrawsTheShiftsThatOnlyItMadePossible(bool awayInFile)
    {
        await using Rig rig = await StartAsync(
            awayInFile ? Line with { Absences = [new Absence { Driver = "early" }] } : Line
        );
        if (!awayInFile)
        {
            await rig.DisruptAsync("ill", DisruptionTypes.DriverUnavailable, new { driver = "early" });
        }

        await rig.DisruptAsync("well", DisruptionTypes.DriverAvailable, new { driver = "early" });
        await rig.WakeAtAsync(1);
        Assert.Equal(["early", "late"], Shifts(rig).Select(shift => shift.Driver));

        await rig.RetractAsync("well");
        await rig.WakeAsync();

        // The late shift needed the oil that the early one was to load.
        Assert.Equal(Shifts(rig).Select(shift => shift.Id), Withdrawals(rig).Select(notice => notice.Decision));
        Assert.StartsWith(
            "The retraction of well takes early away",
            Withdrawals(rig)[0].Reason,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task RetractedReturn_LeavesTheShiftsThatAnotherMessageAllows()
    {
        await using Rig rig = await StartAsync(Line);
        await rig.DisruptAsync("ill", DisruptionTypes.DriverUnavailable, new { driver = "early" });
        await rig.DisruptAsync("well", DisruptionTypes.DriverAvailable, new { driver = "early" });
        await rig.DisruptAsync("well-again", DisruptionTypes.DriverAvailable, new { driver = "early" });
        await rig.WakeAtAsync(1);

        await rig.RetractAsync("well");
        await rig.WakeAsync();

        Assert.Equal(2, Shifts(rig).Length);
        Assert.Empty(Withdrawals(rig));
    }

    [Fact]
    public async Task TrailerThatBreaksDownOnTheWay_KeepsTheStopsThatWereMade()
    {
        await using Rig rig = await PlannedAsync();
        ShiftEvent early = Shifts(rig)[0];
        rig.Clock.SetUtcNow(early.Stops[0].LeavesAt.AddMinutes(5));
        await rig.DisruptAsync("axle", DisruptionTypes.TrailerUnavailable, new { trailer = "semi", to = "2026-01-05" });
        await rig.WakeAsync();

        Assert.Equal([early.Stops[1].Quantity, null], Withdrawals(rig).Select(notice => notice.Quantity));
        ShiftScenario next = await rig.NextHorizonAsync<ShiftScenario>();
        Assert.Equal((1_500, 0), (next.Trailers[0].Load, next.Customers[0].Stock));
    }

    [Fact]
    public async Task LateShift_MovesItsStops_AndWithdrawsWhatNeededItsTrailer_UntilRetracted()
    {
        await using Rig rig = await PlannedAsync();
        (ShiftEvent early, ShiftEvent late) = (Shifts(rig)[0], Shifts(rig)[1]);
        rig.Clock.SetUtcNow(early.Stops[0].LeavesAt.AddMinutes(5));
        await rig.DisruptAsync("jam", DisruptionTypes.ArrivalDelayed, new { decision = early.Id, arrives = At(6, 1) });
        await rig.WakeAsync();

        Assert.Equal(late.Id, Assert.Single(Withdrawals(rig)).Decision);
        var standing = (ShiftEvent)Assert.Single(await rig.Outlooks.OrdersAsync(rig.Network, default)).Decision;
        Assert.Equal(
            (early.Stops[0].ArrivesAt, At(6, 1).AddMinutes(-80)),
            (standing.Stops[0].ArrivesAt, standing.Stops[1].ArrivesAt)
        );
        Assert.Contains((await rig.StatusAsync()).Concerns, concern =>
            concern.Contains("mill is shut", StringComparison.Ordinal)
        );
        Assert.Equal(60 + 600, (await rig.NextHorizonAsync<ShiftScenario>()).Drivers[0].AvailableAt);

        await rig.RetractAsync("jam");
        Assert.Equal(0, (await rig.NextHorizonAsync<ShiftScenario>()).Drivers[0].AvailableAt);
    }

    // The mill is read at 15:00, hours after its drop, and uses 90 more that day. The farm is read before its drop.
    [Fact]
    public async Task TimedReading_CountsTheDropsBeforeIt_AndNotThoseAfter()
    {
        await using Rig rig = await PlannedAsync();
        rig.Clock.SetUtcNow(At(5, 15));
        await rig.ReadNowAsync("mill", 200, "mill");
        await rig.ReadNowAsync("farm", 100, "farm");
        await rig.ReplanAsync();
        var revised = (ShiftScenario)Optimizer.Files.ScenarioFile.Parse(rig.Requests[^1].Scenario, "horizon").Scenario;

        Assert.Equal((200, 90), (revised.Customers[0].Stock, Math.Round(revised.Customers[0].Demand![1], 6)));
        Assert.Equal("farm", Assert.Single(revised.OnTheRoad).Customer);
        ShiftScenario next = await rig.NextHorizonAsync<ShiftScenario>();
        Assert.Equal(110, next.Customers[0].Stock, 1e-6);
        Assert.Equal(100 - 45 + Shifts(rig)[1].Stops[0].Quantity, next.Customers[1].Stock, 1e-6);
    }

    // All of its day's use is over by noon.
    [Fact]
    public async Task TimedReading_FollowsThePatternOfUse()
    {
        await using Rig rig = await PlannedAsync(
            Line with
            {
                Customers =
                [
                    Line.Customers[0] with
                    {
                        Stock = 340,
                        UsePattern = [.. Enumerable.Range(0, 24).Select(hour => hour < 12 ? 1.0 : 0)],
                    },
                    .. Line.Customers.Skip(1),
                ],
            }
        );
        rig.Clock.SetUtcNow(At(5, 18));
        await rig.ReadNowAsync("mill", 333, "mill");

        Assert.Equal(333, (await rig.NextHorizonAsync<ShiftScenario>()).Customers[0].Stock, 1e-6);
    }

    [Fact]
    public async Task Order_IsServedOnce_ByItsLatestRevision()
    {
        await using Rig rig = await PlannedAsync();
        await OrderAsync(rig, "second", At(5, 0), 900, "2026-01-07");
        await OrderAsync(rig, "first", At(4, 0), 400, "2026-01-06");
        await rig.RollAsync(2, 5);

        TimedStop[] drops = [.. Shifts(rig).SelectMany(shift => shift.Stops).Where(stop => stop.Site == "shop")];
        Assert.Equal(900, drops.Sum(drop => drop.Quantity), 1e-6);
        Assert.All(drops, drop => Assert.True(drop.Order == "po" && drop.ArrivesAt < At(8, 0)));
        Assert.Contains(rig.Events.Plans[1].Warnings, warning =>
            warning.StartsWith("Message first is overruled for order po", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task OrderThatComesTooLate_IsReportedOnce()
    {
        await using Rig rig = await PlannedAsync();
        await OrderAsync(rig, "late", At(5, 0), 900, "2026-01-05");
        await rig.RollAsync(2, 3);

        Assert.Equal(
            [(2, "po", 900.0)],
            rig.Events.Plans.SelectMany(
                plan => plan.Violations,
                (plan, broken) => (plan.Period, broken.Place, broken.Amount)
            )
        );
    }

    [Fact]
    public async Task OrderWithdrawnAfterItsShiftIsPublished_IsAConcern()
    {
        await using Rig rig = await PlannedAsync(
            Line with
            {
                Orders =
                [
                    new()
                    {
                        Id = "po",
                        Customer = "shop",
                        Quantity = 300,
                        Latest = 900,
                    },
                ],
            }
        );
        await OrderAsync(rig, "off", At(5, 0), 0, null);
        await rig.ReplanAsync();

        Assert.Contains((await rig.StatusAsync()).Concerns, concern =>
            concern.Contains("withdraws order po, but shift", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task OrderRetractedAfterItsShiftIsPublished_IsAConcern()
    {
        await using Rig rig = await StartAsync(Line);
        await OrderAsync(rig, "desk", At(4, 0), 300, "2026-01-05");
        await rig.WakeAtAsync(1);

        await rig.RetractAsync("desk");

        Assert.Contains((await rig.StatusAsync()).Concerns, concern =>
            concern.StartsWith("Published shifts deliver for po", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Pin_IsKept()
    {
        await using Rig rig = await PlannedAsync();
        await rig.SendAsync(
            Exchanges.Pins,
            "pin",
            new
            {
                customer = "farm",
                date = "2026-01-06",
                quantity = 77,
            }
        );
        await rig.WakeAtAsync(2);

        Assert.Equal(
            77,
            Shifts(rig)
                .Where(shift => shift.Period == 2)
                .SelectMany(shift => shift.Stops)
                .Single(stop => stop.Site == "farm")
                .Quantity
        );
    }

    [Fact]
    public async Task Adaptive_LearnsThatATankUsesMoreThanItsForecast()
    {
        await using Rig rig = await StartAsync(Line, settings =>
            settings with
            {
                Policy = Policies.Adaptive,
                WorkLimit = 10,
            }
        );
        for (int period = 1; period <= 14; period++)
        {
            double brought = Shifts(rig)
                .SelectMany(shift => shift.Stops)
                .Where(stop => stop.Site == "farm")
                .Sum(stop => stop.Quantity);
            rig.SetClock(period);
            await rig.ReadingAsync($"r{period}", period, 150 + brought - (160 * (period - 1)), "farm");
            await rig.WakeAsync();
        }

        Assert.InRange((await rig.NextHorizonAsync<ShiftScenario>()).Customers[1].Demand![1], 145, 165);
    }

    [Theory]
    [InlineData(
        Exchanges.StockReadings,
        """ "site": "shop", "period": 1, "stock": 5 """,
        "call-in customer, who has no tank"
    )]
    [InlineData(
        Exchanges.Orders,
        """ "orders": [{"id": "a", "customer": "mill", "quantity": 5, "latest": "2026-01-09"}] """,
        "places no orders"
    )]
    [InlineData(
        Exchanges.Orders,
        """ "orders": [{"id": "a", "customer": "shop", "quantity": 5e6, "latest": "2026-01-09"}] """,
        "Check the unit"
    )]
    [InlineData(
        Exchanges.Orders,
        """ "orders": [{"id": "a", "customer": "shop", "quantity": 5, "latest": "Thursday"}] """,
        "not a day or an instant"
    )]
    [InlineData(Exchanges.Disruptions, """ "type": "driver-unavailable", "driver": "erly" """, "early")]
    [InlineData(
        Exchanges.Disruptions,
        """ "type": "trailer-unavailable", "trailer": "semi", "to": "2026-01-04" """,
        "This has passed"
    )]
    [InlineData(
        Exchanges.Disruptions,
        """ "type": "route-closed", "route": "a", "from": 1, "to": 1 """,
        "shift-delivery network"
    )]
    [InlineData(Exchanges.Pins, """ "customer": "shop", "period": 2, "quantity": 5 """, "Revise its order")]
    public async Task BadMessage_IsRefusedWithItsCause(string exchange, string fields, string cause)
    {
        await using Rig rig = await StartAsync(Line);
        byte[] body = System.Text.Encoding.UTF8.GetBytes(
            $$"""{"id": "m", "network": "line", "issuedAt": "2026-01-05T00:00:00+01:00", {{fields}}}"""
        );

        Assert.Contains(
            cause,
            (await Assert.ThrowsAsync<RejectedMessageException>(() => rig.TakeAsync(exchange, body))).Message,
            StringComparison.Ordinal
        );
    }

    private static Task<Rig> StartAsync(ShiftScenario network, Func<NetworkSettings, NetworkSettings>? change = null) =>
        Rig.StartAsync(network, settings => (change ?? (same => same))(settings with { WorkLimit = 40 }));

    private static async Task<Rig> PlannedAsync(ShiftScenario? network = null)
    {
        Rig rig = await StartAsync(network ?? Line);
        await rig.WakeAtAsync(1);
        return rig;
    }

    private static Task OrderAsync(Rig rig, string id, DateTimeOffset issuedAt, double quantity, string? latest) =>
        rig.SendAsync(
            Exchanges.Orders,
            id,
            new
            {
                issuedAt,
                orders = new[]
                {
                    new
                    {
                        id = "po",
                        customer = "shop",
                        quantity,
                        latest,
                    },
                },
            }
        );

    private static ShiftEvent[] Shifts(Rig rig) => [.. rig.Events.All.OfType<ShiftEvent>()];

    private static DecisionWithdrawnEvent[] Withdrawals(Rig rig) =>
        [.. rig.Events.All.OfType<DecisionWithdrawnEvent>()];
}
