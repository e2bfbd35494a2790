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

    /// <summary>Stores several in one transaction, or none.</summary>
    /// <exception cref="RefusalException">One is news of a decision, and cannot be true.</exception>
    public async Task AddAllAsync(ScheduledNetwork network, IReadOnlyList<Input> inputs, CancellationToken cancellation)
    {
        foreach (Input input in inputs)
        {
            await CheckDecisionAsync(network, input, cancellation);
        }

        await store.Inputs.AddAllAsync(network.Key, inputs, cancellation);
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

    // News of a live decision means nothing to a shadow, whose next plan says so. A repeat may name what its original
    // withdrew.
    private async Task CheckDecisionAsync(ScheduledNetwork network, Input input, CancellationToken cancellation)
    {
        if (input is not DecisionReport report || network.Settings.Shadow)
        {
            return;
        }

        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        var draft = new Draft(network, record, network.Timetable.Current(clock.GetUtcNow()));
        if (
            draft.State.FaultOf(report) is string fault
            && !await store.Inputs.HasAsync(network.Key, input, cancellation)
        )
        {
            throw new RefusalException(fault);
        }
    }
}
