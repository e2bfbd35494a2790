using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Scheduler.Tests.Support;

/// <summary>A page in the machine's own Chromium, which notes what it fetches and what goes wrong.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private readonly IBrowser _chromium;

    private Chromium(IBrowser chromium, IPage page)
    {
        (_chromium, Page) = (chromium, page);
        page.Request += (_, sent) => Requests.Enqueue(sent.Request.Url);
        page.Console += (_, logged) => Faults.Enqueue(logged.Message.Text);
        page.Dialog += async (_, opened) =>
        {
            Faults.Enqueue($"A script ran: {opened.Dialog.Message}");
            await opened.Dialog.Dismiss();
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = [];

    public ConcurrentQueue<string> Faults { get; } = [];

    public static async Task<Chromium> StartAsync()
    {
        string? program = Environment
            .GetEnvironmentVariable("PATH")
            ?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(program is null, "This test needs Debian's package chromium.");
        IBrowser chromium = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = program,
                Timeout = 120_000,
                DefaultViewport = new ViewPortOptions { Width = 1440, Height = 900 },

                // Chromium will not start its sandbox as root.
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-component-update",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
        IPage page = await chromium.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = 120_000;
        return new Chromium(chromium, page);
    }

    /// <summary>The text of everything that a selector finds.</summary>
    public Task<string[]> TextsAsync(string selector) =>
        Page.EvaluateFunctionAsync<string[]>(
            "selector => [...document.querySelectorAll(selector)].map(element => element.textContent.trim())",
            selector
        );

    public Task FollowAsync(string link) => Task.WhenAll(Page.WaitForNavigationAsync(), Page.ClickAsync(link));

    public ValueTask DisposeAsync() => _chromium.DisposeAsync();
}
