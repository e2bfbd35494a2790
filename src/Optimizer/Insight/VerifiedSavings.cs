using Optimizer.Kinds;

namespace Optimizer.Insight;

/// <summary>Verifies shadow prices, by solving again with more of each resource.</summary>
internal static class VerifiedSavings
{
    /// <summary>
    /// What each unit of each step saves; null where a plan breaks a limit, so that its cost says nothing.
    /// </summary>
    /// <remarks>
    /// The scenario as it stands is solved again too, or the longer search would count as a saving. Each side is then
    /// offered the other's plan, so that the luck of a search cannot make a looser limit cost money. None of the solves hedges
    /// or prices churn.
    /// </remarks>
    public static double?[] Of(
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

        Plan? Solve(Scenario variant, Plan start, SolveOptions effort)
        {
            Plan solved = kind.Solve(variant, effort, start, observer: null, cancellation);
            return
                cancellation.IsCancellationRequested
                || solved.Status == PlanStatus.Violated
                || !kind.Check(variant, solved).AsDeclared
                ? null
                : solved;
        }

        Plan BetterOf(Scenario variant, Plan own, Plan offered) =>
            Solve(variant, offered, options.ToTakeOver()) is Plan taken && taken.Minimised() < own.Minimised()
                ? taken
                : own;

        double? Saving(Plan basis, Scenario eased)
        {
            if (Solve(eased, plan, options) is not Plan withMore)
            {
                return null;
            }

            Plan without = BetterOf(scenario, basis, withMore);
            return without.Minimised() - BetterOf(eased, withMore, without).Minimised();
        }

        return prices.Count > 0 && Solve(scenario, plan, options) is Plan standing
            ? [.. prices.Select(price => Saving(standing, price.WithStep()) / price.Step)]
            : new double?[prices.Count];
    }
}
