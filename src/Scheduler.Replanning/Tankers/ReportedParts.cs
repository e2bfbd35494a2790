using Scheduler.Replanning.Documents;

namespace Scheduler.Replanning.Tankers;

/// <summary>What news of a decision is about, whether it names the decision, a ship or a cargo.</summary>
internal sealed class ReportedParts
{
    public ReportedParts(TankerLedger ledger, DecisionReport report)
    {
        if (report.Part is not (var ship, var cargo))
        {
            Decision = report.Decision;
            Movements =
            [
                .. ledger.Sailings.Concat<Movement>(ledger.Batches).Where(movement => movement.Id == Decision),
            ];
            Hire = ledger.Hires.Find(hire => hire.Id == Decision);
            return;
        }

        string? ShipOf(Sailing sailing) =>
            sailing
                .Ships?.Where(
                    (name, index) => (ship ?? name) == name && (cargo is null || sailing.Cargoes?[index] == cargo)
                )
                .FirstOrDefault();
        Sailing[] voyages =
        [
            .. ledger
                .Sailings.Where(sailing =>
                    (report.Decision.Length == 0 || sailing.Id == report.Decision)
                    && ShipOf(sailing) is not null
                    && (report is not Diversion || sailing.Quantity > 0)
                )
                .OrderBy(sailing => sailing.Departs),
        ];

        // News that names a ship means the voyage that it is on, or else its last. A cancellation means the first that
        // it had not yet begun.
        Sailing? voyage = voyages.FirstOrDefault(sailing =>
            report is Cancellation && sailing.Departs >= report.IssuedIn
        )
            ?? voyages.FirstOrDefault(sailing => sailing.Arrives >= report.IssuedIn)
            ?? voyages.LastOrDefault();
        Hire = cargo is null
            ? ledger.Hires.Find(hire =>
                hire.Id == report.Decision
                && (hire.RentedShips?.Contains(ship) == true || hire.ReturnedShips?.Contains(ship) == true)
            )
            : null;
        (Movements, Ships) = (
            voyage is null ? [] : [voyage],
            voyage is not null ? [ShipOf(voyage)!]
            : ship is null ? null
            : [ship]
        );
        Decision = voyage?.Id ?? Hire?.Id ?? cargo ?? ship!;
    }

    /// <summary>The decision's id, or what stands for it.</summary>
    public string Decision { get; }

    public Movement[] Movements { get; }

    public Hire? Hire { get; }

    /// <summary>The one ship that is meant; null for any.</summary>
    public string[]? Ships { get; }

    /// <summary>
    /// Splits the tankers that are meant off their sailings, as sailings of their own. Those due first are taken first.
    /// </summary>
    /// <remarks>
    /// Where a message does not say which tankers it means, delaying the earliest is the cautious choice.
    /// </remarks>
    public List<Sailing> SplitOff(TankerLedger ledger, int? tankers, Func<Movement, bool> concerns)
    {
        List<Sailing> parts = [];
        int left = Ships?.Length ?? tankers ?? int.MaxValue;
        foreach (
            Sailing sailing in Movements
                .OfType<Sailing>()
                .Where(sailing => concerns(sailing))
                .OrderBy(sailing => sailing.Arrives)
                .TakeWhile(_ => left > 0)
        )
        {
            parts.Add(TankerLedger.Split(sailing, Math.Min(left, sailing.Tankers), Ships));
            left -= parts[^1].Tankers;
        }

        ledger.Sailings.AddRange(parts);
        ledger.Sailings.RemoveAll(sailing => sailing.Tankers == 0);
        return parts;
    }
}
