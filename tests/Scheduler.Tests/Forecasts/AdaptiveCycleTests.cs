using System.Diagnostics.Metrics;
using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Networks;
using Scheduler.Tests.Commands;
using Scheduler.Tests.Pages;
using Scheduler.Tests.Support;
using Scheduler.Web.Dashboard;
using Scheduler.Web.Orders;
using Scheduler.Worker.Monitoring;

namespace Scheduler.Tests.Forecasts;

/// <summary>The policy <c>adaptive</c>, target stocks and the firm zone in the daemon's cycle.</summary>
public sealed class AdaptiveCycleTests
{
    [Fact]
    public async Task Drift_ReachesTheEvent_ThePages_AndTheMetrics_AcrossARestart()
    {
        await using Rig rig = await Rig.StartAsync(Networks.Shuttle(), Adaptive);
        double stock = 100;
        for (int period = 1; period <= 9; period++)
        {
            await rig.ReadingAsync($"r{period}", period, stock);
            await (period == 6 ? rig.RestartAsync() : Task.CompletedTask);
            await rig.WakeAtAsync(period);
            stock +=
                rig.Events.All.OfType<DispatchEvent>().Where(leg => leg.Arrives == period).Sum(leg => leg.Quantity)
                - 60;
        }

        SiteForecast port = Assert.Single(rig.LastPlan.Forecasts!);
        Assert.Equal(("port", true), (port.Site, port.Drifted));
        Assert.Equal(-40, port.Bias!.Value, 1.5);
        Assert.Contains(rig.LastPlan.Warnings, warning =>
            warning.Contains($"port (use is {-port.BiasPercent:0}% below it)", StringComparison.Ordinal)
        );
        Assert.Equal(60, rig.LastHorizon.Harbours[1].Demand![3], 1.5);
        await rig.AssertReplaysAsync(9);

        Assert.Contains(
            "1 forecast drifted",
            Risk.Of(await rig.SituationAsync(), await rig.StandingAsync()).Select(signal => signal.Text)
        );
        Assert.Contains(
            $"({port.BiasPercent:0}%)",
            RigPages.PlanPageOf((await rig.StandingAsync()).Cycle!),
            StringComparison.Ordinal
        );
        Assert.Contains("The forecast, corrected", await rig.PageAsync<TanksPage>(), StringComparison.Ordinal);
        Assert.Equal(
            [
                $"scheduler.forecast.bias shuttle port {port.Bias}",
                "scheduler.forecast.drifted shuttle port 1",
                $"scheduler.forecast.error shuttle port {port.Error}",
            ],
            await GaugesAsync(rig)
        );

        await rig.RestartAsync(settings => settings with { Policy = Policies.Warm });
        await rig.WakeAtAsync(10);
        Assert.Equal((null, 100), (rig.LastPlan.Forecasts, rig.LastHorizon.Harbours[1].Demand![1]));
    }

    [Fact]
    public async Task RoadCustomer_WithOnlyReadings_IsKeptSupplied()
    {
        ScenarioReadResult read = ScenarioFile.Parse(
            """
            {
              "kind": "road-delivery", "name": "farms", "periods": 4, "splitDeliveries": false, "calendar": {"start": "2026-01-05", "step": "P1D"},
              "vehicles": {"count": 1, "capacity": 100, "costPerDistance": 1}, "depot": {"id": "yard", "x": 0, "y": 0},
              "customers": [{"id": "north", "x": 0, "y": 3, "stock": 50, "maxStock": 90, "holdingCost": 0.01}]
            }
            """,
            "farms"
        );
        await using Rig rig = await Rig.StartAsync(read.Scenario, Adaptive);
        double stock = 50;
        for (int period = 1; period <= 8; period++)
        {
            await rig.ReadingAsync($"r{period}", period, stock, "north");
            await rig.WakeAtAsync(period);
            stock +=
                rig.Events.All.OfType<TourEvent>()
                    .Where(tour => tour.Period == period)
                    .Sum(tour => tour.Stops[0].Quantity) - 20;
            Assert.InRange(stock, 0, 70);
        }

        Assert.StartsWith("north has no demand.", Assert.Single(read.Warnings), StringComparison.Ordinal);
        Assert.Equal(20, (await rig.NextHorizonAsync<RoadScenario>()).Customers[0].Demand[2], 0.01);
    }

    [Fact]
    public async Task TargetInDays_GoesByTheNetworksCalendar()
    {
        TankerScenario weekly = Networks
            .Shuttle()
            .With("port", port => port with { TargetStock = new TargetStock { Days = 14, Cost = 20 } }) with
        {
            Calendar = new CalendarDefinition("2026-01-05", "P1W"),
        };
        await using Rig rig = await Rig.StartAsync(weekly);
        await rig.RollAsync(1, 4);

        Assert.Equal(200, rig.PortStock);
        Assert.Equal(200, (await rig.SituationAsync()).Tanks[0].Course.Targets![^1]);
    }

    [Theory]
    [InlineData(-1000, 100)]
    [InlineData(0, 200)]
    public async Task FirmZone_ChangesOnlyToAvoidAViolation(double floor, double sent)
    {
        await using Rig rig = await Rig.StartAsync(
            Networks.Shuttle().With("port", port => port with { MinStock = floor, BacklogCost = 50 }),
            settings => settings with { FirmPeriods = 2 }
        );
        await rig.WakeAtAsync(1);
        await rig.ForecastAsync(Networks.Forecast("surge", 3, 200));
        await rig.WakeAtAsync(2);

        Assert.Equal(sent, rig.Dispatch(2).Quantity);
        Assert.Empty(rig.LastPlan.Violations);
        await rig.AssertReplaysAsync(2);
    }

    [Theory]
    [InlineData("tanker-network", true)]
    [InlineData("road-delivery", true)]
    [InlineData("voyage-schedule", false)]
    public async Task Init_WritesAdaptiveAndACostOfChurn_WhereThereAreTanks(string kind, bool hasTanks)
    {
        using var run = new CommandRun();
        await run.RunAsync($"init . --kind {kind}");
        string settings = run.Read("appsettings.json");

        Assert.Equal(0, (await run.RunAsync("validate appsettings.json")).ExitCode);
        Assert.Equal(hasTanks, settings.Contains("\"Policy\": \"adaptive\"", StringComparison.Ordinal));
        Assert.Equal(hasTanks, settings.Contains("\"ChurnCost\": \"9%\"", StringComparison.Ordinal));
    }

    private static NetworkSettings Adaptive(NetworkSettings settings) =>
        settings with
        {
            Policy = Policies.Adaptive,
            ChurnCost = new ChurnPrice(10, IsPercent: true),
            WorkLimit = 40,
        };

    private static async Task<List<string>> GaugesAsync(Rig rig)
    {
        using var meter = new Meter(nameof(AdaptiveCycleTests));
        await new ForecastGauges(rig.Board, meter).FollowAsync(await rig.Board.StatusAsync(default), default);
        List<string> lines = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, own) =>
        {
            if (instrument.Meter == meter)
            {
                own.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>(
            (instrument, value, tags, _) => lines.Add($"{instrument.Name} {tags[0].Value} {tags[1].Value} {value}")
        );
        listener.Start();
        listener.RecordObservableInstruments();
        return [.. lines.Order(StringComparer.Ordinal)];
    }
}
