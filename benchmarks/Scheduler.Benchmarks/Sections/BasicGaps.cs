using static Scheduler.Benchmarks.Sections.Families;

namespace Scheduler.Benchmarks.Sections;

/// <summary>The gaps of many seeds in the default ten seconds, or on request how soon a modest gap is proven.</summary>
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
            "Stops at"
        );
        foreach (
            (string family, double gap) in new[]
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
                .. Cases(bench, family, seeds).Select(problem => bench.SolveTowards(problem, seconds, gap)),
            ];
            if (runs.Length == 0)
            {
                continue;
            }

            double? worst = Show.Worst(runs.Select(run => run.Plan?.Gap));
            table.Add(
                $"`{family}`",
                $"{runs.Length}",
                Show.Percent(Show.Mean(runs.Select(run => run.Plan?.Gap))),
                Show.Percent(worst),
                $"{runs.Max(run => run.Seconds):0.0} s",
                bench.Settings.StopAtGap ? $"{gap}%" : "the time limit"
            );
        }

        table.Print(
            $"`solve --time-limit {seconds}`, on seeds {Show.Seeds(bench.Settings.PaperSeeds)} "
                + "(`ocean` on the first five)."
        );
    }
}
