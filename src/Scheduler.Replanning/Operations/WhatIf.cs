using Optimizer;
using Optimizer.Insight;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// Plans a network's next cycle as it stands, and again as a planner supposes it. It saves and publishes nothing.
/// </summary>
internal sealed class WhatIf(Store store, TimeProvider clock)
{
    /// <param name="network">The network.</param>
    /// <param name="question">What is supposed.</param>
    /// <param name="search">The limits of each of the two solves, over the network's own.</param>
    /// <param name="solver">What solves.</param>
    /// <param name="onSolving">Told the horizon's first period, once the question has been found to fit.</param>
    /// <param name="cancellation">Ends it with no answer.</param>
    /// <exception cref="Optimizer.Files.RefusalException">The question does not fit the network.</exception>
    public async Task<WhatIfAnswer> AskAsync(
        ScheduledNetwork network,
        WhatIfQuestion question,
        SearchSettings search,
        ISolver solver,
        Action<int>? onSolving,
        CancellationToken cancellation
    )
    {
        (int period, Horizon horizon) = await NextHorizon.OfAsync(store, network, clock.GetUtcNow(), cancellation);
        Scenario edited = question.ApplyTo(horizon.Scenario, period);
        SolveOptions options = search.For(edited, network.Settings.OptionsFor(period));
        onSolving?.Invoke(period);
        Task<CheckedPlan> SolveAsync(Horizon problem) =>
            new CheckedSolve(problem, options).RunAsync(solver, Timeout.InfiniteTimeSpan, cancellation);
        CheckedPlan before = await SolveAsync(horizon.Under(network.Settings.Policy));

        // Starting from the first plan keeps what the edits do not touch. A churn cost must stay that of leaving the
        // last draft.
        Plan? start = options.ChurnCost > 0 ? horizon.WarmStart : before.Plan;
        CheckedPlan after = await SolveAsync(horizon with { Scenario = edited, WarmStart = start });
        string?[] failures = [before.Failure, after.Failure];
        return new WhatIfAnswer(
            before.Plan,
            new PlanView(edited, after.Plan, period, network.Calendar),
            PlanDifference.Between(before.Plan, after.Plan),
            [.. failures.OfType<string>().Select(failure => $"A plan is degraded. {failure}")]
        );
    }
}

/// <summary>The next plan as it stands, beside the one for the edited network.</summary>
internal sealed record WhatIfAnswer(
    Plan AsItStands,
    PlanView Edited,
    PlanDifference Difference,
    IReadOnlyList<string> Warnings
);
