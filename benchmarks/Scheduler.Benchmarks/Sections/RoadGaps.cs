using Optimizer;

namespace Scheduler.Benchmarks.Sections;

/// <summary>Proven gaps on road scenarios drawn as Yu, Chen and Chu drew theirs.</summary>
internal static class RoadGaps
{
    // The paper's gaps are in per cent of the plan's cost; ours, of the bound, are a little larger for the same pair.
    private static readonly Family[] OfThePaper =
    [
        new("road", 10, 2, "6.71% in 15 min"),
        new("road periods=10", 10, 2, "6.59% in 42 min"),
        new("road tour=2", 10, 2, "6.35% in 15 min"),
        new("road holding=2", 10, 2, "6.61% in 15 min"),
        new("road capacity=100", 10, 2, "6.02% in 15 min"),
        new("road customers=199", 20, 2, "6.92% in 79 min"),
    ];

    public static void Paper(Bench bench) => Measure(bench, "Road delivery", OfThePaper, bench.Settings.Seeds);

    public static void Large(Bench bench) =>
        Measure(
            bench,
            "Road delivery to 2,000 customers",
            [new("road customers=2000", 120, 3, "none")],
            bench.Settings.Seeds[..1]
        );

    public static void Surrogate(Bench bench)
    {
        var table = new Table(
            "Road delivery by the paper's method",
            "Scenarios",
            "Mean gap",
            "Worst",
            "Mean time",
            "The paper's mean"
        );
        foreach (Family family in OfThePaper)
        {
            ProductRun[] runs =
            [
                .. bench.Settings.Seeds.Select(seed =>
                    bench.Solve(
                        bench.Generate(family.Name, seed),
                        "--method",
                        SolveMethods.Surrogate,
                        "--time-limit",
                        $"{bench.Scaled(600)}"
                    )
                ),
            ];
            double?[] gaps =
            [
                .. runs.Select(run =>
                    run.Plan?.Method == SolveMethods.Surrogate
                        ? 100 * (run.Plan.Cost - run.Plan.LowerBound) / run.Plan.Cost
                        : null
                ),
            ];
            table.Add(
                $"`{family.Name}`",
                Show.Percent(Show.Mean(gaps)),
                Show.Percent(Show.Worst(gaps)),
                $"{runs.Average(run => run.Seconds):0.0} s",
                family.Published
            );
        }

        table.Print(
            $"`solve --method surrogate` for at most {bench.Scaled(600)} s, on seeds {Show.Seeds(bench.Settings.Seeds)}. Gaps are in per cent of the cost, as in the paper."
        );
    }

    private static void Measure(Bench bench, string heading, Family[] families, int[] seeds)
    {
        var table = new Table(heading, "Scenarios", "Time limit", "Mean proven gap", "Worst", "Memory", "The paper");
        foreach (Family family in families)
        {
            double seconds = bench.Scaled(family.Seconds);
            ProductRun[] runs =
            [
                .. seeds.Select(seed => bench.SolveTowards(bench.Generate(family.Name, seed), seconds, family.Gap)),
            ];
            double? mean = Show.Mean(runs.Select(run => run.Plan?.Gap));
            double megabytes = runs.Max(run => run.Megabytes);
            table.Add(
                $"`{family.Name}`",
                $"{seconds} s",
                Show.Percent(mean),
                Show.Percent(Show.Worst(runs.Select(run => run.Plan?.Gap))),
                $"{megabytes:0} MB",
                family.Published
            );
        }

        table.Print(
            $"`solve --time-limit`{(bench.Settings.StopAtGap ? $" `--gap {families[0].Gap}`" : "")}, on seeds {Show.Seeds(seeds)}."
        );
    }

    private sealed record Family(string Name, double Seconds, double Gap, string Published);
}
