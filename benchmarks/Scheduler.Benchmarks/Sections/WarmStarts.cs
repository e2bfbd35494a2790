using System.Diagnostics;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// Rolls a network forward and solves each horizon twice. It runs in this process, as the daemon reuses one.
/// </summary>
internal static class WarmStarts
{
    private const int RolledPeriods = 24;
    private const double Revision = 0.1;

    public static void Run(Bench bench)
    {
        int seed = bench.Settings.Seeds[0];
        double gap = bench.Settings.WarmGap,
            seconds = bench.Scaled(10);
        TankerScenario baseline = bench.Generate("ocean length=52", seed).Scenario;
        var options = new SolveOptions
        {
            Gap = gap,
            TimeLimit = TimeSpan.FromSeconds(seconds),
            Rolling = true,
        };
        var random = new Random(seed);
        TankerScenario scenario = WithForecast(baseline, baseline, 1, random);
        TankerPlan plan = Solve(bench, scenario, options, null).Plan;
        List<(Timed Cold, Timed Warm)> rolled = [];
        for (int period = 2; period <= RolledPeriods + 1; period++)
        {
            scenario = WithForecast(Horizon.Advance(scenario, plan), baseline, period, random);
            options = options with { FirstPeriod = period };
            rolled.Add((Solve(bench, scenario, options, null), Solve(bench, scenario, options, plan.Shifted(1))));
            plan = rolled[^1].Warm.Plan;
        }

        // A horizon in which a limit must give way has no gap to reach.
        List<(Timed Cold, Timed Warm)> pairs =
        [
            .. rolled.Where(pair =>
                pair.Cold.Plan.Status != PlanStatus.Violated || pair.Warm.Plan.Status != PlanStatus.Violated
            ),
        ];
        var table = new Table("Warm and cold starts", "Sum over the horizons", "Cold", "Warm", "Target");
        void Row(string label, Func<Timed, double> measure, Func<double, double, string> verdict)
        {
            double cold = pairs.Sum(pair => measure(pair.Cold)),
                warm = pairs.Sum(pair => measure(pair.Warm));
            table.Add(label, $"{cold:#,0.#}", $"{warm:#,0.#}", verdict(cold, warm));
        }

        Row(
            "Reached the gap",
            run => run.Plan.ObjectiveGap <= gap + 1e-9 ? 1 : 0,
            (_, warm) => $"all {pairs.Count}: {Show.Verdict(warm == pairs.Count)}"
        );
        Row(
            "Dual iterations",
            run => run.Plan.Iterations,
            (cold, warm) => $"{warm / cold:0.00} of cold; at most a third: {Show.Verdict(warm / cold <= 1.0 / 3)}"
        );
        Row(
            "Seconds",
            run => run.Seconds,
            (cold, warm) => $"{warm / cold:0.00} of cold; at most half: {Show.Verdict(warm / cold <= 0.5)}"
        );
        table.Print(
            $"`ocean length=52`, seed {seed}, rolled through {RolledPeriods} periods with terminal values. Each period every forecast is drawn afresh, with a "
                + $"standard deviation of {100 * Revision}% of its baseline. Both solves stop at a proven gap of {gap}%, or after {seconds} s."
                + (
                    pairs.Count < rolled.Count
                        ? $" {rolled.Count - pairs.Count} horizons in which a limit had to give way are left out."
                        : ""
                )
        );
    }

    private static Timed Solve(Bench bench, TankerScenario scenario, SolveOptions options, TankerPlan? warmStart)
    {
        long started = Stopwatch.GetTimestamp();
        TankerPlan plan = TankerSolver.Solve(scenario, options, warmStart);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        string what = $"period {options.FirstPeriod}, {(warmStart is null ? "cold" : "warm")}",
            path = bench.InWork("rolled.product.plan.json");
        File.WriteAllText(path, PlanFile.Write(plan));
        bench.Audit.OfProduct(bench.Save("rolled", scenario), path, what);
        Console.Error.WriteLine(
            $"{what}: {plan.Status}, objective {Show.Money(plan.Objective)}, gap {Show.Percent(plan.ObjectiveGap)}, {plan.Iterations} iterations, {seconds:0.00} s"
        );
        return new Timed(plan, seconds);
    }

    private static TankerScenario WithForecast(
        TankerScenario scenario,
        TankerScenario baseline,
        int firstPeriod,
        Random random
    )
    {
        // Box and Muller's transform.
        double Normal() =>
            Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        Series Revised(Series demand) =>
            Series.Of(
                Enumerable
                    .Range(firstPeriod, scenario.Periods)
                    .Select(period => Math.Max(0, Math.Round(demand[period] * (1 + (Revision * Normal())))))
            );
        return scenario with
        {
            Harbours =
            [
                .. scenario.Harbours.Zip(baseline.Harbours, (now, first) =>
                    now with
                    {
                        Demand = first.Demand is null ? null : Revised(first.Demand),
                    }
                ),
            ],
        };
    }

    private sealed record Timed(TankerPlan Plan, double Seconds);
}
