using Optimizer;

namespace Scheduler.Benchmarks.Sections;

/// <summary>What a warm start saves beside a cold one, when every forecast is revised each period.</summary>
internal static class WarmStarts
{
    private const int RolledPeriods = 24;

    // Each is three times the last, so that a warm solve can be read off at a third of a cold one's time.
    private static readonly double[] Moments = [0.033, 0.1, 0.3, 0.9];

    public static void ToGap(Bench bench)
    {
        int seed = bench.Settings.Seeds[0];
        double gap = bench.Settings.WarmGap,
            seconds = bench.Scaled(10);
        var limits = new SolveOptions { Gap = gap, TimeLimit = TimeSpan.FromSeconds(seconds) };
        List<(TimedSolve Cold, TimedSolve Warm)> rolled = RolledSolves.Roll(
            bench,
            "ocean length=52",
            seed,
            RolledPeriods,
            limits
        );

        // A horizon in which a limit must give way has no gap to reach.
        List<(TimedSolve Cold, TimedSolve Warm)> pairs =
        [
            .. rolled.Where(pair =>
                pair.Cold.Plan.Status != PlanStatus.Violated || pair.Warm.Plan.Status != PlanStatus.Violated
            ),
        ];
        var table = new Table("Warm and cold starts", "Sum over the horizons", "Cold", "Warm", "Warm over cold");
        void Row(string label, Func<TimedSolve, double> measure)
        {
            double cold = pairs.Sum(pair => measure(pair.Cold)),
                warm = pairs.Sum(pair => measure(pair.Warm));
            table.Add(label, $"{cold:#,0.#}", $"{warm:#,0.#}", $"{warm / cold:0.00}");
        }

        Row("Reached the gap", run => run.Plan.ObjectiveGap <= gap + 1e-9 ? 1 : 0);
        Row("Dual iterations", run => run.Plan.Iterations);
        Row("Seconds", run => run.Seconds);
        table.Print(
            $"`ocean length=52`, seed {seed}, rolled through {RolledPeriods} periods with terminal values. Each period every forecast is drawn afresh, with a "
                + $"standard deviation of {100 * RolledSolves.Revision}% of its baseline. Both solves stop at a proven gap of {gap}%, or after {seconds} s."
                + (
                    pairs.Count < rolled.Count
                        ? $" {rolled.Count - pairs.Count} horizons in which a limit had to give way are left out."
                        : ""
                )
        );
    }

    public static void ToCost(Bench bench)
    {
        double[] moments = [.. Moments.Select(bench.Scaled)];
        var limits = new SolveOptions { TimeLimit = TimeSpan.FromSeconds(moments[^1]) };
        (TimedSolve Cold, TimedSolve Warm)[] pairs =
        [
            .. bench.Settings.Seeds.SelectMany(seed =>
                RolledSolves.Roll(bench, "tight length=52", seed, RolledPeriods, limits)
            ),
        ];
        var table = new Table(
            "Warm and cold starts under scarce supply",
            "Cold start's time",
            "Cold has a plan",
            "Warm, in the same time",
            "Warm, in a third of it"
        );
        foreach ((double third, double seconds) in moments.Zip(moments.Skip(1)))
        {
            (TimedSolve Cold, TimedSolve Warm)[] planned =
            [
                .. pairs.Where(pair => pair.Cold.ObjectiveAt(seconds) is not null),
            ];
            string Beside(double warmSeconds)
            {
                double?[] above =
                [
                    .. planned.Select(pair =>
                        100 * ((pair.Warm.ObjectiveAt(warmSeconds) / pair.Cold.ObjectiveAt(seconds)) - 1)
                    ),
                ];
                int missing = above.Count(percent => percent is null);
                return $"{Show.Signed(above.Average())}; as cheap in {above.Count(percent => percent <= 1e-7)}{(missing > 0 ? $", no plan in {missing}" : "")}";
            }

            table.Add($"{seconds} s", $"{planned.Length}", Beside(seconds), Beside(third));
        }

        table.Print(
            $"`tight length=52`, seeds {Show.Seeds(bench.Settings.Seeds)}, rolled in the same way through {pairs.Length} horizons. A cell gives the warm start's mean objective "
                + "relative to the cold one's, and in how many horizons it is no dearer. Only plans that keep every rule count."
        );
    }
}
