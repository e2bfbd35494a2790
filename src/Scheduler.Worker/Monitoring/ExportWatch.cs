using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Tracing;
using System.Globalization;
using Optimizer.Files;

namespace Scheduler.Worker.Monitoring;

/// <summary>Hears the faults of the OTLP exporter, which tells them to its event source alone.</summary>
/// <remarks>The exporter itself takes passwords and keys out of the addresses that it names.</remarks>
internal sealed class ExportWatch(Action<string> report) : EventListener
{
    private const string Exporter = "OpenTelemetry-Exporter-OpenTelemetryProtocol";

    // A report is a log line, which may be exported and fail in turn.
    private static readonly TimeSpan Reminder = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<(int Event, string? Endpoint), long> _reportedAt = new();
    private long _failures;

    public long Failures => Interlocked.Read(ref _failures);

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == Exporter)
        {
            EnableEvents(eventSource, EventLevel.Warning);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventSource.Name != Exporter || eventData.Message is not string format)
        {
            return;
        }

        Interlocked.Increment(ref _failures);

        // An exception comes with its stack trace, after its first line.
        string?[] values =
        [
            .. (eventData.Payload ?? new([])).Select(value => value?.ToString()?.Split('\n')[0].Trim()),
        ];
        (int, string?) key = (eventData.EventId, values.FirstOrDefault());
        if (!_reportedAt.TryGetValue(key, out long then) || Stopwatch.GetElapsedTime(then) >= Reminder)
        {
            _reportedAt[key] = Stopwatch.GetTimestamp();
            string text = string.Format(CultureInfo.InvariantCulture, format, values);
            report(Printable.Line(text));
        }
    }
}
