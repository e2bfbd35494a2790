using System.Collections.Concurrent;
using System.Diagnostics;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;
using Scheduler.Worker.Commands;
using Scheduler.Worker.Hosting;
using Scheduler.Worker.Pages;
using static Scheduler.Worker.Pages.Figures;

namespace Scheduler.Worker.Dashboard;

/// <summary>The dashboard's pages, made from the store alone, so that every replica shows the same.</summary>
/// <param name="workspace">The store and the networks.</param>
/// <param name="troubles">Why the daemon is not ready.</param>
internal sealed class DashboardPages(Workspace workspace, Func<IReadOnlyList<string>> troubles)
{
    private const int MostCycles = 60;

    // Explaining a plan takes up to a few seconds, and a live page is loaded again and again.
    private readonly ConcurrentDictionary<string, (int Period, int Revision, PlanView View)> _lastShown = [];

    private static Html Home => $"""<a href="./">All networks</a>""";

    private Store Store => workspace.Store;

    public async Task<string> OverviewAsync(CancellationToken cancellation)
    {
        List<NetworkStatus> networks = await workspace.StatusAsync(cancellation);
        List<object?[]> rows = [];
        foreach (NetworkStatus status in networks)
        {
            string key = status.Network.Key;
            PlanCommittedEvent? last = EventText
                .Read(await Store.Outbox.CyclesAsync(key, status.Head.PlanPeriod ?? 0, 1, cancellation))
                .OfType<PlanCommittedEvent>()
                .FirstOrDefault();
            rows.Add([
                Html.Of($"""<a href="network{new CycleChoice(key).Query}"><b>{key}</b></a>"""),
                Health(status),
                status.Network.Definition.Scenario.Kind.Replace('-', ' '),
                status.Network.Settings.Policy,
                status.Head.PlanPeriod,
                last?.Decisions,
                Number(last?.Cost),
                Percent(status.Head.Gap),
                Ago(status.CommitAge),
                Ago(status.ForecastAge),
                $"{UntilDue(status)} ({status.DueAt:d MMM HH:mm:ss zzz})",
            ]);
        }

        int ailing = networks.Count(status => Conditions(status).Any(condition => condition.Tone != Tone.Good)),
            held = networks.Count(status => status.Head.HeldPeriod is not null);
        NetworkStatus next = networks.MinBy(status => status.DueAt)!;
        Html?[] parts =
        [
            Layout.Tiles(
                Layout.Tile("Networks", $"{networks.Count}", "planned by this daemon"),
                Layout.Tile(
                    "Need attention",
                    $"{ailing}",
                    ailing == 0 ? "all are healthy" : "see their health below",
                    ailing == 0 ? Tone.Good : Tone.Warn
                ),
                Layout.Tile("Held plans", $"{held}", "waiting for a person", held == 0 ? Tone.Plain : Tone.Warn),
                Layout.Tile(
                    "Events to send",
                    $"{networks.Sum(status => status.Head.Backlog):N0}",
                    "committed, not yet confirmed"
                ),
                Layout.Tile("Next wake-up", UntilDue(next), next.Network.Key)
            ),
            Layout.Notice("The daemon is not ready", troubles(), Tone.Bad),
            Layout.Card(
                "networks",
                "Networks",
                "Choose one to see its plan.",
                Layout.Table(
                    [
                        "Network",
                        "Health",
                        "Kind",
                        "Policy",
                        "#Period",
                        "#Decisions",
                        "#Planned cost",
                        "#Gap",
                        "Planned",
                        "Last forecast",
                        "Next wake-up",
                    ],
                    rows
                )
            ),
        ];
        return Layout.Page(
            "Networks",
            $"<p>as of {workspace.Clock.GetUtcNow():d MMM yyyy, HH:mm:ss} UTC</p>",
            $"{parts}",
            RefreshSeconds(next)
        );
    }

    /// <returns>Null if there is no such network or cycle.</returns>
    public async Task<string?> NetworkAsync(CycleChoice choice, CancellationToken cancellation)
    {
        if (
            (await workspace.StatusAsync(cancellation)).Find(status => status.Network.Key == choice.Network)
            is not NetworkStatus status
        )
        {
            return null;
        }

        bool live = choice.Period is null;
        Hold? hold = await Store.Holds.FindAsync(choice.Network, cancellation);
        Html?[] notices =
        [
            Layout.Notice("The network is not ready", [.. status.Troubles()], Tone.Bad),
            Layout.Notice("Its file is not followed", status.Refusal is null ? [] : [status.Refusal], Tone.Bad),
            Layout.Notice(
                $"The plan for period {hold?.Period} {(hold?.Rejected == true ? "was rejected" : "waits for approval")}",
                hold?.Reasons ?? [],
                Tone.Bad
            ),
        ];
        Html wakeUp = Layout.Tile(
            "Next wake-up",
            UntilDue(status),
            $"for period {status.NextPeriod}",
            status.Overdue ? Tone.Bad : Tone.Plain
        );
        if (await CycleAsync(choice, cancellation) is not StoredCycle cycle)
        {
            Html nothing = Layout.Card(
                "decisions",
                "This period's decisions",
                "",
                Layout.Nothing("No plan has been committed yet.")
            );
            return live
                ? Layout.Page(
                    choice.Network,
                    $"{Health(status)}<nav>{Home}</nav>",
                    $"{Layout.Tiles(wakeUp)}{notices}{nothing}",
                    RefreshSeconds(status)
                )
                : null;
        }

        PlanView view = ViewOf(status.Network, cycle);
        var shown = new CycleChoice(choice.Network, cycle.Period, cycle.Revision);
        List<OutgoingEvent> past = await Store.Outbox.CyclesAsync(
            choice.Network,
            live ? int.MaxValue : cycle.Period,
            MostCycles,
            cancellation
        );
        SchedulerEvent[] events =
        [
            .. EventText.Read(await Store.Outbox.OfPeriodAsync(choice.Network, cycle.Period, cancellation)),
        ];
        PlanCommittedEvent? before = EventText
            .Read(past)
            .OfType<PlanCommittedEvent>()
            .FirstOrDefault(plan => (plan.Period, plan.Revision).CompareTo((cycle.Period, cycle.Revision)) < 0);
        StoredCycle? earlier = before is null
            ? null
            : await CycleAsync(new CycleChoice(choice.Network, before.Period, before.Revision), cancellation);
        PlanCommittedEvent? summary = events
            .OfType<PlanCommittedEvent>()
            .FirstOrDefault(plan => plan.Revision == cycle.Revision);
        string[] withdrawn =
        [
            .. events
                .OfType<DecisionWithdrawnEvent>()
                .Where(item => item.Sequence > summary?.Sequence)
                .Select(EventText.Describe),
        ];
        return new PlanPage(view)
        {
            Heading =
                $"{(cycle.Revision > 0 ? Layout.Badge($"revision {cycle.Revision}", Tone.Plain) : null)} {(live ? Health(status) : Layout.Badge("a past cycle", Tone.Warn))}",
            Links =
                $"""{Home}{(live ? null : Html.Of($"""<a href="network{new CycleChoice(choice.Network).Query}">Newest plan</a>"""))}""",
            Tiles = live ? [wakeUp] : [],
            Notices = [.. live ? notices : [], Layout.Notice("Withdrawn since this plan", withdrawn, Tone.Bad)],
            Warnings = summary?.Warnings,
            Difference = earlier is null ? null : StoredPlans.Difference(earlier, view),
            CsvAddress = $"decisions.csv{shown.Query}",
            Appendix = PastCycles(choice.Network, past, events),
        }.Write(choice.Network, live ? RefreshSeconds(status) : null);
    }

    /// <returns>Null if there is no such network or cycle.</returns>
    public async Task<string?> DecisionsAsync(CycleChoice choice, CancellationToken cancellation) =>
        workspace.Catalog.WithKey(choice.Network) is ScheduledNetwork network
        && await CycleAsync(choice, cancellation) is StoredCycle cycle
            ? Csv.Decisions(StoredPlans.View(network, cycle))
            : null;

    private static IEnumerable<(string Text, Tone Tone)> Conditions(NetworkStatus status)
    {
        (bool Holds, string Text, Tone Tone)[] all =
        [
            (status.Overdue, "overdue", Tone.Bad),
            (status.OutboxStuck, "outbox stuck", Tone.Bad),
            (status.Refusal is not null, "file refused", Tone.Bad),
            (status.Head.HeldPeriod is not null, status.Head.RejectedAt is null ? "held" : "rejected", Tone.Warn),
            (status.Head.Violations > 0, Count(status.Head.Violations, "violation"), Tone.Warn),
        ];
        return all.Where(condition => condition.Holds)
            .Select(condition => (condition.Text, condition.Tone))
            .DefaultIfEmpty(("healthy", Tone.Good));
    }

    private static Html Health(NetworkStatus status) =>
        $"{Conditions(status).Select(condition => Html.Of($"{Layout.Badge(condition.Text, condition.Tone)} "))}";

    private static Html PastCycles(string network, List<OutgoingEvent> past, SchedulerEvent[] events)
    {
        object?[] Row(OutgoingEvent stored)
        {
            SchedulerEvent closing = MessageJson.ReadEvent(stored.Body);
            var plan = closing as PlanCommittedEvent;
            string name = $"{closing.Period}{(closing.Revision > 0 ? $" rev {closing.Revision}" : "")}";
            return
            [
                plan is null
                    ? name
                    : Html.Of(
                        $"""<a href="network{new CycleChoice(network, plan.Period, plan.Revision).Query}">{name}</a>"""
                    ),
                $"{closing.PeriodStart:d MMM yyyy, HH:mm:ss}",
                plan is null ? Layout.Badge("missed", Tone.Bad)
                : plan.Degraded ? Layout.Badge("degraded", Tone.Bad)
                : plan.Violations.Count > 0 ? Layout.Badge(Count(plan.Violations.Count, "violation"), Tone.Warn)
                : Layout.Badge("committed", Tone.Good),
                plan is null ? null
                : plan.WarmStarted ? "warm"
                : "cold",
                plan?.Decisions,
                Number(plan?.PeriodCost),
                Number(plan?.Cost),
                Percent(plan?.ObjectiveGap),
                Html.Of(
                    $"<code>{(ActivityContext.TryParse(stored.Traceparent, null, out ActivityContext trace) ? trace.TraceId.ToString() : null)}</code>"
                ),
            ];
        }

        Html published = Layout.Table(
            ["#Sequence", "Id", "Event"],
            events.Select(item =>
                new object?[] { item.Sequence, Html.Of($"<code>{item.Id}</code>"), EventText.Describe(item) }
            )
        );
        Html cycles = Layout.Table(
            ["Period", "Began", "Result", "Start", "#Decisions", "#Period's cost", "#Planned cost", "#Gap", "Trace id"],
            past.Select(Row)
        );
        return Layout.Card(
            "cycles",
            "Past cycles",
            "Newest first. Choose a period to see its plan and the cycles before it.",
            $"{cycles}{Layout.Folded("This period's events, with their ids", published)}"
        );
    }

    private PlanView ViewOf(ScheduledNetwork network, StoredCycle cycle) =>
        _lastShown.TryGetValue(network.Key, out var last)
        && (last.Period, last.Revision) == (cycle.Period, cycle.Revision)
            ? last.View
            : (_lastShown[network.Key] = (cycle.Period, cycle.Revision, StoredPlans.View(network, cycle))).View;

    private async Task<StoredCycle?> CycleAsync(CycleChoice choice, CancellationToken cancellation) =>
        (choice.Period ?? (await Store.Networks.HeadAsync(choice.Network, cancellation)).PlanPeriod) is int period
            ? (await Store.Networks.CyclesAsync(choice.Network, period, cancellation)).FindLast(cycle =>
                cycle.Plan is not null && cycle.Revision == (choice.Revision ?? cycle.Revision)
            )
            : null;

    private string UntilDue(NetworkStatus status) =>
        status.DueAt - workspace.Clock.GetUtcNow() is { Ticks: > 0 } wait ? $"in {Duration(wait)}" : "due now";

    // Loading again closes whatever the reader has unfolded, so it waits for the next plan, within reason.
    private int RefreshSeconds(NetworkStatus status) =>
        (int)Math.Clamp((status.DueAt - workspace.Clock.GetUtcNow()).TotalSeconds + 2, 10, 300);
}
