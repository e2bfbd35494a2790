using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Operations;

namespace Scheduler.Web.Dashboard;

/// <summary>Who is looking at a page of the dashboard, and what they may do.</summary>
/// <param name="Root">The address of the first page, relative to this one, so that a proxy may put all under any path.</param>
internal sealed record Visit(string Root)
{
    /// <summary>Null where nobody has signed in.</summary>
    public string? User { get; init; }

    public bool CanAct { get; init; }

    public bool CanSignOut { get; init; }

    /// <summary>The field that each form must send back, to show that it came from our own page.</summary>
    public (string Name, string Value)? Token { get; init; }

    /// <summary>Null for a page that stays as it was loaded, as one with a form must.</summary>
    public PulseState? Pulse { get; init; }

    /// <summary>
    /// The address from which the page fetches its slow cards once the rest is shown; null if it has them at once.
    /// </summary>
    public string? InFull { get; init; }

    public static (string Name, string Value) TokenOf(HttpContext context)
    {
        AntiforgeryTokenSet tokens = context
            .RequestServices.GetRequiredService<IAntiforgery>()
            .GetAndStoreTokens(context);
        return (tokens.FormFieldName, tokens.RequestToken!);
    }
}

/// <summary>How a page keeps itself up to date.</summary>
/// <param name="Address">The address that it polls, with the stamp of what it shows.</param>
/// <param name="Seconds">How often.</param>
/// <param name="At">The time of this answer.</param>
/// <param name="IsUnchanged">Whether the request came from a page that shows just this.</param>
internal sealed record PulseState(string Address, int Seconds, string At, bool IsUnchanged);

/// <summary>The network that a page of the dashboard is about.</summary>
/// <param name="Status">Its health and timetable.</param>
/// <param name="Now">What time it is.</param>
internal sealed record NetworkVisit(NetworkStatus Status, DateTimeOffset Now)
{
    public ScheduledNetwork Network => Status.Network;

    /// <summary>Its plan that waits for approval, or was rejected and has no successor yet.</summary>
    public HeldPlan? Hold { get; init; }

    /// <summary>The action that led to this page.</summary>
    public ActionRecord? Done { get; init; }

    /// <summary>The address of one of a network's pages. Its name travels in the query, because it may hold a slash.</summary>
    public static string AddressOf(string page, string network) => $"{page}?name={Uri.EscapeDataString(network)}";

    public string To(string page, string more = "") => AddressOf(page, Network.Key) + more;
}
