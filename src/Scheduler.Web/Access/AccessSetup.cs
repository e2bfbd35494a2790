using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Dashboard;

namespace Scheduler.Web.Access;

/// <summary>Sets up ASP.NET Core's authentication, authorisation and antiforgery.</summary>
internal static class AccessSetup
{
    public const string Sessions = CookieAuthenticationDefaults.AuthenticationScheme;

    private const string ByRequest = "by-request";

    // A working day, after which the provider is asked again, so that a role which was taken away is gone.
    private static readonly TimeSpan SessionLength = TimeSpan.FromHours(12);

    public static void AddTo(IServiceCollection services, WebSettings settings)
    {
        var roles = new Roles(settings);
        services
            .AddSingleton(settings)
            .AddSingleton(roles)
            .AddSingleton<IAuthorizationMiddlewareResultHandler, Refusals>();
        services.AddDataProtection().SetApplicationName("scheduler");
        services
            .AddOptions<KeyManagementOptions>()
            .Configure<SharedKeys>((options, keys) => options.XmlRepository = new StoredKeys(keys));
        services.AddAntiforgery(options =>
        {
            options.Cookie.Name = "scheduler-forms";
            options.Cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
            options.Cookie.SameSite = SameSiteMode.Lax;
        });
        services
            .AddAuthorizationBuilder()
            .AddPolicy(Roles.Viewer, policy => policy.RequireAssertion(asked => roles.CanView(asked.User)))
            .AddPolicy(Roles.Planner, policy => policy.RequireAssertion(asked => roles.CanAct(asked.User)));
        AuthenticationBuilder authentication = services
            .AddAuthentication(ByRequest)
            .AddPolicyScheme(ByRequest, null, options =>
                options.ForwardDefaultSelector = context => SchemeOf(context.Request, settings)
            )
            .AddScheme<AuthenticationSchemeOptions, OwnAuthentication>(OwnAuthentication.Name, null);
        if (settings.SignIn is SignInSettings provider)
        {
            authentication
                .AddCookie(options =>
                {
                    options.Cookie.Name = "scheduler-session";
                    options.ExpireTimeSpan = SessionLength;
                    options.SlidingExpiration = false;
                })
                .AddOpenIdConnect(options => Configure(options, provider, roles))
                .AddJwtBearer(options =>
                {
                    options.Authority = provider.Authority.OriginalString;
                    options.Audience = provider.Audience;
                    options.RequireHttpsMetadata = !provider.Authority.IsLoopback;
                    options.MapInboundClaims = false;
                });
        }
    }

    private static string SchemeOf(HttpRequest request, WebSettings settings) =>
        settings.SignIn is null || Callers.Offers(request, settings.Token) ? OwnAuthentication.Name
        : request.Headers.Authorization.ToString().StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase)
            ? JwtBearerDefaults.AuthenticationScheme
        : Sessions;

    private static void Configure(OpenIdConnectOptions options, SignInSettings provider, Roles roles)
    {
        options.Authority = provider.Authority.OriginalString;
        options.ClientId = provider.ClientId;
        options.ClientSecret = provider.ClientSecret;
        options.RequireHttpsMetadata = !provider.Authority.IsLoopback;
        options.MapInboundClaims = false;
        options.SignInScheme = Sessions;

        // The code comes back in the query, so that the cookies of a sign-in need not be sent with other sites' forms.
        (options.ResponseType, options.ResponseMode) = ("code", "query");
        foreach (CookieBuilder cookie in (CookieBuilder[])[options.NonceCookie, options.CorrelationCookie])
        {
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        }

        provider.Scopes.Except(options.Scope).ToList().ForEach(options.Scope.Add);
        options.Events.OnTicketReceived = received =>
        {
            received.Principal = roles.SessionOf(received.Principal!);
            return Task.CompletedTask;
        };
        options.Events.OnRemoteFailure = failed =>
        {
            failed.HandleResponse();
            return Problems.WriteAsync(
                failed.HttpContext,
                new Problem(
                    StatusCodes.Status400BadRequest,
                    "The sign-in failed",
                    failed.Failure?.Message ?? "The provider gave no reason.",
                    "Try again from the first page."
                )
            );
        };
    }
}
