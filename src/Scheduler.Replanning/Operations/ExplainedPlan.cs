using Optimizer.Files;
using Optimizer.Insight;

namespace Scheduler.Replanning.Operations;

/// <summary>A plan's shadow prices, shortages and tanks.</summary>
/// <param name="View">The plan.</param>
/// <param name="Explanation">What it and its multipliers say.</param>
/// <param name="Savings">For each shadow price, what solving again saved; null where that was not asked for or says
/// nothing.</param>
internal sealed record ExplainedPlan(PlanView View, Explanation Explanation, IReadOnlyList<double?> Savings)
{
    /// <param name="view">The plan.</param>
    /// <param name="verify">The limits of the solves that test each shadow price; null to test none.</param>
    /// <param name="cancellation">Ends those solves.</param>
    /// <exception cref="RefusalException">Its kind has no tanks.</exception>
    public static ExplainedPlan Of(PlanView view, SearchSettings? verify, CancellationToken cancellation)
    {
        Explanation explanation = view.Explanation
            ?? throw new RefusalException(terms =>
                $"A {view.Scenario.Kind} plan has no tanks to explain. \"{terms.Action("report")}\" shows it."
            );
        double?[] savings = verify is null
            ? new double?[explanation.ShadowPrices.Count]
            : VerifiedSavings.Of(
                view.Scenario,
                view.Plan,
                explanation.ShadowPrices,
                verify.For(view.Scenario),
                cancellation
            );
        return new ExplainedPlan(view, explanation, savings);
    }
}
