using Optimizer.Tankers;
using Optimizer.Tankers.Ships;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Tankers;

/// <summary>Gives the ships of a running network the names that its file gains later.</summary>
internal static class ShipRenaming
{
    /// <summary>
    /// Each new name goes to a ship of its type that no file has named, owned ones first, and where it can in the
    /// harbour that the file gives.
    /// </summary>
    public static void Adopt(TankerLedger ledger, TankerScenario before, TankerScenario after, Remarks remarks)
    {
        HashSet<string> old = [.. FleetRoster.NamesIn(before), .. ledger.ShipNames()],
            kept = [.. FleetRoster.NamesIn(after)];
        List<(string Ship, string Type, string Harbour)> fleet =
        [
            .. from moored in ShipBook.Moored(ledger, ledger.Next)
            from ship in moored.Ships!
            select (ship, moored.TankerType, moored.Harbour),
            .. from sailing in ledger.Sailings
            where sailing.Arrives >= ledger.Next && sailing.Chartered != true && sailing.Departs != ledger.Next
            from ship in sailing.Ships!
            select (ship, sailing.TankerType, ""),
        ];
        foreach (
            (string type, string name) in after.TankerTypes.SelectMany(
                type => type.Ships.Where(name => !old.Contains(name)),
                (type, name) => (type.Id, name)
            )
        )
        {
            string? harbour = after.Harbours.FirstOrDefault(each => each.Ships.Contains(name))?.Id;
            if (
                fleet
                    .Where(ship => ship.Type == type && !kept.Contains(ship.Ship))
                    .OrderBy(ship => (ledger.Document.EarliestReturns.ContainsKey(ship.Ship), ship.Harbour != harbour))
                    .Select(ship => ship.Ship)
                    .FirstOrDefault()
                is not string renamed
            )
            {
                remarks.Raise(
                    $"The network's file now names {name}, but the fleet has no {type} without a name. The file gives the fleet only as a network begins."
                );
                continue;
            }

            kept.Add(renamed);
            Rename(ledger, renamed, name);
            remarks.Add($"{renamed} is now called {name}, as the network's file says.");
        }
    }

    private static void Rename(TankerLedger ledger, string before, string after)
    {
        string[]? Renamed(IReadOnlyList<string>? ships) =>
            ships?.Select(ship => ship == before ? after : ship).ToArray();
        ledger.Document.Placements = ledger.Placements.ConvertAll(placement =>
            placement with
            {
                Ships = Renamed(placement.Ships),
            }
        );
        ledger.Sailings.ForEach(sailing => sailing.Ships = Renamed(sailing.Ships));
        ledger.Hires.ForEach(hire =>
            (hire.RentedShips, hire.ReturnedShips) = (Renamed(hire.RentedShips), Renamed(hire.ReturnedShips))
        );
        if (ledger.Document.EarliestReturns.Remove(before, out int earliest))
        {
            ledger.Document.EarliestReturns[after] = earliest;
        }
    }
}
