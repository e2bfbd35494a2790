using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Optimizer;
using Optimizer.Files;
using Scheduler.Benchmarks.Generators;
using Scheduler.Benchmarks.Sections;

namespace Scheduler.Benchmarks;

internal static class Program
{
    private static readonly OrderedDictionary<string, Action<Bench>> AllSections = new()
    {
        ["basic"] = BasicGaps.Run,
        ["paper"] = PeerComparison.Paper,
        ["ocean"] = PeerComparison.Ocean,
        ["ocean-soon"] = PeerComparison.OceanSoon,
        ["hundred"] = PeerComparison.Hundred,
        ["thousand"] = PeerComparison.Thousand,
        ["thousand-soon"] = PeerComparison.ThousandSoon,
        ["refiner"] = PeerComparison.Refiners,
        ["refiner-large"] = PeerComparison.LargeRefiner,
        ["refiner-daily"] = DailyRefiners.Run,
        ["tight"] = UntunedNetworks.Tight,
        ["tight-partial"] = UntunedNetworks.TightPartial,
        ["shapes"] = UntunedNetworks.Shapes,
        ["mirplib"] = MaritimeRecords.Short,
        ["mirplib-long"] = MaritimeRecords.Long,
        ["scaling"] = DualScaling.Run,
        ["hot-loops"] = HotLoops.Run,
        ["warm"] = WarmStarts.ToGap,
        ["warm-tight"] = WarmStarts.ToCost,
        ["awkward"] = AwkwardNumbers.Run,
        ["limits"] = TimeLimits.Run,
        ["determinism"] = Determinism.Run,
        ["reference"] = ReferenceSolves.Run,
        ["surrogate"] = SurrogateGaps.Run,
        ["tables"] = TableLoading.Run,
        ["road"] = RoadGaps.Paper,
        ["road-large"] = RoadGaps.Large,
        ["road-surrogate"] = RoadGaps.Surrogate,
        ["dimacs-small"] = RoadRecords.DimacsSmall,
        ["dimacs-large"] = RoadRecords.DimacsLarge,
        ["sdvrp"] = RoadRecords.SplitDelivery,
        ["roadef-a"] = ShiftRecords.SetA,
        ["roadef-b"] = ShiftRecords.SetB,
        ["roadef-large"] = ShiftRecords.Large,
        ["roadef-rolled"] = ShiftRecords.Roll,
        ["voyage-methods"] = VoyageMethods.Small,
        ["voyage-four"] = VoyageMethods.Larger,
        ["voyage-five"] = VoyageFleets.Five,
        ["voyage-twelve"] = VoyageFleets.Twelve,
        ["voyage-thirty"] = VoyageFleets.Thirty,
        ["voyage-odd"] = VoyageFleets.OddQuantities,
        ["backtest"] = Backtests.Paper,
        ["backtest-us"] = Backtests.UsImports,
        ["backtest-refiner"] = Backtests.ThreeRefineries,
        ["backtest-road"] = Backtests.Road,
        ["adaptive-us"] = AdaptiveBacktests.UsImports,
        ["adaptive-paper"] = AdaptiveBacktests.Paper,
        ["adaptive-calm"] = AdaptiveBacktests.Calm,
        ["prices"] = PricesAgainstResolving.Run,
    };

    private static int Main(string[] arguments)
    {
        var options = new BenchOptions([.. AllSections.Keys]);
        RootCommand root = options.NewCommand();
        root.Subcommands.Add(PeerCommand.NewCommand());
        root.Subcommands.Add(GenerateCommand.NewCommand());
        root.SetAction(parsed => Run(options.Read(parsed)));
        try
        {
            return root.Parse(arguments).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception error) when (error is BenchmarkException or BadInputException or IOException or Win32Exception)
        {
            Console.Error.WriteLine(error.Message);
            return 2;
        }
    }

    private static int Run(Settings settings)
    {
        var bench = new Bench(settings);
        Console.WriteLine(
            $"{Processor.Name}, {Environment.ProcessorCount} cores, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}."
        );
        foreach (string section in settings.Sections)
        {
            long started = Stopwatch.GetTimestamp();
            try
            {
                AllSections[section](bench);
            }
            catch (MissingDataException missing)
            {
                Console.WriteLine($"\nSection {section} was left out. {missing.Message}");
            }

            Console.Error.WriteLine($"Section {section} took {Stopwatch.GetElapsedTime(started).TotalSeconds:0} s.");
        }

        Console.WriteLine(
            $"\n{bench.Audit.Passed} plans passed our checker, {bench.Audit.PassedOutside} of them an outside one too, and {bench.Audit.Faults.Count} checks of the product failed."
        );
        foreach (string fault in bench.Audit.Faults)
        {
            Console.WriteLine($"- {fault}");
        }

        return bench.Audit.Faults.Count > 0 ? 1 : 0;
    }
}
