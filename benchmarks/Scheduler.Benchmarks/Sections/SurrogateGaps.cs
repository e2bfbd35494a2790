using Optimizer;
using static Scheduler.Benchmarks.Sections.Families;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// The paper's algorithm, run to its own stopping rules, beside the means of the paper's Tables 1 and 2.
/// </summary>
internal static class SurrogateGaps
{
    private static readonly (string Family, string Published)[] Trials =
    [
        (Paper, "7.58% in 3,213 s"),
        (PaperPartial, "6.58% in 2,595 s"),
        (PaperEnding, "6.49% in 2,654 s"),
    ];

    public static void Run(Bench bench)
    {
        var table = new Table(
            "The surrogate method",
            "Scenarios",
            "Mean gap",
            "Best",
            "Worst",
            "Iterations",
            "Time",
            "The paper's mean"
        );
        foreach ((string family, string published) in Trials)
        {
            ProductRun[] runs =
            [
                .. Cases(bench, family, bench.Settings.PaperSeeds)
                    .Select(problem => bench.Solve(problem, "--method", SolveMethods.Surrogate, "--time-limit", "600")),
            ];

            // A plan that was handed over to another method is not this one's.
            double?[] gaps = [.. runs.Select(run => run.Plan?.Method == SolveMethods.Surrogate ? run.Plan.Gap : null)];
            table.Add(
                $"`{family}`",
                Show.Percent(Show.Mean(gaps)),
                Show.Percent(gaps.Min()),
                Show.Percent(Show.Worst(gaps)),
                $"{runs.Average(run => run.Plan?.Iterations):0}",
                $"{runs.Average(run => run.Seconds):0.0} s",
                published
            );
        }

        table.Print(
            $"Seeds {Show.Seeds(bench.Settings.PaperSeeds)}: scenarios regenerated from the paper's ranges, not its own. Gaps are to the linear relaxation."
        );
    }
}
