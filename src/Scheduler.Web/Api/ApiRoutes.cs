using System.Text;
using System.Text.Unicode;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Access;
using Scheduler.Web.Dashboard;
using Scheduler.Web.Forms;
using Scheduler.Web.Orders;

namespace Scheduler.Web.Api;

/// <summary>The dashboard's operations for programs.</summary>
internal sealed class ApiRoutes(
    NetworkCatalog catalog,
    PageWriter writer,
    StatusBoard board,
    OutlookBoard outlooks,
    ActionLog log,
    PlannerActions actions,
    WhatIfQueue whatIfs,
    TimeProvider clock
)
{
    private const string Network = "/api/networks/{name}";
    private const int ActionsListed = 100;

    /// <summary>How a refusal names the route to try next.</summary>
    public static Terms Terms { get; } =
        new(
            input => input,
            action =>
                action.Split(' ', 2) switch
                {
                    ["status", string name] => $"GET /api/networks/{name}/hold",
                    [string verb, string name] => $"POST /api/networks/{name}/{verb}",
                    _ => $"scheduler {action}",
                }
        );

    public void Map(IEndpointRouteBuilder viewers, IEndpointRouteBuilder planners)
    {
        viewers
            .MapGet("/api/networks", NetworksAsync)
            .Documented("listNetworks", "Every network, and whether the daemon is ready for it.");
        viewers
            .MapGet($"{Network}/orders", OrdersAsync)
            .Documented(
                "listOrders",
                "Every published decision that stands and is not finished, as its event would read now. Each also has finishes, the period in which it is over, and remark."
            );
        viewers
            .MapGet($"{Network}/tanks", TanksAsync)
            .Documented("listTanks", "Each tank's cover, the first to run dry first.");
        viewers
            .MapGet($"{Network}/hold", HoldAsync)
            .Documented("getHold", "The plan that waits for approval. With none it is 404.");
        viewers.MapGet($"{Network}/pins", PinsAsync).Documented("listPins", "The pins of messages that are in force.");
        viewers
            .MapGet($"{Network}/actions", ActionsAsync)
            .Documented("listActions", "The latest 100 actions, or those before a number, newest first.");
        viewers
            .MapGet($"{Network}/what-if/{{id}}", WhatIfAsync)
            .Documented("getWhatIf", "A what-if's progress, and then its answer.");

        planners
            .MapPost($"{Network}/replan", ReplanAsync)
            .Documented("replan", "Revises the newest plan, and answers when that is published or held.");
        planners
            .MapPost($"{Network}/approve", ApproveAsync)
            .Documented("approve", "Publishes the held plan that it names. For any other it is 409.");
        planners
            .MapPost($"{Network}/reject", RejectAsync)
            .Documented("reject", "Discards the held plan that it names. For any other it is 409.");
        planners
            .MapPost($"{Network}/pins", (string name, HttpContext context) => SendAsync(name, context, arePins: true))
            .Documented("pin", "Takes a pin or a release, or a list of them.")
            .TakesMessages(typeof(PinMessage));
        planners
            .MapPost($"{Network}/inputs", (string name, HttpContext context) =>
                SendAsync(name, context, arePins: false)
            )
            .Documented(
                "send",
                "Takes any message of the bus, or a list of them: all or none. A known id changes nothing."
            )
            .TakesMessages(typeof(InputMessage));
        planners
            .MapPost($"{Network}/what-if", AskAsync)
            .Documented("askWhatIf", "Queues a what-if. Its Location has the answer. With too many waiting it is 429.");
        planners
            .MapPost($"{Network}/uploads", UploadAsync)
            .Documented("upload", "Reads a table, and says how. Nothing counts until it is sent.")
            .TakesTable();
        planners
            .MapPost($"{Network}/uploads/{{id}}/send", SendUploadAsync)
            .Documented("sendUpload", "Sends an upload's messages. A second time changes nothing.");
    }

    private static Request RequestOf(HttpContext context) => new(Roles.NameOf(context.User), Terms);

    private static EventBody[] BodiesOf(IEnumerable<SchedulerEvent> events) => [.. events.Select(EventBody.Of)];

    // A network's name may hold a slash, and routing does not decode %2F.
    private ScheduledNetwork Find(string name) =>
        catalog.WithKey(name) ?? writer.NetworkNamed(name.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase));

    private Task<Standing> StandingAsync(string name, CancellationToken cancellation) =>
        writer.InTurnAsync(() => outlooks.StandingAsync(Find(name), cancellation), cancellation);

    private async Task<List<NetworkBody>> NetworksAsync(CancellationToken cancellation) =>
        (await writer.StatusAsync(cancellation)).ConvertAll(status => new NetworkBody(
            status.Network.Key,
            status.Network.Definition.Scenario.Kind,
            status.Network.Timetable.Current(clock.GetUtcNow()),
            status.NextPeriod,
            status.DueAt,
            [.. status.Troubles()],
            status.AwaitsApproval
        ));

    private async Task<List<EventBody>> OrdersAsync(string name, CancellationToken cancellation) =>
        (await writer.InTurnAsync(() => outlooks.OrdersAsync(Find(name), cancellation), cancellation)).ConvertAll(
            EventBody.Of
        );

    private async Task<TankBody[]> TanksAsync(string name, CancellationToken cancellation)
    {
        Outlook outlook = (await StandingAsync(name, cancellation)).Outlook;
        var situation = Situation.Of(outlook, clock.GetUtcNow());
        Dictionary<string, SiteForecast> forecasts = outlook.Forecasts.ToDictionary(site => site.Site);
        DateTimeOffset? When(double? time) => time is double known ? situation.Time.InstantOf(known) : null;
        return
        [
            .. situation.Covers.Select(cover => new TankBody(
                cover.Tank.Id,
                cover.Stock,
                cover.Reading is not null,
                cover.Periods * situation.Time.Calendar!.MeanSeconds / TimeSpan.SecondsPerDay,
                When(cover.DryAsOrdered),
                When(cover.DryAsDrafted),
                forecasts.GetValueOrDefault(cover.Tank.Id)
            )),
        ];
    }

    private async Task<HoldBody> HoldAsync(string name, CancellationToken cancellation) =>
        await board.HeldPlanAsync(Find(name), cancellation) is { Rejected: false } held
            ? new HoldBody(
                held.Id,
                held.Period,
                held.Revision,
                held.ApproveBy,
                held.Reasons,
                held.NewInputs,
                BodiesOf(held.Events.Select(item => item.Content))
            )
            : throw Missing.Hold(Find(name));

    private async Task<PinMessage[]> PinsAsync(string name, CancellationToken cancellation) =>
        [
            .. (await StandingAsync(name, cancellation)).Outlook.Pins.Where(pin =>
                pin.HoldsFrom(Find(name).Timetable.Current(clock.GetUtcNow()))
            ),
        ];

    private Task<List<ActionRecord>> ActionsAsync(string name, long? before, CancellationToken cancellation) =>
        log.LatestAsync(Find(name), action: null, before, ActionsListed, cancellation);

    private async Task<WhatIfBody> WhatIfAsync(string name, string id, CancellationToken cancellation) =>
        await log.FindAsync(Find(name), id, cancellation) is { Action: ActionNames.WhatIf } asked
            ? new WhatIfBody(
                asked.Id,
                asked.State,
                asked.Progress,
                asked.Detail,
                asked.Outcome,
                await whatIfs.AnswerOfAsync(Find(name), asked, cancellation) is WhatIfAnswer answer
                    ? AnswerBody.Of(answer)
                    : null
            )
            : throw Missing.WhatIf();

    private async Task<PublishedBody> ReplanAsync(string name, HttpContext context)
    {
        Replanned result = await actions.ReplanAsync(Find(name), RequestOf(context));
        return new PublishedBody(result.HoldId, BodiesOf(result.Events));
    }

    private async Task<PublishedBody> ApproveAsync(string name, ApproveRequest body, HttpContext context) =>
        new(Hold: null, BodiesOf(await actions.ApproveAsync(Find(name), RequestOf(context), body.Hold)));

    private async Task<RejectedBody> RejectAsync(string name, RejectRequest body, HttpContext context)
    {
        (int period, int revision) = await actions.RejectAsync(
            Find(name),
            RequestOf(context),
            body.Hold,
            [.. body.Drop.Select(id => id ?? "")]
        );
        return new RejectedBody(period, revision);
    }

    private async Task<Receipt> SendAsync(string name, HttpContext context, bool arePins)
    {
        ScheduledNetwork network = Find(name);
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        byte[] bytes = body.ToArray();
        return Utf8.IsValid(bytes)
            ? await actions.SendAsync(network, RequestOf(context), Encoding.UTF8.GetString(bytes), arePins)
            : throw new BadInputException("The body is not UTF-8 text. Send JSON in UTF-8.");
    }

    private async Task<Accepted<WhatIfBody>> AskAsync(string name, WhatIfRequest body, HttpContext context)
    {
        Request request = RequestOf(context);
        await body.AskAsync(whatIfs, Find(name), request);
        return TypedResults.Accepted(
            $"what-if/{request.Id}",
            await WhatIfAsync(name, request.Id, context.RequestAborted)
        );
    }

    private async Task<UploadBody> UploadAsync(string name, HttpContext context)
    {
        IFormCollection sent = context.Request.HasFormContentType
            ? await context.Request.ReadFormAsync(context.RequestAborted)
            : throw new BadInputException(
                $"Send the table as multipart/form-data, in the field \"{UploadForm.File}\"."
            );
        RefusalException.ThrowIfUnknown("field", sent.Keys, "option", UploadForm.Options);
        Upload upload = await actions.UploadAsync(Find(name), RequestOf(context), UploadForm.FileOf(sent));
        (var rows, int count) = UploadForm.FiguresOf(upload);
        return new UploadBody(upload.Id, upload.Notes, count, rows);
    }

    private async Task<Receipt> SendUploadAsync(string name, string id, HttpContext context) =>
        await actions.SendAsync(
            Find(name),
            RequestOf(context),
            await actions.FindUploadAsync(Find(name), id, context.RequestAborted) ?? throw Missing.Upload()
        );
}
