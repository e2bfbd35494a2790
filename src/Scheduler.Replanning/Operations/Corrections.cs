using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Cycles;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;
using Scheduler.Replanning.Storage;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// Takes back what a network has been told. Each is safe beside a running daemon, counts from the next plan or
/// revision, and throws <see cref="RefusalException"/> to refuse.
/// </summary>
internal sealed class Corrections(Store store, TimeProvider clock)
{
    /// <summary>
    /// Takes messages back, as if they had never come. What they overruled holds again, and a repeat changes nothing.
    /// </summary>
    /// <param name="network">The network.</param>
    /// <param name="choice">Which messages.</param>
    /// <param name="cancellation">Undoes it.</param>
    public async Task<Retracted> RetractAsync(
        ScheduledNetwork network,
        MessageChoice choice,
        CancellationToken cancellation
    )
    {
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        List<KnownInput> standing = (await store.UsedInputs.AllAsync(network.Key, cancellation)).FindAll(input =>
            input.RetractedAt is null
        );
        List<KnownInput> chosen = Choose(network, standing, choice);
        long[] numbers = [.. chosen.Select(input => input.Number)];
        string[] ids = [.. chosen.Select(input => input.Id)];
        if (record.NextPeriod is not int next)
        {
            long now = clock.GetUtcNow().ToUnixTimeMilliseconds();
            await FinishAsync(
                network,
                await store.UsedInputs.SetAsideUnusedAsync(network.Key, record.Version, numbers, now, cancellation),
                cancellation
            );
            return new Retracted(ids, [], []);
        }

        var working = new WorkingCopy(network, record, next);
        foreach (
            IGrouping<string, KnownInput> ofKind in chosen
                .Where(input => input.UsedAt is not null)
                .GroupBy(input => input.Kind)
        )
        {
            IEnumerable<KnownInput> others = standing
                .Except(chosen)
                .Where(input => input.Kind == ofKind.Key && input.UsedAt is not null);
            await UndoAsync(working, next, ofKind, others, cancellation);
        }

        working.Remarks.AddRange(ids.Select(id => $"Message {id} was retracted."));
        Commit commit = working.ToCommit(next) with { RetractedInputs = numbers };
        await FinishAsync(network, await store.Networks.CommitAsync(commit, heldAt: null, cancellation), cancellation);
        return new Retracted(ids, working.Remarks.Concerns, RecordedEvent.ContentsOf(commit.Events));
    }

    /// <summary>Lets the next plan go back to the version of the network's file that this copy has.</summary>
    public async Task AdoptFileAsync(ScheduledNetwork network, CancellationToken cancellation)
    {
        NetworkRecord record = await store.Networks.LoadAsync(network.Key, cancellation);
        var working = new WorkingCopy(network, record, network.Timetable.Current(clock.GetUtcNow()));
        if (working.NewerThanFile is null || record.NextPeriod is not int next)
        {
            throw new RefusalException(
                $"{network.Settings.File} is not a version that the store has left, so there is nothing to go back to."
            );
        }

        working.AllowFile();
        await FinishAsync(
            network,
            await store.Networks.CommitAsync(
                working.ToCommit(next) with
                {
                    Refusal = null,
                },
                heldAt: null,
                cancellation
            ),
            cancellation
        );
    }

    private static List<KnownInput> Choose(ScheduledNetwork network, List<KnownInput> standing, MessageChoice choice)
    {
        List<KnownInput> chosen = [];
        foreach (string id in choice.Ids)
        {
            List<KnownInput> named = standing.FindAll(input =>
                (choice.Kind ?? input.Kind) == input.Kind
                && (choice.ByPrefix ? input.Id.StartsWith(id, StringComparison.Ordinal) : input.Id == id)
            );
            string[] kinds = [.. named.Select(input => input.Kind).Distinct()];
            if (kinds.Length != 1 || id.Length == 0)
            {
                throw new RefusalException(terms =>
                    kinds.Length > 1
                        ? $"'{id}' names messages of several kinds. Choose one with {terms.Input("kind")}: {string.Join(", ", kinds)}."
                        : $"{network.Key} has no message '{id}'. It was never stored, is retracted already, or is older than RetentionDays."
                );
            }

            chosen.AddRange(named);
        }

        return [.. chosen.Distinct()];
    }

    // Takes messages out of the state, and takes in again the parts of others that they had overruled. Bodies are read
    // one at a time, since a year's forecasts need not fit in memory.
    private async Task UndoAsync(
        WorkingCopy working,
        int next,
        IEnumerable<KnownInput> retracted,
        IEnumerable<KnownInput> others,
        CancellationToken cancellation
    )
    {
        List<Retraction> retractions = [];
        foreach (KnownInput known in retracted)
        {
            Input input = await store.UsedInputs.ReadAsync(known, cancellation);
            if (input is Cancellation)
            {
                throw new RefusalException(terms =>
                    $"{input.Id} is a cancellation, and consumers have been told of it. \"{terms.Action("replan")}\" orders what is needed in its place."
                );
            }

            retractions.Add(working.State.Retract(input, working.Remarks));
            working.Events.Add(retractions[^1].Notices, next, revision: 0);
        }

        foreach (KnownInput known in others)
        {
            Input other = await store.UsedInputs.ReadAsync(known, cancellation);
            foreach (
                Input revived in retractions.Select(retraction => retraction.Revive(other)).OfType<Input>().Distinct()
            )
            {
                if (revived is not DecisionReport report || working.State.FaultOf(report) is null)
                {
                    // Its remarks were made when it first came.
                    working.Events.Add(working.State.Absorb(revived, []), next, revision: 0);
                }
            }
        }
    }

    private async Task FinishAsync(ScheduledNetwork network, bool committed, CancellationToken cancellation)
    {
        if (!committed)
        {
            throw new RefusalException(terms =>
                $"{network.Key} has just changed or is halted, and nothing was done. See \"{terms.Action($"status {network.Key}")}\", and try again."
            );
        }

        await store.RequestWakeAsync(network.Key, cancellation);
    }
}

/// <summary>Some of a network's messages.</summary>
/// <param name="Ids">Their ids.</param>
/// <param name="ByPrefix">Whether each stands for all ids that begin with it, as those of one table do.</param>
/// <param name="Kind">One of <see cref="Kinds"/>, where an id was used on several exchanges.</param>
internal sealed record MessageChoice(IReadOnlyList<string> Ids, bool ByPrefix = false, string? Kind = null)
{
    public static IReadOnlyList<string> Kinds => InputKinds.All;
}

/// <summary>
/// The messages that were taken back, what a person should know of that, and the withdrawals that follow.
/// </summary>
internal sealed record Retracted(
    IReadOnlyList<string> Ids,
    IReadOnlyList<string> Concerns,
    IReadOnlyList<SchedulerEvent> Events
);
