using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// Going back to a checkpoint makes the messages that were used since then pending again. This finds those that must
/// not be used again as they are.
/// </summary>
internal sealed class ReopenedInputs(Store store, ScheduledNetwork network, NetworkRecord checkpoint)
{
    // A message that had no issuedAt was dated on receipt, a moment before it was stored.
    private static readonly TimeSpan DatedOnReceipt = TimeSpan.FromMinutes(1);

    /// <summary>
    /// The cancellations whose withdrawals are among some events. Used again, one that cancels some tankers of a
    /// sailing would take as many more.
    /// </summary>
    /// <remarks>
    /// A withdrawal is traced to its cancellation by its reason, which each kind ends with that message's id.
    /// </remarks>
    public async Task<List<long>> SpentCancellationsAsync(List<SchedulerEvent> since, CancellationToken cancellation)
    {
        ILookup<string, string> reasons = since
            .OfType<DecisionWithdrawnEvent>()
            .ToLookup(notice => notice.Decision, notice => notice.Reason);
        List<long> spent = [];
        foreach (
            KnownInput known in (await PendingAsync(cancellation)).Where(input => input.Kind == InputKinds.Disruption)
        )
        {
            if (
                await store.UsedInputs.ReadAsync(known, cancellation) is Cancellation cancelled
                && (
                    cancelled.Decision.Length > 0
                        ? reasons[cancelled.Decision]
                        : reasons.SelectMany(ofDecision => ofDecision)
                ).Any(reason => reason.EndsWith($" {cancelled.Id}.", StringComparison.Ordinal))
            )
            {
                spent.Add(known.Number);
            }
        }

        return spent;
    }

    /// <summary>
    /// The messages that were dated on receipt by a clock that was ahead, now dated by the true one. They would
    /// otherwise overrule every new message until their date had come.
    /// </summary>
    public async Task<Dictionary<long, Input>> RedatedAsync(DateTimeOffset now, CancellationToken cancellation)
    {
        Dictionary<long, Input> redated = [];
        foreach (
            KnownInput known in (await PendingAsync(cancellation)).Where(input =>
                input.ReceivedAt > now.ToUnixTimeMilliseconds()
            )
        )
        {
            Input input = await store.UsedInputs.ReadAsync(known, cancellation);
            if (
                (DateTimeOffset.FromUnixTimeMilliseconds(known.ReceivedAt) - input.IssuedAt).Duration() < DatedOnReceipt
            )
            {
                redated[known.Number] = input with { IssuedAt = now };
            }
        }

        return redated;
    }

    /// <summary>The messages that are pending, or will be again from the checkpoint.</summary>
    private async Task<List<KnownInput>> PendingAsync(CancellationToken cancellation) =>
        (await store.UsedInputs.AllAsync(network.Key, cancellation)).FindAll(input =>
            input.RetractedAt is null && (input.UsedAt is null || input.UsedVersion >= checkpoint.Version)
        );
}
