using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Microsoft.Extensions.Logging;
using Optimizer;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Replanning;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Forecast.Adapter;

/// <summary>Validates a message and stores it. Once that has returned, the message may be acknowledged.</summary>
internal sealed partial class Intake(NetworkCatalog catalog, Store store, TimeProvider clock, Telemetry telemetry, ILogger<Intake> logger)
{
    private const string Source = "message";
    private const string Storing = "Storing messages";

    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(1);

    private readonly FaultLog _faults = new(logger);
    private int _begun;
    private int _finished;

    /// <summary>How many messages have been begun, and how many of those are done with.</summary>
    public (int Begun, int Finished) Progress => (Volatile.Read(ref _begun), Volatile.Read(ref _finished));

    /// <summary>Waits for as long as the store is away: an outage is no fault of the message.</summary>
    /// <exception cref="RejectedMessageException">The message is bad.</exception>
    public async Task TakeAsync(string exchange, byte[] body, string? traceparent, CancellationToken cancellation)
    {
        using Activity? span = Telemetry.Continue("receive", ActivityKind.Consumer, traceparent)?.SetTag("messaging.destination.name", exchange);
        Interlocked.Increment(ref _begun);
        try
        {
            foreach ((ScheduledNetwork network, Input input) in Read(exchange, body))
            {
                span?.SetTag("scheduler.network", network.Name).SetTag("messaging.message.id", input.Id);
                Count(exchange, await StoreAsync(network, input, span?.Id, cancellation) ? "stored" : "repeated");
            }
        }
        catch (RejectedMessageException rejection)
        {
            span?.SetStatus(ActivityStatusCode.Error, rejection.Message);
            Count(exchange, "rejected");
            Rejected(logger, exchange, rejection.Message);
            throw;
        }
        finally
        {
            Interlocked.Increment(ref _finished);
        }
    }

    [LoggerMessage(20, LogLevel.Warning, "A message on {Exchange} goes to the error queue: {Reason}")]
    private static partial void Rejected(ILogger logger, string exchange, string reason);

    private static JsonDocument Parse(byte[] body) =>
        body.Length > MessageLimits.Bytes ? throw new RejectedMessageException($"The message has {body.Length} bytes, and the limit is {MessageLimits.Bytes}. Split it.")
        : !Utf8.IsValid(body) ? throw new RejectedMessageException("The message is not UTF-8 text. Send JSON in UTF-8.")
        : body.AsSpan().Trim(" \t\r\n"u8).IsEmpty ? throw new RejectedMessageException("The message is empty. It must hold one JSON object.")
        : JsonText.Parse(Encoding.UTF8.GetString(body), Source, MessageLimits.Bytes);

    private static void CheckIds(ScheduledNetwork network, Input input)
    {
        IEnumerable<string> Faults(Scenario definition) => input is PinChange change
            ? change.Pin is null ? [] : Lens.Of(definition.Kind).Pins.FaultsOfMessage(change.Pin, definition).Select(fault => $"{fault.Field}: {fault.Problem} {fault.Fix}")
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

    private List<(ScheduledNetwork Network, Input Input)> Read(string exchange, byte[] body)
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
                Input input = root.Object(fields => new MessageReader(network, clock.GetUtcNow()).Read(exchange, fields), allowExtras: true)!;
                faults.ThrowIfAny();
                CheckIds(network, input);
                inputs.Add((network, input));
            }

            // A daemon of shadows sees copies of every message, also those for networks that it does not follow.
            return inputs.Count > 0 || catalog.OnlyShadows
                ? inputs
                : throw new RejectedMessageException(UnknownIds.Among("network", [name!], "network", catalog.All.Select(network => network.Name).Distinct()).Single());
        }
        catch (BadInputException error)
        {
            throw new RejectedMessageException(string.Join(" ", error.Faults));
        }
    }

    private async Task<bool> StoreAsync(ScheduledNetwork network, Input input, string? traceparent, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                await CheckDecisionAsync(network, input, cancellation);
                bool isNew = await store.Inputs.AddAsync(network.Key, input, traceparent, cancellation);
                if (InputKinds.Of(input) == InputKinds.Disruption || network.Settings.WaitForInputs > TimeSpan.Zero || network.Settings.HoldWhen != HoldLimits.None)
                {
                    await store.RequestWakeAsync(network.Key, cancellation);
                }

                _faults.Succeeded(Storing);
                return isNew;
            }
            catch (Exception error) when (Database.IsOutage(error))
            {
                _faults.Failed(Storing, error);
                await Task.Delay(RetryPause, cancellation);
            }
        }
    }

    // News of a live decision means nothing to a shadow, whose next plan says so. A repeat may name what its original withdrew.
    private async Task CheckDecisionAsync(ScheduledNetwork network, Input input, CancellationToken cancellation)
    {
        if (input is DecisionReport report && !network.Settings.Shadow)
        {
            var draft = new Draft(network, await store.Networks.LoadAsync(network.Key, cancellation), network.Timetable.Current(clock.GetUtcNow()));
            if (draft.State.FaultOf(report) is string fault && !await store.Inputs.HasAsync(network.Key, input, cancellation))
            {
                throw new RejectedMessageException(fault);
            }
        }
    }

    private void Count(string exchange, string outcome) => telemetry.Inputs.Add(1, new("exchange", exchange), new("outcome", outcome));
}
