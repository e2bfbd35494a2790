using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter;

/// <summary>
/// Turns a message's bytes into a validated input for each network that it concerns. It needs no store.
/// </summary>
internal sealed class MessageDecoder(NetworkCatalog catalog, TimeProvider clock)
{
    private const string Source = "message";

    /// <exception cref="RejectedMessageException">The message is bad.</exception>
    public List<(ScheduledNetwork Network, Input Input)> Read(string exchange, byte[] body)
    {
        try
        {
            using JsonDocument document = Parse(body);
            var faults = new FaultList(Source);
            var root = new JsonField(document.RootElement, "", null, faults);
            string? name = root.Object(fields => fields.Required("network").Id() ?? "", allowExtras: true);
            faults.ThrowIfAny();
            List<(ScheduledNetwork, Input)> inputs = [];
            foreach (ScheduledNetwork network in catalog.Named(name!))
            {
                Input input = root.Object(
                    fields => new MessageReader(network, clock.GetUtcNow()).Read(exchange, fields),
                    allowExtras: true
                )!;
                faults.ThrowIfAny();
                CheckIds(network, input);
                inputs.Add((network, input));
            }

            // A daemon of shadows sees copies of every message, also those for networks that it does not follow.
            return inputs.Count > 0 || catalog.OnlyShadows
                ? inputs
                : throw new RejectedMessageException(
                    UnknownIds
                        .Among("network", [name!], "network", catalog.All.Select(network => network.Name).Distinct())
                        .Single()
                );
        }
        catch (BadInputException error)
        {
            throw new RejectedMessageException(string.Join(" ", error.Faults));
        }
    }

    private static JsonDocument Parse(byte[] body) =>
        body.Length > MessageLimits.Bytes
            ? throw new RejectedMessageException(
                $"The message has {body.Length} bytes, and the limit is {MessageLimits.Bytes}. Split it."
            )
        : !Utf8.IsValid(body) ? throw new RejectedMessageException("The message is not UTF-8 text. Send JSON in UTF-8.")
        : body.AsSpan().Trim(" \t\r\n"u8).IsEmpty
            ? throw new RejectedMessageException("The message is empty. It must hold one JSON object.")
        : JsonText.Parse(Encoding.UTF8.GetString(body), Source, MessageLimits.Bytes);

    private static void CheckIds(ScheduledNetwork network, Input input)
    {
        IEnumerable<string> Faults(Scenario definition) =>
            input is PinChange change
                ? change.Pin is null
                    ? []
                    : Lens.Of(definition.Kind)
                        .Pins.FaultsOfMessage(change.Pin, definition)
                        .Select(fault => $"{fault.Field}: {fault.Problem} {fault.Fix}")
                : network.Kind.FaultsOf(input, definition);
        if (Faults(network.Definition.Scenario).Any())
        {
            // The file may have gained that site a moment ago.
            network.Refresh();
            if (Faults(network.Definition.Scenario).Take(20).ToList() is { Count: > 0 } faults)
            {
                throw new RejectedMessageException(string.Join(" ", faults));
            }
        }
    }
}
