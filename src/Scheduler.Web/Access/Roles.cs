using System.Security.Claims;

namespace Scheduler.Web.Access;

/// <summary>What a caller may do: a viewer reads, and a planner also acts.</summary>
internal sealed class Roles(WebSettings settings)
{
    /// <summary>The name of the policy.</summary>
    public const string Viewer = "viewer";

    /// <summary>The name of the policy.</summary>
    public const string Planner = "planner";

    /// <summary>The authentication type of a person who has a session.</summary>
    public const string Session = "session";

    // The first that a provider gives is the name. The last three are what a program's token has.
    private static readonly string[] NameClaims = ["preferred_username", "email", "name", "client_id", "azp", "sub"];

    private readonly string _claim = settings.SignIn?.RoleClaim ?? SignInSettings.DefaultRoleClaim;
    private readonly string _viewer = settings.SignIn?.ViewerRole ?? SignInSettings.DefaultViewerRole;
    private readonly string _planner = settings.SignIn?.PlannerRole ?? SignInSettings.DefaultPlannerRole;

    /// <summary>What a caller lacks, for a refusal.</summary>
    public string Needed(bool toAct) =>
        toAct
            ? $"\"{_planner}\" in the claim \"{_claim}\""
            : $"\"{_viewer}\" or \"{_planner}\" in the claim \"{_claim}\"";

    /// <summary>The caller's name, as the history records it.</summary>
    public static string NameOf(ClaimsPrincipal user) =>
        NameClaims.Select(user.FindFirstValue).FirstOrDefault(name => name is [_, ..]) ?? "unknown";

    public static bool HasSignedIn(ClaimsPrincipal user) => user.Identity?.AuthenticationType == Session;

    public bool CanAct(ClaimsPrincipal user) => user.HasClaim(_claim, _planner);

    public bool CanView(ClaimsPrincipal user) => CanAct(user) || user.HasClaim(_claim, _viewer);

    /// <summary>The identity of a caller who has not come through the sign-in provider.</summary>
    public ClaimsPrincipal Of(string name, bool canAct) =>
        new(new ClaimsIdentity([new Claim("sub", name), new Claim(_claim, canAct ? _planner : _viewer)], "own"));

    /// <summary>A person's name and our roles alone, since a cookie with all of a provider's groups can outgrow a header.</summary>
    public ClaimsPrincipal SessionOf(ClaimsPrincipal signedIn) =>
        new(
            new ClaimsIdentity(
                signedIn.Claims.Where(claim =>
                    NameClaims.Contains(claim.Type)
                    || (claim.Type == _claim && (claim.Value == _viewer || claim.Value == _planner))
                ),
                Session
            )
        );
}
