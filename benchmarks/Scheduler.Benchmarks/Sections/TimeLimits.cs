using Optimizer;
using static Scheduler.Benchmarks.Sections.Families;

namespace Scheduler.Benchmarks.Sections;

/// <summary>How closely the whole process keeps to <c>--time-limit</c>.</summary>
internal static class TimeLimits
{
    private static readonly (string Family, string Method, double Seconds)[] Trials =
    [
        (Paper, SolveMethods.Lagrangian, 0.5),
        (UsImports, SolveMethods.Lagrangian, 1),
        (Ocean, SolveMethods.Lagrangian, 0.5),
        (OceanPartial, SolveMethods.Lagrangian, 2),
        (Hundred, SolveMethods.Lagrangian, 1),
        (Hundred, SolveMethods.Lagrangian, 5),
        (Thousand, SolveMethods.Lagrangian, 10),
        (Paper, SolveMethods.Surrogate, 1),
        (Ocean, SolveMethods.Surrogate, 3),
        (Paper, SolveMethods.Mip, 2),
        (Ocean, SolveMethods.Mip, 5),
    ];

    public static void Run(Bench bench)
    {
        int seed = bench.Settings.Seeds[0];
        var table = new Table("Keeping to a time limit", "Scenario", "Method", "Limit", "Time", "Plan");
        foreach (
            (string family, string method, double seconds, Case problem) in Trials.SelectMany(
                trial => Cases(bench, trial.Family, [seed]),
                (trial, each) => (trial.Family, trial.Method, trial.Seconds, each)
            )
        )
        {
            ProductRun run = bench.Solve(problem, "--method", method, "--time-limit", $"{seconds}");
            table.Add(
                $"`{family}`",
                method,
                $"{seconds} s",
                $"{run.Seconds:0.00} s",
                run.Plan?.Status.ToString().ToLowerInvariant() ?? "none"
            );
        }

        table.Print($"Seed {seed}. The time is the whole process's, from start to exit.");
    }
}
