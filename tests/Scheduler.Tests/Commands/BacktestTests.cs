using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Commands;

public sealed class BacktestTests
{
    private const string Backtest = "backtest network.json --actuals actuals.csv --out out --work-limit 80 --threads 1";

    private static readonly TankerScenario Shuttle = Networks
        .Shuttle(horizon: 4)
        .With("port", port => port with { MinStock = -500, BacklogCost = 10 });

    [Fact]
    public async Task EveryPolicy_WritesAPlanThatPassesTheCheck_AtTheCostInTheSummary()
    {
        using CommandRun run = With(
            "period,site,quantity\n1,port,100\n2,port,100\n3,port,200\n4,port,100\n5,port,100\n6,port,100\n"
        );
        (int exitCode, string output, _) = await run.RunAsync(
            $"{Backtest} --cycles 6 --forecast-error 0.4 --policy warm --policy cold --policy hedged --policy reorder --policy hindsight"
        );

        Assert.Equal(0, exitCode);
        JsonElement summary = JsonElement.Parse(run.Read("out/summary.json"));
        double Figure(string policy, string name) => summary.GetProperty(policy).GetProperty(name).GetDouble();
        var realised = (TankerScenario)ScenarioFile.Parse(run.Read("out/realised.scenario.json"), "realised").Scenario;
        Assert.Equal((6, 200), (realised.Periods, realised.Harbours[1].Demand![3]));
        foreach (JsonProperty policy in summary.EnumerateObject())
        {
            CheckReport report = TankerChecker.Check(
                realised,
                (TankerPlan)PlanFile.Parse(run.Read($"out/{policy.Name}.plan.json"), policy.Name)
            );
            Assert.Empty(report.Discrepancies);
            Assert.Equal(report.Cost, Figure(policy.Name, "cost"));
            Assert.Contains(policy.Name, output, StringComparison.Ordinal);
        }

        // Period 3's extra 100 is read as period 4 opens, and can be made up only in period 5: it waits for two
        // periods, at 10.
        Assert.Equal(2000, summary.GetProperty("warm").GetProperty("costBreakdown").GetProperty("backlog").GetDouble());
        Assert.Equal(
            (200, 0, 0),
            (Figure("warm", "shortage"), Figure("hedged", "shortage"), Figure("hindsight", "shortage"))
        );
        Assert.True(
            Figure("hindsight", "cost") < Figure("hedged", "cost") && Figure("hedged", "cost") < Figure("warm", "cost")
        );
        Assert.True(Figure("warm", "churn") > 0 && Figure("warm", "iterations") > 0);
        Assert.Contains("Saved so far against reorder", run.Read("out/report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task ACycle_KnowsNothingOfItsOwnPeriodOrLaterOnes()
    {
        static async Task<IReadOnlyList<Dispatch>> SailingsAsync(int third)
        {
            using CommandRun run = With(
                $"date,site,quantity\n2025-12-31,port,7\n2026-01-01,port,90\n2026-01-02,port,130\n2026-01-03,port,{third}\n2026-01-04,port,100\n"
            );
            await run.RunAsync($"{Backtest} --cycles 4 --policy hedged");
            return ((TankerPlan)PlanFile.Parse(run.Read("out/hedged.plan.json"), "plan")).Dispatches;
        }

        IReadOnlyList<Dispatch> calm = await SailingsAsync(100),
            surge = await SailingsAsync(400);

        Assert.Equal(calm.Where(leg => leg.Period <= 3), surge.Where(leg => leg.Period <= 3));
        Assert.True(
            surge.Where(leg => leg.Period == 4).Sum(leg => leg.Quantity)
                >= calm.Where(leg => leg.Period == 4).Sum(leg => leg.Quantity) + 300
        );
    }

    [Theory]
    [InlineData("period,site,quantity\n1,port,5\n", "", "It ends at period 1, and --cycles is 2")]
    [InlineData("period,site,quantity\n2,prot,5\n", "", "Did you mean \"port\"?")]
    [InlineData("period,site,quantity\n1,port,5\n2,port,-5\n", "", "row 3, column C (quantity) = -5")]
    [InlineData("period,site,quantity\n2,port,1,250\n", "", "row 2: The row has more cells")]
    [InlineData("period,site,quantity\n2,port,5\n2,port,6\n", "", "Row 2 has a figure for port and period 2 too")]
    [InlineData("when;site;quantity\n", "", "There is no column for date")]
    [InlineData("period,site,quantity\n2,port,5\n", " --policy hedge", "Did you mean \"hedged\"?")]
    [InlineData("period,site,quantity\n2,port,5\n", " --forecast-error 15", "such as 0.15 for 15%")]
    public async Task BadInput_NamesItsPlace_AndWritesNothing(string actuals, string options, string expected)
    {
        using CommandRun run = With(actuals);
        (int exitCode, _, string errors) = await run.RunAsync($"{Backtest} --cycles 2{options}");

        Assert.Equal(2, exitCode);
        Assert.Contains(expected, errors, StringComparison.Ordinal);
        Assert.Throws<DirectoryNotFoundException>(() => run.Read("out/summary.json"));
    }

    private static CommandRun With(string actuals)
    {
        var run = new CommandRun();
        run.Write("network.json", ScenarioFile.Write(Shuttle));
        run.Write("actuals.csv", actuals);
        return run;
    }
}
