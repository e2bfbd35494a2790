using Optimizer;
using Optimizer.Kinds;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>A stored plan beside the one that its stored inputs give now.</summary>
internal sealed record Replay
{
    public required int Revision { get; init; }

    public required bool Degraded { get; init; }

    /// <summary>The version of the program that made the stored plan.</summary>
    public required string SolvedBy { get; init; }

    public required Plan Stored { get; init; }

    /// <summary>What this version's checker finds in the stored plan.</summary>
    public required CheckReport StoredCheck { get; init; }

    public required Plan Repeated { get; init; }

    /// <summary>Whether the two have the same decisions.</summary>
    public required bool Same { get; init; }

    /// <summary>Another version may search differently, so only this one's plans must come out the same.</summary>
    public bool ByAnotherVersion => SolvedBy != Release.Current;

    public bool Passed => StoredCheck.AsDeclared && (Same || ByAnotherVersion);

    public static Replay Of(StoredCycle cycle, CancellationToken cancellation)
    {
        (Scenario scenario, Plan stored, Plan? warmStart) = (
            cycle.ReadScenario(),
            cycle.ReadPlan(),
            cycle.ReadWarmStart()
        );
        CycleOptions given = DocumentFormats.CycleOptions.Read(cycle.Options!);
        SolveOptions options = given.ToRepeat(cycle.Period, stored.Work);
        ProblemKind kind = ProblemKinds.Of(scenario);
        Plan repeated =
            cycle.Source == PlanSources.Fallback
                ? kind.Fallback(scenario, options, warmStart, cancellation)
                : kind.Solve(scenario, options, warmStart, observer: null, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return new Replay
        {
            Revision = cycle.Revision,
            Degraded = cycle.Source != PlanSources.Solver,
            SolvedBy = given.SolvedBy ?? Release.First,
            Stored = stored,
            StoredCheck = kind.Check(scenario, stored),
            Repeated = repeated,
            Same = kind.HaveSameDecisions(stored, repeated),
        };
    }
}
