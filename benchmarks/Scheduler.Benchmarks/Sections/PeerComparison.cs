using Optimizer;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// The product's proven gap on each family, and its cost beside that of general solvers which are given longer.
/// </summary>
internal static class PeerComparison
{
    // Runs with no peer stop here on request.
    private const double Gap = 2;

    private enum Rivals
    {
        All,
        Highs,

        /// <summary>Only HiGHS runs, and only on the first seed.</summary>
        HighsOnce,
        None,
    }

    public static void Paper(Bench bench) =>
        Compare(
            bench,
            "The paper's networks and US imports",
            new Limit(2),
            Rivals.All,
            Families.Paper,
            Families.PaperPartial,
            Families.PaperEnding,
            Families.UsImports
        );

    public static void Ocean(Bench bench) =>
        Compare(bench, "Ocean networks", new Limit(10), Rivals.All, Families.Ocean, Families.OceanPartial);

    // The peers get as long as in Ocean, so that their runs serve both.
    public static void OceanSoon(Bench bench) =>
        Compare(bench, "Ocean networks in 3 s", new Limit(3, ForPeers: 10), Rivals.All, Families.Ocean);

    public static void ThousandSoon(Bench bench)
    {
        double seconds = bench.Scaled(10);
        var table = new Table(
            $"1,000 customers in {seconds} s",
            "Seed",
            "Cost",
            "Proven gap",
            "Time",
            "Memory",
            "Keeps every rule"
        );
        foreach (Case problem in Families.Cases(bench, Families.Thousand, bench.Settings.Seeds))
        {
            ProductRun run = bench.Solve(problem, "--time-limit", $"{seconds}");
            table.Add(
                $"{problem.Seed}",
                Show.Money(run.Plan?.Cost),
                Show.Percent(run.Plan?.Gap),
                $"{run.Seconds:0.0} s",
                $"{run.Megabytes:N0} MB",
                run.Plan is { Status: not PlanStatus.Violated } ? "yes" : "no"
            );
        }

        table.Print($"`{Families.Thousand}`; `solve --time-limit {seconds}` on all cores.");
    }

    public static void Hundred(Bench bench) =>
        Compare(bench, "100 customers", new Limit(60), Rivals.HighsOnce, Families.Hundred);

    public static void Thousand(Bench bench) =>
        Compare(bench, "1,000 customers", new Limit(600), Rivals.None, Families.Thousand);

    public static void Refiners(Bench bench) =>
        Compare(
            bench,
            "Grades, contracts and charters",
            new Limit(10),
            Rivals.Highs,
            Families.Refiner,
            Families.RefinerPartial,
            Families.ThreeRefineries
        );

    public static void LargeRefiner(Bench bench) =>
        Compare(bench, "24 refineries", new Limit(120), Rivals.None, Families.RefinerLarge);

    private static void Compare(Bench bench, string heading, Limit limit, Rivals rivals, params string[] families)
    {
        double seconds = bench.Scaled(limit.Seconds),
            peerSeconds = bench.Scaled(limit.ForPeers ?? limit.Seconds);
        int[] seeds = rivals == Rivals.None ? bench.Settings.Seeds[..1] : bench.Settings.Seeds;
        Peer[] peers =
        [
            .. bench.Settings.Peers.Where(peer =>
                rivals != Rivals.None && (rivals == Rivals.All || peer.Key == Peer.Highs)
            ),
        ];
        Entry[] entries =
        [
            .. from family in families
            from problem in Families.Cases(bench, family, seeds)
            select new Entry(
                family,
                problem,
                rivals == Rivals.None
                    ? bench.SolveTowards(problem, seconds, Gap)
                    : bench.Solve(problem, "--time-limit", $"{seconds}")
            ),
        ];
        Dictionary<PeerJob, PeerResult> results = bench.Peers.Run([
            .. from entry in entries
            from peer in peers
            where
                entry.Case.Seed is not int seed
                || ((peer.Seeds?.Contains(seed) ?? true) && (rivals != Rivals.HighsOnce || seed == seeds[0]))
            select new PeerJob(entry.Case, peer, Math.Round(peerSeconds * peer.Factor, 3)),
        ]);
        foreach ((PeerJob job, PeerResult result) in results)
        {
            Entry entry = entries.Single(entry => ReferenceEquals(entry.Case, job.Case));
            entry.Peers[job.Peer.Key] = result;
            bench.Audit.CheckBound(job.Case.Name, entry.Run.Plan?.LowerBound, result.Cost, $"{job.Peer.Title}'s plan");
        }

        var runs = new Table(
            heading,
            [
                "Scenario",
                "Seed",
                "Cost",
                "Proven gap",
                "Time",
                "Memory",
                .. peers.Select(peer => $"{peer.Title}, {peerSeconds * peer.Factor:0.###} s"),
            ]
        );
        foreach (Entry entry in entries)
        {
            runs.Add([
                $"`{entry.Family}`",
                $"{entry.Case.Seed}",
                Show.Money(entry.Cost),
                Show.Percent(entry.Run.Plan?.Gap),
                $"{entry.Run.Seconds:0.0} s",
                $"{entry.Run.Megabytes:N0} MB",
                .. peers.Select(entry.Describe),
            ]);
        }

        runs.Print(
            $"`solve --time-limit {seconds}`{(rivals == Rivals.None && bench.Settings.StopAtGap ? $" `--gap {Gap}`" : "")} on all cores. "
                + "Time and peak resident memory are the whole process's."
                + (
                    peers.Length > 0
                        ? " A peer has one thread; its cell gives its plan's cost relative to ours and, in brackets, the gap that it proved."
                        : ""
                )
        );
    }

    /// <param name="Seconds">The product's time.</param>
    /// <param name="ForPeers">The time of which each peer gets its multiple, if not the same.</param>
    private sealed record Limit(double Seconds, double? ForPeers = null);

    private sealed record Entry(string Family, Case Case, ProductRun Run)
    {
        public Dictionary<string, PeerResult> Peers { get; } = [];

        public double? Cost => Run.Plan is { Status: not PlanStatus.Violated } plan ? plan.Cost : null;

        public string Describe(Peer peer) =>
            Peers.GetValueOrDefault(peer.Key) switch
            {
                null => "not run",
                { Remark: string remark } => remark,
                PeerResult result => (
                    Cost is null ? Show.Money(result.Cost) : $"{100 * ((result.Cost / Cost) - 1):+0.00;-0.00;0.00}%"
                ) + (Plan.GapBetween(result.Cost, result.Bound) is double gap ? $" ({Show.Percent(gap)})" : ""),
            };
    }
}
