using System.Diagnostics;
using Forecast.Adapter;
using Microsoft.Extensions.Logging;
using Scheduler.Replanning.Operations;
using Scheduler.Replanning.Runtime;
using Scheduler.Replanning.Storage;
using Scheduler.Worker.Hosting;

namespace Scheduler.Worker.Monitoring;

/// <summary>Leaves intake's rejects and holdups where <c>status</c> finds them. Intake never waits for this.</summary>
internal sealed class IntakeWatch(Workspace workspace, Intake intake, ILogger<IntakeWatch> logger)
{
    private const string Recording = "Recording how intake stands";

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(2);

    private readonly FaultLog _faults = new(logger);
    private readonly HashSet<string> _stored = [];

    /// <summary>
    /// The file and the store are written apart, so that a store that hangs does not hold up the file.
    /// </summary>
    public Task RunAsync(CancellationToken stopping)
    {
        var file = new HoldupFile(workspace.Settings.DataDirectory);
        Task WriteFileAsync(List<Holdup> holdups, bool isNews, CancellationToken _)
        {
            if (isNews)
            {
                file.Write(holdups);
            }

            return Task.CompletedTask;
        }

        return Task.WhenAll(FollowAsync(WriteFileAsync, stopping), FollowAsync(WriteStoreAsync, stopping));
    }

    private async Task FollowAsync(Func<List<Holdup>, bool, CancellationToken, Task> write, CancellationToken stopping)
    {
        (string? written, long writtenAt) = (null, 0);
        try
        {
            while (true)
            {
                List<Holdup> holdups = intake.Health.Holdups();
                string sources = string.Join(' ', holdups.Select(holdup => holdup.Source).Order());
                bool isNews =
                    sources != written
                    || (holdups.Count > 0 && Stopwatch.GetElapsedTime(writtenAt) >= Holdup.RenewedEvery);
                try
                {
                    await write(holdups, isNews, stopping);
                    (written, writtenAt) = (sources, isNews ? Stopwatch.GetTimestamp() : writtenAt);
                }
                catch (Exception error) when (!stopping.IsCancellationRequested)
                {
                    _faults.Failed(Recording, error);
                }

                await Task.Delay(Interval, stopping);
            }
        }
        finally
        {
            using var brief = new CancellationTokenSource(LongestFarewell);
            await write([], true, brief.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task WriteStoreAsync(List<Holdup> holdups, bool isNews, CancellationToken cancellation)
    {
        IntakeStore store = workspace.Store.Intake;
        await intake.Health.ReportRejectsAsync(rejects => store.AddRejectsAsync(rejects, cancellation));
        foreach (Holdup holdup in isNews ? holdups : [])
        {
            _stored.Add(holdup.Source);
            await store.PutHoldupAsync(holdup, cancellation);
        }

        // Another replica that is stuck on the same source says so again within seconds.
        foreach (string cured in _stored.Except(holdups.Select(holdup => holdup.Source)).ToList())
        {
            await store.ClearHoldupAsync(cured, cancellation);
            _stored.Remove(cured);
        }

        _faults.Succeeded(Recording);
    }
}
