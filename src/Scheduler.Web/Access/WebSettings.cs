using System.Net;
using Microsoft.AspNetCore.Http;

namespace Scheduler.Web.Access;

/// <summary>
/// Who may use the dashboard and the API. It is not a record, because a record's ToString would show the secrets.
/// </summary>
/// <param name="urls">Where the daemon listens.</param>
/// <param name="token">What lets its holder read; null for none.</param>
/// <param name="signIn">The provider that people and programs sign in at; null for none.</param>
internal sealed class WebSettings(IEnumerable<string> urls, string? token, SignInSettings? signIn)
{
    public const string Off =
        "The dashboard is off, because the daemon listens beyond loopback. Set Scheduler:SignIn or Scheduler:Token to turn it on.";

    public string? Token => token;

    public SignInSettings? SignIn => signIn;

    /// <remarks>
    /// It goes by the addresses in the settings and not by the caller's, because a proxy on this machine would make
    /// every caller look local.
    /// </remarks>
    public bool IsOff { get; } =
        token is null && signIn is null && !urls.All(url => IsLoopback(BindingAddress.Parse(url).Host));

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    /// <summary>Where the dashboard is, or why it is off.</summary>
    public string InWords(string addresses) =>
        IsOff ? Off
        : signIn is not null
            ? $"The dashboard is at {signIn.PublicUrl?.ToString() ?? addresses}, and signs people in at {signIn.Authority}."
        : $"The dashboard is at {addresses}{(token is null ? "" : ", and asks for its token")}.";
}

/// <summary>An OpenID Connect provider, and how its claims give roles.</summary>
internal sealed class SignInSettings
{
    public const string DefaultRoleClaim = "roles";
    public const string DefaultViewerRole = "viewer";
    public const string DefaultPlannerRole = "planner";

    public required Uri Authority { get; init; }

    public required string ClientId { get; init; }

    public string? ClientSecret { get; init; }

    /// <summary>What a program's bearer token must be meant for.</summary>
    public required string Audience { get; init; }

    /// <summary>Those that are asked for beside <c>openid</c> and <c>profile</c>.</summary>
    public IReadOnlyList<string> Scopes { get; init; } = [];

    public required string RoleClaim { get; init; }

    public required string ViewerRole { get; init; }

    public required string PlannerRole { get; init; }

    /// <summary>The address at which browsers reach the dashboard, where a proxy stands in between.</summary>
    public Uri? PublicUrl { get; init; }
}
