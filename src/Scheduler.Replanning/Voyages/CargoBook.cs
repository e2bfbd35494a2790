using Optimizer.Voyages;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Voyages;

/// <summary>
/// The latest word on each cargo, from the network's file or from messages.
/// </summary>
internal sealed class CargoBook(CargoDocument stored)
{
    public Dictionary<string, BookedCargo> Entries => stored.Entries;

    /// <summary>
    /// Takes a message in, and returns the ids that it changed. A tie between two messages goes to the greater id.
    /// </summary>
    public List<string> Record(CargoChange change, int period, Remarks remarks)
    {
        List<string> changed = [];
        List<(string Cargo, BookedCargo Winner)> overruled = [];
        foreach (
            (string id, Cargo? cargo) in change
                .Cargoes.Select(cargo => (cargo.Id, (Cargo?)cargo))
                .Concat(change.Withdrawn.Select(id => (id, (Cargo?)null)))
        )
        {
            BookedCargo? known = Entries.GetValueOrDefault(id);
            if (
                known?.IssuedAt > change.IssuedAt
                || (known?.IssuedAt == change.IssuedAt && string.CompareOrdinal(known.Message, change.Id) > 0)
            )
            {
                overruled.Add((id, known));
                continue;
            }

            changed.AddRange(Same(known?.Cargo, cargo) ? [] : [id]);
            BookedCargo entry = Revise(id, cargo, period);
            (entry.IssuedAt, entry.Message) = (change.IssuedAt, change.Id);
        }

        if (overruled is [(string first, BookedCargo winner), ..])
        {
            string others = overruled.Count > 1 ? $" and {overruled.Count - 1} more" : "";
            remarks.RaiseOverruled(
                $"Message {change.Id}",
                winner.Message,
                winner.IssuedAt!.Value,
                $"cargo {first}{others}"
            );
        }

        return changed;
    }

    /// <summary>
    /// Puts the cargoes on which a message has the last word back as the file has them, and returns their ids.
    /// </summary>
    public HashSet<string> Retract(CargoChange change, IReadOnlyList<Cargo> inFile, int period)
    {
        HashSet<string> freed =
        [
            .. Entries.Where(entry => entry.Value.Message == change.Id).Select(entry => entry.Key),
        ];
        Dictionary<string, Cargo> listed = inFile.ToDictionary(cargo => cargo.Id);
        foreach (string id in freed)
        {
            BookedCargo entry = Revise(id, listed.GetValueOrDefault(id), period);
            (entry.IssuedAt, entry.Message) = (null, null);
        }

        return freed;
    }

    /// <summary>
    /// Applies what an edit of the file changed, and returns those ids. The rest of the file may be older than the
    /// messages.
    /// </summary>
    public List<string> FollowFile(IReadOnlyList<Cargo> before, IReadOnlyList<Cargo> after, int period)
    {
        Dictionary<string, Cargo> was = before.ToDictionary(cargo => cargo.Id),
            now = after.ToDictionary(cargo => cargo.Id);
        List<string> changed =
        [
            .. was.Keys.Union(now.Keys).Where(id => !Same(was.GetValueOrDefault(id), now.GetValueOrDefault(id))),
        ];

        // Tidying the file must not withdraw a cargo that messages have taken over.
        changed.RemoveAll(id => !now.ContainsKey(id) && Entries.GetValueOrDefault(id) is null or { Message: not null });
        changed.ForEach(id => Revise(id, now.GetValueOrDefault(id), period));
        return changed;
    }

    private static bool Same(Cargo? one, Cargo? other) =>
        one is null || other is null
            ? one == other
            : one with { ServedBy = other.ServedBy } == other && one.ServedBy.SequenceEqual(other.ServedBy);

    private BookedCargo Revise(string id, Cargo? cargo, int period)
    {
        BookedCargo entry = Entries[id] = Entries.GetValueOrDefault(id) ?? new BookedCargo();
        (entry.Cargo, entry.ChangedIn, entry.LapsedIn) = (
            cargo,
            period,
            Same(entry.Cargo, cargo) ? entry.LapsedIn : null
        );
        return entry;
    }
}
