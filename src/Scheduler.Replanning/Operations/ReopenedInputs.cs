using Scheduler.Contracts;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// The messages that a network will use once it goes on from a checkpoint, and those that must change first.
/// </summary>
internal sealed class ReopenedInputs(Store store, ScheduledNetwork network, NetworkRecord checkpoint)
{
    // A message that had no issuedAt was dated on receipt, a moment before it was stored.
    private static readonly TimeSpan DatedOnReceipt = TimeSpan.FromMinutes(1);

    // A cancellation of some tankers would take as many again.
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

    // Dated by the wrong clock, they would overrule every message until that date had come.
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
