using System.Diagnostics;

namespace Scheduler.Worker.Commands;

/// <summary>
/// Time since the process began, which is what someone who set a time limit measures. Create it first thing.
/// </summary>
internal sealed class ProcessClock
{
    // A shell that starts this program with exec passes on its own start time, which may be much earlier. So no longer
    // start-up than this is counted.
    private static readonly TimeSpan LongestStartUp = TimeSpan.FromSeconds(0.25);

    private readonly long _created = Stopwatch.GetTimestamp();
    private TimeSpan? _startUp;

    public TimeSpan Elapsed => (_startUp ??= MeasureStartUp()) + Stopwatch.GetElapsedTime(_created);

    private TimeSpan MeasureStartUp()
    {
        using var process = Process.GetCurrentProcess();
        TimeSpan startUp = DateTime.UtcNow - process.StartTime.ToUniversalTime() - Stopwatch.GetElapsedTime(_created);
        return TimeSpan.FromTicks(Math.Clamp(startUp.Ticks, 0, LongestStartUp.Ticks));
    }
}
