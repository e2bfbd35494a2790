using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Scheduler.Benchmarks.Sections;

/// <summary>Plans for the public instances of MIRPLib, beside the best that are known.</summary>
internal static partial class MaritimeRecords
{
    // The search's settings were chosen on these, so the others get a mean of their own.
    private static readonly string[] TunedOn =
    [
        "LR1_DR02_VC01_V6a",
        "LR1_DR02_VC02_V6a",
        "LR1_DR02_VC03_V7a",
        "LR1_DR02_VC04_V8a",
        "LR1_DR02_VC05_V8a",
        "LR1_DR03_VC03_V10b",
        "LR1_DR03_VC03_V13b",
        "LR1_DR03_VC03_V16a",
        "LR1_DR04_VC03_V15b",
        "LR1_DR04_VC05_V17b",
        "LR1_DR05_VC05_V25a",
        "LR1_DR08_VC05_V40a",
        "LR1_DR12_VC05_V70a",
        "LR1_DR12_VC10_V70a",
    ];

    public static void Short(Bench bench) => Measure(bench, days: 120, seconds: 60);

    public static void Long(Bench bench) => Measure(bench, days: 360, seconds: 180);

    private static void Measure(Bench bench, int days, double seconds)
    {
        string folder = bench.FolderOf("mirplib");
        var table = new Table(
            $"MIRPLib, {days} days",
            "Instance",
            "Cost",
            "Best known",
            "Above it",
            "Proven gap",
            "Memory"
        );
        Dictionary<string, double?> excesses = [];
        foreach (
            string[] row in File.ReadLines(Path.Combine(folder, "best-known.csv"))
                .Select(line => line.Split(','))
                .Where(row => row[1] == $"{days}" && File.Exists(Path.Combine(folder, $"{row[0]}.json")))
        )
        {
            string name = row[0],
                path = bench.InWork($"{name}-{days}.json"),
                solution = bench.InWork($"{name}-{days}.solution.json");
            JsonNode instance = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, $"{name}.json")))!;
            instance["periods"] = days;
            File.WriteAllText(path, instance.ToJsonString());
            File.Delete(solution);
            ChildProcess run = bench.RunProduct(
                "solve",
                path,
                "--format",
                "mirplib",
                "--out",
                solution,
                "--time-limit",
                $"{bench.Scaled(seconds)}"
            );
            double? cost = bench.Audit.OfSolution(
                "check_mirplib.py",
                path,
                solution,
                run,
                verdict => verdict.NumberIn(LoneNumber()),
                () => (double?)JsonNode.Parse(File.ReadAllText(solution))!["cost"]
            );
            double record = double.Parse(row[2], CultureInfo.InvariantCulture);
            Match proven = BoundAndGap().Match(run.Output);
            bench.Audit.CheckBound(
                name,
                proven.Success ? double.Parse(proven.Groups[1].Value, CultureInfo.InvariantCulture) : null,
                record,
                "the best known plan"
            );
            excesses[name] = 100 * (cost - record) / record;
            Console.Error.WriteLine($"solve {name}, {days} days: {Show.Percent(excesses[name])} above the best known");
            table.Add(
                TunedOn.Contains(name) ? $"{name}, tuned on" : name,
                Show.Money(cost),
                Show.Money(record),
                Show.Percent(excesses[name]),
                proven.Success ? proven.Groups[2].Value : Show.Percent(null),
                $"{run.PeakBytes / 1e6:0} MB"
            );
        }

        double? mean = Show.Mean(excesses.Values);
        table.Add("Mean", "", "", Show.Percent(mean), "", "");
        table.Add(
            "Mean of those not tuned on",
            "",
            "",
            Show.Percent(Show.Mean(excesses.Keys.Except(TunedOn).Select(name => excesses[name]))),
            "",
            ""
        );
        table.Print($"`solve --format mirplib --time-limit {bench.Scaled(seconds)}`, once on each instance.");
    }

    [GeneratedRegex(@"^\s*(-?[\d.]+)\s*$")]
    private static partial Regex LoneNumber();

    [GeneratedRegex(@"Lower bound +([\d,.]+) +gap ([\d.]+%)")]
    private static partial Regex BoundAndGap();
}
