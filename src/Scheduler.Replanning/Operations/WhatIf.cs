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
    /// <param name="search">The limits of each side, over the network's own.</param>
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
        CalendarDefinition? calendar = network.Definition.Scenario.Calendar;
        Scenario edited = question.ApplyTo(horizon.Scenario, period, calendar);
        SolveOptions options = search.For(edited, network.Settings.OptionsFor(period));
        onSolving?.Invoke(period);
        return await CompareAsync(
            horizon,
            network.Settings.Policy,
            edited,
            options,
            solver,
            plan => new PlanView(edited, plan, period, network.Calendar),
            cancellation
        );
    }

    /// <summary>The same question of a scenario on its own, which is not rolling.</summary>
    /// <exception cref="Optimizer.Files.RefusalException">The question does not fit the scenario.</exception>
    public static Task<WhatIfAnswer> AskAsync(
        Scenario scenario,
        WhatIfQuestion question,
        SearchSettings search,
        ISolver solver,
        Action<int>? onSolving,
        CancellationToken cancellation
    )
    {
        Scenario edited = question.ApplyTo(scenario, 1, scenario.Calendar);
        SolveOptions options = search.For(edited);
        onSolving?.Invoke(1);
        return CompareAsync(
            new Horizon(scenario, null, [], [], 0),
            Policies.Cold,
            edited,
            options,
            solver,
            plan => PlanView.OfFiles(edited, plan),
            cancellation
        );
    }

    private static async Task<WhatIfAnswer> CompareAsync(
        Horizon horizon,
        string policy,
        Scenario edited,
        SolveOptions options,
        ISolver solver,
        Func<Plan, PlanView> show,
        CancellationToken cancellation
    )
    {
        var comparison = new FairComparison(options, solver, cancellation);
        (Plan before, Plan after) = await comparison.SolveAsync(horizon.Under(policy), edited);
        return new WhatIfAnswer(
            before,
            show(after),
            PlanDifference.Between(before, after),
            [.. comparison.Failures.Select(failure => $"A plan is degraded. {failure}")]
        );
    }
}

/// <summary>The next plan as it stands, beside the one for the edited network.</summary>
internal sealed record WhatIfAnswer(
    Plan AsItStands,
    PlanView Edited,
    PlanDifference Difference,
    IReadOnlyList<string> Warnings
)
{
    public ProvenChange Proven => ProvenChange.Between(AsItStands, Edited.Plan, Difference);
}
