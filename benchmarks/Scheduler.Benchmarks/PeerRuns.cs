using System.Collections.Concurrent;
using System.Text.Json;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks;

/// <summary>One peer on one scenario for so many seconds.</summary>
internal sealed record PeerJob(Case Case, Peer Peer, double Seconds)
{
    public string Name => $"{Case.Name}.{Peer.Key}-{Seconds}";
}

/// <summary>The line that a peer prints as it ends.</summary>
internal sealed record PeerFigures(double? Cost, double? LowerBound, double Seconds);

/// <summary>What a peer reached.</summary>
/// <param name="Cost">Its plan's cost; null where it has none that passes the checks.</param>
/// <param name="Bound">Its proven bound.</param>
/// <param name="Remark">Why there is no cost.</param>
internal sealed record PeerResult(double? Cost, double? Bound, string? Remark)
{
    public const string NoPlan = "no plan";
}

/// <summary>Runs the peers as single-threaded processes, two at a time, and keeps each finished run.</summary>
internal sealed class PeerRuns(Bench bench)
{
    private const int AtOnce = 2;

    public Dictionary<PeerJob, PeerResult> Run(IReadOnlyList<PeerJob> jobs)
    {
        PeerJob[] missing =
        [
            .. jobs.Where(job => new FileInfo(FiguresPath(job)) is not { Exists: true, Length: > 0 })
                .OrderByDescending(job => job.Seconds),
        ];
        var crashes = new ConcurrentDictionary<string, int>();
        Parallel.ForEach(
            Partitioner.Create(missing, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Math.Min(AtOnce, Environment.ProcessorCount) },
            job =>
            {
                ChildProcess process = Start(job);
                if (process.ExitCode == 0)
                {
                    File.WriteAllText(FiguresPath(job), process.Output);
                    return;
                }

                Console.Error.WriteLine($"{job.Name} failed: {process.Errors.Trim()}");
                crashes[job.Name] = process.ExitCode;
            }
        );
        return jobs.ToDictionary(
            job => job,
            job =>
                crashes.TryGetValue(job.Name, out int code)
                    ? new PeerResult(null, null, $"exit code {code}")
                    : Read(job)
        );
    }

    private string FiguresPath(PeerJob job) => bench.InWork($"{job.Name}.json");

    private string PlanPath(PeerJob job) => bench.InWork($"{job.Name}.plan.json");

    private ChildProcess Start(PeerJob job)
    {
        Console.Error.WriteLine($"Running {job.Name}");
        File.Delete(PlanPath(job));
        return ChildProcess.Run(
            "dotnet",
            typeof(PeerRuns).Assembly.Location,
            PeerCommand.CommandName,
            job.Peer.Key == Peer.Highs ? bench.Settings.Highs! : job.Peer.Key,
            job.Case.Path,
            $"{job.Seconds}",
            PlanPath(job)
        );
    }

    private PeerResult Read(PeerJob job)
    {
        PeerFigures figures = JsonSerializer.Deserialize<PeerFigures>(
            File.ReadAllText(FiguresPath(job)),
            JsonSerializerOptions.Web
        )!;
        if (figures.Cost is null)
        {
            return new PeerResult(null, figures.LowerBound, PeerResult.NoPlan);
        }

        // A peer's own figure can be above what its decisions cost, when it stops with stock and backlog both open.
        TankerPlan plan = (TankerPlan)PlanFile.Read(PlanPath(job)) with
        {
            Cost = null,
            LowerBound = null,
            Status = PlanStatus.Feasible,
        };
        plan = plan with { Cost = TankerChecker.Check(job.Case.Scenario, plan).Cost };
        string priced = bench.InWork($"{job.Name}.priced.plan.json");
        File.WriteAllText(priced, PlanFile.Write(plan));
        if (bench.Audit.Objection(job.Case, plan, priced) is string objection)
        {
            Console.Error.WriteLine($"{job.Name}: {objection}");
            return new PeerResult(null, figures.LowerBound, "fails the check");
        }

        return new PeerResult(plan.Cost, figures.LowerBound, null);
    }
}
