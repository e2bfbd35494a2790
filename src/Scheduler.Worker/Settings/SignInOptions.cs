using Microsoft.Extensions.Configuration;
using Optimizer.Files;
using Scheduler.Web.Access;

namespace Scheduler.Worker.Settings;

/// <summary>The section <c>Scheduler:SignIn</c>, as it is written.</summary>
internal sealed class SignInOptions
{
    public string? Authority { get; init; }

    public string? ClientId { get; init; }

    public string? ClientSecret { get; init; }

    public string? Audience { get; init; }

    /// <summary>With spaces between them.</summary>
    public string Scopes { get; init; } = "";

    public string RoleClaim { get; init; } = SignInSettings.DefaultRoleClaim;

    public string ViewerRole { get; init; } = SignInSettings.DefaultViewerRole;

    public string PlannerRole { get; init; } = SignInSettings.DefaultPlannerRole;

    public string? PublicUrl { get; init; }

    /// <summary>Null where it has faults.</summary>
    public SignInSettings? ToSettings(IConfigurationSection section, FaultList faults)
    {
        Uri? AddressOf(string key, string? text, string example)
        {
            // Tokens and cookies would otherwise cross a network in the clear.
            if (
                Uri.TryCreate(text?.Trim(), UriKind.Absolute, out Uri? address)
                && address is { Scheme: "https", Query: "" } or { Scheme: "http", IsLoopback: true, Query: "" }
            )
            {
                return address;
            }

            faults.Add(
                section.GetSection(key),
                text is null ? "Sign-in needs this." : "This is not an https address, nor one on loopback.",
                $"Write it as {example}."
            );
            return null;
        }

        Uri? authority = AddressOf(
                nameof(Authority),
                Authority,
                "the provider's issuer, such as https://login.example.com/realms/supply"
            ),
            published = PublicUrl is null
                ? null
                : AddressOf(nameof(PublicUrl), PublicUrl, "https://scheduler.example.com");
        if (ClientId is null)
        {
            faults.Add(
                section.GetSection(nameof(ClientId)),
                "Sign-in needs this.",
                "Register the dashboard at the provider, and give the id that it has there."
            );
        }

        return authority is null || ClientId is null
            ? null
            : new SignInSettings
            {
                Authority = authority,
                ClientId = ClientId.Trim(),
                ClientSecret = ClientSecret?.Trim(),
                Audience = (Audience ?? ClientId).Trim(),
                Scopes = Scopes.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                RoleClaim = RoleClaim,
                ViewerRole = ViewerRole,
                PlannerRole = PlannerRole,
                PublicUrl = published,
            };
    }
}
