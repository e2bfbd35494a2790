namespace Optimizer.Tankers.Checking;

/// <summary>
/// Follows each named ship through a plan that names them all: it must be where its next order finds it.
/// </summary>
internal static class ShipAudit
{
    public static void Check(TankerScenario scenario, TankerPlan plan, Findings findings)
    {
        if (plan.Dispatches.Any(leg => leg.Ships is null) || plan.Rentals.Any(hire => hire.Ships is null))
        {
            return;
        }

        Dictionary<string, Route> routes = scenario.Routes.ToDictionary(route => route.Id);
        Dictionary<string, Whereabouts> ships = Opening(scenario, plan, routes);

        // A ship whose place the scenario does not give is taken to be at its first order.
        void Order(string ship, string type, string harbour, int period, Whereabouts next)
        {
            if (
                ships.TryGetValue(ship, out Whereabouts? now)
                && (now.Harbour != harbour || now.From > period || (now.Type ?? type) != type)
            )
            {
                string truth = now.Harbour is null
                    ? "it has left the fleet"
                    : FormattableString.Invariant(
                        $"it is a {now.Type ?? type} at {now.Harbour} from period {now.From}"
                    );
                findings.AddViolation("ship", ship, period, 1, $"It is ordered as a {type} at {harbour}, but {truth}.");
            }

            ships[ship] = next;
        }

        void Count(IReadOnlyList<string> names, long tankers, string place, int period)
        {
            if (names.Count != tankers)
            {
                findings.AddViolation(
                    "ship",
                    place,
                    period,
                    Math.Abs(names.Count - tankers),
                    $"{names.Count} ships are named for {tankers} tankers."
                );
            }
        }

        ILookup<int, Rental> rentals = plan.Rentals.ToLookup(hire => hire.Period);
        ILookup<int, Dispatch> dispatches = plan
            .Dispatches.Where(leg => routes.ContainsKey(leg.Route))
            .ToLookup(leg => leg.Period);
        for (int period = 1; period <= scenario.Periods; period++)
        {
            foreach (Rental hire in rentals[period])
            {
                Count(hire.Ships!, (long)hire.Rented + hire.Returned, hire.Harbour, period);
                foreach ((int index, string ship) in hire.Ships!.Index())
                {
                    Order(
                        ship,
                        hire.TankerType,
                        hire.Harbour,
                        period,
                        new Whereabouts(hire.TankerType, index < hire.Rented ? hire.Harbour : null, period)
                    );
                }
            }

            foreach (Dispatch leg in dispatches[period])
            {
                Route route = routes[leg.Route];
                Count(leg.Ships!, leg.Tankers, leg.Route, period);
                foreach (string ship in leg.Ships!)
                {
                    Order(
                        ship,
                        leg.TankerType,
                        route.From,
                        period,
                        new Whereabouts(
                            leg.TankerType,
                            leg.Chartered ? null : route.To,
                            (long)period + route.LeadTime + leg.Wait
                        )
                    );
                }
            }
        }
    }

    private static Dictionary<string, Whereabouts> Opening(
        TankerScenario scenario,
        TankerPlan plan,
        Dictionary<string, Route> routes
    )
    {
        ILookup<string?, int> waits = plan.Anchorings.ToLookup(
            string? (anchoring) => anchoring.AtSea,
            anchoring => anchoring.Wait
        );
        IEnumerable<(string, Whereabouts)> moored =
            from harbour in scenario.Harbours
            from ship in harbour.Ships
            select (ship, new Whereabouts(null, harbour.Id, 1));
        IEnumerable<(string, Whereabouts)> atSea =
            from leg in scenario.AtSea
            from ship in leg.Ships ?? []
            select (
                ship,
                new Whereabouts(
                    leg.TankerType,
                    leg.Chartered ? null : routes[leg.Route].To,
                    (long)leg.Arrives + waits[leg.Id].FirstOrDefault()
                )
            );
        return moored.Concat(atSea).ToDictionary();
    }

    /// <summary>A ship is free in a harbour from a period on. One with no harbour takes no more orders.</summary>
    private sealed record Whereabouts(string? Type, string? Harbour, long From);
}
