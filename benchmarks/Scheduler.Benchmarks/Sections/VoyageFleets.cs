using Optimizer;
using static Scheduler.Benchmarks.Sections.VoyageCase;

namespace Scheduler.Benchmarks.Sections;

/// <summary>The default method on fleets of 5 to 30 ships, against the generator's plan.</summary>
internal static class VoyageFleets
{
    public static void Five(Bench bench)
    {
        const double Seconds = 30,
            RivalFactor = 20;
        var table = new Table(
            "Voyages of 5 ships",
            "Seed",
            "Cargoes",
            "Cost",
            "Proven gap",
            "Against the generator's plan",
            "Time",
            "`discrete`"
        );
        foreach (int seed in bench.Settings.Seeds)
        {
            VoyageCase problem = Generate(bench, "ships=5", seed);
            ProductRun ours = problem.Solve(bench, Seconds),
                rival = problem.Solve(bench, RivalFactor * Seconds, "--method", SolveMethods.Discrete);
            bench.Audit.CheckBound(problem.Problem.Name, ours.Plan?.LowerBound, CostOf(rival), "the discrete method");
            double? excess = Excess(CostOf(ours), problem.HiddenCost);
            table.Add(
                $"{seed}",
                $"{problem.Scenario.Cargoes.Count}",
                Show.Money(CostOf(ours)),
                Show.Percent(ours.Plan?.Gap),
                Show.Percent(excess),
                $"{ours.Seconds:0.0} s",
                VoyageMethods.Describe(rival, CostOf(ours))
            );
        }

        table.Print(
            $"The default has {bench.Scaled(Seconds)} s, and `discrete` {RivalFactor} times that. Its cell gives its cost relative to the default's, the routes generated and the time."
        );
    }

    public static void Twelve(Bench bench) =>
        Measure(
            bench,
            "Voyages of 12 ships",
            60,
            bench.Settings.Seeds.Select(seed => Generate(bench, "ships=12", seed))
        );

    public static void Thirty(Bench bench) =>
        Measure(
            bench,
            "Voyages of 30 ships",
            60,
            bench.Settings.Seeds.Select(seed => Generate(bench, "ships=30", seed))
        );

    public static void OddQuantities(Bench bench) =>
        Measure(
            bench,
            "Voyages with no parcel and odd quantities",
            30,
            ((int[])[5, 12, 30]).SelectMany(ships =>
                bench.Settings.Seeds.Select(seed => Generate(bench, $"ships={ships}", seed).WithOddQuantities(bench))
            )
        );

    private static void Measure(Bench bench, string heading, double seconds, IEnumerable<VoyageCase> problems)
    {
        var table = new Table(
            heading,
            "Ships",
            "Seed",
            "Cargoes",
            "Unserved",
            "Cost",
            "Proven gap",
            "Against the generator's plan",
            "Time",
            "Memory"
        );
        foreach (VoyageCase problem in problems)
        {
            ProductRun run = problem.Solve(bench, seconds);
            double? excess = Excess(CostOf(run), problem.HiddenCost);
            table.Add(
                $"{problem.Hidden.Routes.Count}",
                $"{problem.Problem.Seed}",
                $"{problem.Scenario.Cargoes.Count}",
                $"{run.Plan?.Violations.Sum(violation => violation.Amount):N0} t",
                Show.Money(run.Plan?.Cost),
                Show.Percent(run.Plan?.Gap),
                Show.Percent(excess),
                $"{run.Seconds:0.0} s",
                $"{run.Megabytes:0} MB"
            );
        }

        table.Print($"`solve --time-limit {bench.Scaled(seconds)}`.");
    }
}
