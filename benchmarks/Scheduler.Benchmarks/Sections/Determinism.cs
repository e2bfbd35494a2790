using Optimizer;
using Optimizer.Tankers;
using static Scheduler.Benchmarks.Sections.Families;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// Whether a timed solve's work, given as a limit, leads to the same plan with other threads and reordered lists.
/// </summary>
internal static class Determinism
{
    private static readonly (string Family, string Method, double Seconds)[] Trials =
    [
        (Paper, SolveMethods.Lagrangian, 1),
        (PaperEnding, SolveMethods.Lagrangian, 1),
        (UsImports, SolveMethods.Lagrangian, 1),
        (Ocean, SolveMethods.Lagrangian, 1.5),
        (OceanPartial, SolveMethods.Lagrangian, 1.5),
        (Hundred, SolveMethods.Lagrangian, 4),
        (Paper, SolveMethods.Surrogate, 1.5),
    ];

    public static void Run(Bench bench)
    {
        int seed = bench.Settings.Seeds[0];
        var table = new Table(
            "The same plan from the same work",
            "Scenario",
            "Method",
            "Work",
            "1 thread",
            "5 threads",
            "Lists shuffled"
        );
        foreach ((string family, string method, double seconds) in Trials)
        {
            if (
                Cases(bench, family, [seed]) is not [Case problem]
                || bench.Solve(problem, "--method", method, "--time-limit", $"{seconds}").Plan is not TankerPlan timed
            )
            {
                continue;
            }

            string Again(Case input, params string[] options)
            {
                if (
                    bench.Solve(input, ["--method", method, "--work-limit", $"{timed.Work}", .. options]).Plan
                        is TankerPlan plan
                    && plan.Dispatches.SequenceEqual(timed.Dispatches)
                    && plan.Rentals.SequenceEqual(timed.Rentals)
                    && plan.PipelineFlows.SequenceEqual(timed.PipelineFlows)
                )
                {
                    return "same";
                }

                bench.Audit.Fail(
                    $"{input.Name} by {method} gave another plan with --work-limit {timed.Work} {string.Join(' ', options)}"
                );
                return "**differs**";
            }

            table.Add(
                $"`{family}`",
                method,
                $"{timed.Work:N0}",
                Again(problem, "--threads", "1"),
                Again(problem, "--threads", "5"),
                Again(bench.Save($"{problem.Name}-shuffled", Shuffled(problem.Scenario, new Random(seed))))
            );
        }

        table.Print(
            $"Seed {seed}. A solve with a time limit is repeated with its `work` as `--work-limit`, and every decision is compared."
        );
    }

    private static TankerScenario Shuffled(TankerScenario scenario, Random random)
    {
        T[] Mixed<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => random.Next())];
        return scenario with
        {
            TankerTypes = Mixed(scenario.TankerTypes),
            Harbours = Mixed(
                scenario.Harbours.Select(harbour => harbour with { Moored = Mixed(harbour.Moored).ToDictionary() })
            ),
            Routes = Mixed(scenario.Routes.Select(route => route with { Cost = Mixed(route.Cost).ToDictionary() })),
            Pipelines = Mixed(scenario.Pipelines),
            AtSea = Mixed(scenario.AtSea),
            InPipeline = Mixed(scenario.InPipeline),
        };
    }
}
