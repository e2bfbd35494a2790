using Optimizer.Kinds;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Orders;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Cards;

/// <summary>Two futures of one network, to be shown side by side.</summary>
/// <param name="Left">The one that stands.</param>
/// <param name="Right">The other.</param>
/// <param name="Costs">Their costs, by what each row is of.</param>
/// <param name="From">The first period whose orders are listed.</param>
/// <param name="To">The last.</param>
internal sealed record Comparison(
    Side Left,
    Side Right,
    IReadOnlyList<(string Name, double? Left, double? Right)> Costs,
    int From,
    int To
)
{
    public static Comparison Of(WhatIfAnswer answer)
    {
        (var before, var after) = (answer.Standing.Report, answer.Edited.Report);
        IEnumerable<(string, double?, double?)> causes = before
            .CostBreakdown.Concat(after.CostBreakdown)
            .Where(cause => cause.Value >= LeastShown)
            .DistinctBy(cause => cause.Key)
            .Select(cause =>
                (
                    $"of which {cause.Key}",
                    (double?)before.CostBreakdown.GetValueOrDefault(cause.Key),
                    (double?)after.CostBreakdown.GetValueOrDefault(cause.Key)
                )
            );
        return new(
            new Side("As it stands", Situation.Of(answer.Standing)),
            new Side("What if", Situation.Of(answer.Edited)),
            [
                ($"Cost{PlanView.In(answer.Edited.Money)}", before.Cost, after.Cost),
                .. causes,
                .. ProblemKinds.Of(answer.Edited.Plan).FiguresOfBoth(answer.Standing.Plan, answer.Edited.Plan),
                ("Proven gap (%)", answer.Standing.Plan.ObjectiveGap, answer.Edited.Plan.ObjectiveGap),
            ],
            answer.Edited.FirstPeriod,
            answer.Edited.FirstPeriod
        );
    }

    public static Comparison Of(Standing standing, HeldOutlook held, DateTimeOffset now)
    {
        (PlanView view, PlanChange? change) = (held.Held.View, held.Held.Change);
        return new(
            new Side("As it stands", Situation.Of(standing.Outlook, now)),
            new Side("If approved", Situation.Of(held.Outlook, now, held.Events)),
            [
                change is null
                    ? ($"Cost{PlanView.In(view.Money)}", null, view.Report.Cost)
                    : (
                        $"Cost in the time that both cover, each as it was planned{PlanView.In(view.Money)}",
                        change.CostBefore,
                        change.CostAfter
                    ),
            ],
            view.FirstPeriod,
            held.Outlook.NextPeriod - 1
        );
    }
}

internal sealed record Side(string Name, Situation Situation);
