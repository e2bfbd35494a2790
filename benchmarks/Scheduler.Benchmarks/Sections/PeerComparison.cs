using Optimizer;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// The product's proven gap on each family, and its cost beside that of general solvers which are given longer.
/// </summary>
internal static class PeerComparison
{
    private const double MostMegabytes = 2000;
    private const double Margin = 3;

    private enum Rivals
    {
        /// <summary>Every peer runs, and the product may be at most 0.05% dearer than HiGHS.</summary>
        Level,

        /// <summary>Every peer runs, and the product must be cheaper than HiGHS on every seed.</summary>
        Beaten,

        /// <summary>As <see cref="Beaten"/>, but only HiGHS runs, and only on the first seed.</summary>
        BeatenOnce,

        /// <summary>
        /// Only HiGHS runs, and the product must be <see cref="Margin"/> per cent cheaper in the mean.
        /// </summary>
        BeatenClearly,
        None,
    }

    public static void Paper(Bench bench) =>
        Compare(
            bench,
            "The paper's networks and US imports",
            new Limit(2),
            0.5,
            Rivals.Level,
            Families.Paper,
            Families.PaperPartial,
            Families.PaperEnding,
            Families.UsImports
        );

    public static void Ocean(Bench bench) =>
        Compare(bench, "Ocean networks", new Limit(10), 1, Rivals.Beaten, Families.Ocean, Families.OceanPartial);

    // HiGHS gets as long as in Ocean, so that its runs serve both.
    public static void OceanSoon(Bench bench) =>
        Compare(bench, "Ocean networks in 3 s", new Limit(3, ForPeers: 10), 0.5, Rivals.Beaten, Families.Ocean);

    public static void ThousandSoon(Bench bench)
    {
        double seconds = bench.Scaled(10);
        var table = new Table(
            "1,000 customers in 10 s",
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
                Show.Verdict(run.Plan is { Status: not PlanStatus.Violated })
            );
        }

        table.Print($"`{Families.Thousand}`; `solve --time-limit {seconds}` on all cores.");
    }

    public static void Hundred(Bench bench) =>
        Compare(bench, "100 customers", new Limit(60), 1, Rivals.BeatenOnce, Families.Hundred);

    public static void Thousand(Bench bench) =>
        Compare(bench, "1,000 customers", new Limit(600), 2, Rivals.None, Families.Thousand);

    public static void Refiners(Bench bench) =>
        Compare(
            bench,
            "Grades, contracts and charters",
            new Limit(10),
            5,
            Rivals.BeatenClearly,
            Families.Refiner,
            Families.RefinerPartial,
            Families.ThreeRefineries
        );

    public static void LargeRefiner(Bench bench) =>
        Compare(bench, "24 refineries", new Limit(120), 5, Rivals.None, Families.RefinerLarge);

    private static void Compare(
        Bench bench,
        string heading,
        Limit limit,
        double target,
        Rivals rivals,
        params string[] families
    )
    {
        double seconds = bench.Scaled(limit.Seconds),
            peerSeconds = bench.Scaled(limit.ForPeers ?? limit.Seconds);
        int[] seeds = rivals == Rivals.None ? bench.Settings.Seeds[..1] : bench.Settings.Seeds;
        Peer[] peers =
        [
            .. bench.Settings.Peers.Where(peer =>
                rivals != Rivals.None && (rivals is Rivals.Level or Rivals.Beaten || peer.Key == Peer.Highs)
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
                    ? bench.SolveTowards(problem, seconds, target)
                    : bench.Solve(problem, "--time-limit", $"{seconds}")
            ),
        ];
        Dictionary<PeerJob, PeerResult> results = bench.Peers.Run([
            .. from entry in entries
            from peer in peers
            where
                entry.Case.Seed is not int seed
                || ((peer.Seeds?.Contains(seed) ?? true) && (rivals != Rivals.BeatenOnce || seed == seeds[0]))
            select new PeerJob(entry.Case, peer, Math.Round(peerSeconds * peer.Factor, 3)),
        ]);
        foreach ((PeerJob job, PeerResult result) in results)
        {
            Entry entry = entries.Single(entry => ReferenceEquals(entry.Case, job.Case));
            entry.Peers[job.Peer.Key] = result;
            bench.Audit.HoldBound(job.Case.Name, entry.Run.Plan?.LowerBound, result.Cost, $"{job.Peer.Title}'s plan");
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
            $"`solve --time-limit {seconds}`{(rivals == Rivals.None && bench.Settings.StopAtTarget ? $" `--gap {target}`" : "")} on all cores. "
                + "Time and peak resident memory are the whole process's."
                + (
                    peers.Length > 0
                        ? " A peer has one thread; its cell gives its plan's cost relative to ours and, in brackets, the gap that it proved."
                        : ""
                )
        );
        PrintTargets(heading, entries, target, rivals);
    }

    private static void PrintTargets(string heading, Entry[] entries, double target, Rivals rivals)
    {
        var targets = new Table(
            $"{heading}: targets",
            "Scenarios",
            $"Mean gap, at most {target}%",
            rivals == Rivals.None ? "Memory, within 2 GB" : "Beside HiGHS"
        );
        foreach (IGrouping<string, Entry> family in entries.GroupBy(entry => entry.Family))
        {
            double? gap = Show.Mean(family.Select(entry => entry.Run.Plan?.Gap));
            double memory = family.Max(entry => entry.Run.Megabytes);
            targets.Add(
                $"`{family.Key}`",
                $"{Show.Percent(gap)}: {Show.Verdict(gap <= target)}",
                rivals == Rivals.None
                    ? $"{memory:N0} MB: {Show.Verdict(memory <= MostMegabytes)}"
                    : BesideHighs(family, rivals)
            );
        }

        if (rivals == Rivals.BeatenClearly)
        {
            double? gap = Show.Mean(entries.Select(entry => entry.Run.Plan?.Gap));
            targets.Add("All", $"{Show.Percent(gap)}: {Show.Verdict(gap <= target)}", BesideHighs(entries, rivals));
        }

        targets.Print("A gap is (cost − proven bound) / bound.");
    }

    private static string BesideHighs(IEnumerable<Entry> family, Rivals rivals)
    {
        // A run that crashed or whose plan was refused says nothing of which solver is better.
        Entry[] compared =
        [
            .. family.Where(entry =>
                entry.Peers.GetValueOrDefault(Peer.Highs) is { Remark: null or PeerResult.NoPlan }
            ),
        ];
        if (compared.Length == 0)
        {
            return "not compared";
        }

        int cheaper = compared.Count(entry => entry.Cost < (entry.Peers[Peer.Highs].Cost ?? double.PositiveInfinity));
        if (rivals is Rivals.Beaten or Rivals.BeatenOnce || compared.Any(entry => entry.Peers[Peer.Highs].Cost is null))
        {
            return $"cheaper on {cheaper} of {compared.Length}: {Show.Verdict(cheaper == compared.Length)}";
        }

        double?[] dearer = [.. compared.Select(entry => 100 * ((entry.Cost / entry.Peers[Peer.Highs].Cost) - 1))];
        return rivals == Rivals.BeatenClearly
            ? $"{-Show.Mean(dearer):0.00}% cheaper in the mean; at least {Margin}%: {Show.Verdict(Show.Mean(dearer) <= -Margin)}"
            : $"{Show.Mean(dearer):+0.000;-0.000}% in the mean and {Show.Worst(dearer):+0.000;-0.000}% at worst; at most +0.05%: {Show.Verdict(Show.Worst(dearer) <= 0.05)}";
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
