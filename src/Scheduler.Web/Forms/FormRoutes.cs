using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Access;
using Scheduler.Web.Dashboard;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;

namespace Scheduler.Web.Forms;

/// <summary>What the dashboard's forms do. Each leads on to a page that says what came of it.</summary>
internal sealed class FormRoutes(
    PageWriter writer,
    NetworkPages pages,
    OutlookBoard outlooks,
    PlannerActions actions,
    WhatIfQueue whatIfs,
    TimeProvider clock
)
{
    // A replan that takes longer is followed on the page that it leads to.
    private static readonly TimeSpan ReplanWait = TimeSpan.FromSeconds(2);

    private static readonly Terms Terms = new(
        input => input,
        action => action.StartsWith("replan", StringComparison.Ordinal) ? "Replan now" : NetworkFrame.Review
    );

    private delegate Task Form(HttpContext context, ScheduledNetwork network, Request request, IFormCollection sent);

    /// <summary>A request's form, once its token has shown that one of our pages sent it.</summary>
    public static async Task<IFormCollection> ReadAsync(HttpContext context)
    {
        IFormCollection sent = context.Request.HasFormContentType
            ? await context.Request.ReadFormAsync(context.RequestAborted)
            : FormCollection.Empty;
        return await context.RequestServices.GetRequiredService<IAntiforgery>().IsRequestValidAsync(context)
            ? sent
            : throw new ProblemException(
                new Problem(
                    StatusCodes.Status400BadRequest,
                    "The form is out of date",
                    "Nothing was done. Load its page again, and repeat it."
                )
            );
    }

    public void Map(IEndpointRouteBuilder routes)
    {
        (string Path, Form Handle)[] forms =
        [
            ("/replan", ReplanAsync),
            ("/approve", (context, network, request, sent) =>
                AwaitAndRedirectAsync(
                    context,
                    network,
                    request,
                    "network",
                    actions.ApproveAsync(network, request, sent["hold"].ToString())
                )
            ),
            ("/reject", (context, network, request, sent) =>
                AwaitAndRedirectAsync(
                    context,
                    network,
                    request,
                    "network",
                    actions.RejectAsync(network, request, sent["hold"].ToString(), [.. sent["drop"].OfType<string>()])
                )
            ),
            ("/pins", PinAsync),
            ("/news", ReportAsync),
            ("/upload", UploadAsync),
            ("/send", SendUploadAsync),
            ("/what-if", AskAsync),
        ];
        foreach ((string path, Form handle) in forms)
        {
            routes.MapPost(path, async context =>
            {
                IFormCollection sent = await ReadAsync(context);
                await handle(context, writer.NetworkOf(context), new Request(Roles.NameOf(context.User), Terms), sent);
            });
        }
    }

    private static void GoTo(HttpContext context, ScheduledNetwork network, string page, string more)
    {
        context.Response.StatusCode = StatusCodes.Status303SeeOther;
        context.Response.Headers.Location = NetworkVisit.AddressOf(page, network.Key) + more;
    }

    private static async Task AwaitAndRedirectAsync(
        HttpContext context,
        ScheduledNetwork network,
        Request request,
        string page,
        Task action,
        string more = ""
    )
    {
        try
        {
            await action;
        }
        catch (Exception refusal) when (refusal is RefusalException or BadInputException)
        {
            // Its entry in the history says why, and the page shows that.
        }

        GoTo(context, network, page, $"{more}&done={request.Id}");
    }

    /// <summary>Does what a form asks, or else shows it again as it was filled in, with its faults.</summary>
    private static async Task TryOrShowFaultsAsync(
        string key,
        IFormCollection sent,
        Func<Task> work,
        Func<FailedForm, Task> show
    )
    {
        string[] faults;
        try
        {
            await work();
            return;
        }
        catch (Exception error) when (error is BadInputException or RefusalException or QueueFullException)
        {
            faults = error is BadInputException bad
                ? UploadForm.FaultsOf(bad)
                : [(error as RefusalException)?.In(Terms) ?? error.Message];
        }

        await show(new FailedForm(key, sent, faults));
    }

    private async Task ReplanAsync(HttpContext context, ScheduledNetwork network, Request request, IFormCollection sent)
    {
        await Task.WhenAny(await actions.BeginReplanAsync(network, request), Task.Delay(ReplanWait));

        // The empty fragment leads to the top, where the result is.
        GoTo(context, network, "network", $"&done={request.Id}#");
    }

    private Task PinAsync(HttpContext context, ScheduledNetwork network, Request request, IFormCollection sent)
    {
        JsonObject message = FormFields.MessageOf(sent);
        PinMessage pin = PinOf(message, network);
        string words = pin.Release is string id ? $"release {id}" : pin.InWords(new TimeScale(network.Calendar));
        return AwaitAndRedirectAsync(
            context,
            network,
            request,
            "draft",
            actions.SendAsync(network, request, message.ToJsonString(), arePins: true, words),
            $"&from={Uri.EscapeDataString(context.Request.Query["from"].ToString())}"
        );
    }

    private static PinMessage PinOf(JsonObject message, ScheduledNetwork network)
    {
        try
        {
            message["network"] = network.Name;
            return message.Deserialize<PinMessage>(JsonSerializerOptions.Web)!;
        }
        catch (JsonException)
        {
            throw FormFields.Damaged();
        }
    }

    private async Task ReportAsync(HttpContext context, ScheduledNetwork network, Request request, IFormCollection sent)
    {
        Standing standing = await outlooks.StandingAsync(network, context.RequestAborted);
        NewsForm form = Array.Find(NewsForms.Of(Situation.Of(standing.Outlook, clock.GetUtcNow())), known =>
            known.Key == context.Request.Query["form"]
        ) ?? throw new RefusalException("No order stands any more that this news could be about.");
        await TryOrShowFaultsAsync(
            form.Key,
            sent,
            async () =>
            {
                (JsonObject message, string words) = FormFields.MessageOf(sent, form, clock.GetUtcNow());
                await actions.SendAsync(network, request, message.ToJsonString(), arePins: false, words);
                GoTo(context, network, "network", $"&done={request.Id}#");
            },
            failed =>
                pages.NewsAsync(
                    context,
                    failed with
                    {
                        Faults = [.. failed.Faults.Select(fault => FormFields.Labelled(fault, form))],
                    }
                )
        );
    }

    private Task UploadAsync(HttpContext context, ScheduledNetwork network, Request request, IFormCollection sent) =>
        TryOrShowFaultsAsync(
            UploadForm.Key,
            sent,
            async () =>
            {
                await actions.UploadAsync(network, request, UploadForm.FileOf(sent));
                GoTo(context, network, "upload", $"&id={request.Id}");
            },
            failed => pages.NewsAsync(context, failed)
        );

    private async Task SendUploadAsync(
        HttpContext context,
        ScheduledNetwork network,
        Request request,
        IFormCollection sent
    )
    {
        Upload upload = await actions.FindUploadAsync(
            network,
            context.Request.Query["id"].ToString(),
            context.RequestAborted
        ) ?? throw Missing.Upload();
        await AwaitAndRedirectAsync(context, network, request, "network", actions.SendAsync(network, request, upload));
    }

    private Task AskAsync(HttpContext context, ScheduledNetwork network, Request request, IFormCollection sent) =>
        TryOrShowFaultsAsync(
            "ask",
            sent,
            async () =>
            {
                await WhatIfForm
                    .RequestOf(sent, network.Problem.Inventory?.EditTypes ?? [])
                    .AskAsync(whatIfs, network, request);
                GoTo(context, network, "what-if", $"&id={request.Id}");
            },
            failed => pages.WhatIfAsync(context, failed)
        );
}
