using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Kinds;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Benchmarks.Generators;
using static Scheduler.Benchmarks.Show;

namespace Scheduler.Benchmarks.Sections;

/// <summary>Runs backtests, checks them and sets them side by side. One that is limited by work repeats on any machine.</summary>
internal static class BacktestRuns
{
    public const int WorkPerCycle = 100;

    public static Past RealPast(Case network) =>
        new(network, Path.Combine(Path.GetDirectoryName(network.Path)!, "actuals.csv"));

    public static string[] ByWork(int work) => ["--work-limit", $"{work}", "--threads", "1"];

    public static double Above(double value, double basis) => 100 * (value - basis) / basis;

    public static Table Compare(string heading, IEnumerable<(string Policy, Realised Run)> runs)
    {
        var table = new Table(
            heading,
            "Policy",
            "Realised cost",
            "Against `warm`",
            "The same, net of end value",
            "Served on time",
            "Limits broken",
            "Churn",
            "Mean gap"
        );
        Realised? warm = null;
        foreach ((string policy, Realised run) in runs)
        {
            table.Add(
                policy,
                Show.Money(run.Cost),
                Signed(Above(run.Cost, (warm ??= run).Cost)),
                Signed(Above(run.NetCost, warm.NetCost)),
                Show.Percent(run.Served),
                $"{run.Broken}",
                $"{run.Churn:N0}",
                Show.Percent(run.Summary.GetProperty("meanGap").Deserialize<double?>())
            );
        }

        return table;
    }

    /// <summary>A generated network, whose real demand differs from its forecast by independent normal errors.</summary>
    /// <param name="bench">The bench.</param>
    /// <param name="family">The family and its options.</param>
    /// <param name="seed">The seed of the network and of the errors.</param>
    /// <param name="error">Their standard deviation, as a share of the forecast.</param>
    public static Past Generate(Bench bench, string family, int seed, double error)
    {
        Case network = bench.Generate(family, seed);
        var draw = new Recipe("actuals", ~seed);
        string name = $"{network.Name}-error={error}";
        File.WriteAllLines(
            bench.InWork($"{name}.csv"),
            [
                "period,site,quantity",
                .. from site in ProblemKinds.Of(network.OfAnyKind).Inventory!.SitesOf(network.OfAnyKind)
                from forecast in (site.Demand?.Values ?? []).Index()
                select $"{forecast.Index + 1},{site.Id},{Math.Max(0, forecast.Item * (1 + (error * draw.Normal()))):0.##}",
            ]
        );
        return new Past(network with { Name = name }, bench.InWork($"{name}.csv"));
    }

    /// <summary>Runs one policy, and passes its committed decisions through the checkers at the real demand.</summary>
    public static Realised Backtest(
        Bench bench,
        Past past,
        string policy,
        int cycles,
        string[] limits,
        params string[] options
    )
    {
        string what = $"{past.Case.Name} {policy} {string.Join(' ', options)}".Trim(),
            folder = bench.InWork($"backtest {what}");
        bench
            .RunProduct([
                "backtest",
                past.Case.Path,
                "--actuals",
                past.Actuals,
                "--cycles",
                $"{cycles}",
                "--policy",
                policy,
                .. limits,
                "--out",
                folder,
                .. options,
            ])
            .OutputOrThrow($"backtest {what}");
        var realised = new Case(what, Path.Combine(folder, "realised.scenario.json"), null);
        if (
            bench.Audit.OfProduct(realised, Path.Combine(folder, $"{policy}.plan.json"), $"backtest {what}")
            is TankerPlan { Status: PlanStatus.Violated } plan
        )
        {
            CheckAllButStocks(bench, realised, plan);
        }

        var run = new Realised(
            JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "summary.json"))).GetProperty(policy)
        );
        Console.Error.WriteLine(
            $"backtest {what}: cost {Show.Money(run.Cost)}, churn {run.Churn}, {run.Broken} violation(s)"
        );
        return run;
    }

    // check.py stops at the first stock that real demand takes past a limit. With those limits out of reach it tries
    // every other rule, and the cost.
    private static void CheckAllButStocks(Bench bench, Case realised, TankerPlan plan)
    {
        Case roomy = bench.Save(
            $"{realised.Name} roomy",
            realised.Scenario.WithTanks(tank =>
                tank.Demand is null
                    ? tank
                    : tank with
                    {
                        MinStock = Series.Constant(-1e9),
                        MaxStock = Series.Constant(1e9),
                    }
            )
        );
        string path = bench.InWork($"{roomy.Name}.plan.json");
        File.WriteAllText(path, PlanFile.Write(plan with { Status = PlanStatus.Feasible, Violations = [] }));
        bench.Audit.OfProduct(roomy, path, $"backtest {roomy.Name}");
    }
}

/// <summary>A network, and the table of what it really used.</summary>
internal sealed record Past(Case Case, string Actuals);

/// <summary>One policy's entry in a backtest's summary.</summary>
internal sealed record Realised(JsonElement Summary)
{
    public double Cost => Figure("cost");

    public double NetCost => Figure("netCost");

    public double Churn => Figure("churn");

    public double Served => Figure("servedPercent");

    public double Broken => Figure("violations");

    public double Figure(string name) => Summary.GetProperty(name).GetDouble();
}
