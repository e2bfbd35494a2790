using Optimizer.Voyages;
using Scheduler.Replanning.Kinds;
using static System.FormattableString;

namespace Scheduler.Replanning.Voyages;

/// <summary>
/// Raises a concern when a cargo changes so that its published voyages, which stay as they are, no longer fit it.
/// </summary>
internal static class PublishedCargoes
{
    public static void WarnOf(VoyageLedger ledger, List<string> changed, string source, Remarks remarks)
    {
        ILookup<string, BookedCall> calls = ledger.Calls();
        foreach (string id in changed.Where(calls.Contains))
        {
            Cargo? cargo = ledger.Book.Entries[id].Cargo;
            double published = calls[id].Sum(call => call.Quantity);
            if (MisfitOf(cargo, calls[id], published) is string misfit)
            {
                remarks.Raise(
                    Invariant(
                        $"{source} {misfit} cargo {id}, but published voyages of {string.Join(", ", calls[id].Select(call => call.Ship))} handle {published:#,0.##} t of it as it was. "
                    ) + "They stand unless they are cancelled."
                );
            }
        }
    }

    /// <summary>What a change has done to a cargo, as a verb; null if its published calls still fit.</summary>
    private static string? MisfitOf(Cargo? cargo, IEnumerable<BookedCall> calls, double published)
    {
        if (cargo is null)
        {
            return "withdraws";
        }

        if (!calls.All(call => call.Serves(cargo)))
        {
            return "changes the action, port or grade of";
        }

        if (published > cargo.Quantity + VoyageRules.QuantityTolerance)
        {
            return Invariant($"leaves only {cargo.Quantity:#,0.##} t of");
        }

        bool missesWindow = calls.Any(call =>
            call.Start < cargo.Earliest - VoyageRules.TimeTolerance
            || call.Start > cargo.Latest + VoyageRules.TimeTolerance
        );
        return missesWindow ? "moves the window of" : null;
    }
}
