namespace Optimizer.Insight;

/// <summary>Adds to a plan the warnings that its time or work limit cut the search short.</summary>
internal static class Degradation
{
    public const string Warning =
        "The limits ended the search before it could improve this plan, which may be dear or break a limit needlessly. Allow more time or work.";

    private const string Doubt = "The search was cut short, so this may be avoidable. In this plan: ";

    /// <summary>Marks a plan that no search has improved, unless it is proven optimal or was only to be taken over.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="options">Those of its solve.</param>
    /// <param name="isCertain">Whether no plan could avoid a violation, whose cause then stands.</param>
    /// <param name="warning">The text of the warning.</param>
    public static TPlan Mark<TPlan>(
        TPlan plan,
        SolveOptions options,
        Func<Violation, bool>? isCertain = null,
        string warning = Warning
    )
        where TPlan : Plan =>
        plan.Status == PlanStatus.Optimal || options.OnlyTakesOver
            ? plan
            : DoubtCauses(plan, options, isCertain) with
            {
                Degraded = true,
                Warnings = [warning, .. plan.Warnings],
            };

    /// <summary>Says of each violation that a longer search might have ended it.</summary>
    /// <param name="plan">A plan whose search was cut short.</param>
    /// <param name="options">Those of its solve.</param>
    /// <param name="isCertain">Whether no plan could avoid a violation, whose cause then stands.</param>
    public static TPlan DoubtCauses<TPlan>(TPlan plan, SolveOptions options, Func<Violation, bool>? isCertain)
        where TPlan : Plan =>
        plan with
        {
            Violations =
            [
                .. plan.Violations.Select(broken =>
                    options.OnlyTakesOver || isCertain?.Invoke(broken) == true
                        ? broken
                        : broken with
                        {
                            Cause = Doubt + broken.Cause,
                        }
                ),
            ],
        };
}
