using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Scheduler.Web.Access;

/// <summary>What a request's headers say of who sent it.</summary>
internal static class Callers
{
    public static bool IsProgram(HttpRequest request) =>
        request.Path.StartsWithSegments("/api") || request.Path.StartsWithSegments("/openapi");

    /// <summary>Whether an open page sent it, to bring itself up to date.</summary>
    public static bool IsUpdate(HttpRequest request) => request.Headers.ContainsKey("HX-Request");

    public static bool Acts(HttpRequest request) =>
        !HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method);

    /// <summary>Whether a page of another origin made a browser send it. A program sends neither header.</summary>
    public static bool IsCrossSite(HttpRequest request) =>
        request.Headers["Sec-Fetch-Site"] is [string site]
            ? site is not ("same-origin" or "none")
            : request.Headers.Origin.Count > 0
                && !(
                    Uri.TryCreate(request.Headers.Origin, UriKind.Absolute, out Uri? origin)
                    && origin.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)
                );

    /// <summary>Whether it has a token, as a bearer's or as the password of HTTP Basic.</summary>
    public static bool Offers(HttpRequest request, string? token) =>
        // Hashed first, so that the comparison takes as long whatever the length.
        token is not null
        && CryptographicOperations.FixedTimeEquals(
            Hash(Offered(request.Headers.Authorization.ToString())),
            Hash(token)
        );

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
