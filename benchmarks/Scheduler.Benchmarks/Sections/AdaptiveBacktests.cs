using System.Text.Json;
using Optimizer.Tankers.Files;
using static System.FormattableString;
using static Scheduler.Benchmarks.Sections.BacktestRuns;
using static Scheduler.Benchmarks.Show;

namespace Scheduler.Benchmarks.Sections;

/// <summary>The policy <c>adaptive</c> where forecasts stay wrong, where they are only noisy, and where they are exact.</summary>
internal static class AdaptiveBacktests
{
    private const int TunedOn = 2019;

    private static readonly int[] Years = [2016, 2017, 2018, 2019, 2020, 2021, 2022, 2023];

    public static void UsImports(Bench bench)
    {
        var spans = new ImportSpans(bench);
        var table = new Table(
            "`adaptive` against `warm` on two-year spans of US imports",
            "From",
            "Cost of `warm`",
            "`adaptive`",
            "The same, net of end value",
            "Served: `warm`",
            "`adaptive`",
            "Limits broken: `warm`",
            "`adaptive`"
        );
        List<(double Above, Realised Warm, Realised Adaptive)> others = [];
        foreach (int year in Years)
        {
            Past past = spans.From(year);
            Realised Run(string policy) => Backtest(bench, past, policy, ImportSpans.Weeks, ByWork(WorkPerCycle));
            (Realised warm, Realised adaptive) = (Run("warm"), Run("adaptive"));
            if (year != TunedOn)
            {
                others.Add((Above(adaptive.Cost, warm.Cost), warm, adaptive));
            }

            table.Add(
                $"{year}{(year == TunedOn ? ", tuned on" : "")}",
                Show.Money(warm.Cost),
                Signed(Above(adaptive.Cost, warm.Cost)),
                Signed(Above(adaptive.NetCost, warm.NetCost)),
                Show.Percent(warm.Served),
                Show.Percent(adaptive.Served),
                $"{warm.Broken}",
                $"{adaptive.Broken}"
            );
        }

        table.Print($"{ImportSpans.Weeks} weeks each, with `--work-limit {WorkPerCycle}`.");
        (double mean, double worst) = (others.Average(span => span.Above), others.Max(span => span.Above));
        (double served, double least) = (
            others.Average(span => span.Adaptive.Served),
            others.Min(span => span.Adaptive.Served)
        );
        int breaksMore = others.Count(span => span.Adaptive.Broken > span.Warm.Broken);
        Console.WriteLine(
            $"""

            Over the spans that were not tuned on:
            - Mean cost {Signed(mean)}.
            - Worst cost {Signed(worst)}.
            - Served on time {Show.Percent(served)} in the mean.
            - Served on time {Show.Percent(least)} at the least.
            - More limits broken than `warm` in {breaksMore} span(s).
            """
        );
    }

    public static void Paper(Bench bench)
    {
        const int Cycles = 48;
        var table = new Table(
            "`adaptive` against `hedged` where errors are independent",
            "Seed",
            "Errors learnt",
            "`--forecast-error 0.15`"
        );
        List<double[]> seeds = [];
        foreach (int seed in bench.Settings.Seeds)
        {
            Past past = Generate(bench, "paper length=60", seed, error: 0.15);
            double With(params string[] options) =>
                Above(
                    Backtest(bench, past, "adaptive", Cycles, ByWork(WorkPerCycle), options).Cost,
                    Backtest(bench, past, "hedged", Cycles, ByWork(WorkPerCycle), options).Cost
                );
            seeds.Add([With(), With("--forecast-error", "0.15")]);
            table.Add([$"{seed}", .. seeds[^1].Select(percent => Signed(percent))]);
        }

        double[] means = [seeds.Average(seed => seed[0]), seeds.Average(seed => seed[1])];
        table.Add(["Mean", .. means.Select(mean => Signed(mean))]);
        table.Print($"{Cycles} cycles of `paper length=60` with 15% error, with `--work-limit {WorkPerCycle}`.");
    }

    public static void Calm(Bench bench)
    {
        // As many as the case's forecast covers with a whole horizon.
        const int Cycles = 44;

        // About a third of a second, where init allows ten.
        const int Work = 400;
        Past past = WithExactForecasts(bench, bench.RealCase("north-europe"), Cycles);
        (string policy, string[] settings) = SettingsOfInit(bench);
        var table = new Table(
            "Churn with the settings of `init`",
            "Seed",
            "Changes a week: `warm`",
            "`init`",
            "Cost against `warm`",
            "The same, net of end value"
        );
        List<(double Changes, double Above)> seeds = [];
        foreach (int seed in bench.Settings.Seeds)
        {
            Realised warm = Backtest(bench, past, "warm", Cycles, ByWork(Work), "--seed", $"{seed}"),
                calm = Backtest(bench, past, policy, Cycles, ByWork(Work), ["--seed", $"{seed}", .. settings]);
            static double Weekly(Realised run) => run.Figure("horizonChurn") / (Cycles - 1);
            seeds.Add((Weekly(calm), Above(calm.Cost, warm.Cost)));
            table.Add(
                $"{seed}",
                $"{Weekly(warm):0.0}",
                $"{Weekly(calm):0.0}",
                Signed(seeds[^1].Above),
                Signed(Above(calm.NetCost, warm.NetCost))
            );
        }

        table.Print(
            $"{Cycles} weeks of north-europe with exact forecasts, `--work-limit {Work} --policy {policy} {string.Join(' ', settings)}`. Changes count over the whole horizon."
        );
        (double changes, double above) = (seeds.Average(seed => seed.Changes), seeds.Average(seed => seed.Above));
        Console.WriteLine($"\nIn the mean {changes:0.0} changes a week, for {Signed(above)}.");
    }

    private static Past WithExactForecasts(Bench bench, Case network, int cycles)
    {
        string actuals = bench.InWork($"{network.Name}-exact.csv");
        File.WriteAllLines(
            actuals,
            [
                "period,site,quantity",
                .. from tank in network.Scenario.AllTanks()
                where tank.Demand is not null
                from period in Enumerable.Range(1, cycles)
                select Invariant($"{period},{tank.Id},{tank.Demand![period]}"),
            ]
        );
        return new Past(network, actuals);
    }

    private static (string Policy, string[] Options) SettingsOfInit(Bench bench)
    {
        string folder = bench.InWork($"init-{Guid.NewGuid():N}");
        bench.RunProduct("init", folder).OutputOrThrow("init");
        JsonElement network = JsonElement
            .Parse(File.ReadAllText(Path.Combine(folder, "appsettings.json")))
            .GetProperty("Scheduler")
            .GetProperty("Networks")[0];
        return (
            $"{network.GetProperty("Policy")}",
            [
                "--churn-cost",
                $"{network.GetProperty("ChurnCost")}",
                "--firm-periods",
                $"{network.GetProperty("FirmPeriods")}",
            ]
        );
    }
}
