using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Optimizer;
using Optimizer.Lagrangian;
using Optimizer.Solvers;
using Optimizer.Tankers;
using Optimizer.Tankers.Bound;
using Optimizer.Tankers.Rotations;
using Optimizer.Tankers.Search;

namespace Scheduler.Benchmarks.Sections;

/// <summary>The loops in which a tanker solve spends its time, each alone and on one thread, under BenchmarkDotNet.</summary>
public class HotLoops
{
    private const int States = 1024;
    private const int Moves = 1000;
    private const int Steps = 100_000;
    private static readonly LagrangianTuning Tuning = LagrangianTuning.Default;

    // BenchmarkDotNet makes the instances, so the scenarios reach them through this.
    private static Fixture? s_fixture;

    private readonly Fixture _at = s_fixture ?? throw new InvalidOperationException("Run the section hot-loops.");
    private readonly double[] _target = new double[States];
    private readonly double[] _source = [.. Enumerable.Range(0, States).Select(state => (double)(state % 7))];

    [Benchmark(Description = "A min-plus step over 1,024 states")]
    public void MinPlusStep() => MinPlus.Relax(_target, _source, 1);

    [Benchmark(Description = "One evaluation of the dual function")]
    public double? DualFunction() => _at.Relaxation.Evaluate(_at.Dual.Prices, Resolution.Coarse);

    [Benchmark(Description = "The flows of a new schedule")]
    public bool FirstFlows() => new LadenSchedule(_at.Space, selfChecking: false).Begin(_at.Sailings, () => false);

    [Benchmark(Description = "A move of the schedule's annealer, with its small moves", OperationsPerInvoke = Moves)]
    public bool ScheduleMove() =>
        _at.Annealer.Run(
            _at.Schedule,
            new ScheduleAnnealingRun(
                _at.Space.ReachableSites,
                0,
                _at.Space.Periods,
                Moves,
                Tuning.Search.SweepTemperature,
                Tuning.Search.SweepSurcharge,
                Seed: 0
            ),
            _at.Space.FirstPrices,
            _at.Budget
        );

    [Benchmark(Description = "A step of the rotation's annealer", OperationsPerInvoke = Steps)]
    public bool RotationStep() => _at.Rotator.Run([], _at.Rotation, _at.Budget);

    internal static void Run(Bench bench)
    {
        const string Maritime = "LR1_DR05_VC05_V25a";
        int seed = bench.Settings.Seeds[0];
        s_fixture = new Fixture(
            bench.Generate(Families.Ocean, seed).Scenario,
            new Case(Maritime, Path.Combine(bench.FolderOf("mirplib"), $"{Maritime}.json"), null).Scenario
        );
        Summary summary = BenchmarkRunner.Run<HotLoops>(
            ManualConfig
                .CreateEmpty()
                .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
                .AddLogger(NullLogger.Instance)
                .WithArtifactsPath(bench.InWork("hot-loops"))
        );
        var table = new Table("The hot loops", "Loop", "Mean time");
        foreach (BenchmarkReport report in summary.Reports)
        {
            double nanoseconds = report.ResultStatistics?.Mean
                ?? throw new BenchmarkException($"{report.BenchmarkCase} failed.");
            table.Add(
                report.BenchmarkCase.Descriptor.WorkloadMethodDisplayInfo.Trim('\''),
                $"{nanoseconds / 1000:#,0.000} µs"
            );
        }

        table.Print($"BenchmarkDotNet's short run on one thread: `ocean`, seed {seed}, and for rotations {Maritime}.");
    }

    /// <summary>A network at the prices and schedule of its second start, and a fixed fleet.</summary>
    private sealed class Fixture
    {
        public Fixture(TankerScenario network, TankerScenario fixedFleet)
        {
            var job = new TankerJob(
                network,
                new SolveOptions { WorkLimit = long.MaxValue, Threads = 1 },
                null,
                null,
                default
            );
            var sailings = new Sailings(job.Network, Tuning);
            var layout = new PriceLayout(sailings, Tuning.Bound);
            Budget = job.Budget;
            Dual = new DualPhase(sailings, layout, null, job, Tuning.Bound);
            Dual.Run(Tuning.QuickStart.Iterations + Tuning.SecondStart.Iterations, _ => false);
            Relaxation = new TankerRelaxation(
                sailings,
                layout,
                new RelaxedLimits(sailings, null),
                Budget,
                Tuning.Bound
            );
            Space = new SearchSpace(sailings, Dual.BestPrices(), Tuning.SearchOf(sailings), threads: 1);
            Sailings =
            [
                .. Dual
                    .Average.Rounded()
                    .Select((tankers, sailing) => new SailingChange(sailing, tankers))
                    .Where(change => change.Tankers > 0),
            ];
            Schedule = new LadenSchedule(Space, selfChecking: false);
            Schedule.Begin(Sailings, () => false);
            Annealer = new ScheduleAnnealer(Space, selfChecking: false);

            var model = new RotationModel(
                new Sailings(new Network(fixedFleet, rolling: false), Tuning),
                Tuning.Rotations
            );
            Rotator = new RotationAnnealer(model, Tuning.Rotations);
            Rotation = new RotationRun(
                0,
                fixedFleet.Periods,
                fixedFleet.Periods,
                Steps,
                model.DryPeriodCost,
                1,
                Seed: 0
            );
        }

        public Budget Budget { get; }

        public DualPhase Dual { get; }

        public TankerRelaxation Relaxation { get; }

        public SearchSpace Space { get; }

        public SailingChange[] Sailings { get; }

        public LadenSchedule Schedule { get; }

        public ScheduleAnnealer Annealer { get; }

        public RotationAnnealer Rotator { get; }

        public RotationRun Rotation { get; }
    }
}
