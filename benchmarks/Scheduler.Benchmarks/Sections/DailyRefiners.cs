namespace Scheduler.Benchmarks.Sections;

/// <summary>Graded networks of three refineries on a grid of days.</summary>
internal static class DailyRefiners
{
    private const int Days = 120;
    private const double Gap = 8;

    public static void Run(Bench bench)
    {
        double seconds = bench.Scaled(60);
        var table = new Table($"{Days} daily periods", "Scenario", "Seed", "Cost", "Time", "Memory", "Proven gap");
        foreach (string family in (string[])[Families.RefinerOfThree, Families.ThreeRefineries])
        {
            foreach (Case weekly in Families.Cases(bench, family, bench.Settings.Seeds))
            {
                ProductRun run = bench.SolveTowards(
                    bench.Save($"{weekly.Name}-daily", DailyGrid.Of(weekly.Scenario, Days)),
                    seconds,
                    Gap
                );
                table.Add(
                    $"`{family}`",
                    $"{weekly.Seed}",
                    Show.Money(run.Plan?.Cost),
                    $"{run.Seconds:0.0} s",
                    $"{run.Megabytes:N0} MB",
                    Show.Percent(run.Plan?.Gap)
                );
            }
        }

        table.Print(
            $"Weekly networks restated by days; `solve --time-limit {seconds}`{(bench.Settings.StopAtGap ? $" `--gap {Gap}`" : "")}."
        );
    }
}
