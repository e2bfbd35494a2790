using Optimizer;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;
using static Scheduler.Tests.Voyages.VoyageRig;

namespace Scheduler.Tests.Voyages;

public sealed class VoyageRollingTests
{
    [Theory]
    [InlineData(SolveMethods.Lagrangian)]
    [InlineData(SolveMethods.Discrete)]
    public async Task Example_RollsIntoOneValidPlan_AtTheCostOfItsFirst_AndEveryCycleReplays(string method)
    {
        await using Rig rig = await Rig.StartAsync(Example, settings =>
            settings with
            {
                Method = method,
                WorkLimit = 70,
                Routes = new RouteOptions { HalfParcels = method == SolveMethods.Discrete },
            }
        );
        await rig.RollAsync(1, 3);
        await rig.RestartAsync();
        await rig.RollAsync(4, 10);

        CheckReport report = rig.CheckPublished(Example);
        Assert.Empty(report.Broken);
        Assert.Equal(rig.Events.Plans[0].Cost, report.Cost, tolerance: 1);
        Assert.All(rig.Voyages(), voyage =>
            Assert.InRange(voyage.SetsOutAt, voyage.PeriodStart, voyage.PeriodStart.AddDays(7).AddSeconds(-1))
        );
        Assert.Equal([false, true, true], rig.Events.Plans.Take(3).Select(plan => plan.WarmStarted));
        Assert.DoesNotContain(rig.Events.Plans, plan => plan.Degraded || plan.Violations.Count > 0);
        foreach (int period in new[] { 1, 2, 4 })
        {
            Assert.True(
                Replay
                    .Of(Assert.Single(await rig.Store.Networks.CyclesAsync(Example.Name, period, default)), default)
                    .Same
            );
        }
    }

    [Fact]
    public async Task Voyage_IsPublishedWhenItsShipMustSetOut_AndNotWhenItLoads()
    {
        await using Rig rig = await Rig.StartAsync(Ferry([.. Lot("1", 0, 0), .. Lot("2", 125, 130)]));
        await rig.RollAsync(1, 7);

        // The ship is free in the town at hour 50, and must leave it at 95 to load at 125.
        Assert.Equal(
            [(1, "well", 3), (4, "town", 8)],
            rig.Voyages().Select(voyage => (voyage.Period, voyage.From, voyage.Arrives))
        );
        Assert.Equal(
            new VoyageCall(
                "p2",
                100,
                125,
                new DateTimeOffset(2026, 1, 10, 5, 0, 0, TimeSpan.Zero),
                "pickup",
                "well",
                "oil"
            ),
            rig.Voyages()[1].Calls[0]
        );
        Assert.Equal([302, 0, 0, 362], rig.Events.Plans.Take(4).Select(plan => Math.Round(plan.PeriodCost)));
    }

    [Fact]
    public async Task ShipWithNothingMoreToDo_GoesHome_AndIsThereForLaterCargo()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 0)));
        await rig.RollAsync(1, 4);
        await rig.CargoesAsync("m", 8, Lot("2", 96, 97));
        await rig.WakeAtAsync(5);

        Assert.Equal(("well", 96), (rig.Voyages()[1].From, rig.Voyages()[1].Calls[0].Start));
        Assert.Equal(["m"], rig.LastPlan.InputIds);
    }

    [Fact]
    public async Task Cargoes_TheLatestIssueWins_InAnyOrder_AndZeroWithdraws()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("file", 900, 900)));
        await rig.CargoesAsync(
            "new",
            3,
            [.. Lot("1", 100, 110, tonnes: 60), new { id = "p2", quantity = 0 }, new { id = "d2", quantity = 0 }]
        );
        await rig.WakeAsync();
        await rig.CargoesAsync("old", 2, [.. Lot("1", 100, 110), .. Lot("2", 300, 310)]);
        await rig.CargoesAsync("new", 4, Lot("3", 500, 510));
        await rig.CargoesAsync("gone", 4, Lot("file", 900, 900, tonnes: 0));
        await rig.WakeAtAsync(2);

        Assert.Equal([("p1", 60), ("d1", 60)], rig.Horizon().Cargoes.Select(cargo => (cargo.Id, cargo.Quantity)));
    }

    [Fact]
    public async Task CargoThatChangesAfterItsVoyageIsPublished_LeavesTheVoyage_AndOnlyTheRestIsPlanned()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 0, 200)));
        await rig.WakeAsync();
        await rig.CargoesAsync("more", 5, Lot("1", 0, 200, tonnes: 130));
        await rig.WakeAtAsync(2);

        Assert.All(rig.Horizon().Cargoes, cargo =>
            Assert.Equal((30, "one"), (cargo.Quantity, Assert.Single(cargo.ServedBy)))
        );
        Assert.Contains(
            "every ship has called for it already",
            rig.LastPlan.Violations[0].Cause,
            StringComparison.Ordinal
        );

        await rig.CargoesAsync("less", 6, Lot("1", 0, 200, tonnes: 80));
        await rig.WakeAtAsync(3);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.StartsWith("Message less leaves only 80 t of cargo p1", StringComparison.Ordinal)
        );
        Assert.Equal((1, 0, 0), (rig.Voyages().Length, rig.Withdrawals().Length, rig.LastPlan.Violations.Count));
    }

    [Fact]
    public async Task MissedPeriods_SendNoShip_AndCargoThatLapsedInThemIsReportedOnce()
    {
        await using Rig rig = await Rig.StartAsync(Ferry([.. Lot("1", 30, 32), .. Lot("2", 130, 160)]));
        await rig.WakeAsync();
        await rig.RollAsync(6, 7);

        Assert.Equal(4, rig.Events.All.OfType<PeriodMissedEvent>().Count());
        Assert.Equal((6, "p2"), (Assert.Single(rig.Voyages()).Period, rig.Voyages()[0].Calls[0].Cargo));
        Assert.Equal([0, 2, 0], rig.Events.Plans.Select(plan => plan.Violations.Count));
        Assert.StartsWith(
            "The window shuts at hour 32",
            rig.Events.Plans[1].Violations[0].Cause,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task SolverThatFails_GivesACheckedFallback_ThatStillSendsTheShip()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 30, 32)));
        await rig.WakeAsync();
        rig.SolverIsFree = false;
        await rig.WakeAtAsync(2);

        Assert.Equal(
            (true, true, 2),
            (rig.LastPlan.Degraded, rig.LastPlan.WarmStarted, Assert.Single(rig.Voyages()).Period)
        );
        Assert.True(Replay.Of((await rig.Store.Networks.CyclesAsync("ferry", 2, default))[0], default).Same);
    }

    [Fact]
    public async Task CargoesInTheWrongUnit_AreHeld()
    {
        await using Rig rig = await Rig.StartAsync(Ferry(Lot("1", 30, 32)), settings =>
            settings with
            {
                HoldWhen = new HoldLimits(ForecastJumpPercent: 50),
            }
        );
        await rig.WakeAsync();
        await rig.CargoesAsync("kilograms", 5, Lot("1", 30, 32, tonnes: 100_000));
        await rig.WakeAtAsync(2);

        Assert.Equal((2, 0), ((await rig.StatusAsync()).Head.HeldPeriod, rig.Voyages().Length));
    }

    [Fact]
    public async Task LongRun_ForgetsWhatIsOver_AndServesNothingTwice()
    {
        await using Rig rig = await Rig.StartAsync(Ferry([.. Lot("1", 0, 0), .. Lot("open", 100, 9000)]));
        await rig.RollAsync(1, 9);
        await rig.RollAsync(80, 81);

        string state = (await rig.Store.Networks.LoadAsync("ferry", default)).State!;
        Assert.DoesNotContain("\"p1\"", state, StringComparison.Ordinal);
        Assert.DoesNotContain(rig.Voyages()[0].Id, state, StringComparison.Ordinal);
        Assert.Equal(
            (2, 0, "well"),
            (rig.Voyages().Length, rig.Horizon().Cargoes.Count, rig.Horizon().Ships[0].StartPort)
        );
    }

    [Fact]
    public async Task FileChange_AppliesWhatItEdits_AndIsRefusedIfItDropsAShipAtSea()
    {
        VoyageScenario ferry = Ferry([.. Lot("1", 0, 0), .. Lot("2", 300, 310), .. Lot("3", 600, 610)]) with
        {
            Rules = new RouteRules(3, 2, 2),
        };
        await using Rig rig = await Rig.StartAsync(ferry);
        await rig.CargoesAsync("m", 1, Lot("2", 300, 310, tonnes: 70));
        await rig.WakeAsync();
        rig.Edit(ferry with { Ships = [ferry.Ships[0] with { Id = "other" }] });
        await rig.WakeAtAsync(2);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.Contains(
                $"the voyage of one that ends in period 3 (decision {rig.Voyages()[0].Id})",
                StringComparison.Ordinal
            )
        );

        rig.Edit(
            ferry with
            {
                Ships = [ferry.Ships[0] with { Id = "two" }, ferry.Ships[0]],
                Cargoes = [.. ferry.Cargoes.Take(4), .. Lot("4", 700, 710)],
            }
        );
        await rig.WakeAtAsync(3);
        Assert.Equal(
            [("p2", 70), ("d2", 70), ("p4", 100), ("d4", 100)],
            rig.Horizon().Cargoes.Select(cargo => (cargo.Id, cargo.Quantity))
        );
        Assert.Equal(
            [("well", 48), ("town", 50)],
            rig.Horizon().Ships.Select(ship => (ship.StartPort, ship.AvailableAt))
        );
    }
}
