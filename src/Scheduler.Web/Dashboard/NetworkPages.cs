using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Assets;
using Scheduler.Web.Cards;
using Scheduler.Web.Export;
using Scheduler.Web.Forms;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;

namespace Scheduler.Web.Dashboard;

/// <summary>The dashboard's pages and files, made from the store alone, so that every replica shows the same.</summary>
internal sealed class NetworkPages(
    PageWriter writer,
    OutlookBoard outlooks,
    PlanArchive archive,
    ActionLog log,
    PlannerActions actions,
    WhatIfQueue whatIfs,
    Readiness readiness,
    TimeProvider clock
)
{
    private const int WhatIfsListed = 15;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/", OverviewAsync);
        routes.MapGet("/network", context => NamesCycle(context) ? PlanAsync(context) : TodayAsync(context));
        routes.MapGet("/plan", PlanAsync);
        routes.MapGet("/tanks", TanksAsync);
        routes.MapGet("/hold", HoldAsync);
        routes.MapGet("/draft", DraftAsync);
        routes.MapGet("/news", context => NewsAsync(context, failed: null));
        routes.MapGet("/sheets", SheetsAsync);
        routes.MapGet("/upload", UploadAsync);
        routes.MapGet("/what-if", context =>
            context.Request.Query.ContainsKey("id") ? AnswerAsync(context) : WhatIfAsync(context, failed: null)
        );
        routes.MapGet("/history", HistoryAsync);
        routes.MapGet("/decisions.csv", context =>
            FileAsync(context, "csv", OrderFiles.CsvType, files => files.AsCsv())
        );
        routes.MapGet("/decisions.xlsx", context =>
            FileAsync(context, "xlsx", OrderFiles.WorkbookType, files => files.AsWorkbook())
        );
        routes.MapGet($"/{Asset.ScriptName}", context =>
            Results.Text(Asset.Script, "text/javascript; charset=utf-8").ExecuteAsync(context)
        );
    }

    public Task NewsAsync(HttpContext context, FailedForm? failed) =>
        StandingAsync(
            context,
            isLive: false,
            (_, situation) =>
                Rendering.Of<NewsPage>(
                    situation,
                    failed,
                    new OrderAsked(context.Request.Query["order"].FirstOrDefault())
                ),
            StatusOf(failed)
        );

    public Task WhatIfAsync(HttpContext context, FailedForm? failed) =>
        writer.OfNetworkAsync(
            context,
            isLive: false,
            async at =>
            {
                WhatIfQuestion.RefuseIfNotEditable(at.Network.Definition.Scenario);
                List<ActionRecord> asked = await log.LatestAsync(
                    at.Network,
                    ActionNames.WhatIf,
                    before: null,
                    WhatIfsListed,
                    context.RequestAborted
                );
                return Rendering.Of<WhatIfPage>(new ActionHistory(asked, []), failed);
            },
            StatusOf(failed)
        );

    private static int StatusOf(FailedForm? failed) =>
        failed is null ? StatusCodes.Status200OK : StatusCodes.Status422UnprocessableEntity;

    private static bool NamesCycle(HttpContext context) =>
        context.Request.Query.ContainsKey("period") || context.Request.Query.ContainsKey("revision");

    // Null if the query lacks it. Text that is no number gives −1, which matches no period, revision or action.
    private static int? NumberOf(HttpContext context, string name) =>
        !context.Request.Query.ContainsKey(name) ? null
        : int.TryParse(context.Request.Query[name], CultureInfo.InvariantCulture, out int number) ? number
        : -1;

    private Task OverviewAsync(HttpContext context) =>
        writer.OfAllAsync(context, string.Concat(readiness.Troubles()), async networks =>
        {
            List<OverviewEntry> entries = [];
            foreach (NetworkStatus status in networks)
            {
                try
                {
                    Standing standing = await outlooks.StandingAsync(status.Network, context.RequestAborted);
                    var situation = Situation.Of(standing.Outlook, clock.GetUtcNow());
                    entries.Add(new OverviewEntry(status, situation, Risk.Of(situation, standing)));
                }
                catch (Exception damage) when (damage is JsonException or BadInputException)
                {
                    entries.Add(
                        new OverviewEntry(
                            status,
                            Situation: null,
                            [new Signal("its stored state cannot be read", Tone.Bad)]
                        )
                    );
                }
            }

            return Rendering.Of<OverviewPage>(new Overview(entries, readiness.Troubles(), clock.GetUtcNow()));
        });

    private Task StandingAsync(
        HttpContext context,
        bool isLive,
        Func<Standing, Situation, RenderFragment> page,
        int status = StatusCodes.Status200OK
    ) =>
        writer.OfNetworkAsync(
            context,
            isLive,
            async at =>
            {
                Standing standing = await outlooks.StandingAsync(at.Network, context.RequestAborted);
                return page(standing, Situation.Of(standing.Outlook, at.Now));
            },
            status
        );

    private Task TodayAsync(HttpContext context) =>
        StandingAsync(context, isLive: true, (standing, situation) => Rendering.Of<TodayPage>(standing, situation));

    private Task TanksAsync(HttpContext context) => StandingAsync(context, isLive: true, (standing, situation) =>
        {
            TankOutlook? tank = context.Request.Query["site"].FirstOrDefault() is string site
                ? situation.Tanks.FirstOrDefault(known => known.Id == site)
                    ?? throw Missing.Of("No such tank", $"This network has no tank called {site}.")
                : null;
            return situation.Tanks.Count > 0
                ? Rendering.Of<TanksPage>(standing, situation, tank)
                : throw Missing.Of("No tanks", "This network has none.");
        });

    private Task SheetsAsync(HttpContext context) =>
        StandingAsync(context, isLive: false, (_, situation) =>
            Rendering.Of<SheetPage>(situation, new OrderAsked(context.Request.Query["order"].FirstOrDefault()))
        );

    private Task DraftAsync(HttpContext context) =>
        StandingAsync(context, isLive: false, (standing, situation) =>
            Rendering.Of<DraftPage>(
                situation,
                Draft.Of(situation, standing.Outlook.Pins, NumberOf(context, "from") ?? 0)
            )
        );

    private Task PlanAsync(HttpContext context) => writer.OfNetworkAsync(context, isLive: false, async at =>
        {
            CycleReport cycle = await CycleAsync(context, at.Network);
            return Rendering.Of<PlanPage>(cycle, cycle.View, Situation.Of(cycle));
        });

    private Task HoldAsync(HttpContext context) => writer.OfNetworkAsync(context, isLive: false, async at =>
        {
            HeldOutlook held = await outlooks.HeldAsync(at.Network, context.RequestAborted)
                ?? throw Missing.Hold(at.Network);
            return Rendering.Of<HoldPage>(
                held,
                Comparison.Of(await outlooks.StandingAsync(at.Network, context.RequestAborted), held, at.Now)
            );
        });

    private Task UploadAsync(HttpContext context) =>
        writer.OfNetworkAsync(context, isLive: false, async at =>
            Rendering.Of<UploadPage>(
                await actions.FindUploadAsync(
                    at.Network,
                    context.Request.Query["id"].ToString(),
                    context.RequestAborted
                ) ?? throw Missing.Upload()
            )
        );

    private Task AnswerAsync(HttpContext context) =>
        writer.OfNetworkAsync(context, isLive: true, async at =>
            await log.FindAsync(at.Network, context.Request.Query["id"].ToString(), context.RequestAborted)
                is { Action: ActionNames.WhatIf } asked
                ? Rendering.Of<WhatIfAnswerPage>(
                    new AskedWhatIf(asked.Detail, asked),
                    await whatIfs.AnswerOfAsync(at.Network, asked, context.RequestAborted)
                )
                : throw Missing.WhatIf()
        );

    private Task HistoryAsync(HttpContext context) =>
        writer.OfNetworkAsync(context, isLive: true, async at =>
            Rendering.Of<HistoryPage>(
                new ActionHistory(
                    await log.LatestAsync(
                        at.Network,
                        action: null,
                        NumberOf(context, "before"),
                        ActionHistory.OnPage,
                        context.RequestAborted
                    ),
                    await archive.PastCyclesAsync(at.Network, period: null, context.RequestAborted)
                )
            )
        );

    private async Task FileAsync(HttpContext context, string extension, string type, Func<OrderFiles, byte[]> write)
    {
        ScheduledNetwork network = writer.NetworkOf(context);
        IResult file = await writer.InTurnAsync(
            async () =>
            {
                var files = new OrderFiles(
                    NamesCycle(context)
                        ? Situation.Of(await CycleAsync(context, network))
                        : Situation.Of(
                            (await outlooks.StandingAsync(network, context.RequestAborted)).Outlook,
                            clock.GetUtcNow()
                        )
                );
                return Results.File(write(files), type, $"{files.Name}.{extension}");
            },
            context.RequestAborted
        );
        await file.ExecuteAsync(context);
    }

    /// <exception cref="ProblemException">The query names no plan. It says why not.</exception>
    private async Task<CycleReport> CycleAsync(HttpContext context, ScheduledNetwork network)
    {
        (int? period, int? revision) = (NumberOf(context, "period"), NumberOf(context, "revision"));
        if (await archive.CycleAsync(network, period, revision, context.RequestAborted) is CycleReport cycle)
        {
            return cycle;
        }

        List<RecordedEvent> upToIt = await archive.PastCyclesAsync(network, period, context.RequestAborted);
        string when = period is > 0 and int known ? $"Period {known} ({network.Calendar.Day(known)})" : "That period";
        (string title, string cause) = upToIt.FirstOrDefault()?.Content switch
        {
            PeriodMissedEvent missed when missed.Period == period => (
                "The period was missed",
                $"{when} passed with no plan, and nothing departed in it."
            ),
            PlanCommittedEvent plan when plan.Period < period && plan.CommittedUntil >= period => (
                "It has no plan of its own",
                $"{when} was committed by the plan of period {plan.Period}."
            ),
            PlanCommittedEvent plan when plan.Period == (period ?? plan.Period) && revision is not null => (
                "No such revision",
                $"The last revision of period {plan.Period} is {plan.Revision}."
            ),
            _ when period is null => ("No plan yet", "No plan has been committed."),
            _ => ("No such plan", $"{when} has not been planned, or is older than RetentionDays."),
        };
        throw new ProblemException(
            new Problem(StatusCodes.Status404NotFound, title, cause)
            {
                Cycles = await archive.PastCyclesAsync(network, period: null, context.RequestAborted),
            }
        );
    }
}

/// <summary>Why the daemon is not ready, as its probe says.</summary>
internal sealed record Readiness(Func<IReadOnlyList<string>> Troubles);
