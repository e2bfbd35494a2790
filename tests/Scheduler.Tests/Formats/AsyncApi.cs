using System.Text.Json;
using System.Text.Json.Nodes;
using Scheduler.Contracts;

namespace Scheduler.Tests.Formats;

/// <summary>Generates the AsyncAPI 3 document of the exchanges, as the daemon sees them.</summary>
internal static class AsyncApi
{
    public static JsonNode Document()
    {
        Dictionary<string, object> channels = [],
            operations = [];
        void Add(string name, string action, string summary, object channel)
        {
            channels[name] = channel;
            operations[$"{action}-{name}"] = new
            {
                action,
                summary,
                channel = Reference($"#/channels/{name}"),
            };
        }

        foreach ((string name, Type type, string exchange) in Schemas.Inputs)
        {
            Add(
                name,
                "receive",
                $"What cannot be used goes to the queue {exchange}_error, with the reason in the header MT-Fault-Message.",
                new
                {
                    address = exchange,
                    messages = Message(name, type, "message"),
                    bindings = Exchange(exchange, "fanout"),
                }
            );
        }

        foreach ((string name, Type type) in Schemas.Events)
        {
            Add(
                name,
                "send",
                $"At least once, and in order of sequence. What no queue takes waits in the queue {Exchanges.Unrouted}.",
                new
                {
                    address = $"{{network}}.{name}",
                    parameters = new { network = new { description = "The scenario's name." } },
                    messages = Message(name, type, "event"),
                    bindings = Exchange(Exchanges.Decisions, "topic"),
                }
            );
        }

        return JsonSerializer.SerializeToNode(
            new
            {
                asyncapi = "3.0.0",
                info = new
                {
                    title = "Scheduler",
                    version = typeof(Exchanges).Assembly.GetName().Version!.ToString(3),
                    description = "The messages that the daemon takes and the events that it publishes, over AMQP 0-9-1.",
                },
                defaultContentType = "application/json",
                channels,
                operations,
            }
        )!;
    }

    private static Dictionary<string, string> Reference(string target) => new() { ["$ref"] = target };

    private static object Exchange(string name, string type) =>
        new
        {
            amqp = new
            {
                @is = "routingKey",
                exchange = new
                {
                    name,
                    type,
                    durable = true,
                    autoDelete = false,
                },
                bindingVersion = "0.3.0",
            },
        };

    private static Dictionary<string, object> Message(string name, Type type, string sort) =>
        new()
        {
            [name] = new
            {
                name,
                summary = Schemas.Summary($"T:{type.FullName}"),
                payload = Reference($"./{name}.{sort}.schema.json"),
            },
        };
}
