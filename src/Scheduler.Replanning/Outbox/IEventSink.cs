using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Runtime;

namespace Scheduler.Replanning.Outbox;

/// <summary>
/// Where events go. Several networks may call at once, but each waits for one event before it sends the next.
/// </summary>
internal interface IEventSink
{
    /// <summary>Makes ready whatever consumers need before the first event.</summary>
    Task PrepareAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Where an event goes, for its span.</summary>
    Destination DestinationOf(string network, OutgoingEvent outgoing) => new("decisions");

    /// <summary>Returns once the event is safe. After an exception it may or may not have arrived.</summary>
    /// <exception cref="EventRefusedException">It has reached some receivers and not all.</exception>
    Task SendAsync(string network, OutgoingEvent outgoing, string? traceparent, CancellationToken cancellation);
}
