using Optimizer.Kinds;

namespace Optimizer.Insight;

/// <summary>Tests what the multipliers say by solving again.</summary>
internal static class Resolving
{
    /// <summary>
    /// What each unit of each step saves; null where a plan breaks a limit, so that its cost says nothing.
    /// </summary>
    /// <remarks>
    /// The scenario as it stands is solved again too, or the longer search would count as a saving. None of the solves
    /// hedges or prices churn.
    /// </remarks>
    public static double?[] Savings(
        Scenario scenario,
        Plan plan,
        IReadOnlyList<ShadowPrice> prices,
        SolveOptions options,
        CancellationToken cancellation
    )
    {
        ProblemKind kind = ProblemKinds.Of(scenario);
        options = options with
        {
            Rolling = plan.Objective is not null,
            FirstPeriod = plan.Multipliers.Series is [var first, ..] ? first.FirstPeriod : 1,
        };
        double? Least(Scenario variant)
        {
            Plan solved = kind.Solve(variant, options, plan, observer: null, cancellation);
            return
                cancellation.IsCancellationRequested
                || solved.Status == PlanStatus.Violated
                || !kind.Check(variant, solved).AsDeclared
                ? null
                : solved.Objective ?? solved.Cost;
        }

        double? basis = prices.Count > 0 ? Least(scenario) : null;
        return [.. prices.Select(price => basis is null ? null : (basis - Least(price.WithStep())) / price.Step)];
    }
}
