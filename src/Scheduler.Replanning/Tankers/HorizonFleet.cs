using Optimizer.Tankers;

namespace Scheduler.Replanning.Tankers;

/// <summary>Gives a horizon's tanker types their ships, and each hired ship its terms.</summary>
internal sealed class HorizonFleet(TankerScenario horizon, TankerLedger ledger, IReadOnlyList<TankerMove> moored)
{
    public TankerType WithShips(TankerType type, ICollection<string> warnings)
    {
        // Owned ships have no earliest return, so they sort first, in the file's order. The cast puts those that the
        // file does not name (index −1) last. The first type.Owned ships then count as owned, even if the file has
        // changed that number.
        List<string> inFile = [.. type.Ships];
        string[] ships =
        [
            .. PlacesOf(type)
                .Select(place => place.Ship)
                .OrderBy(ship => (ledger.Document.EarliestReturns.GetValueOrDefault(ship), (uint)inFile.IndexOf(ship)))
                .ThenBy(ship => ship, StringComparer.Ordinal),
        ];
        if (ships.Length < type.Owned)
        {
            warnings.Add(
                $"The network's file has {type.Owned} {type.Id} owned, but only {ships.Length} are in the fleet; those count as owned."
            );
        }

        return type with
        {
            Owned = Math.Min(type.Owned, ships.Length),
            Ships = ships,
            Committed =
            [
                .. ships
                    .Skip(type.Owned)
                    .GroupBy(EarliestReturn)
                    .Where(hires => hires.Key > 1)
                    .Select(hires => new CommittedHire(hires.Count(), hires.Key - 1) { Ships = [.. hires] }),
            ],
        };
    }

    /// <summary>Keeps a plan from returning, at any harbour, more ships than can be there and free to go.</summary>
    /// <remarks>
    /// The model counts tankers by type, so without these limits it could return an owned ship in place of a hired one
    /// that is far away. They end with the minimum hire, after which a new rental could be anywhere.
    /// </remarks>
    /// <param name="type">A type as <see cref="WithShips"/> gave it.</param>
    public IEnumerable<ReturnLimit> ReturnLimits(TankerType type)
    {
        int last = Math.Min(horizon.Periods, Math.Max(type.MinHire, 2));
        HashSet<string> hired = [.. type.Ships.Skip(type.Owned)];
        (string Ship, string Harbour, int From)[] places =
        [
            .. PlacesOf(type).Where(place => hired.Contains(place.Ship)),
        ];
        foreach (
            Harbour supply in horizon.Harbours.Where(harbour => harbour.Role == HarbourRole.Supply && hired.Count > 0)
        )
        {
            Dictionary<string, long> passages = PassagesTo(supply.Id, type.Id);
            long[] free =
            [
                .. places
                    .Where(place => passages.ContainsKey(place.Harbour))
                    .Select(place => Math.Max(place.From + passages[place.Harbour], EarliestReturn(place.Ship)))
                    .Order(),
            ];

            // Until the next hired ship can be there and free, at most the ones before it can be returned.
            int inTime = free.Count(period => period <= last);
            for (int most = 0; most <= inTime && most < hired.Count; most++)
            {
                int until = most < inTime ? (int)free[most] - 1 : last;
                if (until > 0)
                {
                    yield return new ReturnLimit(supply.Id, type.Id, most) { Until = until };
                }
            }
        }
    }

    /// <summary>In the horizon's periods.</summary>
    private int EarliestReturn(string ship) =>
        Math.Max(1, ledger.Document.EarliestReturns.GetValueOrDefault(ship) - ledger.Next + 1);

    private IEnumerable<(string Ship, string Harbour, int From)> PlacesOf(TankerType type) =>
        [
            .. from tankers in moored
            where tankers.TankerType == type.Id
            from ship in tankers.Ships!
            select (ship, tankers.Harbour, 1),
            .. from leg in horizon.AtSea
            where leg.TankerType == type.Id && !leg.Chartered
            join route in horizon.Routes on leg.Route equals route.Id
            from ship in leg.Ships!
            select (ship, route.To, leg.Arrives),
        ];

    /// <summary>
    /// The fewest periods in which a tanker of the fleet can get from each harbour to one, by Bellman-Ford.
    /// </summary>
    private Dictionary<string, long> PassagesTo(string harbour, string type)
    {
        Dictionary<string, long> periods = new() { [harbour] = 0 };
        Route[] routes = [.. horizon.Routes.Where(route => route.Cost.ContainsKey(type))];
        for (bool changed = true; changed; )
        {
            changed = false;
            foreach (
                Route route in routes.Where(route =>
                    periods.TryGetValue(route.To, out long onward)
                    && onward + route.LeadTime < periods.GetValueOrDefault(route.From, long.MaxValue)
                )
            )
            {
                (periods[route.From], changed) = (periods[route.To] + route.LeadTime, true);
            }
        }

        return periods;
    }
}
