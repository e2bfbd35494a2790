using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;
using static Scheduler.Worker.Commands.StoreCommand;

namespace Scheduler.Worker.Commands;

/// <summary><c>scheduler status</c>: how each network stands, from the store alone.</summary>
internal static class StatusCommand
{
    private const int MostInputsListed = 20;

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
            "Shows how each network stands. Exits with 1 if a period is overdue or an outbox is stuck."
        )
        {
            name,
            json,
        }.WithStore(
            async (parsed, workspace, cancellation) =>
            {
                ScheduledNetwork? chosen = parsed.GetValue(name) is string given ? workspace.Catalog.Find(given) : null;
                List<Report> reports = [];
                foreach (
                    NetworkStatus status in (await workspace.StatusAsync(cancellation)).Where(status =>
                        chosen is null || status.Network == chosen
                    )
                )
                {
                    reports.Add(
                        await ReportAsync(workspace.Store, status, withEvents: chosen is not null, cancellation)
                    );
                }

                if (parsed.GetValue(json))
                {
                    Console.Write(Terminal.Json(reports.Select(ToJson)));
                }
                else
                {
                    Terminal.WriteTable(
                        Console.Out,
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
                        ],
                        reports.Select(Row)
                    );
                    reports.ForEach(WriteDetails);
                }

                return reports.Any(report => report.Status.Troubles().Any()) ? ExitCodes.Failed : ExitCodes.Done;
            }
        );
    }

    private static async Task<Report> ReportAsync(
        Store store,
        NetworkStatus status,
        bool withEvents,
        CancellationToken cancellation
    )
    {
        string key = status.Network.Key;
        Hold? hold = await store.Holds.FindAsync(key, cancellation);
        HashSet<long> used = [.. hold?.Commit.UsedInputs ?? []];
        string[] newInputs = hold is null
            ? []
            :
            [
                .. (await store.Inputs.PendingIdsAsync(key, cancellation))
                    .Where(input => used.Contains(input.Number))
                    .Select(input => input.Id),
            ];

        string? refusal = RefusalOf(status, await store.Networks.LoadAsync(key, cancellation));
        return new Report(
            status,
            refusal,
            hold,
            newInputs,
            withEvents ? await store.Outbox.SinceAsync(key, status.NextPeriod - 1, cancellation) : null
        );
    }

    // Tried on a copy, so that an edit of the file can be judged before its period falls due.
    private static string? RefusalOf(NetworkStatus status, NetworkRecord record)
    {
        try
        {
            return new Draft(status.Network, record, status.NextPeriod).AdoptFile();
        }
        catch (JsonException error)
        {
            return $"Its stored state is damaged; restore a backup. {error.Message}";
        }
    }

    private static object ToJson(Report report)
    {
        (NetworkStatus status, NetworkHead head) = (report.Status, report.Status.Head);
        static IEnumerable<JsonNode?>? Bodies(IEnumerable<OutgoingEvent>? events) =>
            events?.Select(item => JsonNode.Parse(item.Body));
        return new
        {
            Network = status.Network.Name,
            status.Network.Settings.Shadow,
            LastPeriod = head.PlanPeriod,
            LastRevision = head.PlanRevision,
            CommitAgeSeconds = status.CommitAge?.TotalSeconds,
            ForecastAgeSeconds = status.ForecastAge?.TotalSeconds,
            status.NextPeriod,
            status.DueAt,
            status.Overdue,
            head.Gap,
            head.Violations,
            head.DegradedPlans,
            head.MissedPeriods,
            head.Backlog,
            status.OutboxStuck,
            FileRefused = report.Refusal,
            Held = report.Hold is Hold hold
                ? new
                {
                    hold.Period,
                    hold.Revision,
                    hold.Rejected,
                    hold.Reasons,
                    report.NewInputs,
                    Events = Bodies(hold.Commit.Events),
                }
                : null,
            Events = Bodies(report.Events),
        };
    }

    private static string[] Row(Report report)
    {
        (NetworkStatus status, NetworkHead head) = (report.Status, report.Status.Head);
        string?[] states =
        [
            status.Overdue ? "overdue" : null,
            status.OutboxStuck ? "outbox stuck" : null,
            report.Hold is null ? null
            : report.Hold.Rejected ? "rejected"
            : "held",
            report.Refusal is null ? null : "file refused",
            head.Violations > 0 ? $"{head.Violations} violation(s)" : null,
        ];
        return
        [
            status.Network.Key,
            head.PlanPeriod is null
                ? "-"
                : $"{head.PlanPeriod}{(head.PlanRevision > 0 ? $" rev {head.PlanRevision}" : "")}",
            Pages.Figures.Ago(status.CommitAge),
            head.Gap is null ? "-" : $"{head.Gap:0.00}%",
            Pages.Figures.Ago(status.ForecastAge),
            $"{status.DueAt:yyyy-MM-dd HH:mm:ss zzz}",
            $"{head.Backlog}",
            $"{head.MissedPeriods}",
            $"{head.DegradedPlans}",
            string.Join(", ", states.OfType<string>().DefaultIfEmpty("ok")),
        ];
    }

    private static void WriteDetails(Report report)
    {
        string key = report.Status.Network.Key;
        if (report.Refusal is not null)
        {
            Console.WriteLine();
            Say($"{key}: {report.Refusal}");
        }

        if (report.Hold is Hold hold)
        {
            Console.WriteLine();
            Say(
                $"{key}: the plan for period {hold.Period} {(hold.Rejected ? "was rejected" : "is held")}. {string.Join(" ", hold.Reasons)}"
            );
            Say(
                $"New messages in it: {string.Join(", ", report.NewInputs.Take(MostInputsListed).DefaultIfEmpty("none"))}{(report.NewInputs.Length > MostInputsListed ? " and more" : "")}"
            );
            EventText.Write(Console.Out, EventText.Read(report.Events is null ? [] : hold.Commit.Events));
        }

        if (report.Events is [_, ..])
        {
            Console.WriteLine("\nLatest events:");
            EventText.Write(Console.Out, EventText.Read(report.Events));
        }
    }

    private sealed record Report(
        NetworkStatus Status,
        string? Refusal,
        Hold? Hold,
        string[] NewInputs,
        List<OutgoingEvent>? Events
    );
}
