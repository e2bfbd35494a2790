using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Road;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Tests.Commands;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Cycles;

public sealed class SteeredRoadTests
{
    /// <summary>Holding is dear, so each farm gets just what it will use in each period.</summary>
    internal static RoadScenario Farms { get; } =
        (RoadScenario)
            ScenarioFile
                .Parse(
                    """
                    {
                      "kind": "road-delivery", "name": "farms", "periods": 4, "splitDeliveries": true, "calendar": {"start": "2026-01-05", "step": "P1D"},
                      "vehicles": {"count": 2, "capacity": 100, "costPerDistance": 1},
                      "depot": {"id": "yard", "x": 0, "y": 0},
                      "customers": [
                        {"id": "north", "x": 0, "y": 3, "stock": 0, "maxStock": 90, "holdingCost": 1, "demand": 20},
                        {"id": "<b>east", "x": 4, "y": 0, "stock": 0, "maxStock": 90, "holdingCost": 1, "demand": 20}
                      ]
                    }
                    """,
                    "farms"
                )
                .Scenario;

    [Theory]
    [InlineData(Policies.Hedged)]
    [InlineData(Policies.Reorder)]
    public async Task Pin_ByMessage_IsKept_AndEveryCycleReplays(string policy)
    {
        await using Rig rig = await Rig.StartAsync(Farms, settings =>
            settings with
            {
                Policy = policy,
                ForecastError = 0.1,
                ChurnCost = new ChurnPrice(2),
                WorkLimit = 40,
            }
        );
        await rig.PinAsync(
            new PinMessage
            {
                Id = "party",
                Network = "",
                Date = "2026-01-06",
                Customer = "north",
                Quantity = 55,
            }
        );
        await rig.RollAsync(1, 3);
        double Gets(int period) =>
            rig
                .Events.All.OfType<TourEvent>()
                .Where(tour => tour.Period == period)
                .SelectMany(tour => tour.Stops)
                .Where(stop => stop.Customer == "north")
                .Sum(stop => stop.Quantity);

        Assert.InRange(Gets(1), 23, 25);
        Assert.Equal((55, 0), (Gets(2), Gets(3)));
        Assert.DoesNotContain(rig.Events.Plans, plan => plan.Degraded || plan.Violations.Count > 0);
        await rig.AssertReplaysAsync(3);
    }

    [Fact]
    public async Task Backtest_ShowsThatOnlyAHedgeAvoidsRunningDry()
    {
        using var run = new CommandRun();
        run.Write("farms.json", ScenarioFile.Write(Farms));
        run.Write("used.csv", "period,site,quantity\n1,north,20\n2,north,23\n3,north,18\n");
        (int exitCode, _, string errors) = await run.RunAsync(
            "backtest farms.json --actuals used.csv --cycles 3 --out out --work-limit 40 --forecast-error 0.1 --policy warm --policy hedged --policy reorder --policy hindsight"
        );

        Assert.Equal(0, exitCode);
        Assert.Contains("no row for <b>east in 3 period(s)", errors, StringComparison.Ordinal);
        Assert.Equal(
            [3, 0, 0, 0],
            JsonElement
                .Parse(run.Read("out/summary.json"))
                .EnumerateObject()
                .Select(policy => policy.Value.GetProperty("shortage").GetDouble())
        );
        Assert.Equal(PlanStatus.Violated, PlanFile.Parse(run.Read("out/warm.plan.json"), "warm").Status);
        Assert.Equal(3, (await run.RunAsync("check out/realised.scenario.json out/warm.plan.json")).ExitCode);
    }
}
