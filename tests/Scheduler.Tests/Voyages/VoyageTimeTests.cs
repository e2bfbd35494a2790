using Optimizer;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;
using static Scheduler.Tests.Voyages.VoyageRig;

namespace Scheduler.Tests.Voyages;

/// <summary>Voyages against the clock. The ferry's periods are days from 5 January.</summary>
public sealed class VoyageTimeTests
{
    [Fact]
    public async Task StartAndRevisionInMidPeriod_OrderNothingInThePast_AndReportWhatHasShut()
    {
        await using Rig rig = await Rig.StartAsync(Ferry([.. Lot("shut", 0, 5), .. Lot("open", 0, 23)]), settings =>
            settings with
            {
                CommitWithin = null,
            }
        );
        rig.SetClock(1, 0.5);
        await rig.WakeAsync();

        Assert.Equal("popen", Assert.Single(rig.Voyages()).Calls[0].Cargo);
        Assert.InRange(
            rig.Voyages()[0].SetsOutAt - rig.Clock.GetUtcNow(),
            TimeSpan.FromMinutes(10),
            TimeSpan.FromMinutes(12)
        );
        Assert.Equal(["dshut", "pshut"], rig.LastPlan.Violations.Select(broken => broken.Place).Order());

        rig.SetClock(1, 0.75);
        await rig.DisruptAsync("off", DisruptionTypes.DecisionCancelled, new { decision = rig.Voyages()[0].Id });
        await rig.ReplanAsync();
        Assert.True(rig.Voyages()[1].SetsOutAt > rig.Clock.GetUtcNow());
    }

    [Theory]
    [InlineData("PT1S", false)]
    [InlineData("PT5S", false)]
    [InlineData("PT5S", true)]
    public async Task PeriodShorterThanTheTimeLimit_StillSendsTheShip(string step, bool held)
    {
        await using Rig rig = await Rig.StartAsync(
            Ferry() with
            {
                Calendar = new CalendarDefinition("2026-01-05", step),
            },
            settings =>
                settings with
                {
                    CommitWithin = null,
                    HoldWhen = held ? new HoldLimits(ForecastJumpPercent: 50) : HoldLimits.None,
                }
        );
        await rig.CargoesAsync("new", 5, Lot("1", 0, 20));
        rig.SetClock(1, 0.02);
        await rig.WakeAsync();
        await (held ? rig.Operator.ApproveAsync(rig.Network, null, default) : Task.CompletedTask);
        await rig.PublishAsync();

        Assert.InRange(Assert.Single(rig.Voyages()).SetsOutAt, rig.Clock.GetUtcNow(), rig.Network.Calendar.EndOf(1));
    }

    [Fact]
    public async Task SolveThatOutlastsItsAllowance_IsMadeAgain()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 20)));
        rig.AfterSolve = outcome =>
        {
            rig.Clock.Advance(TimeSpan.FromMinutes(30));
            return Task.FromResult(outcome);
        };
        await rig.WakeAsync();

        Assert.Equal((2, 1.5), (rig.Requests.Count, Assert.Single(rig.Voyages()).Calls[0].Start));
    }

    [Fact]
    public async Task HeldVoyage_LeavesAnHourToApprove_AndIsMadeAgainAfterThat()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(), settings =>
            settings with
            {
                HoldWhen = new HoldLimits(ForecastJumpPercent: 50),
            }
        );
        await rig.CargoesAsync("new", 5, Lot("1", 0, 20));
        await rig.WakeAsync();
        HeldPlan first = (await rig.HeldAsync())!;
        Assert.Equal(rig.Clock.GetUtcNow().AddHours(1), first.ApproveBy);

        rig.Clock.Advance(TimeSpan.FromMinutes(61));
        await Said.RefusedAsync(rig.Operator.ApproveAsync(rig.Network, first.Id, default), "which has passed");
        await rig.WakeAsync();
        rig.Clock.Advance(TimeSpan.FromMinutes(59));
        await rig.Operator.ApproveAsync(rig.Network, (await rig.HeldAsync())!.Id, default);
        await rig.PublishAsync();

        Assert.Equal(rig.Clock.GetUtcNow().AddMinutes(1), Assert.Single(rig.Voyages()).SetsOutAt);
    }

    [Theory]
    [InlineData(4, 19.0)]
    [InlineData("2026-01-07T06:30:00Z", null)]
    [InlineData("2026-01-07T08:00:00Z", 1.0)]
    public async Task DelayPastADeliverysWindow_IsAViolationThatNamesTheCargo(object arrives, double? hoursLate)
    {
        // The delivery is to start at hour 40, and may until 45.
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 0)));
        await rig.WakeAsync();
        await rig.DisruptAsync(
            "storm",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Voyages()[0].Id, arrives }
        );
        await rig.WakeAsync();
        Assert.Equal(hoursLate is null ? 0 : 1, (await rig.StatusAsync()).Concerns.Count);

        await rig.WakeAtAsync(2);
        Assert.Equal(
            hoursLate is null ? [] : [("window", "d1", hoursLate.Value)],
            rig.LastPlan.Violations.Select(broken => (broken.Rule, broken.Place, broken.Amount))
        );
        Assert.Equal(
            (hoursLate is null, rig.LastPlan.Violations.Count),
            (rig.LastPlan.LowerBound is not null, (await rig.StatusAsync()).Head.Violations)
        );
        await rig.WakeAtAsync(5);
        Assert.Empty(rig.LastPlan.Violations);
    }

    [Fact]
    public async Task LateNewsOfAMissedWindow_IsReportedOnce()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 0)));
        await rig.RollAsync(1, 6);
        await rig.DisruptAsync(
            "storm",
            DisruptionTypes.ArrivalDelayed,
            new { decision = rig.Voyages()[0].Id, arrives = 4 }
        );
        await rig.RollAsync(9, 10);

        Assert.Equal([1, 0], rig.Events.Plans.TakeLast(2).Select(plan => plan.Violations.Count));
    }

    [Theory]
    [InlineData(2)]
    [InlineData("2026-01-07T01:00:00Z")]
    public async Task DelayToBeforeTheCallsCanEnd_IsRefused(object arrives)
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 0)));
        await rig.WakeAsync();

        await Said.RefusedAsync(
            rig.DisruptAsync("early", DisruptionTypes.ArrivalDelayed, new { decision = rig.Voyages()[0].Id, arrives }),
            "cannot end before 2026-01-07 02:00:00Z, in period 3"
        );
    }

    [Fact]
    public async Task Position_PutsTheShipThere_OverTheFile_UntilItIsRetracted()
    {
        VoyageScenario ferry = Ferry(Lot("1", 0, 400));
        await using Rig rig = await Rig.StartAsync(ferry with { Ships = [ferry.Ships[0] with { AvailableAt = 200 }] });
        await rig.WakeAsync();
        await PositionAsync(rig, "open", "town", "2026-01-06T06:00:00Z");
        await PositionAsync(rig, "stale", "well", "2026-01-06T00:00:00Z", issuedAt: "2026-01-04T00:00:00Z");
        await rig.WakeAtAsync(2);

        Assert.Equal(("town", 60), (Assert.Single(rig.Voyages()).From, rig.Voyages()[0].Calls[0].Start));
        Said.In(rig.LastPlan.Warnings, "Disruption stale is overruled for the position of one");

        await rig.RetractAsync("open");
        Assert.Equal(rig.Voyages()[0].Id, Assert.Single(rig.Withdrawals()).Decision);
        Ship ship = (await rig.NextHorizonAsync<VoyageScenario>()).Ships[0];
        Assert.Equal(("well", 48), (ship.StartPort, ship.AvailableAt));
    }

    [Theory]
    [InlineData("well", "2026-01-05T14:00:00Z", false, 64)]
    [InlineData("well", "2026-01-05T21:00:00Z", true, 24)]
    [InlineData("town", "2026-01-05T08:00:00Z", true, 24)]
    [InlineData("town", "2026-01-07T06:00:00Z", false, 54)]
    public async Task Position_SlipsOrWithdrawsTheVoyageThatFollowsIt_OrEndsTheOneBefore(
        string port,
        string from,
        bool withdrawn,
        double free
    )
    {
        // It is to load at hour 10, at the latest 20, and to deliver from 50 to 60.
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 10, 20)));
        await rig.WakeAsync();
        await PositionAsync(rig, "open", port, from);
        await rig.WakeAsync();

        Assert.Equal(
            (withdrawn, free),
            (rig.Withdrawals().Length == 1, (await rig.NextHorizonAsync<VoyageScenario>()).Ships[0].AvailableAt)
        );
    }

    [Fact]
    public async Task Position_ThatCutsALadenVoyageShort_OrNamesNoShipOrPort_IsRefused()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 0)));
        await rig.RollAsync(1, 2);

        await Said.RefusedAsync(
            PositionAsync(rig, "a", "well", "2026-01-06T03:00:00Z"),
            "has begun to load",
            "Cancel that voyage first"
        );
        await Said.RefusedAsync(PositionAsync(rig, "b", "moon", "2026-01-09T03:00:00Z"), "there is no port 'moon'");
        await Said.RefusedAsync(
            rig.DisruptAsync(
                "c",
                DisruptionTypes.ShipPosition,
                new
                {
                    ship = "uno",
                    port = "well",
                    availableAt = 99,
                }
            ),
            "there is no ship 'uno'"
        );
    }

    [Fact]
    public async Task DelayOfAShip_WithdrawsTheVoyageThatItWasToSetOutOn()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 10, 20)));
        await rig.WakeAsync();
        await rig.DisruptAsync("dock", DisruptionTypes.ArrivalDelayed, new { decision = "one", arrives = 3 });
        await rig.WakeAsync();

        Assert.Equal(rig.Voyages()[0].Id, Assert.Single(rig.Withdrawals()).Decision);
    }

    [Theory]
    [InlineData("latest", 0, true)]
    [InlineData("lastDay", 1, false)]
    public async Task WindowThatEndsOnADay_ShutsAtItsStartWithAWarning_OrAtItsEnd(
        string field,
        int voyages,
        bool warned
    )
    {
        await using Rig rig = await Rig.StartAsync(Ferry());
        rig.SetClock(2, 0.25);
        var pickup = new Dictionary<string, object>
        {
            ["id"] = "p1",
            ["action"] = "pickup",
            ["port"] = "well",
            ["product"] = "oil",
            ["quantity"] = 100,
            ["earliest"] = "2026-01-05",
            [field] = "2026-01-06",
        };
        await rig.CargoesAsync("m", 5, pickup, Lot("1", 0, 99)[1]);
        await rig.WakeAsync();

        Assert.Equal(
            (voyages, warned),
            (
                rig.Voyages().Length,
                rig.LastPlan.Warnings.Any(warning =>
                    warning.Contains("The window of p1 shuts at 00:00 on 2026-01-06", StringComparison.Ordinal)
                )
            )
        );
    }

    private static Task PositionAsync(Rig rig, string id, string port, string availableAt, string? issuedAt = null) =>
        rig.DisruptAsync(
            id,
            DisruptionTypes.ShipPosition,
            new
            {
                ship = "one",
                port,
                availableAt,
                issuedAt,
            }
        );
}
