using System.Globalization;
using System.Text.RegularExpressions;
using Optimizer;
using Optimizer.Files;
using Optimizer.Shifts;
using Optimizer.Shifts.Files;

namespace Scheduler.Benchmarks.Sections;

/// <summary>Plans for the instances of the ROADEF/EURO 2016 challenge, beside the best that are known.</summary>
internal static partial class ShiftRecords
{
    private const string Rolled = "V2.18";
    private const int RolledDays = 10;
    private const double SecondsOfACycle = 5,
        SecondsOfSetB = 120;

    // The search's settings were chosen on these, so the others get a mean of their own.
    private static readonly string[] TunedOn =
    [
        "V_1.3",
        "V_1.6",
        "V_1.7",
        "V_1.11",
        "V2.12",
        "V2.14",
        "V2.17",
        "V2.21.2",
        "V2.25",
    ];

    // Those with the most customers.
    private static readonly string[] Largest = ["V2.12", "V2.22", "V2.23"];

    public static void SetA(Bench bench) => Measure(bench, "set A", record => record.Set == "A", seconds: 60);

    public static void SetB(Bench bench) => Measure(bench, "set B", record => record.Set == "B", SecondsOfSetB);

    public static void Large(Bench bench) =>
        Measure(bench, "the three largest", record => Largest.Contains(record.Name), seconds: 600);

    /// <summary>Rolls a file of 35 days through the daemon's cycle, with the forecast as what happens.</summary>
    public static void Roll(Bench bench)
    {
        Record record = Records(bench).Single(each => each.Name == Rolled);
        var whole = (ShiftScenario)ScenarioFile.Read(record.Path).Scenario;

        // The challenge asks nothing of the days after its horizon.
        Case network = bench.Save(
            $"{Rolled}-rolled",
            whole with
            {
                Calendar = new("2026-01-05", "P1D"),
                Periods = RolledDays,
                PeriodMinutes = null,
                Customers =
                [
                    .. whole.Customers.Select(tank =>
                        tank.CallIn ? tank : tank with { Demand = Series.Of([.. tank.Demand!.Values, 0]) }
                    ),
                ],
            }
        );
        string actuals = bench.InWork($"{Rolled}-actuals.csv"),
            folder = bench.InWork($"{Rolled}-rolled"),
            solution = bench.InWork($"{Rolled}-rolled.xml");
        File.WriteAllLines(
            actuals,
            [
                "site,period,quantity",
                .. whole.Tanks.SelectMany(tank =>
                    tank.Demand!.Values.Select((used, day) => $"{tank.Id},{day + 1},{used:R}")
                ),
            ]
        );
        string limit = $"{bench.Scaled(SecondsOfACycle)}";
        ChildProcess run = bench.RunProduct(
            "backtest",
            network.Path,
            "--actuals",
            actuals,
            "--cycles",
            $"{whole.Periods}",
            "--policy",
            "warm",
            "--time-limit",
            limit,
            "--out",
            folder
        );
        run.OutputOrThrow($"backtest {Rolled}");
        File.WriteAllText(
            solution,
            RoadefFormat.Write((ShiftPlan)PlanFile.Read(Path.Combine(folder, "warm.plan.json")))
        );
        var table = new Table($"ROADEF 2016, {Rolled} rolled", "Plan", "Cost per unit", "Above the best known");
        foreach (
            (string plan, double? ratio) in new[]
            {
                ("Rolled", RatioOf(bench, record, solution, run)),
                ("One solve", Solve(bench, record, SecondsOfSetB).Ratio),
            }
        )
        {
            table.Add(plan, $"{ratio:0.000000}", Show.Percent(record.Excess(ratio)));
        }

        table.Print(
            $"`backtest --policy warm --cycles {whole.Periods} --time-limit {limit}` with a horizon of {RolledDays} days, and its committed shifts "
                + $"joined; beside `solve --time-limit {bench.Scaled(SecondsOfSetB)}` of the whole file."
        );
    }

    private static void Measure(Bench bench, string title, Func<Record, bool> chosen, double seconds)
    {
        var table = new Table(
            $"ROADEF 2016, {title}",
            "Instance",
            "Cost per unit",
            "Best known",
            "Above it",
            "Bound, of the plan",
            "Time",
            "Memory"
        );
        Dictionary<string, double?> excesses = [];
        foreach (Record record in Records(bench).Where(chosen))
        {
            (double? ratio, ChildProcess run) = Solve(bench, record, seconds);
            double? bound = run.NumberIn(Bound());
            if (bound > record.Best)
            {
                bench.Audit.Fail($"{record.Name}: the bound {bound} is above the best known plan's {record.Best}.");
            }

            table.Add(
                TunedOn.Contains(record.Name) ? $"{record.Name}, tuned on" : record.Name,
                $"{ratio:0.000000}",
                $"{record.Best:0.000000}",
                Show.Percent(excesses[record.Name] = record.Excess(ratio)),
                $"{100 * bound / ratio:0}%",
                $"{run.Seconds:0} s",
                $"{run.PeakBytes / 1e6:0} MB"
            );
        }

        double? mean = Show.Mean(excesses.Values);
        table.Add("Mean", "", "", Show.Percent(mean), "", "", "");
        table.Add(
            "Mean of those not tuned on",
            "",
            "",
            Show.Percent(Show.Mean(excesses.Keys.Except(TunedOn).Select(name => excesses[name]))),
            "",
            "",
            ""
        );
        table.Print($"`solve --format roadef --time-limit {bench.Scaled(seconds)}`, once on each instance.");
    }

    private static (double? Ratio, ChildProcess Run) Solve(Bench bench, Record record, double seconds)
    {
        string solution = bench.InWork($"{record.Name}-{seconds}.solution.xml");
        File.Delete(solution);
        ChildProcess run = bench.RunProduct(
            "solve",
            record.Path,
            "--format",
            "roadef",
            "--out",
            solution,
            "--time-limit",
            $"{bench.Scaled(seconds)}"
        );
        double? ratio = RatioOf(bench, record, solution, run);
        Console.Error.WriteLine(
            $"solve {record.Name}: {Show.Percent(record.Excess(ratio))} above the best known, in {run.Seconds:0} s"
        );
        return (ratio, run);
    }

    private static double? RatioOf(Bench bench, Record record, string solution, ChildProcess run) =>
        bench.Audit.OfSolution(
            "check_roadef.py",
            record.Path,
            solution,
            run,
            verdict => verdict.NumberIn(Cost()) / verdict.NumberIn(Delivered()),
            () =>
                bench.RunProduct("check", record.Path, solution) is { ExitCode: 0 } check
                    ? check.NumberIn(CostPerUnit())
                    : null
        );

    private static IEnumerable<Record> Records(Bench bench)
    {
        string folder = bench.FolderOf("roadef2016");
        return from line in File.ReadLines(Path.Combine(folder, "best-known.csv"))
            let row = line.Split(',')
            let path = Path.Combine(folder, "instances", row[1], $"{row[0]}.xml.gz")
            where File.Exists(path)
            select new Record(row[0], row[1], path, double.Parse(row[2], CultureInfo.InvariantCulture));
    }

    [GeneratedRegex(@"Its bound +([\d.]+)")]
    private static partial Regex Bound();

    [GeneratedRegex(@"Per unit +([\d.]+)")]
    private static partial Regex CostPerUnit();

    [GeneratedRegex(@"cost ([\d.]+)")]
    private static partial Regex Cost();

    [GeneratedRegex(@"delivered ([\d.]+)")]
    private static partial Regex Delivered();

    private sealed record Record(string Name, string Set, string Path, double Best)
    {
        public double? Excess(double? ratio) => 100 * (ratio - Best) / Best;
    }
}
