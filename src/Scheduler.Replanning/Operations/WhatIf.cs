using Optimizer;
using Optimizer.Files;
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
    /// <summary>Fits a question to the network's next horizon.</summary>
    /// <param name="network">The network.</param>
    /// <param name="question">What is supposed.</param>
    /// <param name="search">The limits of each side, over the network's own.</param>
    /// <param name="cancellation">Ends it.</param>
    /// <exception cref="RefusalException">The question does not fit the network.</exception>
    public async Task<PosedWhatIf> PoseAsync(
        ScheduledNetwork network,
        WhatIfQuestion question,
        SearchSettings search,
        CancellationToken cancellation
    )
    {
        (int period, Horizon horizon) = await NextHorizon.OfAsync(store, network, clock.GetUtcNow(), cancellation);
        Scenario edited = question.ApplyTo(horizon.Scenario, period, network.Definition.Scenario.Calendar);
        return new PosedWhatIf(
            horizon.Under(network.Settings.Policy),
            edited,
            search.For(edited, network.Settings.OptionsFor(period, horizon.DraftedPeriods)),
            period,
            network.Calendar
        );
    }

    /// <summary>The same question of a scenario on its own, which is not rolling.</summary>
    /// <exception cref="RefusalException">The question does not fit the scenario.</exception>
    public static PosedWhatIf Pose(Scenario scenario, WhatIfQuestion question, SearchSettings search)
    {
        Scenario edited = question.ApplyTo(scenario, 1, scenario.Calendar);
        return new PosedWhatIf(
            new Horizon(scenario, null, [], [], 0),
            edited,
            search.For(edited),
            1,
            PeriodCalendar.Of(scenario.Calendar)
        );
    }
}

/// <summary>A question that fits its horizon, and is ready to be solved.</summary>
internal sealed class PosedWhatIf(
    Horizon horizon,
    Scenario edited,
    SolveOptions options,
    int period,
    PeriodCalendar? calendar
)
{
    /// <summary>The absolute period with which the horizon begins.</summary>
    public int Period => period;

    /// <param name="solver">Runs each solve.</param>
    /// <param name="onProgress">Told the share of the searching that is done.</param>
    /// <param name="cancellation">Ends it with no answer.</param>
    public async Task<WhatIfAnswer> AnswerAsync(
        ISolver solver,
        Action<double>? onProgress,
        CancellationToken cancellation
    )
    {
        var comparison = new FairComparison(options, solver, cancellation) { OnProgress = onProgress };
        (Plan before, Plan after) = await comparison.SolveAsync(horizon, edited);
        return new WhatIfAnswer(
            new PlanView(horizon.Scenario, before, period, calendar),
            new PlanView(edited, after, period, calendar),
            [.. comparison.Failures.Select(failure => $"A plan is degraded. {failure}")]
        );
    }
}

/// <summary>The next plan as it stands, beside the one for the edited network.</summary>
internal sealed record WhatIfAnswer(PlanView Standing, PlanView Edited, IReadOnlyList<string> Warnings)
{
    public PlanDifference Difference => field ??= PlanDifference.Between(Standing.Plan, Edited.Plan);

    public ProvenChange Proven => ProvenChange.Between(Standing.Plan, Edited.Plan, Difference);
}
