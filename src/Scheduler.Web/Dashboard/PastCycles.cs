using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Pages;
using Scheduler.Web.Words;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Dashboard;

/// <summary>The card of a network's past cycles, with the events of the one that is shown.</summary>
internal static class PastCycles
{
    public static Html Card(string network, CycleReport shown)
    {
        static object?[] EventRow(SchedulerEvent item) =>
            [item.Sequence, Html.Of($"<code>{item.Id}</code>"), EventText.Describe(item)];
        Html events = Layout.Table(["#Sequence", "Id", "Event"], shown.Events.Select(EventRow));
        Html cycles = Layout.Table(
            ["Period", "Began", "Result", "Start", "#Decisions", "#Period's cost", "#Planned cost", "#Gap", "Trace id"],
            shown.PastCycles.Select(closing => Row(network, closing))
        );
        return Layout.Card(
            "cycles",
            "Past cycles",
            "Newest first. Choose a period to see its plan and the cycles before it.",
            $"{cycles}{Layout.Folded("This period's events, with their ids", events)}"
        );
    }

    private static object?[] Row(string network, RecordedEvent recorded)
    {
        SchedulerEvent closing = recorded.Content;
        var plan = closing as PlanCommittedEvent;
        string name = $"{closing.Period}{(closing.Revision > 0 ? $" rev {closing.Revision}" : "")}";
        string query = new CycleChoice(network, closing.Period, closing.Revision).Query;
        return
        [
            plan is null ? name : Html.Of($"""<a href="network{query}">{name}</a>"""),
            $"{closing.PeriodStart:d MMM yyyy, HH:mm:ss}",
            Result(plan),
            plan?.WarmStarted switch
            {
                true => "warm",
                false => "cold",
                null => null,
            },
            plan?.Decisions,
            Number(plan?.PeriodCost),
            Number(plan?.Cost),
            Percent(plan?.ObjectiveGap),
            Html.Of($"<code>{recorded.TraceId}</code>"),
        ];
    }

    private static Html Result(PlanCommittedEvent? plan) =>
        plan switch
        {
            null => Layout.Badge("missed", Tone.Bad),
            { Degraded: true } => Layout.Badge("degraded", Tone.Bad),
            { Violations.Count: > 0 } => Layout.Badge(Count(plan.Violations.Count, "violation"), Tone.Warn),
            _ => Layout.Badge("committed", Tone.Good),
        };
}
