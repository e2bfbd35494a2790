using Optimizer;
using Optimizer.Files;
using Optimizer.Pins;
using Optimizer.Road;
using Optimizer.Tankers;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Tests.Road;
using Scheduler.Tests.Support;
using Scheduler.Tests.Voyages;

namespace Scheduler.Tests.Cycles;

/// <summary>Messages with a wrong date, the messages that lose to them, and taking a message back.</summary>
public sealed class RetractionTests
{
    [Fact]
    public async Task IssuedAt_FarAhead_IsRefused_AsFarAsTheSettingSays()
    {
        await using Rig rig = await Rig.StartAsync();
        DateTimeOffset now = rig.Clock.GetUtcNow();

        await Said.RefusedAsync(
            rig.ForecastAsync(Networks.Forecast("typo", 1, 5, issuedAt: now.AddYears(36))),
            "issuedAt",
            "more than 365 days",
            "Check the year"
        );
        await Said.RefusedAsync(
            rig.DisruptAsync(
                "shut",
                DisruptionTypes.RouteClosed,
                new
                {
                    route = "out",
                    from = 2,
                    to = 3,
                    issuedAt = "2062-01-01T00:00:00Z",
                }
            ),
            "more than 365 days"
        );
        await rig.RestartAsync(settings => settings with { MaxIssuedAhead = TimeSpan.FromDays(2) });
        await Said.RefusedAsync(
            rig.ForecastAsync(Networks.Forecast("soon", 1, 5, issuedAt: now.AddDays(3))),
            "more than 2 days"
        );
    }

    [Theory]
    [InlineData(59, false)]
    [InlineData(60, true)]
    public async Task IssuedAt_AnHourAhead_IsWarnedOf(int minutes, bool warned)
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ForecastAsync(Networks.Forecast("zone", 2, 100, issuedAt: rig.Clock.GetUtcNow().AddMinutes(minutes)));
        await rig.WakeAsync();

        Assert.Equal(
            warned,
            rig.LastPlan.Warnings.Any(warning =>
                warning.StartsWith("Message zone: Its issuedAt", StringComparison.Ordinal)
            )
        );
        Assert.Equal(warned ? 1 : 0, (await rig.StatusAsync()).Concerns.Count);
    }

    [Fact]
    public async Task ForecastThatLoses_IsNamed_AndHoldsOnceTheWinnerIsRetracted()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ForecastAsync(
            Networks.Forecast("typo", 1, 50, periods: 6, issuedAt: rig.Clock.GetUtcNow().AddMonths(6))
        );
        await rig.WakeAsync();
        await rig.ForecastAsync(Networks.Forecast("true", 3, 80, periods: 2));
        await rig.WakeAtAsync(2);
        Said.In(
            rig.LastPlan.Warnings,
            "Forecast typo, issued at 2026-07-01 00:00:00Z, overrules all or part of: true."
        );
        Said.In((await rig.StatusAsync()).Concerns, "Forecast true is overruled");
        double opening = (await rig.NextHorizonAsync<TankerScenario>()).Harbours[1].Stock;

        await rig.RetractAsync("typo");
        await rig.ForecastAsync(Networks.Forecast("typo", 3, 1, issuedAt: rig.Clock.GetUtcNow()));
        await rig.WakeAtAsync(3);

        // The two closed periods go back to the baseline of 100 too.
        Assert.Equal([80, 80, 100, 100], rig.LastHorizon.Harbours[1].Demand!.Values.Take(4));
        Assert.Equal(opening - 100, rig.PortStock - rig.LastPlan.Lost.Sum(lost => lost.Quantity));
        Said.In(rig.LastPlan.Warnings, "Message typo was retracted.");
        await Said.RefusedAsync(rig.RetractAsync("typo"), "has no message 'typo'");
    }

    [Fact]
    public async Task ForecastThatWasDroppedWithAHeldPlan_IsNotRevived()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings =>
            settings with
            {
                HoldWhen = new HoldLimits(ForecastJumpPercent: 50),
            }
        );
        await rig.ForecastAsync(Networks.Forecast("barrels", 3, 733, periods: 4));
        await rig.WakeAsync();
        await rig.Operator.RejectAsync(rig.Network, null, ["barrels"], default);
        await rig.ForecastAsync(Networks.Forecast("tonnes", 3, 90, periods: 4));
        await rig.WakeAsync();
        await rig.RetractAsync("tonnes");

        Assert.All((await rig.NextHorizonAsync<TankerScenario>()).Harbours[1].Demand!.Values, quantity =>
            Assert.Equal(100, quantity)
        );
    }

    [Fact]
    public async Task RetractedReadings_GiveWayToTheOneBefore_AndThenToTheFile()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ReadingAsync("table-1", period: 1, stock: 400);
        rig.Clock.Advance(TimeSpan.FromMinutes(1));
        await rig.ReadingAsync("table-2", period: 1, stock: 900);
        rig.SetClock(1, 0.5);
        await rig.ReadNowAsync("gauge", 777);
        await rig.WakeAsync();
        async Task<double> StockAsync() => (await rig.NextHorizonAsync<TankerScenario>()).Harbours[1].Stock;
        Assert.Equal(727, await StockAsync());

        await rig.RetractAsync("gauge", "table-2");
        Assert.Equal(300, await StockAsync());
        await rig.Corrections.RetractAsync(rig.Network, new MessageChoice(["table"], ByPrefix: true), default);
        Assert.Equal(0, await StockAsync());
    }

    [Fact]
    public async Task PendingMessage_IsRetractedBeforeAnyPlan_AndFromAHeldOne()
    {
        await using Rig rig = await Rig.StartAsync(settings: settings =>
            settings with
            {
                HoldWhen = new HoldLimits(ForecastJumpPercent: 50),
            }
        );
        await rig.ForecastAsync(Networks.Forecast("barrels", 2, 733, periods: 4));
        await rig.WakeAsync();
        await rig.RetractAsync("barrels");
        await rig.WakeAsync();

        Assert.Empty((await rig.HeldAsync())!.NewInputs);
        Assert.Equal(100, rig.LastHorizon.Harbours[1].Demand![2]);
    }

    [Fact]
    public async Task RetractedClosure_OpensTheRoute_AndARetractedReopeningWithdrawsWhatUsedIt()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.DisruptAsync(
            "shut",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = 1,
                to = 3,
                issuedAt = "2025-12-30T00:00:00Z",
            }
        );
        await rig.DisruptAsync(
            "open",
            DisruptionTypes.RouteReopened,
            new
            {
                route = "out",
                from = 1,
                to = 3,
                issuedAt = "2026-03-01T00:00:00Z",
            }
        );
        await rig.DisruptAsync(
            "again",
            DisruptionTypes.RouteClosed,
            new
            {
                route = "out",
                from = 3,
                to = 4,
            }
        );
        await rig.WakeAsync();
        Said.In(
            rig.LastPlan.Warnings,
            "Disruption again is overruled for route out from period 3: open came before it"
        );

        await rig.RetractAsync("open");
        Assert.Equal(rig.Dispatch(1).Id, Assert.Single(rig.Withdrawals()).Decision);
        await rig.RetractAsync("shut");
        Assert.Equal([2, 3], (await rig.NextHorizonAsync<TankerScenario>()).Routes[0].Closed);
    }

    [Theory]
    [InlineData(TankerScenario.KindName)]
    [InlineData(RoadScenario.KindName)]
    [InlineData(VoyageScenario.KindName)]
    public async Task RetractedDelays_LeaveTheHorizonAsItWasWithoutThem_ButACancellationStays(string kind)
    {
        Scenario[] networks = [Networks.Shuttle(), RoadNetworks.Farm, VoyageRig.Ferry(VoyageRig.Lot("1", 0, 90))];
        await using Rig rig = await Rig.StartAsync(networks.Single(network => network.Kind == kind), settings =>
            settings with
            {
                WorkLimit = 30,
            }
        );
        await rig.WakeAsync();
        string decision = rig.Events.All[0].Id;
        List<string> horizons = [];
        async Task<string> HorizonAsync() => ScenarioFile.Write(await rig.NextHorizonAsync<Scenario>());
        foreach (int arrives in (int[])[4, 5])
        {
            horizons.Add(await HorizonAsync());
            rig.Clock.Advance(TimeSpan.FromMinutes(1));
            await rig.DisruptAsync($"to-{arrives}", DisruptionTypes.ArrivalDelayed, new { decision, arrives });
            await rig.WakeAsync();
            Assert.NotEqual(horizons[^1], await HorizonAsync());
        }

        await rig.RetractAsync("to-5");
        Assert.Equal(horizons[1], await HorizonAsync());
        await rig.RetractAsync("to-4");
        Assert.Equal(horizons[0], await HorizonAsync());

        await rig.DisruptAsync("off", DisruptionTypes.DecisionCancelled, new { decision });
        await rig.WakeAsync();
        await Said.RefusedAsync(rig.RetractAsync("off"), "is a cancellation", "replan");
    }

    [Fact]
    public async Task RetractedCargoes_GoBackToTheMessageBefore_OrToTheFile()
    {
        await using Rig rig = await Rig.StartAsync(VoyageRig.Ferry(VoyageRig.Lot("file", 500, 510)));
        await rig.CargoesAsync(
            "typo",
            30,
            [
                .. VoyageRig.Lot("file", 500, 510, tonnes: 5),
                .. VoyageRig.Lot("1", 300, 310, tonnes: 5),
                .. VoyageRig.Lot("2", 700, 710),
            ]
        );
        await rig.CargoesAsync("true", 4, VoyageRig.Lot("1", 300, 310, tonnes: 60));
        await rig.WakeAsync();
        Said.In(rig.LastPlan.Warnings, "Message true is overruled for cargo p1 and 1 more: typo came before it");
        await rig.RetractAsync("typo");

        Assert.Equal(
            [("p1", 60), ("d1", 60), ("pfile", 100), ("dfile", 100)],
            (await rig.NextHorizonAsync<VoyageScenario>()).Cargoes.Select(cargo => (cargo.Id, cargo.Quantity))
        );
    }

    [Fact]
    public async Task PinThatLoses_IsNamed_AndRetractingAReleaseBringsItsPinBack()
    {
        await using Rig rig = await Rig.StartAsync();
        var pin = new PinMessage
        {
            Id = "two",
            Network = "",
            Period = 4,
            Route = "out",
            TankerType = "small",
            Tankers = 2,
        };
        await rig.PinAsync(pin);
        await rig.PinAsync(pin with { Id = "three", Tankers = 3, IssuedAt = rig.Clock.GetUtcNow().AddDays(-1) });
        await rig.PinAsync(
            new PinMessage
            {
                Id = "free",
                Network = "",
                Release = "two",
            }
        );
        await rig.WakeAsync();
        Said.In(rig.LastPlan.Warnings, "Pin three is overruled", "two came before it");
        async Task<int> PinnedAsync() =>
            ((DispatchPin)Assert.Single((await rig.NextHorizonAsync<Scenario>()).Pins)).Tankers;
        Assert.Equal(3, await PinnedAsync());

        await rig.RetractAsync("free");
        Assert.Equal(2, await PinnedAsync());
    }

    [Fact]
    public async Task IdUsedOnTwoExchanges_MustBeToldApart()
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ForecastAsync(Networks.Forecast("7", 2, 55));
        await rig.ReadingAsync("7", period: 1, stock: 400);

        await Said.RefusedAsync(rig.RetractAsync("7"), "several kinds", "forecast, stock-reading");
        await rig.Corrections.RetractAsync(rig.Network, new MessageChoice(["7"], Kind: "forecast"), default);
        await rig.WakeAsync();
        Assert.Equal((400, 100), (rig.PortStock, rig.LastHorizon.Harbours[1].Demand![2]));
    }
}
