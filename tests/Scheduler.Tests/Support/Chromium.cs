using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using PuppeteerSharp;
using Scheduler.Drills.Harness;

namespace Scheduler.Tests.Support;

/// <summary>A page in the machine's own Chromium, which notes what it fetches and what goes wrong.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private const int Wide = 1440;
    private const int Phone = 390;

    // What a reader cannot read or reach: text under 9 px as it is drawn, and anything that scrolls or lies beyond the page.
    private const string Unreadable = """
        [...document.querySelectorAll('body *')].filter(element => element.checkVisibility()).flatMap(element => {
            const scale = element instanceof SVGTextElement ? element.getScreenCTM().a : 1, style = getComputedStyle(element);
            const hasText = [...element.childNodes].some(node => node.nodeType === 3 && node.data.trim());
            const fault = hasText && scale * parseFloat(style.fontSize) < 9 ? 'tiny'
                : /auto|scroll/.test(style.overflow) ? 'scrolls'
                : !element.ownerSVGElement && !element.closest('.map') && element.getBoundingClientRect().right > innerWidth + 1 ? 'beyond the page'
                : null;
            return fault ? [`${fault}: ${element.outerHTML.slice(0, 120)}`] : [];
        })
        """;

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
                DefaultViewport = new ViewPortOptions { Width = Wide, Height = 900 },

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
            "selector => [...document.querySelectorAll(selector)].map(element => element.textContent.replace(/\\s+/g, ' ').trim())",
            selector
        );

    public Task FollowAsync(string link) => Task.WhenAll(Page.WaitForNavigationAsync(), Page.ClickAsync(link));

    /// <summary>The text of the one thing that a selector finds.</summary>
    public async Task<string> TextAsync(string selector) => Assert.Single(await TextsAsync(selector));

    /// <summary>Follows the first link or button that has a text.</summary>
    public Task FollowAsync(string selector, string text) =>
        Task.WhenAll(
            Page.WaitForNavigationAsync(),
            Page.EvaluateFunctionAsync(
                "(selector, text) => [...document.querySelectorAll(selector)].find(element => element.textContent.includes(text)).click()",
                selector,
                text
            )
        );

    /// <summary>Fills in a control, or picks the first option of a list that has a text.</summary>
    public Task FillAsync(string selector, string text) =>
        Page.EvaluateFunctionAsync(
            """
            (selector, text) => {
                const control = document.querySelector(selector);
                control.value = control.options ? [...control.options].find(option => option.value && option.text.includes(text)).value : text;
            }
            """,
            selector,
            text
        );

    /// <summary>Waits until the page, which is not loaded again, has a text.</summary>
    public Task WaitForAsync(string selector, string text) =>
        Wait.UntilAsync($"{selector} to say '{text}'", async () =>
            Array.Exists(await TextsAsync(selector), found => found.Contains(text, StringComparison.Ordinal))
        );

    /// <summary>Holds the page to axe's rules of accessibility, and to being readable on a desk and on a phone.</summary>
    public async Task AssertUsableAsync()
    {
        await Page.EvaluateExpressionAsync(new BundledAxeScriptProvider().GetScript());
        Assert.Empty(
            await Page.EvaluateExpressionAsync<string[]>(
                "axe.run({resultTypes: ['violations']}).then(found => found.violations.map(rule => `${rule.id}: ${rule.nodes[0].html.slice(0, 200)}`))"
            )
        );
        foreach (int width in (int[])[Phone, Wide])
        {
            await Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
            Assert.Empty(await Page.EvaluateExpressionAsync<string[]>(Unreadable));
            Assert.InRange(await Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, width);
        }
    }

    public ValueTask DisposeAsync() => _chromium.DisposeAsync();
}
