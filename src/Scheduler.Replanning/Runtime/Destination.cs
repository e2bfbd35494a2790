using System.Diagnostics;

namespace Scheduler.Replanning.Runtime;

/// <summary>Where a message goes or came from, as OpenTelemetry's conventions for messaging describe it.</summary>
/// <param name="Name">The exchange, or the file that stands in for one.</param>
internal sealed record Destination(string Name)
{
    /// <summary>Null where no broker takes part.</summary>
    public (string Host, int Port)? Broker { get; init; }

    public string? RoutingKey { get; init; }

    /// <summary>The queue from which it was consumed.</summary>
    public string? Queue { get; init; }

    /// <summary>Marks a span as failed.</summary>
    public static void Fail(Activity? span, Exception error, string description) =>
        span?.SetStatus(ActivityStatusCode.Error, description).SetTag("error.type", error.GetType().FullName);

    public Activity? StartPublishing(string? traceparent) =>
        Start("publish", "send", ActivityKind.Producer, traceparent);

    public Activity? StartProcessing(string? traceparent) =>
        Start("process", "process", ActivityKind.Consumer, traceparent);

    // The attributes are given at the start, because a sampler sees no later ones.
    private Activity? Start(string operation, string type, ActivityKind kind, string? traceparent)
    {
        string?[] parts = [Name, RoutingKey, Queue];
        string name = string.Join(':', parts.Where(part => !string.IsNullOrEmpty(part)).Distinct());
        var tags = new Dictionary<string, object?>
        {
            ["messaging.system"] = Broker is null ? "scheduler" : "rabbitmq",
            ["messaging.operation.name"] = operation,
            ["messaging.operation.type"] = type,
            ["messaging.destination.name"] = name,
            ["messaging.rabbitmq.destination.routing_key"] = RoutingKey is { Length: > 0 } ? RoutingKey : null,
            ["server.address"] = Broker?.Host,
            ["server.port"] = Broker?.Port,
        };
        Activity? span = Telemetry.Continue(operation, kind, traceparent, tags.Where(tag => tag.Value is not null));

        // A producer chooses the routing key, so it is left out of the span's name, which must take few values.
        span?.DisplayName = $"{operation} {Name}";
        return span;
    }
}
