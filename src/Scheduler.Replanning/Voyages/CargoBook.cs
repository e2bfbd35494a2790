using Optimizer.Voyages;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Voyages;

/// <summary>The latest word on each cargo, from the network's file or from messages.</summary>
internal sealed class CargoBook(CargoDocument stored) : OrderBook<Cargo>("cargo")
{
    public Dictionary<string, BookedCargo> Entries => stored.Entries;

    protected override IEnumerable<string> Ids => Entries.Keys;

    /// <summary>Takes a message in, and returns the ids that it changed.</summary>
    public List<string> Record(CargoChange change, int period, Remarks remarks) =>
        [
            .. Record(change, change.Cargoes, change.Withdrawn, period, remarks)
                .Where(taken => !Same(taken.Before?.Order, Entries[taken.Id].Cargo))
                .Select(taken => taken.Id),
        ];

    /// <inheritdoc cref="OrderBook{TOrder}.Release"/>
    public HashSet<string> Retract(CargoChange change, IReadOnlyList<Cargo> inFile, int period) =>
        Release(change, inFile, period);

    protected override string IdOf(Cargo order) => order.Id;

    protected override bool Same(Cargo? one, Cargo? other) =>
        one is null || other is null
            ? one == other
            : one with { ServedBy = other.ServedBy } == other && one.ServedBy.SequenceEqual(other.ServedBy);

    protected override Word? WordOn(string id) =>
        Entries.TryGetValue(id, out BookedCargo? entry) ? new(entry.Cargo, entry.Message, entry.IssuedAt) : null;

    protected override void Revise(string id, Cargo? order, int period)
    {
        BookedCargo entry = Entries[id] = Entries.GetValueOrDefault(id) ?? new BookedCargo();
        (entry.Cargo, entry.ChangedIn, entry.LapsedIn) = (
            order,
            period,
            Same(entry.Cargo, order) ? entry.LapsedIn : null
        );
    }

    protected override void Attribute(string id, Input? message) =>
        (Entries[id].Message, Entries[id].IssuedAt) = (message?.Id, message?.IssuedAt);
}
