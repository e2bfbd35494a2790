using System.Diagnostics;
using Optimizer;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Cycles;

/// <summary>A working copy of a network's stored state, which gathers changes and events into one commit.</summary>
internal sealed class Draft
{
    /// <summary>The most input ids or warnings that one event lists.</summary>
    public const int MostListed = 1_000;

    private const int MostLinks = 128;

    private readonly ScheduledNetwork _network;
    private readonly NetworkRecord _record;
    private readonly Activity? _cycle = Activity.Current;
    private readonly List<long> _usedInputs = [];
    private NetworkDefinition _definition;
    private string? _refusal;
    private long? _forecastAt;

    /// <param name="network">The network.</param>
    /// <param name="record">What the store has of it.</param>
    /// <param name="firstPeriod">Where a network with no history begins.</param>
    public Draft(ScheduledNetwork network, NetworkRecord record, int firstPeriod)
    {
        _network = network;
        _record = record;
        _refusal = record.Refusal;
        _definition = record.Definition is null ? network.Definition : network.Stored(record.Definition);
        State = record.State is null
            ? network.Kind.Begin(_definition.Scenario, firstPeriod)
            : network.Kind.Load(_definition.Scenario, record.State);
        Events = new EventBatch(network, record.NextSequence);
        Notes notes = record.Notes is null
            ? new Notes(_definition.Warnings, [])
            : DocumentFormats.Notes.Read(record.Notes);
        Warnings = [.. notes.Warnings];
        InputIds = [.. notes.InputIds];
    }

    public INetworkState State { get; }

    public EventBatch Events { get; }

    public List<string> Warnings { get; }

    public List<string> InputIds { get; }

    /// <summary>Follows the network's file, and returns why not where that is refused.</summary>
    public string? AdoptFile()
    {
        NetworkDefinition latest = _network.Definition;
        _refusal = _network.FileFault;
        if (latest.Text != _definition.Text)
        {
            if (State.Adopt(latest.Scenario, Warnings) is { Count: > 0 } orphans)
            {
                _refusal ??=
                    $"{_network.Settings.File}: the change would orphan {string.Join("; ", orphans)}. Keep what they use until they have arrived.";
            }
            else
            {
                _definition = latest;
                Warnings.AddRange(latest.Warnings);
            }
        }

        if (_refusal is not null)
        {
            Warnings.Add($"The network's file was refused, and its last good version is used. {_refusal}");
        }

        return _refusal;
    }

    /// <summary>
    /// Takes in the pending inputs of one kind. What they withdraw is announced under the given period and revision.
    /// </summary>
    public async Task AbsorbAsync(
        InputStore inputs,
        string kind,
        int period,
        int revision,
        CancellationToken cancellation
    )
    {
        await foreach (StoredInput stored in inputs.PendingAsync(_network.Key, kind, cancellation))
        {
            Input input = DocumentFormats.Input.Read(stored.Body);
            if (input is DecisionReport report && State.FaultOf(report) is string fault)
            {
                Warnings.Add($"Disruption {report.Id} was not used. {fault}");
            }
            else
            {
                Events.Add(State.Absorb(input, Warnings), period, revision);
            }

            InputIds.Add(input.Id);
            _usedInputs.Add(stored.Number);
            _forecastAt = kind is InputKinds.Forecast or InputKinds.Orders ? stored.ReceivedAt : _forecastAt;
            if (
                _usedInputs.Count <= MostLinks
                && ActivityContext.TryParse(stored.Traceparent, null, out ActivityContext sender)
            )
            {
                _cycle?.AddLink(new ActivityLink(sender));
            }
        }
    }

    /// <summary>The problem that the next period poses under the network's policy.</summary>
    public Horizon HorizonAfter(Plan? lastPlan, int periodsPassed)
    {
        Horizon horizon = State.BuildHorizon(lastPlan, periodsPassed);
        return Policies.KeepsSafetyStock(_network.Settings.Policy)
            ? State.WithErrors(horizon, _network.Settings.ForecastError)
            : horizon;
    }

    public Commit ToCommit(int nextPeriod) =>
        new()
        {
            Network = _network.Key,
            Version = _record.Version,
            Shadow = _network.Settings.Shadow,
            Definition = _definition.Text,
            Refusal = _refusal,
            State = State.Save(),
            NextPeriod = nextPeriod,
            Notes = new Notes([.. Warnings.TakeLast(MostListed)], [.. InputIds.TakeLast(MostListed)]),
            Events = Events.Events,
            UsedInputs = _usedInputs,
            ForecastAt = _forecastAt,
        };
}
