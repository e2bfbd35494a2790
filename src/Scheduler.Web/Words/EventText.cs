using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Web.Kinds;

namespace Scheduler.Web.Words;

/// <summary>Events in words, the same on a page and on a terminal.</summary>
internal static class EventText
{
    private const int MostListed = 10;

    public static string Describe(SchedulerEvent item) =>
        item switch
        {
            DecisionWithdrawnEvent { Tankers: null, Quantity: null } whole =>
                $"withdraw {whole.Decision}{Named(whole.Ships)}: {whole.Reason}",
            DecisionWithdrawnEvent part => $"withdraw part of {part.Decision}{Named(part.Ships)}: {part.Reason}",
            PeriodMissedEvent => $"period {item.Period} passed with no plan{StartOf(item)}",
            HistoryRewoundEvent rewound =>
                $"periods from {item.Period} on will be planned again{StartOf(item)}: {rewound.Reason}",

            PlanCommittedEvent plan => Summary(plan),
            _ => Presentations.All.Select(kind => kind.Describe(item)).FirstOrDefault(words => words is not null)
                ?? item.Type,
        };

    /// <summary>A plan's first violations and warnings.</summary>
    public static IEnumerable<string> Remarks(PlanCommittedEvent plan)
    {
        string[] remarks =
        [
            .. plan.Violations.Select(broken => $"Violation: {Figures.Of(broken)}"),
            .. plan.Warnings.Select(warning => $"Warning: {warning}"),
        ];
        return remarks.Length <= MostListed
            ? remarks
            : [.. remarks.Take(MostListed), $"and {remarks.Length - MostListed} more"];
    }

    /// <summary>Ships' names in brackets, to follow their number.</summary>
    public static string Named(IEnumerable<string>? ships) =>
        ships?.Any() == true ? $" ({string.Join(", ", ships)})" : "";

    /// <summary>Such as " into tank-2"; nothing where there is no name.</summary>
    public static string Phrase(string preposition, string? name) => name is null ? "" : $" {preposition} {name}";

    private static string StartOf(SchedulerEvent item) => $" (from {InstantText.Show(item.PeriodStart)})";

    private static string Summary(PlanCommittedEvent plan)
    {
        string revision = plan.Revision > 0 ? $" revision {plan.Revision}" : "";
        string gap = plan.ObjectiveGap is double percent ? $"gap {percent:0.00}%" : "no bound";
        return $"period {plan.Period}{revision}: {plan.Decisions} decision(s), horizon cost {plan.Cost:N0}, {gap}, "
            + $"{(plan.WarmStarted ? "warm" : "cold")} start{(plan.Degraded ? ", DEGRADED" : "")}{StartOf(plan)}";
    }
}
