using Optimizer;
using Optimizer.Files;

namespace Scheduler.Benchmarks.Sections;

/// <summary>Whether work-limited solves of every kind and method still give the recorded figures.</summary>
/// <remarks>
/// A search that draws one random number more, or breaks one tie the other way, soon ends at another cost or bound. So
/// equal figures are evidence that a change has left the search's path alone.
/// </remarks>
internal static class ReferenceSolves
{
    private const string FileName = "reference-solves.csv";

    public static void Run(Bench bench)
    {
        var table = new Table("Reference solves", "Scenario", "Seed", "Options", "Cost", "Bound", "Work", "Reference");
        string[] lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Sections", FileName));
        List<string> recorded = [lines[0]];
        foreach (Row reference in lines.Skip(1).Select(Row.Parse))
        {
            Plan? plan = Solve(bench, reference);
            Row found = reference with
            {
                Cost = Figure(plan?.Cost),
                Bound = Figure(plan?.LowerBound),
                Work = $"{plan?.Work}",
            };
            if (found != reference)
            {
                bench.Audit.Fail(
                    $"{reference.Family}, seed {reference.Seed}, {reference.Options} gave {found.Figures}. The reference has {reference.Figures}."
                );
            }

            recorded.Add(found.ToLine());
            table.Add(
                $"`{found.Family}`",
                $"{found.Seed}",
                found.WarmStart == "" ? $"`{found.Options}`" : $"`{found.Options}`, warm from `{found.WarmStart}`",
                found.Cost,
                found.Bound,
                found.Work,
                found == reference ? "same" : "**differs**"
            );
        }

        File.WriteAllLines(bench.InWork(FileName), recorded);
        table.Print($"Each figure is compared with `{FileName}`. The work folder has this run's under the same name.");
    }

    private static Plan? Solve(Bench bench, Row row)
    {
        Case problem = bench.Generate(row.Family, row.Seed);
        string[] options = row.Options.Split(' ');
        if (row.WarmStart == "")
        {
            return bench.Solve(problem, options).Plan;
        }

        if (bench.Solve(problem, row.WarmStart.Split(' ')).Plan is not Plan earlier)
        {
            return null;
        }

        string path = bench.InWork($"{problem.Name}.earlier.plan.json");
        File.WriteAllText(path, PlanFile.Write(earlier));
        return bench.Solve(problem, [.. options, "--warm-start", path]).Plan;
    }

    private static string Figure(double? amount) => amount is null ? "none" : $"{amount:0.0000}";

    /// <summary>One solve, and its figures as they are written, which is how they are compared.</summary>
    /// <param name="Family">The generator's family and options.</param>
    /// <param name="Seed">The generator's seed.</param>
    /// <param name="Options">The options of <c>scheduler solve</c>.</param>
    /// <param name="WarmStart">Those of the solve whose plan it starts from; empty for a cold start.</param>
    /// <param name="Cost">The plan's cost.</param>
    /// <param name="Bound">Its lower bound.</param>
    /// <param name="Work">Its work count.</param>
    private sealed record Row(
        string Family,
        int Seed,
        string Options,
        string WarmStart,
        string Cost,
        string Bound,
        string Work
    )
    {
        public string Figures => $"cost {Cost}, bound {Bound} and work {Work}";

        public static Row Parse(string line) =>
            line.Split(',') is [var family, var seed, var options, var warmStart, var cost, var bound, var work]
            && int.TryParse(seed, out int number)
                ? new Row(family, number, options, warmStart, cost, bound, work)
                : throw new BenchmarkException($"{FileName}: \"{line}\" needs seven fields, with a whole seed second.");

        public string ToLine() => string.Join(',', Family, Seed, Options, WarmStart, Cost, Bound, Work);
    }
}
