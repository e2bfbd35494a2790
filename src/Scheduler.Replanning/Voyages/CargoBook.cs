using Optimizer.Voyages;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Replanning.Voyages;

/// <summary>
/// The latest word on each cargo, from the network's file or from messages. Its property names are part of the store's
/// format.
/// </summary>
internal sealed class CargoBook
{
    public Dictionary<string, BookedCargo> Entries { get; init; } = [];

    /// <summary>
    /// Takes a message in, and returns the ids that it changed. A tie between two messages goes to the greater id.
    /// </summary>
    public List<string> Record(CargoChange change, int period)
    {
        List<string> changed = [];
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
                continue;
            }

            changed.AddRange(Same(known?.Cargo, cargo) ? [] : [id]);
            BookedCargo entry = Revise(id, cargo, period);
            (entry.IssuedAt, entry.Message) = (change.IssuedAt, change.Id);
        }

        return changed;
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

/// <summary>What is known of one cargo.</summary>
internal sealed class BookedCargo
{
    /// <summary>Null once it is withdrawn. The entry stays, so that an older message cannot bring it back.</summary>
    public Cargo? Cargo { get; set; }

    /// <summary>The id of the latest message about it; null if there has been none.</summary>
    public string? Message { get; set; }

    public DateTimeOffset? IssuedAt { get; set; }

    public int ChangedIn { get; set; }

    /// <summary>The last period in whose plan it has a place, because its window shuts by that period's end.</summary>
    public int? LapsedIn { get; set; }

    /// <summary>Calls for it by voyages that the ledger no longer lists.</summary>
    public List<BookedCall> Settled { get; init; } = [];
}

/// <summary>
/// A published call. It counts towards its cargo for as long as that keeps its action, port and grade.
/// </summary>
internal sealed record BookedCall(
    string Ship,
    string Cargo,
    CargoAction Action,
    string Port,
    string Product,
    double Quantity,
    double Start
)
{
    public bool Serves(Cargo cargo) => (Action, Port, Product) == (cargo.Action, cargo.Port, cargo.Product);
}
