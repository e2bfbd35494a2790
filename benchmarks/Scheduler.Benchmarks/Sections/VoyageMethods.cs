using Optimizer;
using Optimizer.Voyages;
using static Scheduler.Benchmarks.Sections.VoyageCase;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// The comparison of Hennig and others: continuous, parcel and half parcel, beside the default method.
/// </summary>
internal static class VoyageMethods
{
    private const double Seconds = 60;

    private static readonly string[][] Rivals =
    [
        ["--method", SolveMethods.Continuous],
        ["--method", SolveMethods.Continuous, "--exact-waiting"],
        ["--method", SolveMethods.Discrete],
        ["--method", SolveMethods.Discrete, "--half-parcels"],
    ];

    public static void Small(Bench bench) =>
        Compare(bench, "Voyage methods side by side", "ships=2", "ships=3 voyages=1");

    public static void Larger(Bench bench) => Compare(bench, "Voyage methods on four ships", "ships=4");

    public static string Describe(ProductRun run, double? reference) =>
        IsOwn(run)
            ? $"{Excess(CostOf(run), reference):+0.00;-0.00;0.00}%, {((VoyagePlan)run.Plan!).RoutesGenerated:N0}{(IsThinned(run) ? " (thinned)" : "")}, {run.Seconds:0.0} s"
            : $"no plan, {run.Seconds:0.0} s";

    private static void Compare(Bench bench, string heading, params string[] families)
    {
        var table = new Table(
            heading,
            "Scenario",
            "Cargoes",
            "Default: cost, gap, time",
            "Continuous",
            "Exact waiting",
            "Parcel",
            "Half parcel"
        );
        foreach (
            (string options, int seed) in families.SelectMany(options =>
                bench.Settings.Seeds.Select(seed => (options, seed))
            )
        )
        {
            VoyageCase problem = Generate(bench, options, seed);
            ProductRun ours = problem.Solve(bench, Seconds);
            ProductRun[] rivals = [.. Rivals.Select(rival => problem.Solve(bench, Seconds, rival))];
            foreach (ProductRun run in rivals.Append(ours))
            {
                bench.Audit.CheckBound(
                    problem.Problem.Name,
                    run.Plan?.LowerBound,
                    rivals.Append(ours).Min(CostOf),
                    "the cheapest method"
                );
            }

            table.Add([
                $"`{options}` {seed}",
                $"{problem.Scenario.Cargoes.Count}",
                $"{Show.Money(CostOf(ours))}, {Show.Percent(ours.Plan?.Gap)}, {ours.Seconds:0.0} s",
                .. rivals.Select(run => Describe(run, CostOf(ours))),
            ]);
        }

        table.Print(
            $"Each method has `--time-limit {bench.Scaled(Seconds)}`. The last four give their cost relative to the default's, the routes generated and the time."
        );
    }

    /// <summary>
    /// Whether the plan serves all cargo and is the method's own, and not the quick search's that stands in for it.
    /// </summary>
    private static bool IsOwn(ProductRun run) =>
        CostOf(run) is not null
        && !run.Plan!.Warnings.Any(warning => warning.Contains("quick search", StringComparison.Ordinal));

    private static bool IsThinned(ProductRun run) =>
        run.Plan!.Warnings.Any(warning => warning.Contains("too many routes", StringComparison.Ordinal));
}
