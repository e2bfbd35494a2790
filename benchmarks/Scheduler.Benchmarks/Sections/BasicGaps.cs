using static Scheduler.Benchmarks.Sections.Families;

namespace Scheduler.Benchmarks.Sections;

/// <summary>The gap that every scenario of a family must reach in the default ten seconds.</summary>
internal static class BasicGaps
{
    public static void Run(Bench bench)
    {
        double seconds = bench.Scaled(10);
        var table = new Table(
            "Every seed within the default time limit",
            "Scenarios",
            "Runs",
            "Mean gap",
            "Worst gap",
            "Longest run",
            "Target"
        );
        foreach (
            (string family, double target) in new[]
            {
                (UsImports, 2),
                (Paper, 2),
                (PaperPartial, 2),
                (PaperEnding, 2),
                (Ocean, 4.0),
            }
        )
        {
            int[] seeds = family == Ocean ? [.. bench.Settings.PaperSeeds.Take(5)] : bench.Settings.PaperSeeds;
            ProductRun[] runs =
            [
                .. Cases(bench, family, seeds).Select(problem => bench.SolveTowards(problem, seconds, target)),
            ];
            double? worst = Show.Worst(runs.Select(run => run.Plan?.Gap));
            table.Add(
                $"`{family}`",
                $"{runs.Length}",
                Show.Percent(Show.Mean(runs.Select(run => run.Plan?.Gap))),
                Show.Percent(worst),
                $"{runs.Max(run => run.Seconds):0.0} s",
                $"under {target}%: {Show.Verdict(worst < target)}"
            );
        }

        table.Print(
            $"`solve --time-limit {seconds}`{(bench.Settings.StopAtTarget ? " with the target as `--gap`" : "")}, on seeds {Show.Seeds(bench.Settings.PaperSeeds)} "
                + "(`ocean` on the first five)."
        );
    }
}
