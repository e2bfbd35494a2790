using System.CommandLine;
using System.Text.Json.Nodes;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Words;
using static Scheduler.Worker.Commands.Terminal;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler status</c>: how each network stands, and intake with them.</summary>
internal static class StatusCommand
{
    private const int MostInputsListed = 20;

    private static readonly string[] Headings =
    [
        "NETWORK",
        "PERIOD",
        "COMMITTED",
        "GAP",
        "FORECAST",
        "NEXT DUE",
        "BACKLOG",
        "MISSED",
        "DEGRADED",
        "STATE",
    ];

    public static Command Create()
    {
        var name = new Argument<string?>("NETWORK")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "Shows this network alone, with its held plan and latest events.",
        };
        var json = new Option<bool>("--json") { Description = "Writes JSON." };
        return new Command(
            "status",
            "Shows how each network stands. Exits with 1 if one is overdue, stuck, or out of step with the clock or its consumers."
        )
        {
            name,
            json,
        }.WithStore(
            async (parsed, workspace, cancellation) =>
            {
                ScheduledNetwork? chosen = parsed.GetValue(name) is string given ? workspace.Catalog.Find(given) : null;
                List<NetworkReport> reports = await workspace.Board.ReportAsync(chosen, cancellation);
                var intake = await IntakeReport.ReadAsync(workspace, cancellation);
                if (parsed.GetValue(json))
                {
                    Console.Write(Terminal.Json(reports.Select(report => ToJson(report, intake))));
                }
                else
                {
                    WriteTable(Console.Out, Headings, reports.Select(report => Row(report, intake)));
                    intake.Write();
                    reports.ForEach(WriteDetails);
                }

                return intake.IsStuck || reports.Any(report => report.Status.Troubles().Any())
                    ? ExitCodes.Failed
                    : ExitCodes.Done;
            }
        );
    }

    private static object ToJson(NetworkReport report, IntakeReport intake)
    {
        (NetworkStatus status, NetworkHead head) = (report.Status, report.Status.Head);
        static IEnumerable<JsonNode?>? Bodies(IEnumerable<RecordedEvent>? events) =>
            events?.Select(item => JsonNode.Parse(item.Body));
        return new
        {
            Network = status.Network.Name,
            status.Network.Settings.Shadow,
            LastPeriod = head.PlanPeriod,
            LastPeriodStart = head.PlanPeriod is int last
                ? status.Network.Calendar.StartOf(last)
                : (DateTimeOffset?)null,
            LastRevision = head.PlanRevision,
            CommitAgeSeconds = status.CommitAge?.TotalSeconds,
            ForecastAgeSeconds = status.ForecastAge?.TotalSeconds,
            status.NextPeriod,
            NextPeriodStart = status.Network.Calendar.StartOf(status.NextPeriod),
            status.DueAt,
            status.Overdue,
            head.Gap,
            head.Violations,
            head.DegradedPlans,
            head.MissedPeriods,
            head.Backlog,
            status.OutboxStuck,
            status.AheadOfClock,
            status.BehindConsumers,
            status.Concerns,
            IntakeStuck = intake.IsStuck,
            intake.Holdups,
            intake.Rejects,
            FileRefused = report.Refusal,
            Held = report.Held is HeldPlan hold
                ? new
                {
                    hold.Id,
                    hold.ApproveBy,
                    hold.Period,
                    hold.Revision,
                    hold.Rejected,
                    hold.Reasons,
                    hold.NewInputs,
                    Events = Bodies(hold.Events),
                }
                : null,
            Events = Bodies(report.Events),
        };
    }

    private static string[] Row(NetworkReport report, IntakeReport intake)
    {
        (NetworkStatus status, NetworkHead head) = (report.Status, report.Status.Head);
        string?[] states =
        [
            status.AheadOfClock ? "ahead of the clock" : null,
            status.BehindConsumers ? "behind its consumers" : null,
            status.Overdue ? "overdue" : null,
            status.OutboxStuck ? "outbox stuck" : null,
            intake.IsStuck ? "intake stuck" : null,
            report.Held is { Rejected: true } ? "rejected" : null,
            report.Held is { Rejected: false } ? "held" : null,
            report.Refusal is null ? null : "file refused",
            head.Violations > 0 ? $"{head.Violations} violation(s)" : null,
            status.Concerns.Count > 0 ? $"{status.Concerns.Count} concern(s)" : null,
        ];
        return
        [
            status.Network.Key,
            head.PlanPeriod is null
                ? "-"
                : $"{status.Network.Calendar.Name(head.PlanPeriod.Value)}{(head.PlanRevision > 0 ? $" rev {head.PlanRevision}" : "")}",
            Figures.Ago(status.CommitAge),
            head.Gap is null ? "-" : $"{head.Gap:0.00}%",
            Figures.Ago(status.ForecastAge),
            $"{status.DueAt:yyyy-MM-dd HH:mm:ss zzz}",
            $"{head.Backlog}",
            $"{head.MissedPeriods}",
            $"{head.DegradedPlans}",
            string.Join(", ", states.OfType<string>().DefaultIfEmpty("ok")),
        ];
    }

    private static void WriteDetails(NetworkReport report)
    {
        string key = report.Status.Network.Key;
        string[] remarks =
        [
            .. report.Status.Troubles(),
            .. report.Status.Concerns.Prepend(report.Refusal).OfType<string>().Select(remark => $"{key}: {remark}"),
        ];
        if (remarks.Length > 0)
        {
            Console.WriteLine();
            Array.ForEach(remarks, Say);
        }

        if (report.Held is HeldPlan hold)
        {
            Console.WriteLine();
            string state = hold.Rejected ? "was rejected" : $"is held as {hold.Id}";
            Say(
                $"{key}: the plan for period {report.Status.Network.Calendar.Name(hold.Period)} {state}. {string.Join(" ", hold.Reasons)}"
            );
            string messages = string.Join(", ", hold.NewInputs.Take(MostInputsListed).DefaultIfEmpty("none"));
            Say($"New messages in it: {messages}{(hold.NewInputs.Count > MostInputsListed ? " and more" : "")}");
            if (!hold.Rejected)
            {
                Say($"To commit it, run \"scheduler approve {key} {hold.Id}\" before {Times.Show(hold.ApproveBy)}.");
            }

            if (report.Events is not null)
            {
                WriteEvents(hold.Events.Select(item => item.Content));
            }
        }

        if (report.Events is [_, ..])
        {
            Console.WriteLine("\nLatest events:");
            WriteEvents(report.Events.Select(item => item.Content));
        }
    }
}
