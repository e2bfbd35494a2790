using System.Diagnostics;
using Scheduler.Contracts;
using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Operations;

/// <summary>An event as the store has it.</summary>
/// <param name="Body">The exact text that consumers get.</param>
/// <param name="TraceId">The trace of the cycle that made it, if that was traced.</param>
internal sealed record RecordedEvent(string Body, string? TraceId)
{
    public SchedulerEvent Content => field ??= MessageJson.ReadEvent(Body);

    public static List<RecordedEvent> From(IEnumerable<OutgoingEvent> stored) =>
        [.. stored.Select(item => new RecordedEvent(item.Body, TraceOf(item)))];

    /// <summary>Stored events, read from their bodies.</summary>
    public static List<SchedulerEvent> ContentsOf(IEnumerable<OutgoingEvent> stored) =>
        [.. stored.Select(item => MessageJson.ReadEvent(item.Body))];

    private static string? TraceOf(OutgoingEvent item) =>
        ActivityContext.TryParse(item.Traceparent, null, out ActivityContext trace) ? trace.TraceId.ToString() : null;
}
