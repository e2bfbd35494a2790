using System.Text.Json;

namespace Scheduler.Benchmarks.Sections;

/// <summary>What <c>explain</c> says that more of each thing is worth, beside what solving again saves.</summary>
internal static class PricesAgainstResolving
{
    private const string Work = "600";

    public static void Run(Bench bench)
    {
        var table = new Table(
            "Prices against solving again",
            "Network",
            "What",
            "From the multipliers",
            "Solved again"
        );
        foreach (
            Case problem in bench
                .Settings.Seeds.Take(1)
                .SelectMany(seed =>
                    new[] { bench.Generate("paper", seed), bench.Generate("ocean customers=4 periods=16", seed) }
                )
        )
        {
            bench.Solve(problem, "--work-limit", Work, "--threads", "1");
            string answer = bench
                .RunProduct(
                    "explain",
                    problem.Path,
                    bench.InWork($"{problem.Name}.product.plan.json"),
                    "--verify",
                    "--json",
                    "--work-limit",
                    Work,
                    "--threads",
                    "1"
                )
                .OutputOrThrow($"explain {problem.Name}");
            foreach (JsonElement worth in JsonElement.Parse(answer).GetProperty("worth").EnumerateArray())
            {
                table.Add(
                    problem.Name,
                    worth.GetProperty("description").GetString()!,
                    $"{worth.GetProperty("total").GetDouble():#,0.#}",
                    $"{worth.GetProperty("resolved").Deserialize<double?>():#,0.#}"
                );
            }
        }

        table.Print($"`solve`, then `explain --verify`, each with `--work-limit {Work}`.");
    }
}
