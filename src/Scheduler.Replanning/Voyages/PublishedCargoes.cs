using Optimizer.Voyages;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Voyages;

/// <summary>A published voyage is fixed, so a person must hear of a change to a cargo that it does not fit.</summary>
internal static class PublishedCargoes
{
    public static void WarnOf(VoyageLedger ledger, List<string> changed, string source, Remarks remarks)
    {
        ILookup<string, BookedCall> calls = ledger.Calls();
        foreach (string id in changed.Where(calls.Contains))
        {
            Cargo? cargo = ledger.Book.Entries[id].Cargo;
            double published = calls[id].Sum(call => call.Quantity);
            string? misfit =
                cargo is null ? "withdraws"
                : !calls[id].All(call => call.Serves(cargo)) ? "changes the action, port or grade of"
                : published > cargo.Quantity + VoyageRules.QuantityTolerance
                    ? Invariant($"leaves only {cargo.Quantity:#,0.##} t of")
                : calls[id]
                    .Any(call =>
                        call.Start < cargo.Earliest - VoyageRules.TimeTolerance
                        || call.Start > cargo.Latest + VoyageRules.TimeTolerance
                    )
                    ? "moves the window of"
                : null;
            if (misfit is not null)
            {
                remarks.Raise(
                    Invariant(
                        $"{source} {misfit} cargo {id}, but published voyages of {string.Join(", ", calls[id].Select(call => call.Ship))} handle {published:#,0.##} t of it as it was. "
                    ) + "They stand unless they are cancelled."
                );
            }
        }
    }
}
