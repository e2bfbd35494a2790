using Optimizer.Tankers;

namespace Scheduler.Replanning.Tankers;

/// <summary>
/// A ledger's sailings as a horizon's <c>atSea</c> entries. A plan decides anew how long each cargo waits.
/// </summary>
internal static class SailingsAtSea
{
    public static List<(Sailing Sailing, AtSea Entry)> Of(TankerScenario network, TankerLedger ledger)
    {
        int first = ledger.Next;
        var restrictions = new Restrictions(network, ledger);
        int firstArrival = new EarlierRevision(ledger).HasOrders ? first + 1 : first;
        Dictionary<string, int> maxWaits = network.Harbours.ToDictionary(
            harbour => harbour.Id,
            harbour => harbour.MaxWait
        );
        HashSet<string> ids = [];

        // A plan can keep only an entry with an id waiting, and one that the file gave no id gets none. Ids must be
        // unique, so a published sailing, or a further part of one from the file, goes by its first cargo.
        string? IdOf(Sailing sailing)
        {
            if (sailing is not { Id: string own, Cargoes: [string cargo, ..] } || maxWaits[sailing.To] <= 0)
            {
                return null;
            }

            return !sailing.Published && ids.Add(own) ? own : cargo;
        }

        AtSea EntryOf(Sailing sailing)
        {
            int offHarbour = sailing.Arrives - (sailing.Wait ?? 0),
                earliest = restrictions.FirstOpen(sailing.To, Math.Max(offHarbour, first));
            string? id = IdOf(sailing);
            int arrives = sailing.Cargoes is null ? sailing.Arrives : earliest;

            // The periods of a closure are no part of the wait that a harbour allows.
            int waited = id is null
                ? 0
                : Enumerable
                    .Range(offHarbour, Math.Max(0, first - offHarbour))
                    .Count(period => !restrictions.IsShut(sailing.To, period));
            return new AtSea(
                sailing.LastRoute(),
                sailing.TankerType,
                arrives - first + 1,
                sailing.Tankers,
                sailing.Quantity,
                id
            )
            {
                Grade = sailing.Grade,
                Tank = sailing.Tank,
                Chartered = sailing.Chartered == true,
                Waited = waited,
                Ships = sailing.Ships,
            };
        }

        return
        [
            .. ledger
                .Sailings.Where(sailing => sailing.Arrives >= firstArrival)
                .Select(sailing => (sailing, EntryOf(sailing))),
        ];
    }
}
