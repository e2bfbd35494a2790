using System.Diagnostics;
using Optimizer;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Forecasts;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Cycles;

/// <summary>A working copy of a network's stored state, which gathers changes and events into one commit.</summary>
internal sealed class WorkingCopy
{
    /// <summary>The most input ids or warnings that one event lists.</summary>
    public const int MostListed = 1_000;

    private const int MostTraceLinks = 128;
    private const int MostConcernsShown = 20;

    private readonly ScheduledNetwork _network;
    private readonly NetworkRecord _record;
    private readonly Activity? _cycle = Activity.Current;
    private readonly List<long> _usedInputs = [];
    private readonly IReadOnlyList<string> _earlierConcerns;

    private NetworkDefinition _definition;
    private FileLineage _lineage;

    private string? _refusal;
    private long? _forecastAt;

    /// <param name="network">The network.</param>
    /// <param name="record">What the store has of it.</param>
    /// <param name="firstPeriod">Where a network with no history begins.</param>
    public WorkingCopy(ScheduledNetwork network, NetworkRecord record, int firstPeriod)
    {
        _network = network;
        _record = record;
        _refusal = record.Refusal;
        NextPeriod = record.NextPeriod ?? firstPeriod;
        _definition = record.Definition is null ? network.Definition : network.Stored(record.Definition);
        State = record.State is null
            ? network.Kind.Begin(_definition.Scenario, firstPeriod)
            : network.Kind.Load(_definition.Scenario, record.State);
        Events = new EventBatch(network, record.NextSequence, record.Epoch);
        _lineage = record.Lineage is null ? FileLineage.None : DocumentFormats.Lineage.Read(record.Lineage);
        Notes notes = record.Notes is null
            ? new Notes(_definition.Warnings, [])
            : DocumentFormats.Notes.Read(record.Notes);
        Remarks.AddRange(notes.Warnings);
        _earlierConcerns = notes.Concerns;
        InputIds = [.. notes.InputIds];
    }

    /// <summary>The first period that the store has not closed.</summary>
    public int NextPeriod { get; }

    public INetworkState State { get; }

    public EventBatch Events { get; }

    public Remarks Remarks { get; } = [];

    public List<string> InputIds { get; }

    /// <summary>The definition in force, if this replica's file is an earlier version of it; otherwise null.</summary>
    public NetworkDefinition? NewerThanFile =>
        _lineage.Outdates(_network.Definition.Text, _network.Copy) ? _definition : null;

    /// <summary>Adopts any change to the network's file. Returns why it is refused, or null if it is not.</summary>
    public string? AdoptFile()
    {
        NetworkDefinition latest = _network.Definition;
        string? fault = null;
        if (latest.Text != _definition.Text)
        {
            fault = Follow(latest);
        }

        _refusal = _network.FileFault ?? fault;
        _network.Newer = NewerThanFile;
        if (_refusal is null)
        {
            _lineage = _lineage.HeldBy(_network.Copy);
        }
        else
        {
            Remarks.Add($"The network's file was refused, and its last good version is used. {_refusal}");
        }

        return _refusal;
    }

    /// <summary>Lets the next plan follow this copy of the file, although it is an earlier version.</summary>
    public void AllowFile() => _lineage = _lineage.Allowing(_network.Definition.Text);

    /// <summary>
    /// Takes in the pending inputs of some kinds, one kind after another. What they withdraw is announced under the
    /// given period and revision.
    /// </summary>
    public async Task AbsorbAsync(
        InputStore inputs,
        IEnumerable<string> kinds,
        int period,
        int revision,
        CancellationToken cancellation
    )
    {
        foreach (string kind in kinds)
        {
            await foreach (StoredInput stored in inputs.PendingAsync(_network.Key, kind, cancellation))
            {
                Absorb(DocumentFormats.Input.Read(stored.Body), period, revision);
                MarkUsed(stored, kind);
            }
        }
    }

    /// <summary>The problem that the next period poses under the network's policy.</summary>
    public Horizon HorizonAfter(Plan? lastPlan, int periodsPassed, DateTimeOffset ordersFrom)
    {
        NetworkSettings settings = _network.Settings;
        IReadOnlyList<SiteLesson> lessons = Learn();
        Horizon horizon = ForecastReports.AddTo(State.BuildHorizon(lastPlan, periodsPassed, ordersFrom), lessons);
        horizon = horizon with
        {
            DraftedPeriods = _network.Problem.Inventory?.PeriodsOf(horizon.Scenario) - periodsPassed,
        };
        return Policies.KeepsSafetyStock(settings.Policy)
            ? State.WithErrors(horizon, settings.ForecastError, settings.Policy == Policies.Adaptive ? lessons : [])
            : horizon;
    }

    /// <summary>
    /// Learns each site's demand from the inputs so far. Only the adaptive policy corrects forecasts.
    /// </summary>
    public IReadOnlyList<SiteLesson> Learn() => State.Learn(_network.Settings.Policy == Policies.Adaptive);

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
            Notes = new Notes([.. Remarks.TakeLast(MostListed)], [.. InputIds.TakeLast(MostListed)])
            {
                Concerns = Concerns(),
            },
            Concerns = Remarks.Concerns.Count > 0 ? Concerns() : null,
            Lineage = _lineage,
            Events = Events.Events,
            UsedInputs = _usedInputs,
            ForecastAt = _forecastAt,
        };

    /// <summary>The latest concerns since the last plan.</summary>
    public string[] Concerns() => [.. _earlierConcerns.Union(Remarks.Concerns).TakeLast(MostConcernsShown)];

    private void Absorb(Input input, int period, int revision)
    {
        foreach (string warning in input.Warnings ?? [])
        {
            Remarks.Raise($"Message {input.Id}: {warning}");
        }

        if (input is DecisionReport report && State.FaultOf(report) is string fault)
        {
            Remarks.Raise($"Disruption {report.Id} was not used. {fault}");
        }
        else
        {
            Events.Add(State.Absorb(input, Remarks), period, revision);
        }

        InputIds.Add(input.Id);
    }

    private void MarkUsed(StoredInput stored, string kind)
    {
        _usedInputs.Add(stored.Number);
        if (InputKinds.Demand.Contains(kind))
        {
            _forecastAt = stored.ReceivedAt;
        }

        if (
            _usedInputs.Count <= MostTraceLinks
            && ActivityContext.TryParse(stored.Traceparent, null, out ActivityContext sender)
        )
        {
            _cycle?.AddLink(new ActivityLink(sender));
        }
    }

    // Returns why the changed file is refused, or null once it is in force.
    private string? Follow(NetworkDefinition latest)
    {
        if (NewerThanFile is not null)
        {
            return $"{_network.Settings.File}: this is an earlier version, which the store has left for a newer one. "
                + $"Update this copy, or run \"scheduler adopt {_network.Key}\" to go back to it.";
        }

        if (State.Adopt(latest.Scenario, Remarks) is { Count: > 0 } orphans)
        {
            return $"{_network.Settings.File}: the change would orphan {string.Join("; ", orphans)}. Keep what they use until they have arrived.";
        }

        _lineage = _lineage.Replacing(_definition.Text, latest.Text);
        _definition = latest;
        Remarks.AddRange(latest.Warnings);
        return null;
    }
}
