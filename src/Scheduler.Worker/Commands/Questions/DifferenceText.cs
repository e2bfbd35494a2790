using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Words;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Worker.Commands.Questions;

/// <summary>Two plans side by side, for <c>diff</c> and <c>what-if</c>.</summary>
/// <param name="before">The first.</param>
/// <param name="after">The second.</param>
/// <param name="difference">How their decisions differ.</param>
/// <param name="firstPeriod">The absolute period with which the second begins.</param>
/// <param name="calendar">When absolute periods begin; null where that is not known.</param>
internal sealed class DifferenceText(
    Plan before,
    Plan after,
    PlanDifference difference,
    int firstPeriod,
    PeriodCalendar? calendar
)
{
    /// <param name="proven">For a what-if, what its bounds prove.</param>
    public object Fields(ProvenChange? proven = null) =>
        new
        {
            Before = Totals(before),
            After = Totals(after),
            CostChange = after.Cost - before.Cost,
            ObjectiveChange = after.Objective - before.Objective,
            Proven = proven,
            difference.Churn,
            difference.Unchanged,
            Changes = difference.Changes.Select(change => new
            {
                Period = change.Subject.Period + firstPeriod - 1,
                change.Subject.Type,
                change.Subject.Place,
                change.Subject.Carrier,
                change.Before,
                change.After,
                Date = DateOf(change.Subject.Period + firstPeriod - 1),
            }),
        };

    /// <param name="first">The heading of the first plan's column.</param>
    /// <param name="second">That of the second's.</param>
    /// <param name="most">The most decisions to list.</param>
    public string Lines(string first, string second, int most)
    {
        using var writer = new StringWriter();
        WriteCosts(writer, first, second);
        WriteNewViolations(writer);
        WriteDecisions(writer, first, second, most);
        return writer.ToString();
    }

    private void WriteCosts(TextWriter writer, string first, string second)
    {
        static string[] Row(string name, double? one, double? other) =>
            [name, Fine(one), Fine(other), FineChange(one, other) ?? ""];
        static double? Part(Plan plan, string cause) =>
            plan.CostBreakdown.TryGetValue(cause, out double amount) ? amount : null;
        string[] causes =
        [
            .. before
                .CostBreakdown.Concat(after.CostBreakdown)
                .Where(cause => cause.Value >= 0.005)
                .Select(cause => cause.Key)
                .Distinct(),
        ];
        Terminal.WriteTable(
            writer,
            ["", $"#{first}", $"#{second}", "#Change"],
            [
                Row("Cost", before.Cost, after.Cost),
                .. causes.Select(cause => Row($"  {cause}", Part(before, cause), Part(after, cause))),
                .. ProblemKinds
                    .Of(after)
                    .FiguresOfBoth(before, after)
                    .Select(figure => Row(figure.Label, figure.Before, figure.After)),
                .. (before.Objective is null && after.Objective is null)
                || ProblemKinds.Of(after).ObjectiveMeaning is null
                    ? []
                    : (string[][])[Row("Objective", before.Objective, after.Objective)],
                ["Proven gap", Percent(before.ObjectiveGap), Percent(after.ObjectiveGap), ""],
                Row("Violations", before.Violations.Count, after.Violations.Count),
            ]
        );
    }

    private void WriteNewViolations(TextWriter writer)
    {
        string[] fresh =
        [
            .. after
                .Violations.ExceptBy(before.Violations.Select(Key), Key)
                .Select(violation => Figures.Of(Placed(violation), calendar)),
        ];
        if (fresh.Length > 0)
        {
            writer.WriteLine("\nNew violations:");
            PlanSummary.WriteList(writer, fresh);
        }
    }

    private void WriteDecisions(TextWriter writer, string first, string second, int most)
    {
        writer.WriteLine(
            difference.Changes.Count == 0
                ? "\nThe decisions are the same."
                : $"\n{Count(difference.Changes.Count, "decision")} changed and {difference.Unchanged:N0} stayed; the churn is {Number(difference.Churn)}."
        );
        if (difference.Changes.Count > 0)
        {
            Terminal.WriteTable(
                writer,
                ["#Period", "Decision", $"#{first}", $"#{second}"],
                difference.Changes.Select(change =>
                    new[]
                    {
                        change.Subject.Period is int period ? Period(period + firstPeriod - 1, calendar) : "",
                        Of(change.Subject),
                        Of(change.Before),
                        Of(change.After),
                    }
                ),
                most
            );
        }
    }

    private static (string, string, int) Key(Violation violation) =>
        (violation.Rule, violation.Place, violation.Period);

    private string? DateOf(int? period) => period is int known ? calendar?.DateIfDated(known) : null;

    private Violation Placed(Violation violation) => violation with { Period = violation.Period + firstPeriod - 1 };

    private object Totals(Plan plan) =>
        new
        {
            plan.Cost,
            plan.CostBreakdown,
            Gap = plan.ObjectiveGap,
            Violations = plan
                .Violations.Select(Placed)
                .Select(broken => new
                {
                    broken.Rule,
                    broken.Place,
                    broken.Period,
                    broken.Amount,
                    broken.Cause,
                    Date = DateOf(broken.Period),
                }),
        };
}
