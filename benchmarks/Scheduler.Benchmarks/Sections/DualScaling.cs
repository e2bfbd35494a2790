using Optimizer;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// The time of a dual iteration as customers and threads grow. It runs in this process, to hear the solver's progress.
/// </summary>
internal static class DualScaling
{
    private const int Iterations = 40;
    private const int Repeats = 5;

    public static void Run(Bench bench)
    {
        int seed = bench.Settings.Seeds[0];
        TankerScenario hundred = bench.Generate(Families.Hundred, seed).Scenario,
            thousand = bench.Generate(Families.Thousand, seed).Scenario;

        // The first round lets the compiler finish optimising. The three take turns, so that any drift falls on all
        // alike.
        (double One, double Two, double Large)[] rounds =
        [
            .. Enumerable
                .Range(0, 1 + Repeats)
                .Select(_ =>
                    (
                        Milliseconds(hundred, threads: 1),
                        Milliseconds(hundred, threads: 2),
                        Milliseconds(thousand, threads: 2)
                    )
                ),
        ];
        double Median(Func<(double One, double Two, double Large), double> pick) =>
            rounds.Skip(1).Select(pick).Order().ElementAt(Repeats / 2);
        double one = Median(round => round.One),
            two = Median(round => round.Two),
            large = Median(round => round.Large);
        var table = new Table("Time of a dual iteration", "Customers", "Threads", "Time", "Which is");
        table.Add("100", "1", $"{one:0.0} ms", "");
        table.Add("100", "2", $"{two:0.0} ms", $"{one / two:0.00} times as fast as one thread");
        table.Add("1,000", "2", $"{large:0.0} ms", $"{large / two:0.0} times the time of 100 customers");
        table.Print(
            $"`ocean periods=52`, seed {seed}: the time in the dual phase over its first {Iterations} iterations or so, from the solver's progress reports. "
                + $"Each is the median of {Repeats} runs."
        );
    }

    private static double Milliseconds(TankerScenario scenario, int threads)
    {
        using var stop = new CancellationTokenSource();
        var watch = new DualWatch(stop);
        TankerSolver.Solve(
            scenario,
            new SolveOptions { Threads = threads, TimeLimit = TimeSpan.FromMinutes(5) },
            null,
            watch,
            stop.Token
        );
        Console.Error.WriteLine(
            $"{scenario.Harbours.Count} harbours, {threads} threads: {watch.Counted} dual iterations in {watch.Seconds:0.000} s"
        );
        return watch.Counted > 0
            ? 1000 * watch.Seconds / watch.Counted
            : throw new BenchmarkException("The solver reported no dual iteration.");
    }

    private sealed class DualWatch(CancellationTokenSource stop) : ISolveObserver<TankerPlan>
    {
        private SolveProgress? _last;

        public double Seconds { get; private set; }

        public int Counted { get; private set; }

        public void OnProgress(SolveProgress progress)
        {
            if (
                !stop.IsCancellationRequested
                && _last is { Phase: SolvePhase.Dual } last
                && progress.Iterations > last.Iterations
            )
            {
                Seconds += progress.Seconds - last.Seconds;
                Counted += progress.Iterations - last.Iterations;
            }

            _last = progress;
            if (Counted >= Iterations)
            {
                stop.Cancel();
            }
        }

        public void OnImproved(Func<TankerPlan> plan) { }
    }
}
