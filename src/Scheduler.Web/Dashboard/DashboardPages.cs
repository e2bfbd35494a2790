using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Export;
using Scheduler.Web.Pages;
using Scheduler.Web.Words;
using static Scheduler.Web.Words.Figures;

namespace Scheduler.Web.Dashboard;

/// <summary>The dashboard's pages, made from the store alone, so that every replica shows the same.</summary>
/// <param name="catalog">The networks.</param>
/// <param name="board">How they stand.</param>
/// <param name="archive">Their plans.</param>
/// <param name="clock">What time it is.</param>
/// <param name="troubles">Why the daemon is not ready.</param>
internal sealed class DashboardPages(
    NetworkCatalog catalog,
    StatusBoard board,
    PlanArchive archive,
    TimeProvider clock,
    Func<IReadOnlyList<string>> troubles
)
{
    private static Html Home => $"""<a href="./">All networks</a>""";

    public async Task<string> OverviewAsync(CancellationToken cancellation)
    {
        List<NetworkStatus> networks = await board.StatusAsync(cancellation);
        List<object?[]> rows = [];
        foreach (NetworkStatus status in networks)
        {
            string key = status.Network.Key;
            PlanCommittedEvent? last = await archive.LastSummaryAsync(status, cancellation);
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
            $"<p>as of {clock.GetUtcNow():d MMM yyyy, HH:mm:ss} UTC</p>",
            $"{parts}",
            RefreshSeconds(next)
        );
    }

    /// <returns>Null if there is no such network or cycle.</returns>
    public async Task<string?> NetworkAsync(CycleChoice choice, CancellationToken cancellation)
    {
        if (
            (await board.StatusAsync(cancellation)).Find(status => status.Network.Key == choice.Network)
            is not NetworkStatus status
        )
        {
            return null;
        }

        bool live = choice.Period is null;
        HeldPlan? hold = await board.HeldPlanAsync(status.Network, cancellation);
        Html?[] notices =
        [
            Layout.Notice("The network is not ready", [.. status.Troubles()], Tone.Bad),
            Layout.Notice("Its file is not followed", status.Refusal is null ? [] : [status.Refusal], Tone.Bad),
            Layout.Notice(
                $"The plan for period {hold?.Period} {(hold?.Rejected == true ? "was rejected" : "waits for approval")}",
                hold is null ? []
                    : hold.Rejected ? hold.Reasons
                    : [.. hold.Reasons, $"Its id is {hold.Id}. Approve it before {Times.Show(hold.ApproveBy)}."],
                Tone.Bad
            ),
            Layout.Notice("Lost, late or passed over", status.Concerns, Tone.Warn),
        ];
        Html wakeUp = Layout.Tile(
            "Next wake-up",
            UntilDue(status),
            $"for period {status.NextPeriod}",
            status.Overdue ? Tone.Bad : Tone.Plain
        );
        if (
            await archive.CycleAsync(status.Network, choice.Period, choice.Revision, cancellation)
            is not CycleReport cycle
        )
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

        var shown = new CycleChoice(choice.Network, cycle.View.FirstPeriod, cycle.Revision);
        string[] withdrawn = [.. cycle.WithdrawnSince.Select(EventText.Describe)];
        return new PlanPage(cycle.View)
        {
            Heading =
                $"{(cycle.Revision > 0 ? Layout.Badge($"revision {cycle.Revision}", Tone.Plain) : null)} {(live ? Health(status) : Layout.Badge("a past cycle", Tone.Warn))}",
            Links =
                $"""{Home}{(live ? null : Html.Of($"""<a href="network{new CycleChoice(choice.Network).Query}">Newest plan</a>"""))}""",
            Tiles = live ? [wakeUp] : [],
            Notices =
            [
                .. live ? notices : [],
                .. PlanNotices.Of(cycle.View, cycle.Summary, held: null),
                Layout.Notice("Withdrawn since this plan", withdrawn, Tone.Bad),
            ],
            Warnings = cycle.Summary?.Warnings,
            Difference = cycle.Changes,
            CsvAddress = $"decisions.csv{shown.Query}",
            Appendix = PastCycles.Card(choice.Network, cycle),
        }.Write(choice.Network, live ? RefreshSeconds(status) : null);
    }

    /// <returns>Null if there is no such network or cycle.</returns>
    public async Task<string?> DecisionsAsync(CycleChoice choice, CancellationToken cancellation) =>
        catalog.WithKey(choice.Network) is ScheduledNetwork network
        && await archive.PlanAsync(network, choice.Period, choice.Revision, cancellation) is PlanView view
            ? Csv.Decisions(view)
            : null;

    private static IEnumerable<(string Text, Tone Tone)> Conditions(NetworkStatus status)
    {
        (bool Holds, string Text, Tone Tone)[] all =
        [
            (status.AheadOfClock, "ahead of the clock", Tone.Bad),
            (status.BehindConsumers, "behind its consumers", Tone.Bad),
            (status.Overdue, "overdue", Tone.Bad),
            (status.OutboxStuck, "outbox stuck", Tone.Bad),
            (status.Refusal is not null, "file refused", Tone.Bad),
            (status.Head.HeldPeriod is not null, status.Head.RejectedAt is null ? "held" : "rejected", Tone.Warn),
            (status.Head.Violations > 0, Count(status.Head.Violations, "violation"), Tone.Warn),
            (status.Concerns.Count > 0, Count(status.Concerns.Count, "concern"), Tone.Warn),
        ];
        return all.Where(condition => condition.Holds)
            .Select(condition => (condition.Text, condition.Tone))
            .DefaultIfEmpty(("healthy", Tone.Good));
    }

    private static Html Health(NetworkStatus status) =>
        $"{Conditions(status).Select(condition => Html.Of($"{Layout.Badge(condition.Text, condition.Tone)} "))}";

    private string UntilDue(NetworkStatus status) =>
        status.DueAt - clock.GetUtcNow() is { Ticks: > 0 } wait ? $"in {Duration(wait)}" : "due now";

    // Loading again closes whatever the reader has unfolded, so it waits for the next plan, within reason.
    private int RefreshSeconds(NetworkStatus status) =>
        (int)Math.Clamp((status.DueAt - clock.GetUtcNow()).TotalSeconds + 2, 10, 300);
}
