using System.Diagnostics;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Benchmarks.Generators;

namespace Scheduler.Benchmarks.Sections;

/// <summary>A solve, how long it took, and what it reported on the way.</summary>
internal sealed record TimedSolve(TankerPlan Plan, double Seconds, IReadOnlyList<SolveProgress> Reports)
{
    /// <summary>That of the best plan so far; null where none kept every rule yet.</summary>
    public double? ObjectiveAt(double seconds) =>
        Reports.Where(report => report.Seconds <= seconds).Min(report => report.Objective);
}

/// <summary>
/// Rolls a network forward and solves each horizon twice. It runs in this process, as the daemon reuses one.
/// </summary>
internal static class RolledSolves
{
    /// <summary>The standard deviation with which each forecast is drawn afresh, as a share of its baseline.</summary>
    public const double Revision = 0.1;

    /// <summary>The cold and the warm solve of each horizon after the first. The warm plan is the one carried out.</summary>
    public static List<(TimedSolve Cold, TimedSolve Warm)> Roll(
        Bench bench,
        string family,
        int seed,
        int periods,
        SolveOptions limits
    )
    {
        TankerScenario baseline = bench.Generate(family, seed).Scenario;
        SolveOptions options = limits with { Rolling = true };
        var random = new Random(seed);
        TankerScenario scenario = WithForecast(baseline, baseline, 1, random);
        TankerPlan plan = Solve(bench, scenario, options, null).Plan;
        List<(TimedSolve Cold, TimedSolve Warm)> rolled = [];
        for (int period = 2; period <= periods + 1; period++)
        {
            scenario = WithForecast(Horizon.Advance(scenario, plan), baseline, period, random);
            options = options with { FirstPeriod = period };
            rolled.Add((Solve(bench, scenario, options, null), Solve(bench, scenario, options, plan.Shifted(1))));
            plan = rolled[^1].Warm.Plan;
        }

        return rolled;
    }

    private static TimedSolve Solve(Bench bench, TankerScenario scenario, SolveOptions options, TankerPlan? warmStart)
    {
        var reports = new Reports();
        long started = Stopwatch.GetTimestamp();
        TankerPlan plan = TankerSolver.Solve(scenario, options, warmStart, reports);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        string what = $"period {options.FirstPeriod}, {(warmStart is null ? "cold" : "warm")}",
            path = bench.InWork("rolled.product.plan.json");
        File.WriteAllText(path, PlanFile.Write(plan));
        bench.Audit.OfProduct(bench.Save("rolled", scenario), path, what);
        Console.Error.WriteLine(
            $"{what}: {plan.Status}, objective {Show.Money(plan.Objective)}, gap {Show.Percent(plan.ObjectiveGap)}, {plan.Iterations} iterations, {seconds:0.00} s"
        );
        return new TimedSolve(plan, seconds, reports.All);
    }

    private static TankerScenario WithForecast(
        TankerScenario scenario,
        TankerScenario baseline,
        int firstPeriod,
        Random random
    )
    {
        Series Revised(Series demand) =>
            Series.Of(
                Enumerable
                    .Range(firstPeriod, scenario.Periods)
                    .Select(period => Math.Max(0, Math.Round(demand[period] * (1 + (Revision * random.NextNormal())))))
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

    private sealed class Reports : ISolveObserver<TankerPlan>
    {
        public List<SolveProgress> All { get; } = [];

        public void OnProgress(SolveProgress progress) => All.Add(progress);

        public void OnImproved(Func<TankerPlan> plan) { }
    }
}
