namespace Scheduler.Benchmarks.Sections;

/// <summary>Graded networks of three refineries on a grid of days.</summary>
internal static class DailyRefiners
{
    private const int Days = 120;
    private const double Target = 8;

    public static void Run(Bench bench)
    {
        double seconds = bench.Scaled(60);
        var table = new Table(
            $"{Days} daily periods",
            "Scenario",
            "Seed",
            "Cost",
            "Time",
            "Memory",
            $"Proven gap, at most {Target}%"
        );
        foreach (string family in (string[])[Families.RefinerOfThree, Families.ThreeRefineries])
        {
            foreach (Case weekly in Families.Cases(bench, family, bench.Settings.Seeds))
            {
                ProductRun run = bench.SolveTowards(
                    bench.Save($"{weekly.Name}-daily", DailyGrid.Of(weekly.Scenario, Days)),
                    seconds,
                    Target
                );
                table.Add(
                    $"`{family}`",
                    $"{weekly.Seed}",
                    Show.Money(run.Plan?.Cost),
                    $"{run.Seconds:0.0} s",
                    $"{run.Megabytes:N0} MB",
                    $"{Show.Percent(run.Plan?.Gap)}: {Show.Verdict(run.Plan?.Gap <= Target)}"
                );
            }
        }

        table.Print(
            $"Weekly networks restated by days; `solve --time-limit {seconds}`{(bench.Settings.StopAtTarget ? " with the target as `--gap`" : "")}."
        );
    }
}
