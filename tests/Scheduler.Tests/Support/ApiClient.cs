using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Support;

/// <summary>A program that uses one network's routes of a daemon's API.</summary>
internal sealed class ApiClient(DaemonProcess daemon, string network, string? bearer = null) : IDisposable
{
    public HttpClient Http { get; } =
        new(new HttpClientHandler { UseProxy = false, AllowAutoRedirect = false })
        {
            BaseAddress = new Uri($"{daemon.Url}/api/networks/{Uri.EscapeDataString(network)}/"),
            DefaultRequestHeaders =
            {
                Authorization = bearer is null ? null : new AuthenticationHeaderValue("Bearer", bearer),
            },
        };

    public Task<ApiAnswer> GetAsync(string route) => SendAsync(new HttpRequestMessage(HttpMethod.Get, route));

    public Task<ApiAnswer> PostAsync(string route, object? body = null) =>
        SendAsync(
            new HttpRequestMessage(HttpMethod.Post, route)
            {
                Content = body as HttpContent ?? (body is null ? null : JsonContent.Create(body)),
            }
        );

    public async Task<ApiAnswer> SendAsync(HttpRequestMessage request)
    {
        using (request)
        {
            using HttpResponseMessage response = await Http.SendAsync(request);
            return new ApiAnswer(
                response.StatusCode,
                response.Content.Headers.ContentType?.MediaType,
                JsonElement.Parse(await response.Content.ReadAsStringAsync())
            );
        }
    }

    public void Dispose() => Http.Dispose();
}

internal sealed record ApiAnswer(HttpStatusCode Status, string? Type, JsonElement Body)
{
    public string this[string field] => Body.GetProperty(field).ToString();

    /// <summary>One field of each item of a list.</summary>
    public string[] Each(string field) => [.. Body.EnumerateArray().Select(item => item.GetProperty(field).ToString())];

    public void AssertProblem(HttpStatusCode status, params string[] phrases)
    {
        Assert.True((Status, Type) == (status, "application/problem+json"), $"{Status} {Type} {Body}");
        Said.In([this["detail"]], phrases);
    }
}
