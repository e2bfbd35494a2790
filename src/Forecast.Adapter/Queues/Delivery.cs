using System.Text;
using RabbitMQ.Client;
using Scheduler.Replanning.Runtime;

namespace Forecast.Adapter.Queues;

/// <summary>A copy of a message from a queue, which outlives the channel that it came by.</summary>
internal sealed record Delivery(
    Destination From,
    ulong Tag,
    bool Redelivered,
    IReadOnlyBasicProperties Properties,
    byte[] Body
)
{
    /// <summary>The sender's trace. Producers that use MassTransit give it under a name of their own.</summary>
    public string? Traceparent => TextOf("traceparent") ?? TextOf("MT-Activity-Id");

    // A header of any other type is no fault of the body, and is passed over.
    private string? TextOf(string header) =>
        Properties.Headers is { } headers && headers.TryGetValue(header, out object? value) && value is byte[] text
            ? Encoding.UTF8.GetString(text)
            : null;
}
