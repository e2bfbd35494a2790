using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Outbox;

/// <summary>Where events go. Several networks may call at once, but each waits for one event before it sends the next.</summary>
internal interface IEventSink
{
    /// <summary>Returns once the event is safe. After an exception it may or may not have arrived.</summary>
    Task SendAsync(string network, OutgoingEvent outgoing, string? traceparent, CancellationToken cancellation);
}
