using Optimizer.Kinds;

namespace Optimizer.Insight;

/// <summary>One decision in two plans. A null amount means that a plan does not have it.</summary>
internal sealed record DecisionChange(Subject Subject, Amount? Before, Amount? After);

/// <summary>The decisions in which two plans of one kind differ.</summary>
/// <param name="Changes">In order of period.</param>
/// <param name="Unchanged">How many decisions are the same in both.</param>
/// <param name="Churn">
/// The sailings, rentals, returns and visits that were added or dropped. One that moves counts twice.
/// </param>
internal sealed record PlanDifference(IReadOnlyList<DecisionChange> Changes, int Unchanged, double Churn)
{
    private const double Tolerance = 1e-4;

    /// <param name="before">The earlier plan.</param>
    /// <param name="after">The later plan, whose periods the changes have.</param>
    /// <param name="shift">How many periods later it begins.</param>
    /// <param name="periods">How many of its periods are compared; null for all.</param>
    public static PlanDifference Between(Plan before, Plan after, int shift = 0, int? periods = null) =>
        Between(ProblemKinds.Of(after), Totals(before, shift, periods), Totals(after, 0, periods));

    /// <summary>How a horizon's plan differs from an earlier one, in what both still leave open.</summary>
    /// <param name="earlier">The earlier plan.</param>
    /// <param name="shift">How many periods before the horizon it began.</param>
    /// <param name="horizon">The horizon.</param>
    /// <param name="plan">Its plan.</param>
    /// <param name="firstStands">
    /// Whether the earlier plan's orders for the horizon's first period stand, so that this plan only adds to them.
    /// </param>
    public static PlanDifference Since(Plan earlier, int shift, Scenario horizon, Plan plan, bool firstStands)
    {
        ProblemKind kind = ProblemKinds.Of(plan);
        int? periods = kind.Inventory?.PeriodsOf(horizon) - shift;
        Dictionary<Subject, Amount> Open(Dictionary<Subject, Amount> totals, bool withoutFirst) =>
            totals
                .Where(total => !kind.IsRestated(total.Key.Type) && !(withoutFirst && total.Key.Period == 1))
                .ToDictionary();
        return Between(
            kind,
            Open(Totals(kind.StillOpen(earlier, horizon), shift, periods), firstStands),
            Open(Totals(plan, 0, periods), withoutFirst: false)
        );
    }

    private static PlanDifference Between(
        ProblemKind kind,
        Dictionary<Subject, Amount> first,
        Dictionary<Subject, Amount> second
    )
    {
        DecisionChange[] all =
        [
            .. first
                .Keys.Union(second.Keys)
                .Select(subject => new DecisionChange(
                    subject,
                    first.GetValueOrDefault(subject),
                    second.GetValueOrDefault(subject)
                )),
        ];
        DecisionChange[] changes =
        [
            .. all.Where(Differs)
                .OrderBy(change => change.Subject.Period)
                .ThenBy(change => change.Subject.Type, StringComparer.Ordinal)
                .ThenBy(change => change.Subject.Place, StringComparer.Ordinal)
                .ThenBy(change => change.Subject.Carrier, StringComparer.Ordinal),
        ];
        double churn = changes
            .Where(change => kind.IsChurn(change.Subject.Type))
            .Sum(change => Math.Abs((change.After?.Count ?? 0) - (change.Before?.Count ?? 0)));
        return new PlanDifference(changes, all.Length - changes.Length, churn);
    }

    private static Dictionary<Subject, Amount> Totals(Plan plan, int passed, int? periods)
    {
        Dictionary<Subject, Amount> totals = [];
        foreach ((Subject planned, Amount amount) in ProblemKinds.Of(plan).DecisionsOf(plan))
        {
            Subject subject = planned with { Period = planned.Period - passed };
            if (subject.Period < 1 || subject.Period > periods || (amount.Count ?? amount.Quantity) == 0)
            {
                continue;
            }

            totals[subject] = totals.TryGetValue(subject, out Amount? sum)
                ? new Amount(sum.Count + amount.Count, sum.Quantity + amount.Quantity, sum.Hour)
                : amount;
        }

        return totals;
    }

    private static bool Differs(DecisionChange change) =>
        change is not { Before: Amount before, After: Amount after }
        || before.Count != after.Count
        || Math.Abs(before.Quantity - after.Quantity ?? 0) > Tolerance
        || Math.Abs(before.Hour - after.Hour ?? 0) > Tolerance;
}
