using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Drills.Harness;
using Scheduler.Tests.Cycles;

namespace Scheduler.Tests.Commands;

/// <summary>A backtest with the past's own forecasts, prices, disruptions and decisions, and how it judges them.</summary>
public sealed class HonestBacktestTests
{
    private const string Backtest = "backtest network.json --actuals actuals.csv --out out --work-limit 40 --threads 1";

    private static readonly TankerScenario Shuttle = Networks
        .Shuttle(horizon: 4)
        .With("port", port => port with { MinStock = -900, BacklogCost = 10 });

    [Theory]
    [InlineData(TankerScenario.KindName, "")]
    [InlineData(TankerScenario.KindName, " --replan-every 2")]
    [InlineData("road", "")]
    public async Task Adaptive_LaterActuals_CannotChangeAnEarlierDecision(string kind, string options)
    {
        const int Parting = 7;
        (Scenario network, string site, double usual) =
            kind == "road" ? ((Scenario)SteeredRoadTests.Farms, "north", 20) : (Shuttle, "port", 100);
        async Task<ILookup<bool, string>> DecisionsAsync(double later)
        {
            using CommandRun run = With(
                network,
                site,
                [
                    .. Enumerable
                        .Range(1, 14)
                        .Select(period => usual * (period < Parting ? 1.3 + (period % 3 / 10.0) : later)),
                ]
            );
            Assert.Equal(0, (await run.RunAsync($"{Backtest} --cycles 10 --policy adaptive{options}")).ExitCode);
            JsonElement plan = JsonElement.Parse(run.Read("out/adaptive.plan.json"));
            return ((string[])["dispatches", "rentals", "tours"])
                .SelectMany(list =>
                    plan.TryGetProperty(list, out JsonElement items) ? items.EnumerateArray().ToArray() : []
                )
                .ToLookup(item => item.GetProperty("period").GetInt32() <= Parting, item => item.GetRawText());
        }

        ILookup<bool, string> slump = await DecisionsAsync(0.2),
            surge = await DecisionsAsync(2.5);

        Assert.NotEmpty(slump[true]);
        Assert.Equal(slump[true], surge[true]);
        Assert.NotEqual(slump[false], surge[false]);
    }

    [Theory]
    [InlineData("issuedAt,date,site,quantity\n2026-01-01,2026-01-04,port,100\n2026-01-03,2026-01-04,port,300\n", 0)]
    [InlineData("As of;site;3;4\n1;port;100;100\n3;port;;300\n", 0)]
    [InlineData("issuedAt,period,port\n2026-01-03T06:00,4,300\n2025-12-20T06:00,4,100\n", 100 + 100)]
    public async Task Forecast_ReachesOnlyThePlansAfterItsIssue(string forecasts, double shortage)
    {
        using CommandRun run = With(Shuttle, "port", 100, 100, 100, 300);
        run.Write("forecasts.csv", forecasts);

        Assert.Equal(shortage, (await SummaryAsync(run, "--cycles 4 --forecasts forecasts.csv"))("warm", "shortage"));
    }

    [Theory]
    [InlineData("2026-01-01", "", new[] { 1, 2, 5 }, 0)]
    [InlineData("2026-01-02T12:00:00Z", "", new[] { 1, 2, 5 }, 200)]
    [InlineData("2026-01-03T12:00:00Z", "", new[] { 1, 2, 3, 5 }, 100)]
    [InlineData("2026-01-02", " --replan-every 3", new[] { 1, 2, 5 }, 0)]
    public async Task Closure_HoldsFromThePlanThatKnowsOfIt(
        string issuedAt,
        string options,
        int[] sailed,
        double shortage
    )
    {
        using CommandRun run = With(Shuttle, "port", 100, 100, 100, 100, 100, 100);
        run.Write(
            "news.json",
            $$"""[{"issuedAt": "{{issuedAt}}", "type": "route-closed", "route": "out", "from": 3, "to": 4}]"""
        );
        var summary = await SummaryAsync(
            run,
            $"--cycles 6 --disruptions news.json --policy warm --policy hindsight{options}"
        );

        Assert.Equal(sailed, Sailings(run, "warm").Select(leg => leg.Period).Where(period => period < 6));
        Assert.Equal((shortage, 0), (summary("warm", "shortage"), summary("hindsight", "shortage")));
        Assert.Equal(0, (await run.RunAsync("check out/realised.scenario.json out/warm.plan.json")).ExitCode);
    }

    [Fact]
    public async Task ClosedHarbour_AndALateShip_KeepOilFromTheTank()
    {
        TankerScenario network = Networks
            .Shuttle(voyage: 2, horizon: 6)
            .With("port", port => port with { Stock = 100, MinStock = -900, BacklogCost = 10, Berths = 1 }) with
        {
            AtSea = [new AtSea("out", "small", 2, 1, 100, "first")],
        };
        using CommandRun run = With(network, "port", 100, 100, 100, 100, 100, 100, 100);
        run.Write(
            "news.json",
            """
            [{"type": "arrival-delayed", "decision": "first", "arrives": 3},
             {"type": "harbour-closed", "harbour": "port", "from": 5, "to": 5}]
            """
        );
        var summary = await SummaryAsync(run, "--cycles 7 --disruptions news.json --policy warm --policy hindsight");

        Assert.Equal((200, 0), (summary("warm", "shortage"), summary("warm", "violations")));
        Assert.Equal(1, Sailings(run, "warm").Single(leg => leg.Period == 3).Wait);
        Assert.Equal(0, summary("hindsight", "violations"));
    }

    [Theory]
    [InlineData("period,item,price\n1,small,1\n3,small,2\n")]
    [InlineData("issuedAt,period,item,price\n2026-01-01,1,small,1\n2026-02-01,3,small,2\n")]
    public async Task Prices_AreWhatEveryPolicyPays(string prices)
    {
        TankerScenario hiring = Shuttle with { TankerTypes = [Shuttle.TankerTypes[0] with { Owned = 0 }] };
        using CommandRun run = With(hiring, "port", 100, 100, 100, 100);
        run.Write("prices.csv", prices);
        await SummaryAsync(run, "--cycles 4 --prices prices.csv");

        // Two tankers are on hire throughout, at 5 times an index of 1, 1, 2 and 2.
        Assert.Equal(60, PlanFile.Parse(run.Read("out/warm.plan.json"), "plan").CostBreakdown["hire"]);
    }

    [Fact]
    public async Task TankBelowItsFloor_StillMeetsDemand()
    {
        using CommandRun run = With(
            Shuttle.With("port", port => port with { Stock = 250, MinStock = 150 }),
            "port",
            140
        );
        var summary = await SummaryAsync(run, "--cycles 1");

        Assert.Equal(
            (0, 100, 1),
            (summary("warm", "shortage"), summary("warm", "servedPercent"), summary("warm", "violations"))
        );
    }

    [Fact]
    public async Task Planner_WhoSavesByBreakingLimits_IsNotRankedBest()
    {
        using CommandRun run = With(
            Networks.Shuttle(horizon: 4).With("port", port => port with { Stock = 400, MinStock = 300 }),
            "port",
            100,
            100,
            100
        );
        run.Write(
            "taken.json",
            """{"dispatches": [{"period": 9, "route": "out", "tankerType": "small", "tankers": 1, "quantity": 100}]}"""
        );
        var summary = await SummaryAsync(run, "--cycles 3 --planner taken.json");

        Assert.Equal((300 + 200 + 100, 2), (summary("planner", "cost"), summary("planner", "violations")));
        Assert.True(summary("planner", "netCost") < summary("warm", "netCost"));
        Assert.Equal((1, 2), (summary("warm", "rank"), summary("planner", "rank")));
        Assert.Contains(
            "planner costs less, but breaks 2 limit(s).",
            run.Read("out/report.html"),
            StringComparison.Ordinal
        );
        Assert.Contains("Saved so far against planner", run.Read("out/report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task EndValue_CountsOilAtItsRoundTrip_LessWhatShipsStillOwe()
    {
        using CommandRun run = With(Networks.Shuttle(voyage: 2), "port", 50);
        run.Write(
            "taken.json",
            """{"dispatches": [{"period": 1, "route": "out", "tankerType": "small", "tankers": 1, "quantity": 100}]}"""
        );
        var summary = await SummaryAsync(run, "--cycles 1 --planner taken.json");

        // A passage costs its fee and 15 for each of two periods. The tank has 150, and the ship 100 and a period to go.
        double passage = Shuttle.Routes[0].Cost["small"] + 30;
        Assert.Equal(250 * 2 * passage / 100, summary("planner", "endStockValue"), 1e-9);
        Assert.Equal(15 + passage, summary("planner", "endShipCost"), 1e-9);
        Assert.Equal(summary("planner", "cost") - summary("planner", "endValue"), summary("planner", "netCost"));
    }

    [Theory]
    [InlineData("--forecasts", "f.csv", "period,site,quantity\n1,port,5\n", "There is no column for issuedAt")]
    [InlineData(
        "--forecasts",
        "f.csv",
        "issuedAt,period,site,quantity\nsoon,1,port,5\n",
        "row 2, column A (issuedAt) = soon"
    )]
    [InlineData(
        "--forecasts",
        "f.csv",
        "issuedAt,period,site,quantity\n1,1,port,5\n1,1,port,6\n",
        "Row 2 has a figure for port"
    )]
    [InlineData(
        "--disruptions",
        "n.json",
        """[{"type": "route-closed", "route": "otu", "from": 1, "to": 2}]""",
        "message 1: route"
    )]
    [InlineData(
        "--disruptions",
        "n.json",
        """[{"type": "decision-cancelled", "decision": "d-1"}]""",
        "Each policy makes its own decisions"
    )]
    [InlineData(
        "--disruptions",
        "n.json",
        """[{"site": "port", "period": 1, "stock": 5}]""",
        "message 1: This is no disruption"
    )]
    [InlineData(
        "--planner",
        "p.json",
        """{"dispatches": [{"period": 1, "route": "up", "tankerType": "small", "tankers": 1, "quantity": 0}]}""",
        "does not fit the scenario"
    )]
    [InlineData("--churn-cost", "ten%", "", "such as 10%")]
    public async Task BadInput_NamesItsPlace_AndWritesNothing(string option, string file, string text, string expected)
    {
        using CommandRun run = With(Shuttle, "port", 100, 100);
        run.Write(file, text);
        (int exitCode, _, string errors) = await run.RunAsync($"{Backtest} --cycles 2 {option} {file}");

        Assert.Equal(2, exitCode);
        Assert.Contains(expected, errors, StringComparison.Ordinal);
        Assert.Throws<DirectoryNotFoundException>(() => run.Read("out/summary.json"));
    }

    private static IEnumerable<Dispatch> Sailings(CommandRun run, string policy) =>
        ((TankerPlan)PlanFile.Parse(run.Read($"out/{policy}.plan.json"), "plan")).Dispatches.Where(leg =>
            leg.Quantity > 0
        );

    private static async Task<Func<string, string, double>> SummaryAsync(CommandRun run, string options)
    {
        (int exitCode, _, string errors) = await run.RunAsync($"{Backtest} {options}");
        Assert.True(exitCode == 0, errors);
        JsonElement summary = JsonElement.Parse(run.Read("out/summary.json"));
        return (policy, name) => summary.GetProperty(policy).GetProperty(name).GetDouble();
    }

    private static CommandRun With(Scenario network, string site, params double[] used)
    {
        var run = new CommandRun();
        run.Write("network.json", ScenarioFile.Write(network));
        run.Write(
            "actuals.csv",
            $"period,site,quantity\n{string.Concat(used.Select((quantity, index) => FormattableString.Invariant($"{index + 1},{site},{quantity:0.##}\n")))}"
        );
        return run;
    }
}
