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
    /// <param name="periods">How many of its periods are compared.</param>
    public static PlanDifference Between(Plan before, Plan after, int shift = 0, int periods = int.MaxValue)
    {
        Lens lens = Lens.Of(after.Kind);
        Dictionary<Subject, Amount> Totals(Plan plan, int passed) =>
            lens.DecisionsOf(plan)
                .Select(decision =>
                    (Subject: decision.Subject with { Period = decision.Subject.Period - passed }, decision.Amount)
                )
                .Where(decision =>
                    !(decision.Subject.Period < 1 || decision.Subject.Period > periods)
                    && (decision.Amount.Count ?? decision.Amount.Quantity) != 0
                )
                .GroupBy(decision => decision.Subject, decision => decision.Amount)
                .ToDictionary(
                    same => same.Key,
                    same =>
                        same.Aggregate(
                            (sum, next) => new Amount(sum.Count + next.Count, sum.Quantity + next.Quantity, sum.Hour)
                        )
                );
        Dictionary<Subject, Amount> first = Totals(before, shift),
            second = Totals(after, 0);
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
        return new PlanDifference(
            changes,
            all.Length - changes.Length,
            changes
                .Where(change => lens.IsChurn(change.Subject.Type))
                .Sum(change => Math.Abs((change.After?.Count ?? 0) - (change.Before?.Count ?? 0)))
        );
    }

    private static bool Differs(DecisionChange change) =>
        change is not { Before: Amount before, After: Amount after }
        || before.Count != after.Count
        || Math.Abs(before.Quantity - after.Quantity ?? 0) > Tolerance
        || Math.Abs(before.Hour - after.Hour ?? 0) > Tolerance;
}
