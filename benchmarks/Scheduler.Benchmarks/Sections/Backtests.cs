using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// What the policies realise over history. A run that is limited by work gives the same figures on any machine.
/// </summary>
internal static class Backtests
{
    private const int Cycles = 48;
    private const int WorkPerCycle = 100;
    private const double ChurnCost = 5;

    public static void Paper(Bench bench)
    {
        List<(string Name, Realised[] Runs)> seeds =
        [
            .. bench.Settings.Seeds.Select(seed =>
            {
                Past exact = Generate(bench, "paper", seed, "length=60", "error=0"),
                    noisy = Generate(bench, "paper", seed, "length=60", "error=15");
                Realised Run(Past past, string policy, double churnCost = 0) =>
                    Backtest(
                        bench,
                        past,
                        policy,
                        Cycles,
                        ByWork(WorkPerCycle),
                        "--forecast-error",
                        "0.15",
                        "--churn-cost",
                        $"{churnCost}"
                    );
                return (
                    $"{seed}",
                    new[]
                    {
                        Run(exact, "warm"),
                        Run(exact, "hindsight"),
                        Run(noisy, "warm"),
                        Run(noisy, "hedged"),
                        Run(noisy, "reorder"),
                        Run(noisy, "warm", ChurnCost),
                        Run(exact, "warm", ChurnCost),
                    }
                );
            }),
        ];
        (string Title, string Target, Func<Realised[], double> Percent, double Most)[] measures =
        [
            (
                "Exact forecasts: `warm` against `hindsight`",
                "at most +1%",
                runs => Above(runs[0].Cost, runs[1].Cost),
                1
            ),
            ("15% error: `hedged` against `warm`", "at most -2%", runs => Above(runs[3].Cost, runs[2].Cost), -2),
            ("15% error: `hedged` against `reorder`", "at most -5%", runs => Above(runs[3].Cost, runs[4].Cost), -5),
            (
                "15% error, `warm` with a churn cost: churn",
                "at most -50%",
                runs => Above(runs[5].Churn, runs[2].Churn),
                -50
            ),
            ("The same: cost", "under +0.5%", runs => Above(runs[5].Cost, runs[2].Cost), 0.5),
            (
                "Exact forecasts, `warm` with a churn cost: churn",
                "at most -50%",
                runs => Above(runs[6].Churn, runs[0].Churn),
                -50
            ),
            ("The same: cost", "under +0.5%", runs => Above(runs[6].Cost, runs[0].Cost), 0.5),
        ];
        var table = new Table(
            "Policies on the paper's network",
            ["Measure", .. seeds.Select(seed => $"Seed {seed.Name}"), "Mean", "Target", ""]
        );
        foreach ((string title, string target, Func<Realised[], double> percent, double most) in measures)
        {
            double[] values = [.. seeds.Select(seed => percent(seed.Runs))];
            table.Add([
                title,
                .. values.Select(Signed),
                Signed(values.Average()),
                target,
                Show.Verdict(values.Average() <= most),
            ]);
        }

        table.Print(
            $"{Cycles} cycles of `paper length=60`, with `--work-limit {WorkPerCycle} --forecast-error 0.15`, and `--churn-cost {ChurnCost}` where named."
        );
        double OverWholeHorizon(int with, int without) =>
            seeds.Average(seed =>
                Above(seed.Runs[with].Figure("horizonChurn"), seed.Runs[without].Figure("horizonChurn"))
            );
        Console.WriteLine(
            $"\nOver the whole horizon, the churn cost changes churn by {Signed(OverWholeHorizon(5, 2))} with 15% error, and by {Signed(OverWholeHorizon(6, 0))} with none."
        );
    }

    public static void UsImports(Bench bench)
    {
        const int Weeks = 104,
            Work = 100,
            HindsightWork = 30;
        var past = new Past(bench.UsImports, Path.Combine(Path.GetDirectoryName(bench.UsImports.Path)!, "actuals.csv"));
        string[] policies = ["warm", "cold", "hedged", "reorder", "hindsight"];
        Compare(
                "Policies on US crude imports",
                policies.Select(policy =>
                    (policy, Backtest(bench, past, policy, Weeks, ByWork(policy == "hindsight" ? HindsightWork : Work)))
                )
            )
            .Print(
                $"{Weeks} weeks with `--work-limit {Work}`, and {HindsightWork} for `hindsight`. Errors are learnt from the readings."
            );
    }

    public static void ThreeRefineries(Bench bench)
    {
        const int Weeks = 104;
        double seconds = bench.Scaled(2);
        Case network = bench.RealCase(Families.ThreeRefineries);
        var past = new Past(network, Path.Combine(Path.GetDirectoryName(network.Path)!, "actuals.csv"));
        string[] policies = ["warm", "cold", "hedged", "reorder", "hindsight"];
        Compare(
                "Policies on three refineries",
                policies.Select(policy =>
                    (policy, Backtest(bench, past, policy, Weeks, ["--time-limit", $"{seconds}"]))
                )
            )
            .Print($"{Weeks} weeks with `--time-limit {seconds}` on all cores. Errors are learnt from the readings.");
    }

    public static void Road(Bench bench)
    {
        const int RoadCycles = 24,
            Work = 100,
            RoadChurnCost = 100;
        foreach (int seed in bench.Settings.Seeds)
        {
            Past past = Generate(bench, "road", seed, "customers=20", "length=30", "error=15");
            Realised Run(string policy, int churnCost = 0) =>
                Backtest(
                    bench,
                    past,
                    policy,
                    RoadCycles,
                    ByWork(Work),
                    "--forecast-error",
                    "0.15",
                    "--churn-cost",
                    $"{churnCost}"
                );
            Compare(
                    $"Policies on road delivery, seed {seed}",
                    [
                        ("warm", Run("warm")),
                        ("warm, churn cost", Run("warm", RoadChurnCost)),
                        ("hedged", Run("hedged")),
                        ("reorder", Run("reorder")),
                        ("hindsight", Run("hindsight")),
                    ]
                )
                .Print(
                    $"{RoadCycles} cycles of `road customers=20 length=30 error=15`, with `--work-limit {Work} --forecast-error 0.15`, and `--churn-cost {RoadChurnCost}` where named."
                );
        }
    }

    private static string[] ByWork(int work) => ["--work-limit", $"{work}", "--threads", "1"];

    private static double Above(double value, double basis) => 100 * (value - basis) / basis;

    private static string Signed(double percent) => $"{percent:+0.00;-0.00}%";

    private static Table Compare(string heading, IEnumerable<(string Policy, Realised Run)> runs)
    {
        var table = new Table(
            heading,
            "Policy",
            "Realised cost",
            "Against `warm`",
            "Served on time",
            "Limits broken",
            "Churn",
            "Iterations",
            "Mean gap"
        );
        double? warm = null;
        foreach ((string policy, Realised run) in runs)
        {
            table.Add(
                policy,
                Show.Money(run.Cost),
                Signed(Above(run.Cost, warm ??= run.Cost)),
                Show.Percent(run.Figure("servedPercent")),
                $"{run.Figure("violations")}",
                $"{run.Churn:N0}",
                $"{run.Figure("iterations"):N0}",
                Show.Percent(run.Summary.GetProperty("meanGap").Deserialize<double?>())
            );
        }

        return table;
    }

    private static Past Generate(Bench bench, string family, int seed, params string[] options)
    {
        string name = string.Join('-', [family, $"{seed}", .. options]),
            path = bench.InWork($"{name}.json"),
            actuals = bench.InWork($"{name}.csv");
        File.WriteAllText(
            path,
            bench
                .RunTool("generate.py", [family, $"{seed}", .. options, $"actuals={actuals}"])
                .OutputOrThrow($"generate.py {name}")
        );
        return new Past(new Case(name, path, seed), actuals);
    }

    /// <summary>Runs one policy, and passes its committed decisions through both checkers at the real demand.</summary>
    private static Realised Backtest(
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
            $"backtest {what}: cost {Show.Money(run.Cost)}, churn {run.Churn}, {run.Figure("violations")} violation(s)"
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

    private sealed record Past(Case Case, string Actuals);

    private sealed record Realised(JsonElement Summary)
    {
        public double Cost => Figure("cost");

        public double Churn => Figure("churn");

        public double Figure(string name) => Summary.GetProperty(name).GetDouble();
    }
}
