using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace Scheduler.Web.Dashboard;

/// <summary>
/// Who may see the dashboard: with a token set, whoever has it; with none, anyone, but only while the daemon listens on
/// loopback alone.
/// </summary>
/// <remarks>
/// It goes by the addresses in the settings and not by the caller's, because a proxy on this machine would make every
/// caller look local.
/// </remarks>
internal sealed partial class DashboardAccess(IEnumerable<string> urls, string? token)
{
    private const string Off =
        "The dashboard is off, because the daemon listens beyond loopback. Set Scheduler:Token to turn it on.";

    private readonly bool _onlyLoopback = urls.All(url => IsLoopback(BindingAddress.Parse(url).Host));

    private bool IsOff => token is null && !_onlyLoopback;

    /// <summary>Logs where the dashboard is, or why it is off.</summary>
    public void Announce(ILogger logger, string addresses)
    {
        string state = IsOff
            ? Off
            : $"The dashboard is at {addresses}{(token is null ? "" : ", and asks for its token")}.";
        Announced(logger, state);
    }

    /// <summary>The status and the words that refuse a request; null if it may go on.</summary>
    public (int Status, string Reason)? RefusalOf(HttpRequest request)
    {
        if (token is not null)
        {
            // Hashed first, so that the comparison takes as long whatever the length.
            return CryptographicOperations.FixedTimeEquals(
                Hash(Offered(request.Headers.Authorization.ToString())),
                Hash(token)
            )
                ? null
                : (
                    StatusCodes.Status401Unauthorized,
                    "The dashboard needs its token: as the password, with any user name, or as a bearer token."
                );
        }

        // Another site's page can point its own name at 127.0.0.1, and would then be let in as a local caller.
        return IsOff ? (StatusCodes.Status404NotFound, Off)
            : !IsLoopback(request.Host.Host)
                ? (
                    StatusCodes.Status403Forbidden,
                    "With no Scheduler:Token, the dashboard answers only to localhost or a loopback address."
                )
            : null;
    }

    [LoggerMessage(40, LogLevel.Information, "{State}")]
    private static partial void Announced(ILogger logger, string state);

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static string Offered(string authorization)
    {
        const string Bearer = "Bearer ";
        if (authorization.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return authorization[Bearer.Length..].Trim();
        }

        byte[] decoded = new byte[authorization.Length];
        return
            AuthenticationHeaderValue.TryParse(authorization, out AuthenticationHeaderValue? header)
            && header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            && Convert.TryFromBase64String(header.Parameter ?? "", decoded, out int length)
            && Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2) is [_, string password]
            ? password
            : "";
    }
}
