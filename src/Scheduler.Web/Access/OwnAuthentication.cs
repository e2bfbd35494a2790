using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Scheduler.Web.Access;

/// <summary>
/// Authenticates without a sign-in provider: whoever has the token or, where neither is set, a caller on loopback.
/// </summary>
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
        // The Host header is checked against DNS rebinding, by which another site points its own name at 127.0.0.1.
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
