using System.Text;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Extensions;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Runtime;
using Scheduler.Web.Access;
using Scheduler.Web.Parts;

namespace Scheduler.Web.Dashboard;

/// <summary>Serves a page: who is looking, which network it is about, and whether an open copy is still up to date.</summary>
internal sealed class PageWriter(
    NetworkCatalog catalog,
    StatusBoard board,
    OutlookBoard outlooks,
    ActionLog log,
    Roles roles,
    TimeProvider clock
) : IDisposable
{
    /// <summary>The query field in which a live page sends the stamp of the state that it shows.</summary>
    private const string Seen = "seen";

    /// <summary>The query field that asks for a page with its slow cards.</summary>
    private const string Full = "full";

    private const int PollSeconds = 5;
    private const int PollSecondsDuringAction = 1;

    // A store that hangs throws nothing, so a page gives up on it after this long.
    private static readonly TimeSpan StoreTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ResultShownFor = TimeSpan.FromMinutes(10);

    // One page at a time, so that no number of readers takes more than a core from planning.
    private readonly SemaphoreSlim _turn = new(1);

    /// <summary>The first page, relative to the one that a request asks for.</summary>
    public static string RootOf(HttpRequest request) =>
        request.Path.Value?.Count(letter => letter == '/') is > 1 and int depth
            ? string.Concat(Enumerable.Repeat("../", depth - 1))
            : "./";

    public static Task WriteAsync(HttpContext context, int status, string html)
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, "text/html; charset=utf-8");
        return context.Response.WriteAsync(html, context.RequestAborted);
    }

    /// <exception cref="ProblemException">There is none of that name.</exception>
    public ScheduledNetwork NetworkOf(HttpContext context) => NetworkNamed(context.Request.Query["name"].ToString());

    /// <exception cref="ProblemException">There is none of that name.</exception>
    public ScheduledNetwork NetworkNamed(string name) => catalog.WithKey(name) ?? throw Missing.Network(name, catalog);

    public Task<List<NetworkStatus>> StatusAsync(CancellationToken cancellation) =>
        board.StatusAsync(cancellation).WaitAsync(StoreTimeout, cancellation);

    /// <summary>Serves a page of the network that the query names.</summary>
    /// <param name="context">The request.</param>
    /// <param name="isLive">Whether the page keeps itself up to date.</param>
    /// <param name="page">Makes it.</param>
    /// <param name="status">The HTTP status.</param>
    public async Task OfNetworkAsync(
        HttpContext context,
        bool isLive,
        Func<NetworkVisit, Task<RenderFragment>> page,
        int status = StatusCodes.Status200OK
    )
    {
        (ScheduledNetwork network, CancellationToken cancellation) = (NetworkOf(context), context.RequestAborted);
        NetworkStatus health = (await StatusAsync(cancellation)).Single(each => each.Network == network);
        var at = new NetworkVisit(health, clock.GetUtcNow());
        context.Features.Set(at);
        ActionRecord? done = await log.FindAsync(network, context.Request.Query["done"].ToString(), cancellation);
        ActionRecord? followed = done
            ?? await log.FindAsync(network, context.Request.Query["id"].ToString(), cancellation);
        PulseState? pulse = isLive
            ? PulseOf(
                context,
                await StampAsync([health], cancellation),
                followed is not null && ActionStates.IsOpen(followed.State),
                $"{network.Calendar.WallClock(at.Now):HH:mm:ss}"
            )
            : null;
        await ServeAsync(context, pulse, status, async () =>
        {
            at = at with
            {
                Hold = health.Head.HeldPeriod is null ? null : await board.HeldPlanAsync(network, cancellation),
                Done =
                    done is not null && (ActionStates.IsOpen(done.State) || at.Now - done.At < ResultShownFor)
                        ? done
                        : null,
            };
            return Rendering.With(await page(at), at);
        });
    }

    /// <summary>Serves a live page of all networks.</summary>
    public async Task OfAllAsync(
        HttpContext context,
        string troubles,
        Func<List<NetworkStatus>, Task<RenderFragment>> page
    )
    {
        List<NetworkStatus> all = await StatusAsync(context.RequestAborted);
        PulseState pulse = PulseOf(
            context,
            await StampAsync(all, context.RequestAborted) + troubles,
            isActionOpen: false,
            $"{clock.GetUtcNow():HH:mm:ss} UTC"
        );
        await ServeAsync(context, pulse, StatusCodes.Status200OK, () => page(all));
    }

    /// <summary>Does some work that takes a core, when no other page is at it.</summary>
    public async Task<T> InTurnAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            return await work();
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private static PulseState PulseOf(HttpContext context, string state, bool isActionOpen, string time)
    {
        string stamp = ShortDigest.Of(state, bytes: 6);
        var query = new QueryBuilder(context.Request.Query.Where(field => field.Key != Seen)) { { Seen, stamp } };
        return new PulseState(
            $".{context.Request.Path}{query}",
            isActionOpen ? PollSecondsDuringAction : PollSeconds,
            time,
            IsUnchanged: context.Request.Query[Seen] == stamp
        );
    }

    // A text that changes whenever a page would. It includes the minute, because pages say how long ago and how soon.
    private async Task<string> StampAsync(List<NetworkStatus> networks, CancellationToken cancellation)
    {
        DateTimeOffset now = clock.GetUtcNow();
        var state = new StringBuilder($"{now:yyyyMMddHHmm}");
        foreach (NetworkStatus status in networks)
        {
            state
                .Append(await outlooks.StampAsync(status.Network, cancellation))
                .Append(status.Network.Timetable.Current(now))
                .AppendJoin(',', Health.Of(status));
        }

        return state.ToString();
    }

    private async Task ServeAsync(HttpContext context, PulseState? pulse, int status, Func<Task<RenderFragment>> page)
    {
        bool isUpdate = pulse is not null && Callers.IsUpdate(context.Request);
        var visit = new Visit(RootOf(context.Request)) { Pulse = pulse };
        if (isUpdate && pulse is { IsUnchanged: true })
        {
            await WriteAsync(context, status, Rendering.ToHtml(Rendering.Of<Pulse>(visit)));
            return;
        }

        (bool canAct, bool hasSignedIn) = (roles.CanAct(context.User), Roles.HasSignedIn(context.User));
        visit = visit with
        {
            User = hasSignedIn || !canAct ? $"{Roles.NameOf(context.User)}{(canAct ? "" : " (viewer)")}" : null,
            InFull =
                pulse is null && !context.Request.Query.ContainsKey(Full)
                    ? $".{context.Request.Path}{context.Request.QueryString.Add(Full, "yes")}"
                    : null,
            CanAct = canAct,
            CanSignOut = hasSignedIn,
            Token = canAct || hasSignedIn ? Visit.TokenOf(context) : null,
        };
        string html = await InTurnAsync(
            async () => Rendering.ToHtml(Rendering.With(await page(), visit)),
            context.RequestAborted
        );
        if (isUpdate)
        {
            (context.Response.Headers["HX-Retarget"], context.Response.Headers["HX-Reswap"]) = ("body", "innerMorph");
        }

        await WriteAsync(context, status, html);
    }
}
