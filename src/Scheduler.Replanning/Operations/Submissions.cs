using System.Text.Json;
using Optimizer.Files;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// Hands a network its validated messages: forecasts, readings, orders, disruptions and pins. A repeated id changes
/// nothing.
/// </summary>
internal sealed class Submissions(Store store, TimeProvider clock)
{
    /// <summary>Refuses news of a decision that cannot be true of a network that has never been planned.</summary>
    public static Task CheckAgainstFileAsync(ScheduledNetwork network, Input input, DateTimeOffset now) =>
        input is DecisionReport report
        && network.Kind.Begin(network.Definition.Scenario, network.Timetable.Current(now)).FaultOf(report)
            is string fault
            ? Task.FromException(new RefusalException(fault))
            : Task.CompletedTask;

    /// <summary>Stores one, and returns whether it is new.</summary>
    /// <exception cref="RefusalException">It is news of a decision, and cannot be true.</exception>
    public async Task<bool> AddAsync(
        ScheduledNetwork network,
        Input input,
        string? traceparent,
        CancellationToken cancellation
    )
    {
        await CheckDecisionAsync(network, input, cancellation);
        return await store.Inputs.AddAsync(network.Key, input, traceparent, cancellation);
    }

    /// <summary>Stores several in one transaction, or none. Returns how many were new.</summary>
    /// <exception cref="RefusalException">One is news of a decision, and cannot be true.</exception>
    public async Task<int> AddAllAsync(
        ScheduledNetwork network,
        IReadOnlyList<Input> inputs,
        CancellationToken cancellation
    )
    {
        foreach (Input input in inputs)
        {
            await CheckDecisionAsync(network, input, cancellation);
        }

        return await store.Inputs.AddAllAsync(network.Key, inputs, cancellation);
    }

    /// <summary>
    /// Wakes the network out of turn if stored inputs cannot wait: a disruption, or any that a waiting or held period
    /// may need.
    /// </summary>
    public async Task WakeIfUrgentAsync(
        ScheduledNetwork network,
        IReadOnlyList<Input> inputs,
        CancellationToken cancellation
    )
    {
        NetworkSettings settings = network.Settings;
        if (
            inputs.Any(input => input.Kind == InputKinds.Disruption)
            || settings.WaitForInputs > TimeSpan.Zero
            || settings.HoldWhen != HoldLimits.None
        )
        {
            await store.RequestWakeAsync(network.Key, cancellation);
        }
    }

    /// <summary>Refuses news of a decision that cannot be true. Any other input passes.</summary>
    /// <remarks>
    /// There are three exceptions. A shadow has made other decisions than the live network, and its next plan warns of
    /// the news instead. A repeated message may name what its original withdrew. And a store that awaits a rewind or a
    /// recovery may not know the decision yet.
    /// </remarks>
    public async Task CheckDecisionAsync(ScheduledNetwork network, Input input, CancellationToken cancellation)
    {
        if (
            input is DecisionReport report
            && !network.Settings.Shadow
            && (await WorkingCopyOfAsync(network, cancellation))?.State.FaultOf(report) is string fault
            && !await store.Inputs.HasAsync(network.Key, input, cancellation)
            && new NetworkStatus(network, await store.Networks.HeadAsync(network.Key, cancellation), clock.GetUtcNow())
                is { AheadOfClock: false, BehindConsumers: false }
        )
        {
            throw new RefusalException(fault);
        }
    }

    /// <summary>
    /// Finds out whether the store follows a newer version of a network's file than this replica has, so that a
    /// message for a new site is not rejected here.
    /// </summary>
    public async Task LookForNewerFileAsync(ScheduledNetwork network, CancellationToken cancellation) =>
        network.Newer = (await WorkingCopyOfAsync(network, cancellation))?.NewerThanFile;

    // Null where the state is damaged. The cycle reports that, and the queues, which all networks share, must flow on.
    private async Task<WorkingCopy?> WorkingCopyOfAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        try
        {
            return new WorkingCopy(network, record, network.Timetable.Current(clock.GetUtcNow()));
        }
        catch (Exception damage) when (damage is JsonException or BadInputException)
        {
            return null;
        }
    }
}
