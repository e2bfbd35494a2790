namespace Optimizer.Voyages;

/// <summary>One voyage of a checked plan, in the terms in which it is ordered.</summary>
/// <param name="Ship">The ship.</param>
/// <param name="From">The port where the ship lies before it.</param>
/// <param name="SetsOut">
/// The last hour at which the ship can leave that port and start its first call as planned.
/// </param>
/// <param name="Ends">The hour at which its last delivery is ashore.</param>
/// <param name="Slack">How many hours later it could set out and still meet every window.</param>
/// <param name="Waiting">The hours that it waits after its first call, which a late start uses up first.</param>
/// <param name="Calls">Its calls.</param>
internal sealed record PlannedVoyage(
    Ship Ship,
    string From,
    double SetsOut,
    double Ends,
    double Slack,
    double Waiting,
    IReadOnlyList<(PortCall Call, Cargo Cargo)> Calls
)
{
    /// <summary>The voyages of a plan that has passed its check, ship by ship.</summary>
    public static IEnumerable<PlannedVoyage> Of(VoyageScenario scenario, VoyagePlan plan)
    {
        var cargoes = scenario.Cargoes.ToDictionary(cargo => cargo.Id);
        foreach (ShipRoute route in plan.Routes)
        {
            Ship ship = scenario.Ships.First(candidate => candidate.Id == route.Ship);
            (PortCall Call, Cargo Cargo)[] calls = [.. route.Calls.Select(call => (call, cargoes[call.Cargo]))];
            for (int first = 0, end = 1; end <= calls.Length; end++)
            {
                if (
                    end == calls.Length
                    || (calls[end - 1].Cargo.Action, calls[end].Cargo.Action)
                        == (CargoAction.Delivery, CargoAction.Pickup)
                )
                {
                    yield return Timed(
                        scenario,
                        ship,
                        first == 0 ? ship.StartPort : calls[first - 1].Cargo.Port,
                        calls[first..end]
                    );
                    first = end;
                }
            }
        }
    }

    /// <summary>The length of the leg between two ports; null where there is none.</summary>
    public static double? Miles(VoyageScenario scenario, string from, string to) =>
        from == to
            ? 0
            : (
                scenario.Legs.FirstOrDefault(leg => (leg.From, leg.To) == (from, to))
                ?? scenario.Legs.FirstOrDefault(leg => (leg.From, leg.To) == (to, from))
            )?.Miles;

    private static PlannedVoyage Timed(
        VoyageScenario scenario,
        Ship ship,
        string from,
        (PortCall Call, Cargo Cargo)[] calls
    )
    {
        (double free, double waiting, double slack, string port) = (
            calls[0].Call.Start,
            0,
            double.PositiveInfinity,
            calls[0].Cargo.Port
        );
        foreach ((PortCall call, Cargo cargo) in calls)
        {
            waiting += Math.Max(0, call.Start - free - (Miles(scenario, port, cargo.Port)!.Value / ship.LadenSpeed));
            slack = Math.Min(slack, cargo.Latest - call.Start + waiting);
            (free, port) = (
                call.Start
                    + (call.Quantity / scenario.Ports.First(candidate => candidate.Id == cargo.Port).HandlingRate),
                cargo.Port
            );
        }

        return new PlannedVoyage(
            ship,
            from,
            calls[0].Call.Start - (Miles(scenario, from, calls[0].Cargo.Port)!.Value / ship.BallastSpeed),
            free,
            slack,
            waiting,
            calls
        );
    }
}
