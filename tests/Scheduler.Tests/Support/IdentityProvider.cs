using System.Net.Http.Json;
using System.Security.Claims;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenIddict.Abstractions;
using OpenIddict.Server;
using OpenIddict.Server.AspNetCore;

namespace Scheduler.Tests.Support;

/// <summary>
/// An OpenID Connect provider on loopback: OpenIddict, with its discovery, keys, codes and PKCE. An account is called
/// after its role, and so is a program.
/// </summary>
internal sealed class IdentityProvider(WebApplication server) : IAsyncDisposable
{
    public const string Client = "dashboard";
    public const string Secret = "client-secret-5170";
    public const string Audience = "scheduler-api";

    private const string Scheme = OpenIddictServerAspNetCoreDefaults.AuthenticationScheme;

    public string Url => server.Urls.Single();

    public static async Task<IdentityProvider> StartAsync()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore().AddDataProtection().UseEphemeralDataProtectionProvider();
        builder.Services.AddOpenIddict().AddServer(Configure);
        WebApplication server = builder.Build();
        server.MapGet("/authorize", AuthorizeAsync);
        server.MapPost("/token", IssueAsync);
        await server.StartAsync();
        return new IdentityProvider(server);
    }

    /// <summary>An access token for a program that has a role.</summary>
    public async Task<string> TokenAsync(string role, string audience = Audience)
    {
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var form = new FormUrlEncodedContent(
            new Dictionary<string, string>
            {
                ["grant_type"] = "client_credentials",
                ["client_id"] = role,
                ["client_secret"] = Secret,
                ["for"] = audience,
            }
        );
        using HttpResponseMessage answer = await http.PostAsync(new Uri($"{Url}/token"), form);
        return (await answer.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("access_token").GetString()!;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    // With no database, the checks of a client are ours.
    private static void Configure(OpenIddictServerBuilder options)
    {
        options
            .SetAuthorizationEndpointUris("authorize")
            .SetTokenEndpointUris("token")
            .RegisterScopes("profile")
            .EnableDegradedMode();
        options.AllowAuthorizationCodeFlow().RequireProofKeyForCodeExchange().AllowClientCredentialsFlow();
        options.AddEphemeralEncryptionKey().AddEphemeralSigningKey().DisableAccessTokenEncryption();
        options
            .UseAspNetCore()
            .EnableAuthorizationEndpointPassthrough()
            .EnableTokenEndpointPassthrough()
            .DisableTransportSecurityRequirement();
        options.AddEventHandler<OpenIddictServerEvents.ValidateAuthorizationRequestContext>(handler =>
            handler.UseInlineHandler(asked =>
                Require(
                    asked,
                    asked.ClientId == Client && asked.RedirectUri!.EndsWith("/signin-oidc", StringComparison.Ordinal)
                )
            )
        );
        options.AddEventHandler<OpenIddictServerEvents.ValidateTokenRequestContext>(handler =>
            handler.UseInlineHandler(asked => Require(asked, asked.Request.ClientSecret == Secret))
        );
    }

    private static ValueTask Require(OpenIddictServerEvents.BaseValidatingContext asked, bool holds)
    {
        if (!holds)
        {
            asked.Reject(OpenIddictConstants.Errors.InvalidClient);
        }

        return default;
    }

    private static ClaimsPrincipal Account(string role, string nameClaim, string name)
    {
        var identity = new ClaimsIdentity(
            [
                new Claim("sub", $"id-{role}"),
                new Claim(nameClaim, name),
                new Claim("roles", "staff"),
                new Claim("roles", role),
            ],
            "test"
        );
        return new ClaimsPrincipal(identity.SetDestinations(_ => ["access_token", "id_token"]));
    }

    private static Task AuthorizeAsync(HttpContext context)
    {
        if (context.Request.Query["as"] is [string role])
        {
            return context.SignInAsync(
                Scheme,
                Account(role, "preferred_username", $"{role}-account").SetScopes("openid", "profile")
            );
        }

        string query = HtmlEncoder.Default.Encode(context.Request.QueryString.Value!);
        context.Response.ContentType = "text/html";
        return context.Response.WriteAsync(
            string.Concat(
                ((string[])["planner", "viewer", "clerk"]).Select(account =>
                    $"<a id={account} href='{query}&as={account}'>{account}</a> "
                )
            )
        );
    }

    private static async Task IssueAsync(HttpContext context)
    {
        OpenIddictRequest request = context.GetOpenIddictServerRequest()!;
        await context.SignInAsync(
            Scheme,
            request.IsClientCredentialsGrantType()
                ? Account(request.ClientId!, "name", $"{request.ClientId}-program")
                    .SetResources((string)request["for"]!)
                : (await context.AuthenticateAsync(Scheme)).Principal!
        );
    }
}
