using Optimizer;
using Optimizer.Files;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Cycles;

/// <summary>A stored plan beside the one that its stored inputs give now.</summary>
internal sealed record Replay(Plan Stored, Plan Repeated, bool Same)
{
    public static Replay Of(StoredCycle cycle, CancellationToken cancellation)
    {
        Scenario scenario = ScenarioFile.Parse(cycle.Scenario!, "the stored scenario").Scenario;
        Plan stored = PlanFile.Parse(cycle.Plan!, "the stored plan");
        Plan? warmStart = cycle.WarmStart is null ? null : PlanFile.Parse(cycle.WarmStart, "the stored warm start");
        SolveOptions options = StoredJson.Read<StoredOptions>(cycle.Options!).For(cycle.Period, stored.Work);
        ProblemKind kind = ProblemKinds.Of(scenario);
        Plan repeated =
            cycle.Source == PlanSources.Fallback
                ? kind.Fallback(scenario, options, warmStart)
                : kind.Solve(scenario, options, warmStart, observer: null, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return new Replay(stored, repeated, kind.HaveSameDecisions(stored, repeated));
    }
}
