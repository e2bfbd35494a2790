using System.Diagnostics;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Replanning.Cycles;

/// <summary>A plan that has passed the checker, and the cycle that can repeat it.</summary>
/// <param name="Plan">The plan.</param>
/// <param name="Report">What the checker found.</param>
/// <param name="Cycle">What the store keeps of the solve. Its period and revision are set at the commit.</param>
/// <param name="Failure">Why it is degraded; null if it is not.</param>
/// <param name="Seconds">The time spent in the solver.</param>
internal sealed record CheckedPlan(Plan Plan, CheckReport Report, StoredCycle Cycle, string? Failure, double Seconds);

/// <summary>Gets a checked plan for a horizon, whatever the solver does.</summary>
internal sealed class CheckedSolve(Horizon horizon, SolveOptions options)
{
    // A fallback that is cut short stops a little before its deadline. Past this share of it, it counts as cut short.
    private const double NearlyAll = 0.95;

    private readonly ProblemKind _kind = ProblemKinds.Of(horizon.Scenario);
    private readonly SolveRequest _request = new(
        ScenarioFile.Write(horizon.Scenario),
        options,
        horizon.WarmStart is null ? null : PlanFile.Write(horizon.WarmStart)
    );

    /// <summary>How long after the solve's start a fallback must stop with what it has; null for no limit.</summary>
    public TimeSpan? Deadline { get; init; }

    /// <param name="solver">Null if none was free.</param>
    /// <param name="giveUpAfter">When the solver counts as having overrun.</param>
    /// <param name="cancellation">Ends it with no plan.</param>
    public async Task<CheckedPlan> RunAsync(ISolver? solver, TimeSpan giveUpAfter, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        (SolveOutcome outcome, Plan? plan) = await SolveAsync(solver, giveUpAfter, cancellation);
        double seconds =
            outcome.Failure is null && plan is not null ? plan.Seconds : Stopwatch.GetElapsedTime(started).TotalSeconds;
        using Activity? span = Telemetry.Source.StartActivity("check");
        string? failure = outcome.Failure;
        if (plan is not null)
        {
            CheckReport report = _kind.Check(horizon.Scenario, plan);
            if (report.AsDeclared)
            {
                failure ??= plan.Degraded ? Degradation.Warning : null;
                return new CheckedPlan(
                    plan,
                    report,
                    Stored(failure is null ? PlanSources.Solver : PlanSources.Interim, outcome.Plan!),
                    failure,
                    seconds
                );
            }

            failure ??= $"The solver's plan failed its check: {report.Discrepancies[0]}";
        }

        span?.SetStatus(ActivityStatusCode.Error, failure);
        Plan fallback = await FallBackAsync(Deadline - Stopwatch.GetElapsedTime(started), cancellation);
        if (Stopwatch.GetElapsedTime(started) >= Deadline * NearlyAll)
        {
            failure += " The fallback then used all the time that was left, and may leave much undone.";
        }

        CheckReport second = _kind.Check(horizon.Scenario, fallback);
        return second.AsDeclared
            ? new CheckedPlan(
                fallback,
                second,
                Stored(PlanSources.Fallback, PlanFile.Write(fallback)),
                failure,
                seconds
            )
            : throw new InvalidOperationException(
                $"No plan passes the checker. {failure} The fallback: {second.Discrepancies[0]}"
            );
    }

    public static void Describe(Activity? span, Plan plan) =>
        span
            ?.SetTag("scheduler.cost", plan.Cost)
            .SetTag("scheduler.bound", plan.LowerBound)
            .SetTag("scheduler.gap", plan.Gap)
            .SetTag("scheduler.objective", plan.Objective)
            .SetTag("scheduler.objective_bound", plan.ObjectiveBound)
            .SetTag("scheduler.objective_gap", plan.ObjectiveGap)
            .SetTag("scheduler.iterations", plan.Iterations)
            .SetTag("scheduler.start", plan.WarmStarted ? "warm" : "cold");

    private async Task<(SolveOutcome, Plan?)> SolveAsync(
        ISolver? solver,
        TimeSpan giveUpAfter,
        CancellationToken cancellation
    )
    {
        using Activity? span = Telemetry.Source.StartActivity("solve")?.SetTag("scheduler.method", options.Method);
        SolveOutcome outcome = solver is null
            ? new SolveOutcome(
                null,
                "No solver came free in time. Raise MaxConcurrentSolves, or shorten the time limits.",
                []
            )
            : await solver.SolveAsync(_request, giveUpAfter, cancellation);
        Plan? plan = null;
        try
        {
            plan = outcome.Plan is null ? null : PlanFile.Parse(outcome.Plan, "the solver's plan");
        }
        catch (BadInputException error)
        {
            outcome = outcome with { Failure = outcome.Failure ?? error.Faults[0].ToString() };
        }

        if (span is not null)
        {
            Trace(span, outcome, plan);
        }

        return (outcome, plan);
    }

    private async Task<Plan> FallBackAsync(TimeSpan? timeLeft, CancellationToken cancellation)
    {
        SolveOptions limits = options with
        {
            TimeLimit = timeLeft < TimeSpan.Zero ? TimeSpan.Zero : timeLeft,
            WorkLimit = long.MaxValue,
        };

        // The fallback cannot be interrupted while it builds its first plan, so a shutdown leaves it behind on its
        // thread.
        Plan plan = await Task.Run(
                () => _kind.Fallback(horizon.Scenario, limits, horizon.WarmStart, cancellation),
                cancellation
            )
            .WaitAsync(cancellation);
        cancellation.ThrowIfCancellationRequested();
        return plan;
    }

    private static void Trace(Activity span, SolveOutcome outcome, Plan? plan)
    {
        span.SetStatus(outcome.Failure is null ? ActivityStatusCode.Unset : ActivityStatusCode.Error, outcome.Failure);
        if (plan is not null)
        {
            Describe(span, plan);
        }

        foreach (PhaseTime time in outcome.Phases)
        {
            using Activity? phase = Telemetry.Source.StartActivity(
                time.Phase == SolvePhase.Dual ? "dual" : "primal",
                ActivityKind.Internal,
                parentContext: default,
                startTime: span.StartTimeUtc.AddSeconds(time.Start)
            );
            phase?.SetTag("scheduler.busy_seconds", time.Busy).SetEndTime(span.StartTimeUtc.AddSeconds(time.End));
        }
    }

    private StoredCycle Stored(string source, string plan) =>
        new()
        {
            Source = source,
            Options = DocumentFormats.CycleOptions.Write(CycleOptions.Of(options)),
            Scenario = _request.Scenario,
            WarmStart = _request.WarmStart,
            Plan = plan,
        };
}
