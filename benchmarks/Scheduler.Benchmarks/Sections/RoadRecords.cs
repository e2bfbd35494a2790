using Optimizer;

namespace Scheduler.Benchmarks.Sections;

/// <summary>Plans for the public instances of the 12th DIMACS challenge, beside the best that are known.</summary>
internal static class RoadRecords
{
    private const int SampleSize = 20;

    // The search's settings were chosen on these, so no sample holds them.
    private static readonly string[] TunedOn =
    [
        "S_abs1n10_5_L6",
        "S_abs2n15_4_H6",
        "S_abs3n25_3_L6",
        "S_abs4n30_5_H6",
        "S_abs5n35_2_L3",
        "S_abs1n40_4_L6",
        "S_abs2n45_5_H3",
        "S_abs3n50_5_L3",
        "L_abs6n50_5_L",
        "L_abs7n100_3_H",
        "L_abs8n100_5_L",
        "L_abs9n200_2_L",
        "L_abs1n200_4_L",
        "L_abs2n200_5_H",
        "SD16",
        "p03_1090",
        "p05_1050",
        "p11_7090",
    ];

    public static void DimacsSmall(Bench bench) =>
        Measure(bench, "DIMACS inventory routing, small", "dimacs-irp", "S_", seconds: 10);

    public static void DimacsLarge(Bench bench) =>
        Measure(bench, "DIMACS inventory routing, large", "dimacs-irp", "L_", seconds: 60);

    public static void SplitDelivery(Bench bench) => Measure(bench, "DIMACS split delivery", "sdvrp", "", seconds: 30);

    private static void Measure(Bench bench, string heading, string set, string prefix, double seconds)
    {
        string folder = bench.FolderOf(set);
        int seed = bench.Settings.Seeds[0];
        string[][] rows =
        [
            .. File.ReadLines(Path.Combine(folder, "best-known.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Where(row => row[0].StartsWith(prefix, StringComparison.Ordinal) && !TunedOn.Contains(row[0])),
        ];
        new Random(seed).Shuffle(rows);
        var table = new Table(heading, "Instance", "Cost", "Best known", "Above it", "Proven gap");
        List<double?> excesses = [];
        List<double?> gaps = [];
        foreach (string[] row in rows.Take(SampleSize).OrderBy(row => row[0], StringComparer.Ordinal))
        {
            string name = row[0],
                json = Path.Combine(folder, $"{name}.json");
            double record = double.Parse(row[1], System.Globalization.CultureInfo.InvariantCulture);
            Plan? plan = bench
                .Solve(
                    new Case(name, File.Exists(json) ? json : Path.Combine(folder, "instances", $"{name}.dat"), null),
                    "--time-limit",
                    $"{bench.Scaled(seconds)}"
                )
                .Plan;
            double? cost = plan?.Status == PlanStatus.Violated ? null : plan?.Cost;
            bench.Audit.CheckBound(name, plan?.LowerBound, record, "the best known plan");
            excesses.Add(100 * (cost - record) / record);
            gaps.Add(plan?.Gap);
            table.Add(name, $"{cost:N2}", $"{record:N2}", Show.Percent(excesses[^1]), Show.Percent(plan?.Gap));
        }

        table.Add("Mean", "", "", Show.Percent(Show.Mean(excesses)), Show.Percent(Show.Mean(gaps)));
        table.Print(
            $"`solve --time-limit {bench.Scaled(seconds)}`, once on each of {excesses.Count} instances drawn with seed {seed} from those not tuned on."
        );
    }
}
