using Optimizer;
using Optimizer.Insight;

namespace Scheduler.Replanning.Operations;

/// <summary>What two plans and their bounds prove of the difference between the best plans of their networks.</summary>
/// <param name="Verdict">One of the constants here.</param>
/// <param name="Least">The second's bound less the first's objective; null where a bound is missing.</param>
/// <param name="Most">The second's objective less the first's bound.</param>
internal sealed record ProvenChange(string Verdict, double? Least, double? Most)
{
    public const string Dearer = "dearer";
    public const string Cheaper = "cheaper";

    /// <summary>The same decisions, at the same cost.</summary>
    public const string Same = "same";

    /// <summary>The gaps hide the difference, or a plan has no bound.</summary>
    public const string Inconclusive = "inconclusive";

    // As a share of the objective. A smaller difference is rounding.
    private const double Tolerance = 1e-9;

    public static ProvenChange Between(Plan before, Plan after, PlanDifference difference)
    {
        static (double? Value, double? Bound) Of(Plan plan) =>
            plan.Objective is null ? (plan.Cost, plan.LowerBound) : (plan.Objective, plan.ObjectiveBound);
        (double? least, double? most) = (Of(after).Bound - Of(before).Value, Of(after).Value - Of(before).Bound);
        double noise = Tolerance * (Of(before).Value ?? 0);
        bool same =
            difference.Changes.Count == 0
            && after.Cost == before.Cost
            && after.Violations.Count == before.Violations.Count;
        return new ProvenChange(
            same ? Same
                : least > noise ? Dearer
                : most < -noise ? Cheaper
                : Inconclusive,
            least,
            most
        );
    }
}
