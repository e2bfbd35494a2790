using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Scheduler.Replanning.Runtime;
using Scheduler.Web.Dashboard;

namespace Scheduler.Web.Access;

/// <summary>Lets a request in, sends a person to sign in, or says why neither is possible.</summary>
internal sealed class Refusals(WebSettings settings, Roles roles, ILogger<Refusals> logger)
    : IAuthorizationMiddlewareResultHandler
{
    private readonly FaultLog _faults = new(logger);

    public async Task HandleAsync(
        RequestDelegate next,
        HttpContext context,
        AuthorizationPolicy policy,
        PolicyAuthorizationResult authorizeResult
    )
    {
        HttpRequest request = context.Request;
        if (!settings.IsOff && Callers.Acts(request) && Callers.IsCrossSite(request))
        {
            await Problems.WriteAsync(
                context,
                new Problem(
                    StatusCodes.Status403Forbidden,
                    "Another site sent this",
                    "Only the dashboard's own pages, and programs, can act."
                )
            );
        }
        else if (authorizeResult.Succeeded)
        {
            await next(context);
        }
        else if (authorizeResult.Forbidden)
        {
            await Problems.WriteAsync(context, MissingRole(context));
        }
        else if (settings.SignIn is not null && CanBeRedirected(request))
        {
            await SignInAsync(context);
        }
        else
        {
            await Problems.WriteAsync(context, await UnauthenticatedAsync(context));
        }
    }

    // Only a person who opens a page, with no credentials, can follow a redirect to the provider.
    private static bool CanBeRedirected(HttpRequest request) =>
        !Callers.Acts(request)
        && !Callers.IsProgram(request)
        && !Callers.IsUpdate(request)
        && request.Headers.Authorization.Count == 0;

    private Problem MissingRole(HttpContext context) =>
        new(
            StatusCodes.Status403Forbidden,
            Callers.Acts(context.Request) ? "Only a planner can do that" : "You have no role here",
            Callers.Offers(context.Request, settings.Token)
                ? "The token only reads. To act, sign in: that needs Scheduler:SignIn."
                : $"{Roles.NameOf(context.User)} needs {roles.Needed(Callers.Acts(context.Request))}, which the provider gives."
        );

    private async Task<Problem> UnauthenticatedAsync(HttpContext context)
    {
        if (settings is { Token: null, SignIn: null })
        {
            return settings.IsOff
                ? new Problem(StatusCodes.Status404NotFound, "The dashboard is off", WebSettings.Off)
                : new Problem(
                    StatusCodes.Status403Forbidden,
                    "Not by this name",
                    "With no Scheduler:SignIn or Scheduler:Token, the dashboard answers only to localhost or a loopback address."
                );
        }

        if (settings.SignIn is null)
        {
            context.Response.Headers.WWWAuthenticate = "Basic realm=\"Scheduler\", charset=\"UTF-8\"";
            return new Problem(
                StatusCodes.Status401Unauthorized,
                "The token is needed",
                "The dashboard needs its token: as the password, with any user name, or as a bearer token."
            );
        }

        context.Response.Headers.WWWAuthenticate = "Bearer";
        bool hasToken = context.Request.Headers.Authorization.Count > 0;
        return new Problem(
            StatusCodes.Status401Unauthorized,
            hasToken ? "The token is not accepted" : "You are not signed in",
            hasToken
                ? (await context.AuthenticateAsync()).Failure?.Message
                    ?? "Send the provider's access token as a bearer token."
                : "Nothing was done. A person signs in by opening the dashboard, and a program sends a bearer token."
        );
    }

    private async Task SignInAsync(HttpContext context)
    {
        const string Activity = "Reaching the sign-in provider";
        try
        {
            await context.ChallengeAsync(OpenIdConnectDefaults.AuthenticationScheme);
            _faults.Succeeded(Activity);
        }
        catch (Exception error)
            when (error is InvalidOperationException or HttpRequestException or OpenIdConnectProtocolException)
        {
            _faults.Failed(Activity, error);
            await Problems.WriteAsync(
                context,
                new Problem(
                    StatusCodes.Status503ServiceUnavailable,
                    "Nobody can sign in",
                    $"The provider at {settings.SignIn!.Authority} does not answer as it should. The daemon's log says more. Planning goes on."
                )
            );
        }
    }
}
