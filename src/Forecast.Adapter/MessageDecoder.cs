using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Optimizer;
using Optimizer.Files;
using Optimizer.Pins;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter;

/// <summary>
/// Turns a message's bytes into a validated input for each network that it concerns. It needs no store.
/// </summary>
internal sealed class MessageDecoder(NetworkCatalog catalog, TimeProvider clock)
{
    private const string Source = "message";
    private const int MostFaults = 20;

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
                int warned = faults.Warnings.Count;
                Input input = root.Object(
                    fields => new MessageReader(network, clock.GetUtcNow()).Read(exchange, fields),
                    allowExtras: true
                )!;
                faults.ThrowIfAny();
                CheckIds(network, input);
                inputs.Add(
                    (
                        network,
                        faults.Warnings.Count > warned
                            ? input with
                            {
                                Warnings = [.. faults.Warnings.Skip(warned).Take(MostFaults)],
                            }
                            : input
                    )
                );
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

    private static JsonDocument Parse(byte[] body)
    {
        if (body.Length > MessageLimits.Bytes)
        {
            throw new RejectedMessageException(
                $"The message has {body.Length} bytes, and the limit is {MessageLimits.Bytes}. Split it."
            );
        }

        if (!Utf8.IsValid(body))
        {
            throw new RejectedMessageException("The message is not UTF-8 text. Send JSON in UTF-8.");
        }

        if (body.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new RejectedMessageException("The message is empty. It must hold one JSON object.");
        }

        return JsonText.Parse(Encoding.UTF8.GetString(body), Source, MessageLimits.Bytes);
    }

    private static void CheckIds(ScheduledNetwork network, Input input)
    {
        if (FaultsOf(network, input, network.Definition.Scenario).Any())
        {
            // The file may have gained that site a moment ago, here or at another replica.
            network.Refresh();
            if (
                FaultsOf(network, input, network.Definition.Scenario).Take(MostFaults).ToList() is { Count: > 0 } faults
                && (network.Newer is null || FaultsOf(network, input, network.Newer.Scenario).Any())
            )
            {
                throw new RejectedMessageException(string.Join(" ", faults)) { MisfitOf = network.Name };
            }
        }
    }

    private static IEnumerable<string> FaultsOf(ScheduledNetwork network, Input input, Scenario definition) =>
        input switch
        {
            PinChange { Pin: Pin pin } => network
                .Problem.Pins.FaultsOfMessage(pin, definition)
                .Select(fault => $"{fault.Field}: {fault.Problem} {fault.Fix}"),
            PinChange => [],
            _ => network.Kind.FaultsOf(input, definition),
        };
}
