using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Scheduler.Web.Access;

/// <summary>The callers for whom no provider speaks: whoever has the token, or with nothing set whoever is on loopback.</summary>
internal sealed class OwnAuthentication(
    WebSettings settings,
    Roles roles,
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory logger,
    UrlEncoder encoder
) : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    public const string Name = "own";

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // Another site's page can point its own name at 127.0.0.1, and would then be let in as a local caller.
        bool isLocal =
            settings is { Token: null, SignIn: null, IsOff: false } && WebSettings.IsLoopback(Request.Host.Host);
        ClaimsPrincipal? caller =
            Callers.Offers(Request, settings.Token) ? roles.Of("token", canAct: false)
            : isLocal ? roles.Of("local user", canAct: true)
            : null;
        return Task.FromResult(
            caller is null
                ? AuthenticateResult.NoResult()
                : AuthenticateResult.Success(new AuthenticationTicket(caller, Name))
        );
    }
}
