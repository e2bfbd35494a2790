using static Scheduler.Benchmarks.Sections.BacktestRuns;
using static Scheduler.Benchmarks.Show;

namespace Scheduler.Benchmarks.Sections;

/// <summary>What the policies realise over history.</summary>
internal static class Backtests
{
    private const int Cycles = 48;
    private const double ChurnCost = 5;

    public static void Paper(Bench bench)
    {
        List<(string Name, Realised[] Runs)> seeds =
        [
            .. bench.Settings.Seeds.Select(seed =>
            {
                Past exact = Generate(bench, "paper length=60", seed, error: 0),
                    noisy = Generate(bench, "paper length=60", seed, error: 0.15);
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
        (string Title, Func<Realised[], double> Percent)[] measures =
        [
            ("Exact forecasts: `warm` against `hindsight`", runs => Above(runs[0].Cost, runs[1].Cost)),
            ("15% error: `hedged` against `warm`", runs => Above(runs[3].Cost, runs[2].Cost)),
            ("15% error: `hedged` against `reorder`", runs => Above(runs[3].Cost, runs[4].Cost)),
            ("15% error, `warm` with a churn cost: churn", runs => Above(runs[5].Churn, runs[2].Churn)),
            ("The same: cost", runs => Above(runs[5].Cost, runs[2].Cost)),
            ("Exact forecasts, `warm` with a churn cost: churn", runs => Above(runs[6].Churn, runs[0].Churn)),
            ("The same: cost", runs => Above(runs[6].Cost, runs[0].Cost)),
        ];
        var table = new Table(
            "Policies on the paper's network",
            ["Measure", .. seeds.Select(seed => $"Seed {seed.Name}"), "Mean"]
        );
        foreach ((string title, Func<Realised[], double> percent) in measures)
        {
            double[] values = [.. seeds.Select(seed => percent(seed.Runs))];
            table.Add([title, .. values.Append(values.Average()).Select(value => Signed(value))]);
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

    public static void UsImports(Bench bench) => OverTwoYears(bench, bench.UsImports, "Policies on US crude imports");

    public static void ThreeRefineries(Bench bench) =>
        OverTwoYears(bench, bench.RealCase(Families.ThreeRefineries), "Policies on three refineries");

    public static void Road(Bench bench)
    {
        const int RoadCycles = 24,
            Work = 100,
            RoadChurnCost = 100;
        foreach (int seed in bench.Settings.Seeds)
        {
            Past past = Generate(bench, "road customers=20 length=30", seed, error: 0.15);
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
                        ("adaptive", Run("adaptive")),
                        ("reorder", Run("reorder")),
                        ("hindsight", Run("hindsight")),
                    ]
                )
                .Print(
                    $"{RoadCycles} cycles of `road customers=20 length=30` with 15% error, with `--work-limit {Work} --forecast-error 0.15`, and `--churn-cost {RoadChurnCost}` where named."
                );
        }
    }

    private static void OverTwoYears(Bench bench, Case network, string heading)
    {
        const int Weeks = 104,
            HindsightWork = 30;
        string[] policies = ["warm", "cold", "hedged", "adaptive", "reorder", "hindsight"];
        (string Policy, Realised Run)[] runs =
        [
            .. policies.Select(policy =>
                (
                    policy,
                    Backtest(
                        bench,
                        RealPast(network),
                        policy,
                        Weeks,
                        ByWork(policy == "hindsight" ? HindsightWork : WorkPerCycle)
                    )
                )
            ),
        ];
        Compare(heading, runs)
            .Print(
                $"{Weeks} weeks with `--work-limit {WorkPerCycle}`, and {HindsightWork} for `hindsight`. Errors are learnt from the readings."
            );
    }
}
