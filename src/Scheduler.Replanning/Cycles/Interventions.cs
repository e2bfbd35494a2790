using Optimizer.Files;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Cycles;

/// <summary>
/// What a person can do to a network. Each is safe beside a running daemon, and throws <see cref="BadInputException"/>
/// to refuse.
/// </summary>
internal sealed class Interventions(Store store, Cycle cycle, Planner planner, TimeProvider clock)
{
    private const int MostAttempts = 3;

    /// <summary>
    /// Revises the newest committed period. Where that has ended, or its successor was rejected, it plans the due
    /// period instead.
    /// </summary>
    public async Task<(PlanOrder Order, PlanResult Result)> ReplanAsync(
        ScheduledNetwork network,
        CancellationToken cancellation
    )
    {
        for (int attempt = 1; ; attempt++)
        {
            PlanOrder order = OrderFor(network, await cycle.CatchUpAsync(network, cancellation));
            PlanResult result = await planner.PlanAsync(
                network,
                order with
                {
                    YieldsToDisruptions = attempt == 1,
                },
                cancellation
            );
            if (result != PlanResult.Overtaken || attempt == MostAttempts)
            {
                await store.RequestWakeAsync(network.Key, cancellation);
                return (order, result);
            }
        }
    }

    public async Task<Hold> ApproveAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        Hold hold = await HoldOfAsync(network, cancellation);
        if (hold.Rejected)
        {
            throw new BadInputException(
                $"The plan for period {hold.Period} was rejected. Run \"scheduler replan {network.Key}\" for a new one."
            );
        }

        if (network.Timetable.HasEnded(hold.Period, clock.GetUtcNow()))
        {
            throw new BadInputException($"Period {hold.Period} has ended, so its plan can no longer be carried out.");
        }

        bool disrupted = (await store.Inputs.PendingIdsAsync(network.Key, cancellation)).Any(input =>
            input.Kind == InputKinds.Disruption && !hold.Commit.UsedInputs.Contains(input.Number)
        );
        if (disrupted || !await store.Networks.CommitAsync(hold.Commit, hold.HeldAt, cancellation))
        {
            throw new BadInputException(
                $"A disruption or another command has overtaken the held plan. See \"scheduler status {network.Key}\" for the one that replaces it."
            );
        }

        await store.RequestWakeAsync(network.Key, cancellation);
        return hold;
    }

    /// <summary>Rejects the held plan, and sets aside those of its new inputs that have the given ids.</summary>
    public async Task<Hold> RejectAsync(
        ScheduledNetwork network,
        IReadOnlyList<string> drop,
        CancellationToken cancellation
    )
    {
        Hold hold = await HoldOfAsync(network, cancellation);
        HashSet<long> used = [.. hold.Commit.UsedInputs];
        List<PendingInput> inputs = (await store.Inputs.PendingIdsAsync(network.Key, cancellation)).FindAll(input =>
            used.Contains(input.Number)
        );
        if (
            UnknownIds
                .Among("--drop", drop, "new message of the held plan", inputs.Select(input => input.Id))
                .FirstOrDefault()
            is string unknown
        )
        {
            throw new BadInputException(unknown);
        }

        if (
            !await store.Holds.RejectAsync(
                hold,
                [.. inputs.Where(input => drop.Contains(input.Id)).Select(input => input.Number)],
                cancellation
            )
        )
        {
            throw new BadInputException(
                $"The held plan has just been approved or replaced. See \"scheduler status {network.Key}\"."
            );
        }

        // The period already has a plan, so a rejected revision needs no successor.
        if (hold.Revision > 0)
        {
            await store.Holds.DiscardAsync(network.Key, hold.Period, cancellation);
        }

        await store.RequestWakeAsync(network.Key, cancellation);
        return hold;
    }

    /// <summary>Queues the stored events from a period on, and returns how many.</summary>
    public async Task<int> RepublishAsync(ScheduledNetwork network, int from, CancellationToken cancellation)
    {
        if (network.Settings.Shadow)
        {
            throw new BadInputException($"{network.Name} runs as a shadow, which cannot publish.");
        }

        int queued = await store.Outbox.RequeueAsync(network.Key, from, cancellation);
        return queued > 0
            ? queued
            : throw new BadInputException($"--from {from}: {network.Key} has no stored event in or after that period.");
    }

    private PlanOrder OrderFor(ScheduledNetwork network, NetworkHead head)
    {
        DateTimeOffset now = clock.GetUtcNow();
        int next = head.NextPeriod ?? network.Timetable.Current(now);
        if (head is { HeldPeriod: int held, RejectedAt: null } && !network.Timetable.HasEnded(held, now))
        {
            throw new BadInputException(
                $"A plan for period {held} of {network.Key} is held. Approve or reject it first."
            );
        }

        if (head.PlanPeriod == next - 1 && !network.Timetable.HasEnded(next - 1, now) && head.HeldPeriod != next)
        {
            return new PlanOrder(head.Version, next - 1, head.PlanRevision!.Value + 1);
        }

        DateTimeOffset due = network.Timetable.DueAt(next);
        return due <= now
            ? new PlanOrder(head.Version, next, 0)
            : throw new BadInputException(
                $"{network.Key} has no running period with a plan to revise. Period {next} falls due at {due:u}."
            );
    }

    private async Task<Hold> HoldOfAsync(ScheduledNetwork network, CancellationToken cancellation) =>
        await store.Holds.FindAsync(network.Key, cancellation)
        ?? throw new BadInputException($"{network.Key} has no held plan.");
}
