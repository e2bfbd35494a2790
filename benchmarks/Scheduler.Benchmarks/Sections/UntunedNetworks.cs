using Optimizer;
using static Scheduler.Benchmarks.Show;

namespace Scheduler.Benchmarks.Sections;

/// <summary>Networks with scarce supply, and networks of random shape, each beside HiGHS.</summary>
internal static class UntunedNetworks
{
    private const int ShapeCount = 20;

    public static void Tight(Bench bench)
    {
        (double seconds, double soon) = (bench.Scaled(5), bench.Scaled(0.5));
        Case[] cases =
        [
            .. ((string[])[Families.Tight, Families.NorthEurope]).SelectMany(family =>
                Families.Cases(bench, family, bench.Settings.Seeds)
            ),
        ];
        ProductRun[] early = [.. cases.Select(problem => bench.Solve(problem, "--time-limit", $"{soon}"))];
        Entry[] entries = Compare(bench, cases, seconds);
        double?[] behind = [.. entries.Zip(early, (entry, run) => Above(CostOf(run.Plan), CostOf(entry.Plan)))];
        var table = new Table(
            "Scarce supply",
            "Scenario",
            "Cost",
            "Proven gap",
            "Against HiGHS",
            "HiGHS's gap",
            $"At {soon} s",
            "Which took"
        );
        foreach ((Entry entry, double? percent, ProductRun run) in entries.Zip(behind, early))
        {
            table.Add([.. entry.Cells(), Signed(percent), $"{run.Seconds:0.00} s"]);
        }

        table.Print($"`solve --time-limit {seconds}` on all cores.");
    }

    public static void TightPartial(Bench bench)
    {
        double seconds = bench.Scaled(5);
        Print(
            "Scarce supply with partial loads",
            Compare(bench, Families.Cases(bench, Families.TightPartial, bench.Settings.Seeds), seconds),
            seconds
        );
    }

    public static void Shapes(Bench bench)
    {
        double seconds = bench.Scaled(2);
        Entry[] entries = Compare(
            bench,
            [
                .. Enumerable
                    .Range(bench.Settings.Seeds[0], ShapeCount)
                    .Select(seed => bench.Save($"shape-{seed}", RandomShape.Of(seed))),
            ],
            seconds
        );
        Print("Networks of random shape", entries, seconds);

        // Where HiGHS has no plan there is nothing to compare. Where only we have none, there is no mean.
        double?[] dearer = [.. entries.Where(entry => entry.Highs?.Cost is not null).Select(entry => entry.Dearer)];
        Console.WriteLine(
            $"\nAgainst the {dearer.Length} plans of HiGHS: {Signed(Show.Mean(dearer))} in the mean, and {Signed(Show.Worst(dearer))} at worst."
        );
    }

    private static void Print(string heading, Entry[] entries, double seconds)
    {
        var table = new Table(heading, "Scenario", "Cost", "Proven gap", "Against HiGHS", "HiGHS's gap");
        Array.ForEach(entries, entry => table.Add(entry.Cells()));
        table.Print($"`solve --time-limit {seconds}` on all cores.");
    }

    private static Entry[] Compare(Bench bench, Case[] cases, double seconds)
    {
        Plan?[] plans = [.. cases.Select(problem => bench.Solve(problem, "--time-limit", $"{seconds}").Plan)];
        Dictionary<PeerJob, PeerResult> results = bench.Peers.Run([
            .. from problem in cases
            from peer in bench.Settings.Peers
            where peer.Key == Peer.Highs
            select new PeerJob(problem, peer, Math.Round(seconds * peer.Factor, 3)),
        ]);
        Entry[] entries =
        [
            .. cases.Zip(plans, (problem, plan) =>
                new Entry(
                    problem,
                    plan,
                    results.FirstOrDefault(result => ReferenceEquals(result.Key.Case, problem)).Value
                )
            ),
        ];
        Array.ForEach(entries, entry =>
            bench.Audit.CheckBound(entry.Case.Name, entry.Plan?.LowerBound, entry.Highs?.Cost, "HiGHS's plan")
        );
        return entries;
    }

    private static double? CostOf(Plan? plan) => plan?.Status == PlanStatus.Violated ? null : plan?.Cost;

    private static double? Above(double? cost, double? basis) => 100 * ((cost / basis) - 1);

    private sealed record Entry(Case Case, Plan? Plan, PeerResult? Highs)
    {
        public double? Dearer => Above(CostOf(Plan), Highs?.Cost);

        public string[] Cells() =>
            [
                $"`{Case.Name}`",
                Show.Money(CostOf(Plan)),
                Show.Percent(Plan?.Gap),
                Highs is null ? "not run" : Highs.Remark ?? Signed(Dearer),
                Show.Percent(Optimizer.Plan.GapBetween(Highs?.Cost, Highs?.Bound)),
            ];
    }
}
