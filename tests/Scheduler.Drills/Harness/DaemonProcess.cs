using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace Scheduler.Drills.Harness;

/// <summary>A running <c>scheduler run</c>, seen from outside.</summary>
internal sealed partial class DaemonProcess : IDisposable
{
    private static readonly HttpClient Http = new(new HttpClientHandler { UseProxy = false });

    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = new();
    private volatile string? _url;

    public DaemonProcess(ProcessStartInfo start)
    {
        start.RedirectStandardError = true;
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) =>
        {
            _log.Enqueue(line.Data ?? "");
            _url ??= Announcement().Match(line.Data ?? "") is { Success: true } match ? match.Groups[1].Value : null;
        };
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    /// <summary>Where it listens, once it has said so.</summary>
    public string? Url => _url;

    public string Log => string.Join('\n', _log);

    public static async Task<(HttpStatusCode Status, string Body)> FetchAsync(string url)
    {
        using HttpResponseMessage response = await Http.GetAsync(new Uri(url));
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<(HttpStatusCode Status, string Body)> GetAsync(string route)
    {
        await Wait.UntilAsync("the daemon to listen", () =>
            _url is not null || (_process.HasExited ? throw new IOException($"The daemon has ended:\n{Log}") : false)
        );
        return await FetchAsync(_url + route);
    }

    public Task WaitUntilReadyAsync() =>
        Wait.UntilAsync("the daemon to be ready", async () => (await GetAsync("/readyz")).Status == HttpStatusCode.OK);

    public Task WaitUntilUnreadyAsync(string cause) =>
        Wait.UntilAsync($"/readyz to say '{cause}'", async () =>
            await GetAsync("/readyz") is (HttpStatusCode.ServiceUnavailable, string body)
            && body.Contains(cause, StringComparison.Ordinal)
        );

    public Task WaitForLogAsync(string text) =>
        Wait.UntilAsync($"the log to say '{text}'", () =>
            _log.Any(line => line.Contains(text, StringComparison.Ordinal))
        );

    /// <summary>The sum of a metric's series that have a label; null if it has none.</summary>
    public async Task<double?> MetricAsync(string name, string label = "")
    {
        double[] values =
        [
            .. (await GetAsync("/metrics"))
                .Body.Split('\n')
                .Where(line => line.Split('{', ' ')[0] == name && line.Contains(label, StringComparison.Ordinal))
                .Select(line =>
                    double.Parse(
                        line[(Math.Max(name.Length - 1, line.LastIndexOf('}')) + 2)..].Split(' ')[0],
                        CultureInfo.InvariantCulture
                    )
                ),
        ];
        return values.Length > 0 ? values.Sum() : null;
    }

    public Task WaitForMetricAsync(string name, double value, string label = "") =>
        Wait.UntilAsync($"{name} {label} to be {value}", async () => await MetricAsync(name, label) == value);

    /// <summary>The process id of its one solver.</summary>
    public async Task<int> SolverAsync()
    {
        int[] children = [];
        await Wait.UntilAsync("a solver process", () => (children = Machine.ChildrenOf(Id)).Length == 1);
        return children[0];
    }

    /// <summary>Sends a signal, and returns the exit code.</summary>
    public async Task<int> StopAsync(string signal = "TERM")
    {
        await Machine.SignalAsync(Id, signal);
        await Wait.UntilAsync("the daemon to stop", () => _process.HasExited);
        return _process.ExitCode;
    }

    /// <summary>kill -9, of the daemon alone.</summary>
    public async Task KillAsync()
    {
        _process.Kill();
        await Wait.UntilAsync("the daemon to die", () => _process.HasExited);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(10));
        _process.Dispose();
    }

    [GeneratedRegex(@"metrics are at (http://[\d.:]+)")]
    private static partial Regex Announcement();
}
